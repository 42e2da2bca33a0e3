import { type Diagnostic, type ProcedureDefinition, ProcedureNotFoundError } from '@ezado/core'
import { findName, foldName } from '@ezado/core/dialect'
import { memberName, pickOverloads, splitOverloadName, unquoteName } from '@ezado/core/internal'
import type { Project } from '../connections/project.js'
import { groupByKey, namedOverloads } from '../definitions.js'
import { describeDiagnostic } from '../output/terminal.js'
import { schemaPart } from './session.js'

/** The one connection that `schema` or `schema.routine` needs, so that a fault in another does not stop the command. */
export function schemaOf(name: string, { plans, unnamed }: Project): [string] | undefined {
  const schemas = plans.map((plan) => plan.name)
  const qualified = splitOverloadName(name)[0].includes('.')
  const schema = findName(schemas, schemaPart(name)) ?? findName(schemas, name)
  if (schema !== undefined) return [schema]
  return unnamed && qualified ? [schemaPart(name)] : undefined
}

/** The overloads that a name means. It may leave out the schema. */
export function findRoutines(
  routines: readonly ProcedureDefinition[],
  name: string,
  diagnostics: readonly Diagnostic[],
  { plans, unnamed }: Project,
): ProcedureDefinition[] {
  const [written, choice] = splitOverloadName(name)
  const folded = foldName(unquoteName(written))
  const matching = (test: (spelling: string) => boolean): ProcedureDefinition[] =>
    routines.filter((routine) => spellings(routine).some(test))
  const exact = matching((each) => each === name)
  if (exact.length > 0) return exact
  const found = matching((each) => foldName(each) === folded)
  const picked = choice === undefined ? found : pickOverloads(found, choice)
  if (picked.length > 0) return picked
  if (found.length > 0) {
    const names = [...groupByKey(found).values()].flatMap(namedOverloads).map(([each]) => each)
    throw new ProcedureNotFoundError(`No overload is named ${name}. There are: ${names.join(', ')}`)
  }
  const skipped = diagnostics.find(
    ({ schema, routine }) => routine && [routine, `${schema}.${routine}`].map(foldName).includes(folded),
  )
  if (skipped) throw new ProcedureNotFoundError(`This routine was skipped. ${describeDiagnostic(skipped)}`)
  const near = [...new Set(matching((each) => foldName(each).includes(folded)).map(({ key }) => key))].slice(0, 5)
  const flag = `--schema ${name.split('.')[0]}${unnamed || !plans[0] ? '' : `=${plans[0].name}`}`
  const otherSchema = `For another schema, add ${flag}`
  const advice =
    near.length > 0 ? `Did you mean ${near.join(' or ')}?` : `Run ezado inspect for the list. ${otherSchema}`
  throw new ProcedureNotFoundError(`No schema or routine is named ${name}. ${advice}`, { suggestion: near[0] })
}

function spellings(routine: ProcedureDefinition): string[] {
  const { key, schema } = routine
  return [key, `${schema}.${memberName(routine)}`, key.slice(schema.length + 1), memberName(routine)]
}

import type { ProcedureDefinition } from '@ezado/core'
import { foldName, groupBy } from '@ezado/core/dialect'
import { describeModels, memberName } from '@ezado/core/internal'
import { groupByKey, namedOverloads, withRequired } from '../definitions.js'
import { argumentsType, orderType } from './argument-types.js'
import type { ResultStyle } from './result-style.js'
import { modelDeclarations, resultMembers } from './result-types.js'
import { literal, type Member, objectType } from './source-text.js'

export const GENERATED = 'Written by `ezado generate`'
const HEADING = `// ${GENERATED}. Run that again to change it.`

/** The text of a module that exports `Database`. It depends on its arguments, and on nothing else. */
export function databaseModule(routines: readonly ProcedureDefinition[], given: ResultStyle): string {
  const groups = [...groupByKey(routines.map((routine) => withRequired(routine, given.missingArguments))).values()]
  const style = { ...given, models: describeModels(groups.flat(), given) }
  const members = groups.flatMap((overloads) => routineMembers(overloads, style))
  const taken = new Set(members.map(({ key }) => key))
  const aliases = groups.flatMap(ownSpellings).filter(({ key }) => !taken.has(key) && taken.add(key))
  const database = `/** ${styleNote(style)} */\nexport interface Database ${objectType([...members, ...aliases])}\n`
  return [HEADING, ...modelDeclarations(style), database].join('\n\n')
}

/** A member for the key, and where there are overloads one for each, of which the key's is the union. */
function routineMembers(overloads: readonly ProcedureDefinition[], style: ResultStyle): Member[] {
  const own = [...groupBy(namedOverloads(overloads), ([name]) => name)].map(([key, named]) => ({
    key,
    type: named.map(([, routine]) => routineType(routine, named.length === 1 && key, overloads, style)).join(' | '),
    doc: descriptionOf(named.map(([, routine]) => routine)),
  }))
  const [first, second] = overloads
  if (!first || !second) return own
  return [
    { key: first.key, type: own.map(({ key }) => memberOf(key)).join(' | '), doc: descriptionOf(overloads) },
    ...own,
  ]
}

/** The same members under the names that the database has, such as `dbo.usp_GetMember`. */
function ownSpellings(overloads: readonly ProcedureDefinition[]): Member[] {
  return namedOverloads(overloads).flatMap(([name, routine]) => {
    const { key, schema, databaseSchema } = routine
    const schemas = foldName(schema) === foldName(databaseSchema) ? [schema, databaseSchema] : [schema]
    return schemas.flatMap((each) =>
      [key, name].map((known) => ({
        key: `${each}.${memberName(routine)}${known.slice(key.length)}`,
        type: memberOf(known),
      })),
    )
  })
}

function memberOf(key: string): string {
  return `Database[${literal(key)}]`
}

function descriptionOf(overloads: readonly ProcedureDefinition[]): string {
  return [...new Set(overloads.flatMap(({ description }) => description ?? []))].join('\n\n')
}

/** `name` is the member that holds this type alone, if one does. */
function routineType(
  routine: ProcedureDefinition,
  name: string | false,
  overloads: readonly ProcedureDefinition[],
  style: ResultStyle,
): string {
  return objectType([
    { key: 'args', type: argumentsType(routine, overloads) },
    { key: 'order', type: orderType(routine) },
    ...resultMembers(routine, overloads, style, name ? `${memberOf(name)}['row']` : undefined),
  ])
}

/** The compiler cannot see what a program gives to `connect`, so the type says what it expects. */
function styleNote({ values = {}, columns = 'camelCase', missingArguments }: ResultStyle): string {
  const chosen = Object.entries(values).filter(([, style]) => style !== undefined && style !== 'string')
  const members = chosen.map(([kind, style]) => `${kind}: ${literal(style)}`).sort()
  const settings = [
    ...(members.length > 0 ? [`\`values: { ${members.join(', ')} }\``] : []),
    ...(columns === 'camelCase' ? [] : [`\`columns: ${literal(columns)}\``]),
    ...(missingArguments && missingArguments !== 'null' ? [`\`missingArguments: ${literal(missingArguments)}\``] : []),
  ]
  return `For \`ProcedureFactory.connect<Database>\` with ${settings.join(' and ') || 'the default `values` and `columns`'}.`
}

import { isInput } from '../arguments/signature.js'
import type { Login } from '../execution/scope.js'
import type { CatalogParameter, CatalogRoutine, Diagnostic } from '../model/catalog.js'
import type { Annotations, ParameterDefinition, ProcedureDefinition } from '../model/definition.js'
import type { NameIndex } from '../names/name-index.js'
import { memberName } from '../names/overload-name.js'
import { indexParameters, parameterKeys, shortName } from '../names/parameter-names.js'
import { foldName } from '../names/spelling.js'
import { showName } from '../names/suggestion.js'
import { AnnotationReader } from '../source/annotations.js'
import { Code } from '../source/code.js'
import { selectsJson } from '../source/for-json.js'
import { type Guards, readGuards } from '../source/guards.js'
import { readReturnCodes, returnsAnyCode } from '../source/return-codes.js'
import { tokenize } from '../source/tokenize.js'
import { writesTables } from '../source/writes.js'

const ROLES: ReadonlyMap<string, ParameterDefinition['role']> = new Map([
  ['returnvalue', 'returnValue'],
  ['messageresult', 'messageResult'],
  ['sqlerrorid', 'sqlErrorId'],
  ['jsonresult', 'jsonResult'],
] as const)

/** A definition that is still being loaded. It is changed in place, since copying thousands of them slows `connect`. */
export type Draft = { -readonly [Key in keyof ProcedureDefinition]: ProcedureDefinition[Key] }

export interface Place {
  readonly login: Login
  readonly databaseSchema: string
  readonly key: string
}

/** Adds to what the catalog says of a routine all that its source says. */
export function buildDefinition(routine: CatalogRoutine, place: Place, diagnostics: Diagnostic[]): ProcedureDefinition {
  const { key: schema, dialect } = place.login
  const keys = parameterKeys(routine.parameters, dialect.parameterPrefix)
  let names: NameIndex<number> | undefined
  const find = (name: string): readonly number[] => {
    names ??= indexParameters(routine.parameters.map(({ name }, at) => ({ name, key: keys[at] ?? name })))
    return names.find(name)
  }
  const reader = new AnnotationReader((name) => find(name).length > 0)
  const description = routine.description && reader.readDescription(routine.description)
  const tokens = tokenize(routine.body ?? '', dialect.syntax)
  reader.readComments(tokenize(routine.header ?? '', dialect.syntax))
  reader.readComments(tokens)
  const code = new Code(tokens, dialect.syntax)
  const guards = readGuards(code, routine.parameters)
  const required = new Set(reader.listed.Required.flatMap(find))
  const optional = new Set(reader.listed.Optional.flatMap(find))
  const parameters = routine.parameters
    .map((parameter, at) =>
      buildParameter(parameter, keys[at] ?? parameter.name, at, guards, required.has(at), dialect.parameterPrefix),
    )
    .map((one, at) => (optional.has(at) && isInput(one) && !one.required ? { ...one, optional: true } : one))
  const isTsqlProcedure = routine.kind === 'procedure' && dialect.syntax.conditionals === 'begin-end'
  const status = parameters.find(({ role }) => role === 'returnValue')
  for (const { list, name } of routine.origin ? [] : reader.unknown) {
    const message = `${schema}.${memberName(routine)} lists ${showName(name)} as ${list}, but has no such parameter`
    diagnostics.push({
      schema,
      routine: routine.name,
      code: `unknown-${list.toLowerCase()}`,
      message,
      fix: 'Correct the annotation',
    })
  }
  return {
    key: place.key,
    schema,
    databaseSchema: place.databaseSchema,
    package: routine.package,
    name: routine.name,
    kind: routine.kind,
    description: description || undefined,
    parameters,
    returns: routine.returns,
    readOnly: routine.readOnly === true,
    writes: writesTables(code) || undefined,
    origin: routine.origin,
    forJson: (isTsqlProcedure && selectsJson(code)) || undefined,
    ...settleAnnotations(reader.flags, routine),
    conventions: undefined,
    returnCodes: readReturnCodes(code, routine.kind === 'procedure', status?.name),
    returnsCode: (isTsqlProcedure && (code.length === 0 || returnsAnyCode(code))) || undefined,
    native: routine.native,
  }
}

function buildParameter(
  parameter: CatalogParameter,
  key: string,
  position: number,
  guards: Guards,
  annotated: boolean,
  prefix: string | undefined,
): ParameterDefinition {
  const short = prefix && shortName(parameter.name, prefix)
  const input = isInput(parameter)
  const nonEmpty = input && guards.nonEmpty.has(position)
  const notNull = input && (annotated || nonEmpty || guards.notNull.has(position) || parameter.type.notNull === true)
  const defaultsToNull = parameter.default === 'none' || parameter.default === 'null'
  const isOutput = parameter.direction !== 'in' && parameter.type.kind !== 'cursor'
  return {
    name: parameter.name,
    key,
    shortName: short && foldName(short) !== foldName(key) ? short : undefined,
    direction: parameter.direction,
    type: parameter.type,
    default: parameter.default,
    description: parameter.description,
    native: parameter.native,
    required: notNull && (annotated || defaultsToNull),
    nullable: !notNull,
    nonEmpty,
    role: isOutput ? (ROLES.get(foldName(key)) ?? ROLES.get(foldName(parameter.name))) : undefined,
    rules: [],
  }
}

/** Where annotations disagree, the order is Returns Json, Non Query, Multiple Results, Single Result. */
export function settleAnnotations(
  written: ReadonlySet<keyof Annotations>,
  { parameters, returns }: Pick<CatalogRoutine, 'parameters' | 'returns'>,
): Pick<ProcedureDefinition, 'annotations' | 'declared'> {
  const cursors = parameters.filter(({ direction, type }) => direction !== 'in' && type.kind === 'cursor').length
  const returnsJson = written.has('returnsJson')
  const nonQuery = !returnsJson && (written.has('nonQuery') || (returns.kind === 'nothing' && cursors === 0))
  const several = written.has('multipleResults') || (cursors >= 2 && !written.has('singleResult'))
  const multipleResults = !returnsJson && !nonQuery && several
  const singleResult = !nonQuery && !multipleResults && written.has('singleResult')
  const alwaysEncrypted = written.has('alwaysEncrypted')
  const annotations = { returnsJson, singleResult, nonQuery, multipleResults, alwaysEncrypted }
  return { annotations, declared: [...written].filter((flag) => annotations[flag]).sort() }
}

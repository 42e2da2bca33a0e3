import { type CatalogParameter, type CatalogRoutine, type Diagnostic, groupBy, type SqlType } from '@ezado/core/dialect'
import { quoteName } from '../syntax.js'
import { CURSOR } from '../types/type-map.js'
import type { CallableObject } from './callable-objects.js'
import type { RoutineNotes } from './notes.js'
import { keyOf, type Row } from './rows.js'
import { type Subprogram, subprogramsIn, withoutComments } from './source.js'
import { type TypeTable, Unsupported } from './type-table.js'

type Finding = Omit<Diagnostic, 'schema'>
type Source = Pick<CatalogRoutine, 'header' | 'body'> & { readonly declaration?: Subprogram }

/** What holds for every routine of one target. */
interface Shared {
  readonly notes: RoutineNotes
  readonly isSystem: boolean
  readonly sessionState: string | undefined
}

/** An optional parameter whose type cannot be passed is left out of the routine. `dropped` has the reason for each. */
interface Loaded {
  readonly routine: CatalogRoutine
  readonly dropped: readonly string[]
}

const DIRECTIONS: Readonly<Record<string, CatalogParameter['direction']>> = { IN: 'in', OUT: 'out', 'IN/OUT': 'inout' }

/** Puts the dictionary's rows together into routines. */
export class RoutineReader {
  readonly routines: CatalogRoutine[] = []
  readonly diagnostics: Finding[] = []
  readonly #types: TypeTable
  readonly #arguments: ReadonlyMap<string, readonly Row[]>
  readonly #lines: ReadonlyMap<string, readonly Row[]>
  readonly #hidesPackage: boolean

  constructor(types: TypeTable, args: readonly Row[], lines: readonly Row[], hidesPackage: boolean) {
    this.#types = types
    this.#arguments = groupBy(args, (row) => keyOf(row.owner, row.container, row.subprogramId))
    this.#lines = groupBy(lines, (row) => keyOf(row.owner, row.name, row.type))
    this.#hidesPackage = hidesPackage
  }

  read(target: CallableObject, { notes, isSystem, sessionState }: Shared): void {
    const origin = isSystem ? ({ origin: 'system' } as const) : {}
    const findings: Finding[] = []
    const routines = this.#load(target, { ...notes, ...(sessionState !== undefined && { leftovers: true }) }, findings)
    if (sessionState !== undefined && routines.length > 0) {
      const message = `It can reach ${sessionState}, so each call ends its session and costs a login`
      const fix = 'If it cleans up after itself, set the option reuseSessions'
      findings.push({ routine: target.called, code: 'session-not-reused', message, fix })
    }
    for (const routine of routines) this.routines.push({ ...routine, ...origin })
    for (const finding of findings) this.diagnostics.push({ ...finding, ...origin })
  }

  #load(
    { called, object, isPackage, rows }: CallableObject,
    notes: RoutineNotes,
    findings: Finding[],
  ): CatalogRoutine[] {
    const [target = {}] = rows
    const members = rows.filter((row) => (isPackage ? row.procedureName : row.subprogramId) !== null)
    const qualified = quoteName(...object)
    const declarations = this.#subprograms(target, String(target.objectType))
    if (members.length === 0) {
      if (target.status === 'INVALID') {
        const fix = `ALTER ${target.objectType} ${qualified} COMPILE`
        findings.push({ routine: called, code: 'invalid-routine', message: 'It does not compile', fix })
      } else if (this.#hidesPackage || declarations.length > 0) {
        const message = 'The dictionary shows this login no routine in it'
        findings.push({
          routine: called,
          code: 'no-routines',
          message,
          fix: `GRANT EXECUTE ON ${qualified} TO <login>`,
        })
      }
      return []
    }

    const definitions = isPackage ? this.#subprograms(target, 'PACKAGE BODY') : declarations
    if (declarations.length === 0 || definitions.length === 0) {
      const [hidden, lost] = declarations.length === 0 ? ['source', 'annotations and guards'] : ['body', 'guards']
      const message = `Its ${hidden} is wrapped or hidden from this login, so its ${lost} are not applied`
      const fix = `GRANT DEBUG ON ${qualified} TO <login>, or use a catalog login with SELECT_CATALOG_ROLE`
      findings.push({ routine: called, code: 'source-not-visible', message, fix })
    }
    const [only] = declarations
    const sources = isPackage
      ? this.#memberSources(members, declarations, definitions)
      : new Map(members.map((row) => [row, only && { ...placed(only.header, only.body), declaration: only }]))
    const report = (name: string, code: string, message: string): void => {
      findings.push({ routine: isPackage && !this.#hidesPackage ? `${called}.${name}` : name, code, message })
    }
    const loaded: Loaded[] = []
    for (const row of members) {
      const name = isPackage ? String(row.procedureName) : called
      try {
        loaded.push(
          this.#routine(row, name, { ...notes, ...(isPackage && { package: called }) }, sources.get(row) ?? {}),
        )
      } catch (error) {
        if (!(error instanceof Unsupported)) throw error
        report(name, 'unsupported-type', error.message)
      }
    }
    return loaded.flatMap(({ routine, dropped }) => {
      if (dropped.length === 0) return [routine]
      if (loaded.some((other) => other.dropped.length === 0 && takesCallsOf(other.routine, routine))) {
        report(routine.name, 'unsupported-type', dropped.join('. '))
        return []
      }
      for (const reason of dropped) report(routine.name, 'parameter-left-out', `${reason}. It always takes its default`)
      return [routine]
    })
  }

  #subprograms(target: Row, type: string): Subprogram[] {
    const lines = this.#lines.get(keyOf(target.owner, target.objectName, type)) ?? []
    return subprogramsIn(lines.map((line) => line.text ?? '').join(''))
  }

  #argumentsOf(row: Row): readonly Row[] {
    return this.#arguments.get(keyOf(row.owner, row.objectName, row.subprogramId)) ?? []
  }

  /**
   * Finds the source of each member. Oracle numbers overloads in the order of the specification. A body may have
   * another order and private members, so its routines are matched by signature.
   */
  #memberSources(
    members: readonly Row[],
    declarations: readonly Subprogram[],
    definitions: readonly Subprogram[],
  ): Map<Row, Source> {
    const declared = groupBy(declarations, ({ name, parameters }) => keyOf(name, ...parameters.map((one) => one.name)))
    const defined = groupBy(
      definitions.filter(({ body }) => body !== undefined),
      ({ signature }) => signature,
    )
    const parameterNames = (row: Row): unknown[] => this.#argumentsOf(row).flatMap((one) => one.argumentName ?? [])
    const sources = new Map<Row, Source>()
    for (const [key, overloads] of groupBy(members, (row) => keyOf(row.procedureName, ...parameterNames(row)))) {
      const candidates = declared.get(key) ?? []
      // Conditional compilation can leave declarations in the text that were never compiled.
      if (candidates.length !== overloads.length) continue
      for (const [index, declaration] of candidates.entries()) {
        const [definition, rival] = defined.get(declaration.signature) ?? []
        const body = definition?.body === undefined || rival ? undefined : withoutComments(definition.body)
        sources.set(overloads[index] as Row, { ...placed(declaration.header, body), declaration })
      }
    }
    return sources
  }

  #routine(row: Row, name: string, notes: RoutineNotes, { declaration, ...text }: Source): Loaded {
    if (row.aggregate === 'YES') throw new Unsupported('It is an aggregate function, which only a query can call')
    const parameters: CatalogParameter[] = []
    const dropped: string[] = []
    const pipelined = row.pipelined === 'YES'
    let result: SqlType | undefined
    for (const argument of this.#argumentsOf(row)) {
      const isResult = Number(argument.position) === 0
      try {
        const type = this.#typeOf(argument)
        if (isResult) result = type
        else parameters.push(parameterOf(argument, type, declaration))
      } catch (error) {
        if (!(error instanceof Unsupported)) throw error
        // A pipelined function is called in a SELECT, which never names its row type. So any type will do.
        if (isResult && pipelined) result = CURSOR
        else if (argument.defaulted === 'Y') dropped.push(error.message)
        else throw error
      }
    }
    const native: RoutineNotes = { ...notes, ...(pipelined && { result: 'pipelined' }) }
    const routine: CatalogRoutine = {
      ...(notes.package !== undefined && !this.#hidesPackage && { package: notes.package }),
      name,
      kind: result ? 'function' : 'procedure',
      parameters,
      returns: returnsOf(result, pipelined),
      ...text,
      native,
    }
    return { routine, dropped }
  }

  #typeOf(argument: Row): SqlType {
    try {
      return this.#types.argumentType(argument)
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error
      throw new Unsupported(
        `${argument.argumentName ?? 'Its result'} has a type that cannot be passed: ${error.message}`,
      )
    }
  }
}

/** Whether a complete overload takes the same calls as one that had a parameter left out. The second is then skipped. */
function takesCallsOf(whole: CatalogRoutine, reduced: CatalogRoutine): boolean {
  const names = new Set(whole.parameters.map(({ name }) => name))
  return whole.name === reduced.name && reduced.parameters.every((one) => one.default !== 'none' || names.has(one.name))
}

/**
 * Core looks for guards only in `body`. A guard between `$IF` and `$END` may not have been compiled, so a body that has
 * `$IF` is made part of the header.
 */
function placed(header: string, body: string | undefined): Pick<CatalogRoutine, 'header' | 'body'> {
  if (body === undefined) return { header }
  return /\$if\b/i.test(body) ? { header: `${header}\n${body}` } : { header, body }
}

function parameterOf(argument: Row, type: SqlType, declaration: Subprogram | undefined): CatalogParameter {
  const name = String(argument.argumentName)
  const direction = DIRECTIONS[String(argument.inOut)] ?? 'in'
  if (type.kind === 'cursor') {
    if (direction === 'in') throw new Unsupported(`${name} is an IN cursor, which only PL/SQL can open`)
    // A strongly typed cursor is often declared IN OUT. We pass it in unopened, so to callers it is an output.
    return { name, direction: 'out', type, default: 'none' }
  }
  if (argument.defaulted !== 'Y') return { name, direction, type, default: 'none' }
  const written = declaration?.parameters.find((parameter) => parameter.name === name)?.default
  return { name, direction, type, default: written === 'null' || written === 'value' ? written : 'unknown' }
}

/** Any procedure may return implicit results, itself or through one that it calls. */
function returnsOf(result: SqlType | undefined, pipelined: boolean): CatalogRoutine['returns'] {
  if (!result || result.kind === 'cursor') return { kind: 'rows' }
  if (!pipelined || result.kind !== 'array') return { kind: 'value', type: result }
  const { element } = result
  return element.kind === 'record' ? { kind: 'rows', columns: element.fields } : { kind: 'values', type: element }
}

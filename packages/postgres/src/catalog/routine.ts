import type { CatalogParameter, CatalogRoutine, Returns, SqlType } from '@ezado/core/dialect'
import { OID } from '../types/built-in.js'
import type { TypeMap } from '../types/type-map.js'
import type { ParameterNotes, RoutineNotes } from './notes.js'
import type { RoutineRow } from './queries.js'

export interface RoutineContext {
  readonly schema: string
  readonly types: TypeMap
  readonly readOnly: boolean
  readonly replan: boolean
  /** Only the types of its arguments can tell it from another overload. */
  readonly contested: boolean
}

interface Slot {
  readonly name: string
  readonly oid: number
  readonly mode: 'i' | 'o' | 'b' | 'v' | 't'
  readonly expression: string | null
}

const CURSOR: SqlType = { kind: 'cursor', name: 'refcursor' }
/** A record's fields are known only when it arrives, so it is typed as JSON. */
const RECORD: SqlType = { kind: 'json', name: 'record' }
const DIRECTIONS = { i: 'in', v: 'in', o: 'out', t: 'out', b: 'inout' } as const

/** Why the routine cannot be called, if it cannot. */
export function unsupportedIn(row: RoutineRow, types: TypeMap): string | undefined {
  const slots = slotsOf(row)
  const isPseudo = (oid: number): boolean => types.row(oid)?.form === 'p'
  for (const [index, { name, oid }] of slots.entries()) {
    if (isPseudo(oid)) return `its parameter ${name || index + 1} has the pseudo-type ${types.typeOf(oid).name}`
  }
  if (row.result === OID.record) {
    const described = slots.some(({ mode }) => DIRECTIONS[mode] !== 'in')
    // Other languages build the set from the list of columns that the caller must give.
    const needsColumns = row.isSet && !described && row.language !== 'sql'
    return needsColumns
      ? `it returns setof record from ${row.language}, which runs only in SQL text that lists the columns`
      : undefined
  }
  if (row.result === OID.void || !isPseudo(row.result)) return undefined
  return `it returns the pseudo-type ${types.typeOf(row.result).name}`
}

export function describeRoutine(row: RoutineRow, context: RoutineContext): CatalogRoutine {
  const slots = slotsOf(row)
  const outs = slots.filter(({ mode }) => DIRECTIONS[mode] !== 'in')
  // The OUT parameters of a function that returns a set are the columns of that set.
  const listed = row.isSet ? slots.filter(({ mode }) => DIRECTIONS[mode] !== 'out') : slots
  const positional = listed.some(({ name, mode }) => name === '' || mode === 'v')
  const cursors = row.result === OID.refcursor && (row.isSet || outs.length === 0)
  const records = row.result === OID.record && outs.length === 0
  const native: RoutineNotes = {
    ...(cursors && { cursors }),
    ...(records && { records }),
    ...(context.replan && { replan: true }),
  }
  const isSql = row.language === 'plpgsql' || row.language === 'sql'
  return {
    name: row.name,
    kind: row.isProcedure ? 'procedure' : 'function',
    parameters: listed.map((slot) => describeParameter(slot, row.isSet, positional, context)),
    returns: cursors ? { kind: 'rows' } : describeResult(row, outs, context.types),
    readOnly: context.readOnly,
    // Another language's source can hold annotations, but no guard that core could read.
    ...(isSql ? { body: row.source } : { header: row.source }),
    ...(row.comment !== null && { description: row.comment }),
    ...(row.origin && { origin: row.origin }),
    ...(Object.keys(native).length > 0 && { native }),
  }
}

/** Whether calls need casts. They do not if the overloads agree on each name's type, since the names then choose. */
export function areContested(overloads: readonly RoutineRow[]): boolean {
  if (overloads.length < 2) return false
  const slots = overloads.flatMap((row) =>
    slotsOf(row).filter(({ mode }) => row.isProcedure || DIRECTIONS[mode] !== 'out'),
  )
  const types = new Map(slots.map(({ name, oid }) => [name, oid]))
  return slots.some(({ name, oid, mode }) => name === '' || mode === 'v' || types.get(name) !== oid)
}

/** The schemas of the types that a call of the routine casts its arguments to. */
export function schemasCastTo({ kind, parameters }: CatalogRoutine): Set<string> {
  const sent = parameters.filter(({ direction }) => kind === 'procedure' || direction !== 'out')
  return new Set(sent.flatMap(({ native }) => (native as ParameterNotes).type?.[0] ?? []))
}

function slotsOf({ types, names, modes, defaults }: RoutineRow): Slot[] {
  return types.map((oid, index) => ({
    name: names?.[index] ?? '',
    oid,
    mode: modes?.[index] ?? 'i',
    expression: defaults?.[index] ?? null,
  }))
}

function describeParameter(slot: Slot, inSet: boolean, positional: boolean, context: RoutineContext): CatalogParameter {
  const { name, oid, mode, expression } = slot
  const direction = inSet ? 'in' : DIRECTIONS[mode]
  const type = context.types.row(oid)
  // A cast needs USAGE on the type's schema, which a login that may only call routines often lacks.
  const cast = type && (context.contested || type.schema === 'pg_catalog' || type.schema === context.schema)
  const native: ParameterNotes = {
    ...(cast && { type: [type.schema, type.name] }),
    ...(mode === 'v' && { variadic: true }),
    ...(positional && expression !== null && { expression }),
  }
  return {
    name,
    direction,
    type: oid === OID.refcursor && direction !== 'in' ? CURSOR : context.types.typeOf(oid),
    default: expression === null ? 'none' : /^NULL(::|$)/.test(expression) ? 'null' : 'value',
    native,
  }
}

function describeResult(row: RoutineRow, outs: readonly Slot[], types: TypeMap): Returns {
  if (row.isProcedure || row.result === OID.void || (!row.isSet && outs.length > 0)) return { kind: 'nothing' }
  if (row.result === OID.record && outs.length === 0)
    return row.isSet ? { kind: 'rows' } : { kind: 'value', type: RECORD }
  const type = types.typeOf(row.result)
  if (!row.isSet) return { kind: 'value', type }
  if (type.kind === 'record') return { kind: 'rows', columns: type.fields }
  if (outs.length <= 1 && !outs[0]?.name) return { kind: 'values', type }
  const columns = outs.map(({ name, oid }, index) => ({ name: name || `column${index + 1}`, type: types.typeOf(oid) }))
  return { kind: 'rows', columns }
}

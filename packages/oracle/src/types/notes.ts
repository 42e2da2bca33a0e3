// Snapshots store these notes, so a key must keep its spelling and its meaning.

import type { SqlType } from '@ezado/core/dialect'

export type TypeNotes = {
  readonly base?: string
  /** The significant digits of a FLOAT, or those of an interval's fraction of a second. */
  readonly digits?: number
  readonly repertoire?: string
  /** For a CHAR output declared with %TYPE, its column's length. Oracle pads an output to fill its variable. */
  readonly width?: number
  readonly widthInBytes?: true
  /** An IN OUT LOB, which can be empty without being NULL. */
  readonly keepsEmpty?: true
  /** `row` is a `%ROWTYPE`, and `table` a nested table or a varray. */
  readonly form?: 'record' | 'row' | 'object' | 'table' | 'associative'
  /** The parts of a structured type's name. */
  readonly path?: readonly string[]
}

export function typeNotes(type: SqlType): TypeNotes {
  return (type.native ?? {}) as TypeNotes
}

/** A record or a `%ROWTYPE`. Unlike an object it is never NULL, and its fields are assigned one by one. */
export function isPlainRecord(type: SqlType): boolean {
  return type.kind === 'record' && typeNotes(type).form !== 'object'
}

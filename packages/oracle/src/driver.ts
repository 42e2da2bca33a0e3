// Every use of the driver's private API. The tests of dates, objects and a stuck server fail if it changes.

import type { Socket } from 'node:net'
import { UsageError } from '@ezado/core'
import oracledb from 'oracledb'
import { fromDateBytes } from './types/temporals.js'

interface DateReader {
  readonly caps?: { readonly dbTzOffset?: number | null; readonly dbTzRegion?: string | null }
  parseOracleDate?(bytes: Buffer, zoneless?: boolean, inDatabaseZone?: boolean): unknown
}

interface ThinConnection {
  readonly _protocol: { readonly readBuf: DateReader; readonly caps: { readonly maxStringSize: number } }
  readonly _inProgress: boolean
  readonly nscon: {
    readonly ntAdapter: { readonly stream: Socket | null; readonly connected: boolean; readonly err: unknown } | null
    readonly controlPkt: { readonly errno: number }
    disconnect(how: number): void
  }
}

/** An attribute of an object type, or the element of a collection type. */
export interface Member {
  readonly name?: string
  readonly type: oracledb.DbType
  readonly typeClass?: ObjectClass | undefined
  readonly precision?: number
  readonly scale?: number
}

export interface ObjectClass {
  readonly prototype: { readonly _objType: ObjectType }
}

interface ObjectType {
  readonly name: string
  readonly isCollection: boolean
  readonly attributes?: readonly Member[]
  readonly elementTypeInfo?: Member
  readonly elementTypeClass?: ObjectClass
}

interface ThinObject {
  readonly _objType: ObjectType
  _unpackDataFromBuf(reader: DateReader): void
  getValues(): unknown[]
  getAttrValue(attribute: Member): unknown
}

const CLOSE_AT_ONCE = 0x40
/** A connection manager or a service is about to stop. The session works until then. */
const MAINTENANCE_NOTICES: readonly unknown[] = [12_572, 12_573]

function thin(connection: oracledb.Connection): ThinConnection | undefined {
  return (connection as unknown as { _impl?: ThinConnection })._impl
}

/** The driver's own `Date` moves with the process's zone, and drops the offset and all digits below a millisecond. */
function parseExactly(this: DateReader, bytes: Buffer, zoneless = true, inDatabaseZone = false): unknown {
  if (!inDatabaseZone) return fromDateBytes(bytes, zoneless ? 'none' : 'stored')
  // The driver has its own error for a database whose zone is a region.
  if (this.caps?.dbTzRegion) return Object.getPrototypeOf(this).parseOracleDate.call(this, bytes, zoneless, true)
  return fromDateBytes(bytes, this.caps?.dbTzOffset ?? 0)
}

/** Makes this one connection give dates as text. Returns a function that undoes that. */
export function readDatesAsText(connection: oracledb.Connection): () => void {
  const reader = thin(connection)?._protocol.readBuf
  if (!reader?.parseOracleDate)
    throw new Error('This release of oracledb reads dates in a way that EzAdo does not know')
  reader.parseOracleDate = parseExactly
  return () => {
    delete reader.parseOracleDate
  }
}

/** Whether a statement is running on the connection, or is queued for it. */
export function isBusy(connection: oracledb.Connection): boolean {
  return thin(connection)?._inProgress === true
}

/** Whether the server has announced maintenance. The driver then calls the session unhealthy, but it works. */
export function hasMaintenanceNotice(connection: oracledb.Connection): boolean {
  const { controlPkt, ntAdapter } = thin(connection)?.nscon ?? {}
  return MAINTENANCE_NOTICES.includes(controlPkt?.errno) && ntAdapter?.connected === true && !ntAdapter.err
}

/** The most bytes in a VARCHAR2 of SQL: 4,000, or 32,767 where MAX_STRING_SIZE is EXTENDED. */
export function maxStringSize(connection: oracledb.Connection): number {
  return thin(connection)?._protocol.caps.maxStringSize ?? 0
}

export function socketOf(connection: oracledb.Connection): Socket | undefined {
  return thin(connection)?.nscon.ntAdapter?.stream ?? undefined
}

/** The driver compares bind types by identity, so another copy of it would not know ours. */
export function checkSameDriver(given: object, kind: 'Pool' | 'Connection'): void {
  if (given instanceof (oracledb as unknown as Record<typeof kind, new () => unknown>)[kind]) return
  const fix = `Install version ${oracledb.versionString}, once`
  throw new UsageError(`The ${kind.toLowerCase()} comes from another copy of oracledb. ${fix}`)
}

/** Destroys the socket. The driver's `close` waits for the running call, and a pool ignores its `drop`. */
export function sever(connection: oracledb.Connection): void {
  thin(connection)?.nscon.disconnect(CLOSE_AT_ONCE)
}

export type ObjectShape = { readonly name: string } & (
  | { readonly element: Member }
  | { readonly attributes: readonly Member[] }
)

/** Uses the private description of a type, since the public one lacks the precision of a collection's elements. */
export function shapeOf(objectClass: ObjectClass): ObjectShape {
  const { name, isCollection, attributes = [], elementTypeInfo, elementTypeClass } = objectClass.prototype._objType
  if (!isCollection || !elementTypeInfo) return { name, attributes }
  return { name, element: { ...elementTypeInfo, typeClass: elementTypeClass } }
}

/** An object's attributes or a collection's elements, with numbers and dates as text. The public getters round them. */
export function partsOf(object: unknown): unknown[] {
  const inner = (object as { _impl?: ThinObject })._impl ?? (object as ThinObject)
  const unpack = inner._unpackDataFromBuf
  inner._unpackDataFromBuf = (reader) => {
    reader.parseOracleDate = parseExactly
    unpack.call(inner, reader)
  }
  const { isCollection, attributes = [] } = inner._objType
  return isCollection ? inner.getValues() : attributes.map((attribute) => inner.getAttrValue(attribute))
}

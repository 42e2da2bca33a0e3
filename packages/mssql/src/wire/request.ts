import type { IsolationLevel } from '@ezado/core'
import { Writer } from './writer.js'

/** One message to the server. */
export interface Request {
  /** The packet type. */
  readonly type: number
  readonly payload: Buffer
}

const SQL_BATCH = 0x01
export const RPC = 0x03
const BULK_LOAD = 0x07
const TRANSACTION_MANAGER = 0x0e
const BY_NUMBER = 0xffff
const SP_EXECUTESQL = 10
const BY_REFERENCE = 0x01
const ENCRYPTED = 0x08
const NEXT_RPC = Uint8Array.of(0xff)

/** ALL_HEADERS, with one header: a transaction descriptor, which `setTransaction` fills in, and one open request. */
const HEADERS = Uint8Array.of(22, 0, 0, 0, 18, 0, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0)
const DESCRIPTOR_AT = 10

/** The rows of a bulk load have no headers. They belong to the transaction of their statement. */
export function setTransaction({ type, payload }: Request, descriptor: Uint8Array): void {
  if (type !== BULK_LOAD) payload.set(descriptor, DESCRIPTOR_AT)
}

/** `rows` starts with COLMETADATA. Under Always Encrypted, a count of keys must follow that token's count of columns. */
export function bulkRequest(rows: Buffer, hasKeyTables: boolean): Request {
  const payload = hasKeyTables ? Buffer.concat([rows.subarray(0, 3), Buffer.alloc(2), rows.subarray(3)]) : rows
  return { type: BULK_LOAD, payload }
}

export function batchRequest(text: string): Request {
  const out = new Writer()
  out.bytes(HEADERS)
  out.utf16(text)
  return { type: SQL_BATCH, payload: out.written }
}

/** The start of a call to a procedure, or with no name to `sp_executesql`. */
export function rpcStart(procedure?: string): Buffer {
  const out = new Writer()
  out.bytes(HEADERS)
  out.uint(procedure?.length ?? BY_NUMBER, 2)
  if (procedure === undefined) out.uint(SP_EXECUTESQL, 2)
  else out.utf16(procedure)
  out.uint(0, 2)
  return out.written
}

/** All that comes before a parameter's value. */
export function parameterStart(
  name: string,
  { typeInfo, encrypted }: { readonly typeInfo: Uint8Array; readonly encrypted?: boolean },
  output: boolean,
): Buffer {
  const out = new Writer()
  out.name(name)
  out.uint8((output ? BY_REFERENCE : 0) | (encrypted ? ENCRYPTED : 0))
  out.bytes(typeInfo)
  return out.written
}

export function rpcRequest(out: Writer): Request {
  return { type: RPC, payload: out.written }
}

const TRANSACTION_REQUESTS = { begin: 5, commit: 7, rollback: 8, save: 9 } as const
const KEEP_ISOLATION = 0
const ISOLATION_LEVELS: Readonly<Record<IsolationLevel, number>> = {
  'read uncommitted': 1,
  'read committed': 2,
  'repeatable read': 3,
  serializable: 4,
  snapshot: 5,
}

/**
 * A Transaction Manager request (MS-TDS 2.2.6.9), which is how SqlClient controls a transaction. If `begin` is given
 * no isolation level, the session keeps the one that it has.
 */
export function transactionRequest(
  kind: keyof typeof TRANSACTION_REQUESTS,
  { isolation, savepoint = '' }: { isolation?: IsolationLevel | undefined; savepoint?: string } = {},
): Request {
  const out = new Writer()
  out.bytes(HEADERS)
  out.uint(TRANSACTION_REQUESTS[kind], 2)
  if (kind === 'begin') out.uint8(isolation ? ISOLATION_LEVELS[isolation] : KEEP_ISOLATION)
  // Unlike other names in TDS, this one is counted in bytes.
  out.uint8(savepoint.length * 2)
  out.utf16(savepoint)
  // The flags. Zero means that no new transaction follows this one.
  if (kind === 'commit' || kind === 'rollback') out.uint8(0)
  return { type: TRANSACTION_MANAGER, payload: out.written }
}

/** Several RPCs in one message. The server runs each of them, even if an earlier one failed. */
export function joinRpcs(requests: readonly Request[]): Request {
  const parts = requests.flatMap(({ payload }, at) =>
    at === 0 ? payload : [NEXT_RPC, payload.subarray(HEADERS.length)],
  )
  return { type: RPC, payload: Buffer.concat(parts) }
}

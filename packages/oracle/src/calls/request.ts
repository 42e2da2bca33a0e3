import { UsageError } from '@ezado/core'
import type { RoutineCommand, SqlCommand, SqlParameter } from '@ezado/core/dialect'
import oracledb from 'oracledb'
import { numberFault } from '../types/numbers.js'
import { type Carried, type Carrier, scalarOf } from '../types/scalars.js'
import {
  COLLECT_MESSAGES,
  type Frame,
  framed,
  longBind,
  MESSAGE_VARIABLES,
  MESSAGES,
  MOST_BIND_BYTES,
  PACKED_INPUT,
  PACKED_OUTPUT,
  SEND_MESSAGES,
} from './block.js'
import { compiledCall } from './compiled-call.js'
import { ValuePacker } from './packed-values.js'
import { isStructure } from './structures.js'

type Binds = Record<string, oracledb.BindParameter>

/** What is sent in one round trip. */
export interface Request {
  readonly text: string
  readonly binds: Binds
  readonly commits?: boolean | undefined
  /** In place of `binds`, to run the statement once for each row. */
  readonly many?: ArrayBinds | undefined
}

export interface ArrayBinds {
  readonly definitions: Record<string, oracledb.BindDefinition>
  readonly rows: Record<string, Carried | null>[]
}

const TYPES: Readonly<Record<Carrier, oracledb.DbType>> = {
  text: oracledb.DB_TYPE_VARCHAR,
  raw: oracledb.DB_TYPE_RAW,
  float: oracledb.DB_TYPE_BINARY_FLOAT,
  double: oracledb.DB_TYPE_BINARY_DOUBLE,
  clob: oracledb.DB_TYPE_CLOB,
  nclob: oracledb.DB_TYPE_NCLOB,
  blob: oracledb.DB_TYPE_BLOB,
}

/** The most bytes that go as a VARCHAR2 and as a RAW. */
export const SHORT_BINDS = { text: 4000, raw: 2000 }
const LONG_BINDS = { text: MOST_BIND_BYTES, raw: MOST_BIND_BYTES }

export const MESSAGE_BINDS: Binds = { [MESSAGES]: output('text'), [longBind(MESSAGES)]: output('clob') }
export const PACKED_OUTPUT_BINDS: Binds = { [PACKED_OUTPUT]: output('raw'), [longBind(PACKED_OUTPUT)]: output('blob') }

/**
 * In SQL, Oracle treats a bind that is longer than the database's `maxStringSize` as a LONG, which most statements
 * refuse with ORA-01461. So we send such a value as a LOB. PL/SQL takes 32,767 bytes on any database.
 */
export function sqlRequest({ text, parameters, bulk }: SqlCommand, maxStringSize: number): Request {
  if (bulk) return { text, binds: {}, many: bulk as ArrayBinds }
  const mayBeLong = maxStringSize === MOST_BIND_BYTES || /^\s*(?:begin|declare)\b/i.test(text)
  const limits = mayBeLong ? LONG_BINDS : SHORT_BINDS
  const binds = parameters.map((parameter) => [parameter.placeholder.slice(1), sqlBind(parameter, limits)])
  return { text, binds: Object.fromEntries(binds) }
}

export function callRequest(command: RoutineCommand, frame: Frame, wantsMessages: boolean): Request {
  const call = compiledCall(command)
  const { inputs, outputs } = call
  const binds: Binds = { ...frameBinds(frame), ...(wantsMessages && MESSAGE_BINDS) }
  let packed: ValuePacker | undefined
  for (const { bind, index, type, emptyBind } of inputs) {
    const value = command.values[index] ?? null
    if (emptyBind) binds[emptyBind] = input('text', (value as string | Uint8Array | null)?.length === 0 ? 'Y' : null)
    if (isStructure(type)) {
      packed ??= new ValuePacker()
      packed.write(type, value)
    } else {
      const scalar = scalarOf(type)
      binds[bind] = input(scalar.carrier, value === null ? null : scalar.encode(value))
    }
  }
  if (packed) binds[PACKED_INPUT] = input('blob', packed.bytes)
  for (const { bind, type } of outputs) {
    if (isStructure(type)) Object.assign(binds, PACKED_OUTPUT_BINDS)
    else if (type.kind === 'cursor') binds[bind] = { dir: oracledb.BIND_OUT, type: oracledb.DB_TYPE_CURSOR }
    else binds[bind] = output(scalarOf(type).carrier)
  }
  return { text: call.block(frame, wantsMessages), binds, commits: frame.commits }
}

/** Reads what a failed call has written to DBMS_OUTPUT. */
export function messagesRequest(frame: Frame): Request {
  const text = framed(frame, { variables: MESSAGE_VARIABLES, statements: [...COLLECT_MESSAGES, ...SEND_MESSAGES] })
  return { text, binds: { ...frameBinds(frame), ...MESSAGE_BINDS } }
}

export function frameBinds({ inputs = {}, outputs = [] }: Pick<Frame, 'inputs' | 'outputs'>): Binds {
  const binds: Binds = {}
  for (const [name, text] of Object.entries(inputs)) binds[name] = input('text', text)
  for (const name of outputs) binds[name] = output('text')
  return binds
}

export function input(carrier: Carrier, carried: Carried | null, limits = LONG_BINDS): oracledb.BindParameter {
  const size = sizeOf(carried)
  return { dir: oracledb.BIND_IN, type: TYPES[carrierFor(carrier, size, limits)], val: size === 0 ? null : carried }
}

function output(carrier: Carrier): oracledb.BindParameter {
  return { dir: oracledb.BIND_OUT, ...bindDefinition(carrier, MOST_BIND_BYTES) }
}

export function bindDefinition(carrier: Carrier, maxSize: number): oracledb.BindDefinition {
  return { type: TYPES[carrier], ...((carrier === 'text' || carrier === 'raw') && { maxSize }) }
}

/** The size of text or bytes. It is 0 for exactly the values that Oracle reads as NULL. */
export function sizeOf(carried: Carried | null): number {
  return carried === null ? 0 : typeof carried === 'number' ? 1 : Buffer.byteLength(carried)
}

/** A LOB takes three round trips to make. So a value that is short enough goes as text or RAW, and Oracle converts it. */
export function carrierFor(carrier: Carrier, size: number, limits: typeof SHORT_BINDS): Carrier {
  if (carrier === 'clob' && size <= limits.text) return 'text'
  return carrier === 'blob' && size <= limits.raw ? 'raw' : carrier
}

function sqlBind({ type, value }: SqlParameter, limits: typeof SHORT_BINDS): oracledb.BindParameter {
  const native = (dbType: oracledb.DbType, val: unknown): oracledb.BindParameter => ({
    dir: oracledb.BIND_IN,
    type: dbType,
    val,
  })
  if (value === null || value === undefined) return input('text', null)
  switch (type.kind) {
    case 'boolean':
      // SQL has had a BOOLEAN only since release 23, which converts 1 and 0 to it.
      return native(oracledb.DB_TYPE_NUMBER, Number(value))
    case 'integer':
    case 'bigint':
    case 'decimal':
    case 'float': {
      const fits = numberFault(String(value)) === undefined
      if (typeof value === 'string' && /^-?\d+$/.test(value)) {
        if (!fits) throw new UsageError('A whole number among the values has more digits than NUMBER keeps')
        return native(oracledb.DB_TYPE_NUMBER, BigInt(value))
      }
      return native(fits ? oracledb.DB_TYPE_NUMBER : oracledb.DB_TYPE_BINARY_DOUBLE, Number(value))
    }
    case 'timestamptz':
      return native(oracledb.DB_TYPE_TIMESTAMP_TZ, new Date(String(value)))
    case 'binary':
      return input('blob', Buffer.from(value as Uint8Array), limits)
    case 'array':
      throw new UsageError('Oracle SQL text takes a list only inside IN (?)')
    default:
      return input('clob', String(value), limits)
  }
}

import * as tds from '../tds-peer/tokens.js'
import type { ColumnKey } from './keys.js'

const { hex, name, uint } = tds

/** A column or a parameter. It is encrypted if it has a key. */
export interface Field {
  readonly name: string
  /** The TYPE_INFO of its plain values, in hex. */
  readonly type?: string
  readonly key?: ColumnKey | undefined
  readonly deterministic?: boolean
}

const DATABASE = 5
const METADATA_VERSION = hex('0102030405060708')
const VARBINARY = 'a5 401f'
const VARBINARY_MAX = 'a5 ffff'

const kindOf = ({ key, deterministic }: Field): number => (key ? (deterministic ? 1 : 2) : 0)
const isMax = ({ type = '' }: Field): boolean => /^(a5|a7|e7) ?ffff/.test(type)
const counted = (bytes: Buffer): Buffer => Buffer.concat([uint(bytes.length, 2), bytes])

/** A user type, flags and TYPE_INFO, and for an encrypted field its CryptoMetaData. */
function typeOf(field: Field, ordinal: Buffer): Buffer {
  if (!field.key) return hex(`00000000 0100 ${field.type}`)
  const cell = hex(`00000000 0108 ${isMax(field) ? VARBINARY_MAX : VARBINARY}`)
  return Buffer.concat([cell, ordinal, hex(`00000000 ${field.type} 02`), Buffer.of(kindOf(field), 1)])
}

function keysOf(fields: readonly Field[]): ColumnKey[] {
  return [...new Set(fields.flatMap(({ key }) => key ?? []))]
}

/** COLMETADATA with its key table. */
export function keyedColumns(...fields: readonly Field[]): Buffer {
  const keys = keysOf(fields)
  const table = keys.flatMap(({ id, wrappings }) => [
    ...[uint(DATABASE, 4), uint(id, 4), uint(1, 4), METADATA_VERSION, uint(wrappings.length, 1)],
    ...wrappings.flatMap(({ bytes, provider, path }) => [
      ...[counted(bytes), name(provider), uint(path.length, 2), Buffer.from(path, 'utf16le'), name('RSA_OAEP')],
    ]),
  ])
  const columns = fields.flatMap((field) => [
    typeOf(field, uint(field.key ? keys.indexOf(field.key) : 0, 2)),
    name(field.name),
  ])
  return Buffer.concat([hex('81'), uint(fields.length, 2), uint(keys.length, 2), ...table, ...columns])
}

/** `tds.table` for a session that has agreed to Always Encrypted. */
export function keyedTable(rows: Parameters<typeof tds.table>[0]): Buffer[] {
  const [columns, ...rest] = tds.table(rows) as [Buffer, ...Buffer[]]
  return [Buffer.concat([columns.subarray(0, 3), hex('0000'), columns.subarray(3)]), ...rest]
}

/** A cell, or NULL, as it stands in a row or an output. */
export function framed(field: Field, cell: Buffer | null): Buffer {
  if (!isMax(field)) return cell ? counted(cell) : hex('ffff')
  return cell ? Buffer.concat([uint(cell.length, 8), uint(cell.length, 4), cell, uint(0, 4)]) : Buffer.alloc(8, 0xff)
}

export function encryptedValue(field: Field, plain: Buffer | null): Buffer {
  return framed(field, plain && (field.key as ColumnKey).encrypt(plain, field.deterministic))
}

export function encryptedOutput(field: Field, plain: Buffer | null): Buffer {
  return Buffer.concat([
    hex('ac 0000'),
    name(field.name),
    hex('01'),
    typeOf(field, hex('')),
    encryptedValue(field, plain),
  ])
}

/** The reply of `sp_describe_parameter_encryption`. */
export function described(parameters: readonly Field[], { forEnclave = false } = {}): Buffer[] {
  const keys = keysOf(parameters)
  const columns = (...types: string[]): Buffer => keyedColumns(...types.map((type) => ({ name: '', type })))
  const { INT, NVARCHAR_MAX: TEXT, cell } = tds
  const TINYINT = '26 01'
  const tiny = (value: number): Buffer => Buffer.of(1, value)
  const keyRows = keys.flatMap(({ id, wrappings }, at) =>
    wrappings.map(({ bytes, provider, path }) =>
      tds.row(
        ...[at + 1, DATABASE, id, 1].map(cell),
        ...[METADATA_VERSION, bytes].map(counted),
        ...[provider, path, 'RSA_OAEP', ...(forEnclave ? [true] : [])].map(cell),
      ),
    ),
  )
  const parameterRows = parameters.map((each, at) => {
    const ordinal = keys.indexOf(each.key as ColumnKey) + 1
    return tds.row(
      cell(at + 1),
      cell(each.name),
      tiny(each.key ? 2 : 0),
      tiny(kindOf(each)),
      cell(ordinal),
      tiny(each.key ? 1 : 0),
    )
  })
  return [
    columns(INT, INT, INT, INT, 'ad 0800', VARBINARY, TEXT, TEXT, TEXT, ...(forEnclave ? [tds.BIT] : [])),
    ...keyRows,
    tds.selected(keyRows.length),
    columns(INT, TEXT, TINYINT, TINYINT, INT, TINYINT),
    ...parameterRows,
    tds.selected(parameterRows.length),
    tds.returned(),
  ]
}

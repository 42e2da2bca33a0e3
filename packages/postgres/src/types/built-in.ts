import type { SqlType } from '@ezado/core/dialect'

/** How the server writes `money`, which depends on its `lc_monetary`. */
export interface MoneyFormat {
  readonly point: string
  readonly scale: number
}

export const OID = {
  bool: 16,
  bytea: 17,
  int8: 20,
  int4: 23,
  text: 25,
  numeric: 1700,
  refcursor: 1790,
  record: 2249,
  void: 2278,
} as const

/** The length word that the server counts into a type modifier. */
const HEADER = 4

type Maker = (modifier: number, money: MoneyFormat) => SqlType

/** The types with a meaning in core's model, by their OIDs, which are the same on every server. */
export const BUILT_IN: ReadonlyMap<number, Maker> = new Map<number, Maker>([
  [OID.bool, () => ({ kind: 'boolean', name: 'boolean' })],
  [OID.bytea, () => ({ kind: 'binary', name: 'bytea' })],
  [18, () => ({ kind: 'text', name: '"char"', length: 1, unit: 'utf8' })],
  [19, () => ({ kind: 'text', name: 'name', length: 63, unit: 'utf8' })],
  [OID.int8, () => ({ kind: 'bigint', name: 'bigint' })],
  [21, () => ({ kind: 'integer', name: 'smallint', min: -32_768, max: 32_767 })],
  [OID.int4, () => ({ kind: 'integer', name: 'integer', min: -2_147_483_648, max: 2_147_483_647 })],
  [OID.text, () => ({ kind: 'text', name: 'text' })],
  [26, () => ({ kind: 'integer', name: 'oid', min: 0, max: 4_294_967_295 })],
  [114, () => ({ kind: 'json', name: 'json' })],
  [142, () => ({ kind: 'xml', name: 'xml' })],
  [700, () => ({ kind: 'float', name: 'real', bits: 32, nonFinite: true })],
  [701, () => ({ kind: 'float', name: 'double precision', bits: 64, nonFinite: true })],
  [790, (_, format) => money(format)],
  [1042, (modifier) => text('char', modifier)],
  [1043, (modifier) => text('varchar', modifier)],
  [1082, () => ({ kind: 'date', name: 'date', nonFinite: true })],
  [1083, (modifier) => temporal('time', modifier)],
  [1114, (modifier) => temporal('timestamp', modifier)],
  [1184, (modifier) => temporal('timestamptz', modifier)],
  [1186, (modifier) => timeAsText('interval', modifier)],
  [1266, (modifier) => timeAsText('timetz', modifier)],
  [OID.numeric, numeric],
  [OID.refcursor, () => ({ kind: 'other', name: 'refcursor' })],
  [OID.record, () => ({ kind: 'other', name: 'record' })],
  [OID.void, () => ({ kind: 'other', name: 'void' })],
  [2950, () => ({ kind: 'uuid', name: 'uuid' })],
  [3802, () => ({ kind: 'json', name: 'jsonb', native: 'jsonb' })],
  [3908, () => timeAsText('tsrange', -1)],
  [3910, () => timeAsText('tstzrange', -1)],
  [4533, () => timeAsText('tsmultirange', -1)],
  [4534, () => timeAsText('tstzmultirange', -1)],
])

/** `zero` is a zero amount as the server writes it, such as `$0.00` or `0,00 €`. */
export function moneyFormat(zero: string): MoneyFormat {
  const [, point = '.', fraction = ''] = /0(\D+)(0+)/.exec(zero) ?? []
  return { point, scale: fraction.length }
}

function money({ scale }: MoneyFormat): SqlType {
  const scaled = (digits: string): string =>
    scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`
  const range = { min: scaled('-9223372036854775808'), max: scaled('9223372036854775807') }
  return { kind: 'decimal', name: 'money', scale, ...range, native: 'money' }
}

function text(name: string, modifier: number): SqlType {
  if (modifier < HEADER) return { kind: 'text', name }
  return { kind: 'text', name: `${name}(${modifier - HEADER})`, length: modifier - HEADER }
}

function temporal(kind: 'time' | 'timestamp' | 'timestamptz', modifier: number): SqlType {
  const type = { kind, name: modifier < 0 ? kind : `${kind}(${modifier})`, precision: modifier < 0 ? 6 : modifier }
  return kind === 'time' ? { ...type, max: '24:00:00' } : { ...type, nonFinite: true }
}

/**
 * `native` is the number of decimals in its seconds. They are the modifier's low 16 bits, which are all set by default.
 */
function timeAsText(name: string, modifier: number): SqlType {
  return { kind: 'other', name, native: Math.min(modifier & 0xffff, 6) }
}

function numeric(modifier: number): SqlType {
  if (modifier < HEADER) return { kind: 'decimal', name: 'numeric', nonFinite: true }
  const precision = (modifier - HEADER) >>> 16
  // The scale is the low 11 bits, signed.
  const scale = ((modifier - HEADER) << 21) >> 21
  return { kind: 'decimal', name: `numeric(${precision},${scale})`, precision, scale, nonFinite: true }
}

// The calls that both SqlClient and EzAdo make. Each value is written once, in a form that both can read: binary as hex,
// and every number that a double cannot hold as text.

import { tds } from '@ezado/test-infra/tds-peer'

const SCALES = [0, 1, 2, 3, 4, 5, 6, 7]
const nines = (scale) => (scale > 0 ? `.${'9'.repeat(scale)}` : '')
const scaled = (base, values) => Object.fromEntries(SCALES.map((scale) => [`${base}(${scale})`, values(nines(scale))]))

/** The edges of each type. Every type is also sent as NULL. */
const EDGES = {
  bit: [false, true],
  tinyint: [0, 255],
  smallint: [-32_768, 32_767],
  int: [-2_147_483_648, 0, 2_147_483_647],
  bigint: ['-9223372036854775808', '9007199254740993', '9223372036854775807'],
  'decimal(38, 0)': [`-${'9'.repeat(38)}`, '0', '18446744073709551616', '9'.repeat(38)],
  'decimal(38, 38)': [`-0${nines(38)}`, `0.${'0'.repeat(37)}1`],
  'decimal(9, 2)': ['-9999999.99', '1.39', '1.3'],
  'numeric(19, 4)': ['-0.0001', '999999999999999.9999'],
  money: ['-922337203685477.5808', '-0.0001', '1.39', '922337203685477.5807'],
  smallmoney: ['-214748.3648', '214748.3647'],
  real: [-3.4028234663852886e38, 1.1754943508222875e-38, 0.1],
  float: [-1.7976931348623157e308, 2.2250738585072014e-308, 0.1],
  date: ['0001-01-01', '1582-10-10', '2024-02-29', '9999-12-31'],
  ...scaled('time', (fraction) => ['00:00:00', `23:59:59${fraction}`]),
  ...scaled('datetime2', (fraction) => ['0001-01-01T00:00:00', `9999-12-31T23:59:59${fraction}`]),
  ...scaled('datetimeoffset', (fraction) => ['0001-01-01T00:00:00-14:00', `9999-12-31T23:59:59${fraction}+14:00`]),
  datetime: ['1753-01-01T00:00:00', '1899-12-31T00:00:00.003', '9999-12-31T23:59:59.997'],
  smalldatetime: ['1900-01-01T00:00:00', '2079-06-06T23:59:00'],
  uniqueidentifier: ['00112233-4455-6677-8899-aabbccddeeff'],
  'char(3)': ['a', 'ñ€z'],
  'varchar(10)': ['', "O'Neil ñ€"],
  'varchar(8000)': ['x'.repeat(8000)],
  'varchar(max)': ['', 'x'.repeat(8001)],
  text: ['', 'ñ€'],
  'nchar(3)': ['a', 'Ж😀'],
  'nvarchar(10)': ['', 'Ж😀\0'],
  'nvarchar(4000)': ['Ж'.repeat(4000)],
  'nvarchar(max)': ['', 'Ж'.repeat(4001)],
  ntext: ['', 'Ж😀'],
  'binary(2)': ['00ff'],
  'varbinary(8000)': ['', 'ff'.repeat(8000)],
  'varbinary(max)': ['', 'ff'.repeat(8001)],
  timestamp: ['00000000000007d1'],
  image: ['', '00ff'],
  xml: ['<a b="ñ">😀</a>'],
  sql_variant: ['', 'Ж😀', -2_147_483_648, 9_007_199_254_740_991, 1.39],
}

/** No OUTPUT parameter can have one of these types. */
const INPUT_ONLY = ['text', 'ntext', 'image']

/** The columns of the table type `dbo.Lines`, and the tables that are sent. */
export const COLUMNS = ['int', 'nvarchar(10)', 'decimal(9, 2)', 'datetimeoffset(7)', 'varbinary(max)', 'money']
const ROW = [1, "O'Neil 😀", '-1.39', '2024-03-31T02:30:00.1234567+05:45', '00ff', '1.39']
const TABLES = [[ROW], [ROW, COLUMNS.map(() => null), [2, '', '0', '0001-01-01T00:00:00+00:00', '', '0']]]

const named = (call) => ({
  ...call,
  name: `${call.type}${call.output ? ' output' : ''} ${JSON.stringify(call.value).replace(/(.{80}).+/u, '$1...')}`,
})

/** Each is one call of a procedure whose only parameter is `@V`. */
export const CALLS = [
  ...Object.entries(EDGES).flatMap(([type, values]) => [
    ...[null, ...values].map((value) => ({ type, value })),
    ...(INPUT_ONLY.includes(type) ? [] : [{ type, value: values.at(-1), output: true }]),
  ]),
  ...[[], ...TABLES].map((value) => ({ type: 'table', value })),
].map((call, index) => ({ ...named(call), procedure: `P${index}` }))

export const ISOLATION_LEVELS = ['read uncommitted', 'read committed', 'repeatable read', 'serializable', 'snapshot']

/** The peer's script. It answers `[dbo].[SLOW]` only when that call is cancelled. */
export function reply({ procedure }, session) {
  async function* untilCancelled() {
    await session.untilAttention()
    yield tds.info('cancelled')
  }
  return procedure === '[dbo].[SLOW]' ? untilCancelled() : undefined
}

/** A request as it is recorded: everything but its connection, its number on that connection, and the peer's decodings. */
export function recorded({ headers, reset, manager, sql, procedure, options, parameters }) {
  const sent = parameters.map(({ text: _, ...parameter }) => parameter)
  // The peer numbers its transactions from 1 on each connection, so only the presence of a descriptor is compared.
  const sameHeaders = headers.replace(/^(.{12})(?!00)../, '$1ff')
  return JSON.parse(JSON.stringify({ reset, manager, sql, procedure, options, parameters: sent, headers: sameHeaders }))
}

/** Writes a long run of one or two repeated bytes as `(1604)*4000`, so that the recording stays small. */
export const packed = (json) => json.replace(/([\da-f]{4})\1{99,}/g, (run, unit) => `(${unit})*${run.length / 4};`)
export const unpacked = (json) => json.replace(/\(([\da-f]{4})\)\*(\d+);/g, (_, unit, count) => unit.repeat(count))

// The bytes here were worked out from MS-TDS 2.2.5.5.1, not by the code under test, and each pair is checked in both
// directions. So an encoder and a decoder cannot share a mistake.

import { tds } from '@ezado/test-infra/tds-peer'
import { describe, expect, test } from 'vitest'
import { failureOf, onPeer, procedure } from './on-peer.js'

const packed = (hex) => hex.replaceAll(' ', '')
const withLength = (hex) => Buffer.concat([Buffer.of(tds.hex(hex).length), tds.hex(hex)])

// The declared type, its TYPE_INFO, the value, and its bytes.
const VECTORS = [
  ['bit', '68 01', true, '01'],
  ['bit', '68 01', false, '00'],
  ['tinyint', '26 01', 255, 'ff'],
  ['smallint', '26 02', -32768, '0080'],
  ['int', '26 04', -2, 'feffffff'],
  ['bigint', '26 08', '9007199254740993', '0100000000002000'],
  ['bigint', '26 08', '-9223372036854775808', '0000000000000080'],
  ['real', '6d 04', 0.1, 'cdcccc3d'],
  ['float', '6d 08', 0.1, '9a9999999999b93f'],
  // 13,900 ten-thousandths, the high half first.
  ['money', '6e 08', '1.3900', '00000000 4c360000'],
  ['money', '6e 08', '-1.3900', 'ffffffff b4c9ffff'],
  ['money', '6e 08', '922337203685477.5807', 'ffffff7f ffffffff'],
  ['money', '6e 08', '-922337203685477.5808', '00000080 00000000'],
  ['smallmoney', '6e 08', '-214748.3648', 'ffffffff 00000080'],
  ['decimal(38, 18)', '6a 11 26 12', '12345678901234567890.123456789012345678', '01 4ef338de509049c4133302f0f6b04909'],
  ['decimal(38, 18)', '6a 11 26 12', '-1.100000000000000000', '00 0000ee042cfc430f0000000000000000'],
  ['decimal(38, 18)', '6a 11 26 12', '20.000000000000000000', '01 0000d01309468e150100000000000000'],
  ['numeric(38, 0)', '6a 11 26 00', '9'.repeat(38), '01 ffffffff3f228a097ac4865aa84c3b4b'],
  ['decimal(2, 2)', '6a 11 02 02', '-0.01', '00 01000000000000000000000000000000'],
  ['date', '28', '0001-01-01', '000000'],
  ['date', '28', '2024-03-31', '9f460b'],
  ['date', '28', '9999-12-31', 'dab937'],
  ['time(0)', '29 00', '02:30:00', '282300'],
  ['time(3)', '29 03', '10:00:00.05', '32512502'],
  ['time(7)', '29 07', '23:59:59.9999999', 'ffbf692ac9'],
  ['datetime2(7)', '2a 07', '2024-03-31T02:30:00.1234567', '87da7df414 9f460b'],
  // 21:00 on 30 March in UTC, and 330 minutes.
  ['datetimeoffset(7)', '2b 07', '2024-03-31T02:30:00.1234567+05:30', '875e2f05b0 9e460b 4a01'],
  // 07:30 on 1 April in UTC, and -480 minutes.
  ['datetimeoffset(0)', '2b 00', '2024-03-31T23:30:00-08:00', '786900 a0460b 20fe'],
  ['datetimeoffset(0)', '2b 00', '2024-03-31T02:30:00Z', '282300 9f460b 0000'],
  ['datetime', '6f 08', '1753-01-01T00:00:00.003', '462effff 01000000'],
  ['datetime', '6f 08', '2024-03-31T23:59:59.997', '44b10000 ff818b01'],
  ['smalldatetime', '6f 08', '2079-06-06T00:01:00', 'ffff0000 50460000'],
  ['uniqueidentifier', '24 10', '0e984725-c51c-4bf4-9960-e1c80e27aba0', '2547980e 1cc5 f44b 9960e1c80e27aba0'],
]

describe.each([4096, 9])('in packets of %i bytes', (packetSize) => {
  test('each value has the bytes of the specification, as an argument, in a row and as an output', async () => {
    const { db, peer } = await onPeer({
      peer: { packetSize },
      routines: [
        procedure(
          'ECHO',
          VECTORS.map(([type], index) => `@V${index} ${type} output`),
        ),
      ],
      reply: ({ procedure }) =>
        procedure && [
          tds.columns(...VECTORS.map(([, typeInfo], index) => [`v${index}`, typeInfo])),
          tds.row(...VECTORS.map(([, , , bytes]) => withLength(bytes))),
          tds.row(...VECTORS.map(() => tds.hex('00'))),
          tds.sparseRow(...VECTORS.map(([, , , bytes], index) => (index % 3 ? null : withLength(bytes)))),
          tds.selected(3),
          tds.returned(
            0,
            ...VECTORS.map(([, info, , bytes], index) => tds.output(`@V${index}`, info, withLength(bytes))),
          ),
        ],
    })
    const values = VECTORS.map(([, , value]) => value)
    const { data, output } = await db.call('dbo.echo', values)

    expect(peer.requests[0].parameters.map(({ type, bytes }) => [type, bytes])).toEqual(
      VECTORS.map(([, typeInfo, , bytes]) => [packed(typeInfo), packed(bytes)]),
    )
    expect(data.map(Object.values)).toEqual([
      values,
      values.map(() => null),
      values.map((value, index) => (index % 3 ? null : value)),
    ])
    expect(Object.values(output)).toEqual(values)
  })

  const TEXT_POINTER = `10 ${'aa'.repeat(16)} ${'bb'.repeat(8)}`
  // Forms that only the server sends: its TYPE_INFO, the value with its length, and what the caller gets.
  const INCOMING = [
    ['30', 'c8', 200],
    ['32', '01', true],
    ['34', 'feff', -2],
    ['38', '00000080', -2147483648],
    ['7f', '0100000000002000', '9007199254740993'],
    ['3b', 'cdcccc3d', 0.1],
    ['3e', '9a9999999999b93f', 0.1],
    ['3c', '00000000 4c360000', '1.3900'],
    ['7a', 'b4c9ffff', '-1.3900'],
    ['3d', '44b10000 02000000', '2024-03-31T00:00:00.007'],
    ['3a', '0000 0100', '1900-01-01T00:01:00'],
    ['6e 04', '04 00000080', '-214748.3648'],
    ['6f 04', '04 ffff 9f05', '2079-06-06T23:59:00'],
    ['6c 05 05 02', '05 01 8b000000', '1.39'],
    ['6a 09 13 04', '09 00 0000000001000000', '-429496.7296'],
    ['6a 0d 1c 00', '0d 01 000000000000000001000000', '18446744073709551616'],
    // Code pages 1252 (with a byte that has no character), 1251 and 932, and UTF-8 with a byte-order mark.
    ['a7 0a00 0904d00034', '0300 80e981', '€é\u0081'],
    ['af 0300 1904d00000', '0300 c6f3ea', 'Жук'],
    ['a7 0a00 1104d00000', '0200 955c', '表'],
    ['a7 0a00 0904d02400', '0500 efbbbfc3a9', '\ufeffé'],
    // SQL_Latin1_General_CP850_BIN2, its CP437 sibling and SQL_EBCDIC037_CP1_CS_AS, by their sort orders.
    ['a7 0a00 090400022d', '0100 9b', 'ø'],
    ['a7 0a00 0904000223', '0100 9b', '¢'],
    ['a7 0a00 0904c000d2', '0100 9b', '›'],
    ['a7 0a00 0904d00034', '0000', ''],
    ['a7 0a00 0904d00034', 'ffff', null],
    // Of unknown length, with a chunk boundary inside a character.
    ['a7 ffff 0904d02400', 'feffffffffffffff 01000000 c3 01000000 a9 00000000', 'é'],
    ['e7 ffff 0904d00034', '0400000000000000 03000000 3dd800 01000000 de 00000000', '😀'],
    ['e7 ffff 0904d00034', 'ffffffffffffffff', null],
    ['ef 0400 0904d00034', '0400 f1002000', 'ñ '],
    ['f1 00', 'feffffffffffffff 08000000 3c0061002f003e00 00000000', '<a/>'],
    // An xml column with a schema collection.
    ['f1 01 01 6400 01 7300 0100 6300', 'ffffffffffffffff', null],
    ['ad 0200', '0200 00ff', new Uint8Array([0, 255])],
    ['a5 ffff', '0000000000000000 00000000', new Uint8Array([])],
    ['23 ffffff7f 0904d00034 01 0100 7400', `${TEXT_POINTER} 01000000 80`, '€'],
    ['63 feffff7f 0904d00034 01 0100 7400', `${TEXT_POINTER} 02000000 f100`, 'ñ'],
    ['22 ffffff7f 01 0100 7400', '00', null],
    // A hierarchyid.
    ['f0 7c03 00 00 01 6800 0000', '0100000000000000 01000000 58 00000000', new Uint8Array([0x58])],
    // sql_variant holding money, a decimal, a datetimeoffset, a varchar, a varbinary and NULL.
    ['62 491f0000', '0a000000 3c 00 00000000 4c360000', '1.3900'],
    ['62 491f0000', '09000000 6c 02 05 02 01 8b000000', '1.39'],
    ['62 491f0000', '0b000000 2b 01 00 786900 a0460b 20fe', '2024-03-31T23:30:00-08:00'],
    ['62 491f0000', '0c000000 a7 07 1904d00000 0a00 c6f3ea', 'Жук'],
    ['62 491f0000', '06000000 a5 02 0a00 00ff', '0x00FF'],
    ['62 491f0000', '00000000', null],
    ['62 491f0000', '06000000 3b 00 6ff04140', '3.0303'],
  ]

  test('fixed, short, chunked, legacy and variant forms are read exactly', async () => {
    const { db } = await onPeer({
      peer: { packetSize },
      reply: ({ sql }) =>
        sql === 'select all'
          ? [
              tds.columns(...INCOMING.map(([typeInfo], index) => [`v${index}`, typeInfo])),
              tds.row(...INCOMING.map(([, bytes]) => tds.hex(bytes))),
              tds.done(),
            ]
          : undefined,
    })
    const [row] = await db.sql().query('select all')
    expect(Object.values(row)).toEqual(INCOMING.map(([, , value]) => value))
  })
})

async function sentFor(type, value, catalog) {
  const { db, peer } = await onPeer({ routines: [procedure('TAKE', [`@V ${type}`])], ...catalog })
  await db.call('dbo.take', [value])
  return peer.requests[0].parameters[0]
}

test.each([
  ['money', 1.39, { bytes: '000000004c360000' }],
  ['varchar(2)', '€é', { type: 'e7401f0000000000', bytes: 'ac20e900' }],
  ['varchar(8000)', 'a', { type: 'e7ffff0000000000', text: 'a' }],
  ['nvarchar(max)', '', { type: 'e7ffff0000000000', bytes: '' }],
  ['nvarchar(max)', null, { bytes: null }],
  ['ntext', 'ñ'.repeat(9000), { text: 'ñ'.repeat(9000) }],
  ['varbinary(2)', new Uint8Array([9, 0, 255]).subarray(1), { type: 'a5401f', bytes: '00ff' }],
  ['image', new Uint8Array([1]), { type: 'a5ffff', bytes: '01' }],
  ['timestamp', new Uint8Array(8), { bytes: '0000000000000000' }],
  ['xml', '\ufeff<?xml version="1.0"?><a/>', { type: 'e7ffff0000000000', text: '<a/>' }],
  ['xml output', '<?xml version="1.0" encoding="utf-8"?><a>ñ</a>', { type: 'f100', text: '\ufeff<a>ñ</a>' }],
  // The base type, a count of its properties, those, and the value.
  ['sql_variant', -2, { bytes: packed('38 00 feffffff') }],
  ['sql_variant', 2n ** 53n + 1n, { bytes: packed('7f 00 0100000000002000') }],
  ['sql_variant', 1.39, { bytes: packed('6a 02 03 02 01 8b000000000000000000000000000000') }],
  ['sql_variant', new Date('2024-03-31T10:00:00.050Z'), { bytes: packed('2a 01 03 32512502 9f460b') }],
  ['sql_variant', 'ñ', { type: '62491f0000', bytes: 'e7070904d00034401ff100' }],
])('a %s argument is sent whole (%#)', async (type, value, expected) => {
  expect(await sentFor(type, value)).toMatchObject(expected)
})

test.each([
  ['varchar(9)', 1252, 'Жук', 'encoding'],
  ['varchar(9)', 1252, '😀', 'encoding'],
  ['varchar(9)', 1252, '\ufffd', 'encoding'],
  ['text', 1251, 'é', 'encoding'],
  ['varchar(9)', 932, '¥', 'encoding'],
  ['varchar(3)', 932, '表表', 'length'],
  ['varchar(3)', 65001, 'éé', 'length'],
  ['varchar(9)', null, 'é', 'encoding'],
  ['nvarchar(1)', 1252, '😀', 'length'],
  ['money', 1252, '1.00001', 'scale'],
  ['money', 1252, '922337203685477.5808', 'range'],
  ['smallmoney', 1252, '214748.3648', 'range'],
  ['tinyint', 1252, -1, 'range'],
  ['datetime', 1252, '2024-03-31T00:00:00.001', 'precision'],
  ['datetime', 1252, '1752-12-31', 'range'],
  ['smalldatetime', 1252, '2024-03-31T00:00:30', 'precision'],
  ['datetime2(3)', 1252, '2024-03-31T00:00:00.0001', 'precision'],
  ['datetimeoffset(7)', 1252, '2024-03-31T00:00:00+14:01', 'range'],
  ['datetimeoffset(7)', 1252, '0001-01-01T00:00:00+00:01', 'range'],
  ['datetimeoffset(7)', 1252, '9999-12-31T23:59:00-00:01', 'range'],
  ['sql_variant', 1252, 'a'.repeat(4001), 'length'],
  ['sql_variant', 1252, Number.POSITIVE_INFINITY, 'range'],
])(
  '%s in code page %s refuses what the server would change, and sends nothing (%#)',
  async (type, codePage, value, code) => {
    const { db, peer } = await onPeer({ routines: [procedure('TAKE', [`@V ${type}`])], codePage })
    expect((await failureOf(db.call('dbo.take', [value]))).issues).toMatchObject([{ path: 'v', code }])
    expect(peer.requests).toEqual([])
  },
)

test.each([
  ['datetime', '2024-03-31T23:59:59.999Z', '44b10000 ff818b01'],
  ['datetime', '2024-03-31T00:00:00.006Z', '44b10000 01000000'],
  ['smalldatetime', '2024-03-31T00:01:59.999Z', '44b10000 50460000'],
])('a Date for %s is cut down to its tick (%s)', async (type, time, bytes) => {
  expect((await sentFor(type, new Date(time))).bytes).toBe(packed(bytes))
})

test('text that the code page has is taken', async () => {
  expect((await sentFor('varchar(3)', 'Жук', { codePage: 1251 })).text).toBe('Жук')
  expect((await sentFor('varchar(4)', '表表', { codePage: 932 })).text).toBe('表表')
  expect((await sentFor('varchar(4)', '😀', { codePage: 65001 })).text).toBe('😀')
})

test('values in SQL text are bound with types that hold them exactly', async () => {
  const { db, peer } = await onPeer({})
  const values = [
    1,
    2 ** 40,
    1.39,
    10n ** 20n,
    0.1 + 0.2,
    'a',
    'b'.repeat(4001),
    true,
    new Date(0),
    new Uint8Array(1),
    null,
  ]
  await db.sql().execute(`select ${values.map(() => '?')}`, values)
  const [declarations, , , decimal] = peer.requests[0].parameters
  expect(declarations.text.replace(/@ezado_\d+ /g, '')).toBe(
    'int, bigint, decimal(3, 2), decimal(21, 0), float, nvarchar(4000), nvarchar(max), bit, datetimeoffset(3), ' +
      'varbinary(8000), nvarchar(4000)',
  )
  expect(decimal.bytes).toBe(`018b${'00'.repeat(15)}`)
})

test.each([
  [10n ** 38n, 'ValidationError'],
  [Number.POSITIVE_INFINITY, 'ValidationError'],
  [[1, 2], 'UsageError'],
])('SQL text refuses %s, which SQL Server cannot bind', async (value, name) => {
  const { db, peer } = await onPeer({})
  expect((await failureOf(db.sql().execute('select ?', [value]))).name).toBe(name)
  expect(peer.requests).toEqual([])
})

import type { Feature } from './target.js'

export interface ValueSamples {
  readonly type: string
  /** Its parameter and column in `echo_values`. */
  readonly key: string
  readonly needs?: readonly Feature[]
  /** What `known_values` has for it: any of these. */
  readonly known?: readonly unknown[]
  /** These come back as they went in. */
  readonly unchanged: readonly unknown[]
  /** What goes in, and then each form in which it may come back. */
  readonly converted?: readonly (readonly [unknown, ...unknown[]])[]
  readonly refused: readonly unknown[]
}

const UUID = '0e984725-c51c-4bf4-9960-e1c80e27aba0'

// 02:30 on 2024-03-31 does not exist in Europe/Berlin, and on 2024-10-27 it comes twice.
export const VALUE_SAMPLES: readonly ValueSamples[] = [
  {
    type: 'int',
    key: 'vInt',
    known: [-2147483648],
    unchanged: [0, -1, 2147483647, -2147483648],
    refused: [2147483648, -2147483649, 1.5, '1', true, Number.NaN],
  },
  {
    type: 'bigint',
    key: 'vBigint',
    known: ['9007199254740993'],
    unchanged: ['0', '9007199254740993', '9223372036854775807', '-9223372036854775808'],
    converted: [
      [42, '42'],
      [-9007199254740993n, '-9007199254740993'],
    ],
    refused: [2 ** 53 + 2, 'x', '', true],
  },
  {
    type: 'decimal',
    key: 'vDecimal',
    known: ['-0.123456789012345678'],
    unchanged: [
      '12345678901234567890.123456789012345678',
      '-0.000000000000000001',
      `${'9'.repeat(20)}.${'9'.repeat(18)}`,
    ],
    converted: [
      [1.39, '1.39', '1.390000000000000000'],
      ['-0.5', '-0.5', '-0.500000000000000000'],
      [1e-7, '0.0000001', '0.000000100000000000'],
      [20n, '20', '20.000000000000000000'],
    ],
    refused: ['1,5', '', ' 1', '0x10', '1 or 1=1', true, 0.1 + 0.2, Number.NaN, Number.POSITIVE_INFINITY],
  },
  {
    type: 'float',
    key: 'vFloat',
    known: [0.1],
    unchanged: [0, 0.1 + 0.2, -1.5e-100, 1.2345678901234567e100, 2 ** 53],
    refused: ['1.5', true],
  },
  {
    type: 'text',
    key: 'vText',
    known: ['ñ€😀'],
    unchanged: ['ñ€😀', `'"\\%_?@a $1 :b; --\r\n\t`, ' padded ', 'NULL', 'ñ€'.repeat(20_000)],
    refused: [1, true, {}, ['a'], '\ud83d'],
  },
  {
    type: 'binary',
    key: 'vBinary',
    known: [new Uint8Array([0, 255, 16])],
    unchanged: [new Uint8Array([0, 39, 92, 255, 0]), Uint8Array.from({ length: 40_000 }, (_, index) => index)],
    converted: [
      [Buffer.from([1, 2]), new Uint8Array([1, 2])],
      [new Uint8Array([1, 2, 3, 4]).subarray(1, 3), new Uint8Array([2, 3])],
    ],
    refused: [1, [1, 2]],
  },
  {
    type: 'timestamp',
    key: 'vTimestamp',
    known: ['2024-03-31T02:30:00.123456'],
    unchanged: ['2024-03-31T02:30:00.123456', '2024-10-27T02:30:00', '1900-01-01T00:00:00.000001'],
    converted: [
      ['2024-03-31', '2024-03-31T00:00:00'],
      ['2024-03-31 02:30:00.500', '2024-03-31T02:30:00.5'],
      [new Date('2024-03-31T02:30:00.120Z'), '2024-03-31T02:30:00.12'],
    ],
    refused: [
      '2024-02-30T00:00:00',
      '2024-03-31T02:30:00+05:30',
      '2024-03-31T02:30:00.1234567891',
      new Date(Number.NaN),
      1,
    ],
  },
  {
    type: 'boolean',
    key: 'vBoolean',
    needs: ['boolean'],
    known: [true],
    unchanged: [true, false],
    refused: ['false', 2],
  },
  {
    type: 'date',
    key: 'vDate',
    needs: ['date'],
    known: ['2024-03-31'],
    unchanged: ['2024-03-31', '2024-02-29', '1000-01-01', '9999-12-31'],
    refused: ['24/07/2019', '2023-02-29', '2024-03-31T02:30:00', 20240331],
  },
  {
    type: 'time',
    key: 'vTime',
    needs: ['time'],
    known: ['02:30:00.12'],
    unchanged: ['00:00:00', '02:30:00.123456', '23:59:59.999999'],
    converted: [['10:00:00.100', '10:00:00.1']],
    refused: ['10:61:00', 'noon', '10:00:00.1234567891'],
  },
  {
    type: 'timestamp with zone',
    key: 'vZoned',
    needs: ['timestamptz'],
    known: ['2024-03-31T02:30:00.123456+05:30', '2024-03-30T21:00:00.123456Z'],
    unchanged: ['2024-03-31T02:30:00.123456Z'],
    converted: [
      ['2024-03-31T02:30:00.5-03:30', '2024-03-31T02:30:00.5-03:30', '2024-03-31T06:00:00.5Z'],
      [new Date('2024-03-31T01:30:00.120Z'), '2024-03-31T01:30:00.12Z'],
    ],
    refused: ['2024-03-31T02:30:00', 'tomorrow'],
  },
  {
    type: 'uuid',
    key: 'vUuid',
    needs: ['uuid'],
    known: [UUID],
    unchanged: [UUID],
    converted: [[UUID.toUpperCase(), UUID]],
    refused: [UUID.slice(1), 1],
  },
  {
    type: 'json',
    key: 'vJson',
    needs: ['json'],
    known: [{ n: '9007199254740993' }],
    unchanged: [{ first_name: 'ñ"\\', list: [1.5, null, true] }, [1, 2], [], {}],
    refused: [() => 1, { n: Number.NaN }],
  },
  { type: 'enum', key: 'vEnum', needs: ['enums'], unchanged: ['happy', 'sad'], refused: ['angry', 1] },
]

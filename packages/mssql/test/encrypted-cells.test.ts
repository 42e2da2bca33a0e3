// The cipher, the plain forms and the reading of replies, on made-up values and on damaged bytes.

import { described, encryptedOutput, encryptedValue, keyedColumns } from '@ezado/test-infra/tds-encryption'
import { tds } from '@ezado/test-infra/tds-peer'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Outcome } from '../src/calls/outcome.js'
import { readReply } from '../src/calls/reply.js'
import { planFor } from '../src/calls/statement.js'
import { Cipher } from '../src/encrypted/cipher.js'
import { describeEncryption } from '../src/encrypted/describe.js'
import { readEnvelope, unwrapWith } from '../src/encrypted/keys/envelope.js'
import { readEncryption } from '../src/encrypted/options.js'
import { plainReader, plainWriter } from '../src/encrypted/plain-forms.js'
import { ReplyDecryption } from '../src/encrypted/reply-decryption.js'
import { readColumn } from '../src/wire/metadata.js'
import { TokenStream } from '../src/wire/token-stream.js'
import { clocks, days, decimals, zoned } from './arbitraries.js'
import { KEY, KEYS, MASTER, SSN } from './encrypted/on-peer.js'

const SEEDED = { seed: 24, numRuns: 100 }
const LATIN = tds.hex('0904d00034')
const cipher = new Cipher(KEY.secret)

/** Every way to cut the bytes short, and to flip the lowest or the highest bit of one of them. */
function* damaged(bytes) {
  for (let at = 0; at < bytes.length; at++) {
    yield bytes.subarray(0, at)
    for (const bit of [0x01, 0x80]) yield Buffer.from(bytes.map((byte, index) => (index === at ? byte ^ bit : byte)))
  }
}

function readerOf(typeInfo) {
  const input = new TokenStream((async function* () {})(), () => undefined)
  input.buffer = Buffer.concat([Buffer.alloc(6), typeInfo, Buffer.of(0)])
  return plainReader(readColumn(input, false))
}

describe('the cipher', () => {
  test("it agrees with the peer's, in both directions", () => {
    const agrees = (bytes, deterministic) => {
      const plain = Buffer.from(bytes)
      const [ours, theirs] = [cipher.encrypt(plain, deterministic), KEY.encrypt(plain, deterministic)]
      expect([KEY.decrypt(ours), cipher.decrypt(theirs), ours.equals(theirs)]).toEqual([plain, plain, deterministic])
    }
    fc.assert(fc.property(fc.uint8Array({ maxLength: 70, size: 'max' }), fc.boolean(), agrees), SEEDED)
  })

  test('a damaged cell is refused, and the next one is still read', () => {
    const cell = KEY.encrypt(Buffer.from('seventeen letters'))
    for (const each of damaged(cell)) expect(cipher.decrypt(each)).toBeUndefined()
    expect(String(cipher.decrypt(cell))).toBe('seventeen letters')
  })

  test('a damaged wrapped key is refused', () => {
    const [{ bytes }] = KEY.wrappings
    const unwrap = (each) => unwrapWith(MASTER.privateKey, readEnvelope('RSA_OAEP', each))
    for (const each of damaged(bytes)) expect(() => unwrap(each)).toThrow(/malformed|signature/)
    expect(unwrap(bytes)).toEqual(KEY.secret)
  })
})

describe('plain forms', () => {
  const stamps = (day, clock) => fc.tuple(day, clock).map((parts) => parts.join('T'))
  const ticks = fc
    .tuple(clocks(0), fc.nat(99), fc.constantFrom(3, 7))
    .map(([clock, n, last]) => `${clock}.${String(n).padStart(2, '0')}${last}`)
  test.each([
    ['tinyint', fc.nat(255)],
    ['int', fc.integer()],
    ['bigint', fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }).map(String)],
    ['real', fc.float({ noNaN: true, noDefaultInfinity: true })],
    ['float', fc.double({ noNaN: true, noDefaultInfinity: true })],
    ['decimal(38, 19)', decimals(38, 19)],
    ['numeric(5, 0)', decimals(5, 0)],
    ['money', decimals(18, 4)],
    ['smallmoney', decimals(9, 4)],
    ['date', days()],
    ...[0, 3, 7].flatMap((scale) => [
      [`time(${scale})`, clocks(scale)],
      [`datetime2(${scale})`, stamps(days(), clocks(scale))],
      [`datetimeoffset(${scale})`, zoned(scale)],
    ]),
    ['datetime', stamps(days('1753-01-01'), ticks)],
    [
      'smalldatetime',
      stamps(
        days('1900-01-01', '2079-06-06'),
        clocks(0).map((clock) => `${clock.slice(0, 6)}00`),
      ),
    ],
    ['uniqueidentifier', fc.uuid()],
    ['varchar(max)', fc.string({ unit: fc.constantFrom(...'a \0é€™ÿ') })],
    ['nvarchar(max)', fc.string({ unit: 'binary' })],
    ['varbinary(max)', fc.uint8Array()],
  ])('any %s comes back as it was', (declaration, values) => {
    const writer = plainWriter(declaration, LATIN)
    const reader = readerOf(writer.typeInfo)
    const back = (value) => reader.read(cipher.decrypt(cipher.encrypt(writer.write(value), false)))
    fc.assert(
      fc.property(values, (value) => void expect(back(value)).toEqual(value)),
      SEEDED,
    )
  })

  test("varchar is in the database's code page, or refused", () => {
    const written = (collation, text) => plainWriter('varchar(9)', tds.hex(collation)).write(text)?.toString('hex')
    expect([written('1904d00000', 'Ж'), written('1104d00000', 'あ'), written('0904d02400', 'é')]).toEqual([
      'c6',
      '82a0',
      'c3a9',
    ])
    expect([written('0904d00034', 'Ж'), written('1104d00000', '€')]).toEqual([undefined, undefined])
  })

  test("a decimal in JDBC's 16 bytes is read", () => {
    expect(readerOf(tds.hex('6a110902')).read(tds.hex(`018b${'00'.repeat(14)}`))).toBe('1.39')
  })

  test.each([
    ['6801', '0200000000000000'],
    ['2601', '0001000000000000'],
    ['2604', '0000008000000000'],
    ['2608', '01000000'],
    ['6d04', '0000000000000000'],
    ['6e04', '0100000000000000'],
    ['6a110200', `0164${'00'.repeat(15)}`],
    ['28', 'dbb937'],
    ['2907', '00c0692ac9'],
    ['2b07', '00000000000000004903'],
    ['6f04', '0000a005'],
    ['6f08', '0000000000828b01'],
    ['2410', '00'],
    ['a701000904d00034', '6162'],
    ['e7ffff0904d00034', '61'],
    ['ad0100', '0102'],
  ])('the type %s refuses the bytes %s', (type, plain) => {
    expect(readerOf(tds.hex(type)).read(tds.hex(plain))).toBeUndefined()
  })
})

describe('damaged replies', () => {
  const { keyring } = readEncryption(KEYS, {})
  const SESSION = {
    hasKeyTables: true,
    failedWith() {},
    attentionAcknowledged() {},
    transactionBegan() {},
    transactionEnded() {},
  }

  async function read(bytes, decryption) {
    const sets = []
    const sink = () => {
      const rows = sets[sets.push([]) - 1]
      return (row) => rows.push(row)
    }
    const outcome = new Outcome({ ...planFor([]), outputs: new Map([['@Ssn', 0]]) }, sink, {}, decryption)
    await readReply(
      new TokenStream(
        (async function* () {
          yield bytes
        })(),
        () => undefined,
      ),
      outcome,
      SESSION,
    )
    if (decryption?.failure) throw decryption.failure
    return { sets, outputs: outcome.outputs }
  }

  // Nothing signs a column's type. So a change to the mark of encryption, or to the type, can give the cell's own bytes
  // or the right bytes as another type. No change can give other text.
  test('the reply gives the right text, or none', async () => {
    const plain = Buffer.from('123-45-6789')
    const reply = Buffer.concat([
      keyedColumns(SSN),
      tds.row(encryptedValue(SSN, plain)),
      encryptedOutput({ ...SSN, name: '@Ssn' }, plain),
    ])
    const texts = async (bytes) => {
      const { sets, outputs } = await read(bytes, new ReplyDecryption(keyring, () => cipher))
      return [...sets.flat(2), ...outputs].filter((value) => typeof value === 'string')
    }
    expect(await texts(reply)).toEqual([String(plain), String(plain)])
    let refused = 0
    for (const each of damaged(reply)) {
      const values = await texts(each).catch(() => void refused++)
      for (const value of values ?? []) expect(value).toBe(String(plain))
    }
    expect(refused).toBeGreaterThan(reply.length * 2.5)
  })

  test('a description gives the right key, or none', async () => {
    const variables = [{ name: '@p1', encoder: { declaration: 'int' } }]
    const cellOf = async (bytes) => {
      const [key] = await describeEncryption(async () => (await read(bytes)).sets, '', variables)
      return key && (await keyring.cipherFor(key.values)).encrypt(Buffer.of(1), true)
    }
    const reply = Buffer.concat(described([{ name: '@p1', key: KEY }]))
    const right = KEY.encrypt(Buffer.of(1), true)
    expect(await cellOf(reply)).toEqual(right)
    for (const each of damaged(reply)) expect((await cellOf(each).catch(() => right))?.equals(right)).toBe(true)
  })
})

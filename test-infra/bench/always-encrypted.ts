// Always Encrypted, on the scripted TDS peer. The peer runs in this process and sends rows that it has made beforehand,
// so the times include its sending and none of its encrypting.

import { strictEqual } from 'node:assert'
import { ProcedureFactory } from '@ezado/core'
import { mssql } from '@ezado/mssql'
import {
  ColumnKey,
  described,
  encryptedValue,
  type Field,
  keyedColumns,
  masterKey,
} from '@ezado/test-infra/tds-encryption'
import { startTdsPeer, tds } from '@ezado/test-infra/tds-peer'
import { figure, median, printTable, spread, verdict } from './report.js'

const RUNS = 7
const ROWS = 20_000
const CALLS = 100
const TARGET = 50_000

const KEY = new ColumnKey([masterKey('slot/1', 'BENCH')])
const COLUMNS: readonly (readonly [Field, Buffer])[] = [
  [{ name: 'ssn', type: 'af0b000904d00034', key: KEY, deterministic: true }, Buffer.from('123-45-6789')],
  [{ name: 'name', type: 'e764000904d00034', key: KEY }, Buffer.from('Ada Lovelace', 'utf16le')],
  [{ name: 'born', type: '28', key: KEY }, tds.hex('8f460b')],
  [{ name: 'pay', type: '6a111202', key: KEY }, tds.hex(`0115cd5b07${'00'.repeat(12)}`)],
  [{ name: 'grade', type: '2604', key: KEY }, tds.hex('0700000000000000')],
]

function people(count: number): Buffer {
  const row = (): Buffer => tds.row(...COLUMNS.map(([field, plain]) => encryptedValue(field, plain)))
  const columns = keyedColumns(...COLUMNS.map(([field]) => field))
  return Buffer.concat([columns, ...Array.from({ length: count }, row), tds.selected(count), tds.returned()])
}

export async function alwaysEncrypted(): Promise<void> {
  const [one, many] = [people(1), people(ROWS)]
  await using peer = await startTdsPeer(
    ({ procedure }) => {
      if (procedure === 'sp_describe_parameter_encryption')
        return described([{ name: '@p1', key: KEY, deterministic: true }])
      return procedure ? [procedure.includes('Find') ? one : many] : undefined
    },
    { columnEncryption: true },
  )
  let unwraps = 0
  const unwrap = async (): Promise<Buffer> => {
    unwraps++
    return KEY.secret
  }
  const dialect = mssql(`${peer.url}&Column Encryption Setting=Enabled`, {
    alwaysEncrypted: { keyStores: { BENCH: unwrap } },
  })
  const ssn = {
    name: '@Ssn',
    direction: 'in',
    default: 'none',
    type: { kind: 'text', name: 'char(11)', length: 11 },
  } as const
  const routine = { kind: 'procedure', returns: { kind: 'rows' }, readOnly: true } as const
  const routines = [
    { ...routine, name: 'Find', parameters: [ssn] },
    { ...routine, name: 'All', parameters: [] },
  ]
  await using db = await ProcedureFactory.connect({
    schemas: { dbo: { ...dialect, introspect: async () => ({ schema: 'dbo', routines }) } },
  })

  const find = (): Promise<unknown> => db.call('dbo.find', ['123-45-6789'])
  await Promise.all(Array.from({ length: CALLS }, find))
  peer.requests.length = 0
  for (let call = 0; call < CALLS; call++) await find()
  const trips = peer.requests.length / CALLS

  const byClock: number[] = []
  const byCpu: number[] = []
  const cells = ROWS * COLUMNS.length
  for (let run = 0; run < RUNS; run++) {
    const [start, cpu] = [performance.now(), process.cpuUsage()]
    const { resultSets } = await db.call('dbo.all')
    const { user, system } = process.cpuUsage(cpu)
    byClock.push((cells * 1000) / (performance.now() - start))
    byCpu.push((cells * 1e6) / (user + system))
    strictEqual(resultSets[0]?.[ROWS - 1]?.pay, '1234567.89')
  }
  const atLeast = (rates: number[]): string => verdict(`at least ${figure(TARGET, 0)}`, median(rates) >= TARGET)
  printTable(
    ['Always Encrypted, on a scripted peer', 'Measured', 'Target'],
    [
      ["Round trips of a call, after the routine's first", figure(trips, 0), verdict('1', trips === 1)],
      [`Unwraps of a key, when ${CALLS} callers start together`, figure(unwraps, 0), verdict('1', unwraps === 1)],
      ['Cells decrypted in a second', spread(byClock, 0), atLeast(byClock)],
      ['Cells decrypted in a second of CPU time', spread(byCpu, 0), atLeast(byCpu)],
    ],
  )
}

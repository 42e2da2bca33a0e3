import { OraError } from '@ezado/test-infra/oracle-peer'
import oracledb from 'oracledb'
import { expect, onTestFinished, test } from 'vitest'
import { oracle } from '../src/index.js'
import { arg, out, packageOf, routine } from './support/dictionary.js'
import { connectToPeer, hang, INT, PASSWORD, rowsOf, startPeer } from './support/rig.js'

const objects = [routine('P', [arg('WHAT', 'VARCHAR2')]), routine('MANY', [out('ROWS_OUT', 'REF CURSOR')])]

function answer(statement) {
  const { sql, binds, session } = statement
  session.transaction ??= '1.2.3'
  if (binds.i1 === 'hang') return hang(statement)
  if (binds.i1 === 'fail') throw new OraError(20_001, 'no')
  if (sql.includes('"MANY"'))
    return {
      out: {
        o1: rowsOf(
          { N: INT },
          Array.from({ length: 5000 }, () => ['1']),
        ),
      },
    }
  return sql.includes('select day')
    ? { query: rowsOf({ DAY: 'date' }, [[Buffer.from([120, 124, 3, 31, 1, 1, 1])]]) }
    : {}
}

async function connected() {
  const rig = await connectToPeer({ objects, answer })
  const connection = await oracledb.getConnection({
    user: 'app',
    password: PASSWORD,
    connectString: rig.peer.connectString,
  })
  onTestFinished(() => connection.close())
  const ownDay = async () => (await connection.execute('select day from t')).rows[0][0]
  return { ...rig, connection, ownDay }
}

test("a call runs on the application's session, with no commit, reset or use of its DBMS_OUTPUT", async () => {
  const { db, connection, log, statements, ownDay } = await connected()
  const inFlight = ownDay()
  await db.using(connection, async (tx) => {
    await tx.call('hr.p', ['x'])
    expect(await tx.sql().scalar('select day from t')).toBe('2024-03-31T00:00:00')
    expect(await ownDay()).toBeInstanceOf(Date)
  })
  expect(await inFlight).toBeInstanceOf(Date)
  expect(log).toEqual(['login', 'call', 'call', 'call', 'call'])
  expect(new Set(statements.map(({ session }) => session.id)).size).toBe(1)
  expect(statements[1].sql).not.toMatch(/dbms_output|transaction/)
})

test('the connection is usable after an error, a timeout and an abandoned stream', async () => {
  const { db, connection, log, ownDay, peer } = await connected()
  const using = (work) => db.using(connection, work)
  await ownDay()
  await expect(using((tx) => tx.callMany('hr.p', [['x'], ['fail']]))).rejects.toMatchObject({ index: 1 })
  expect(log.at(-1)).toMatch(/^rollback to savepoint ezado_using/)
  await expect(using((tx) => tx.call('hr.p', ['hang'], { timeoutMs: 100 }))).rejects.toMatchObject({
    name: 'TimeoutError',
  })
  await using((tx) => tx.stream('hr.many').next())
  expect(await ownDay()).toBeInstanceOf(Date)
  expect(log.filter((word) => ['commit', 'rollback', 'reset'].includes(word))).toEqual([])
  expect(peer.open.lobs).toBe(0)
})

test('on compares a routine or a member of a package before its first call', async () => {
  const schemaWith = (type) => [
    routine('PAY', [arg('AMOUNT', type)]),
    packageOf('API', [{ name: 'PAY', args: [arg('AMOUNT', type)] }]),
  ]
  const { db } = await connectToPeer({ objects: schemaWith('NUMBER') })
  const [same, drifted] = [
    await startPeer({ objects: schemaWith('NUMBER') }),
    await startPeer({ objects: schemaWith('BINARY_FLOAT') }),
  ]
  for (const name of ['hr.pay', 'hr.api.pay']) {
    await db.on({ hr: oracle(same.url) }).call(name, ['1.39'])
    await expect(db.on({ hr: oracle(drifted.url) }).call(name, ['1.39'])).rejects.toThrow('AMOUNT has another type')
  }
  expect([same, drifted].map(({ statements }) => statements.length)).toEqual([2, 0])
})

test('on calls another server, and the schema option names the user', async () => {
  const { db, statements } = await connectToPeer({ objects, key: 'people', options: { schema: 'hr' } })
  const other = await startPeer({ objects })
  await using tenant = db.on({ people: oracle(other.url) })
  await tenant.call('people.p', ['x'])
  expect(other.statements.map(({ sql }) => sql)).toEqual([expect.stringContaining('"HR"."P"(')])
  expect(statements).toEqual([])
})

import { once } from 'node:events'
import { connect, createServer, Socket } from 'node:net'
import { ProcedureFactory } from '@ezado/core'
import { OraError } from '@ezado/test-infra/oracle-peer'
import { expect, onTestFinished, test, vi } from 'vitest'
import { oracle } from '../src/index.js'
import { arg, routine } from './support/dictionary.js'
import { connectToPeer, startPeer, until } from './support/rig.js'

const FAILS = {
  objects: [routine('P', [arg('CODE', 'VARCHAR2'), arg('TEXT', 'VARCHAR2')])],
  answer: ({ binds }) => (binds.i1 ? Promise.reject(new OraError(Number(binds.i1), binds.i2 ?? 'no')) : {}),
}

function skipAhead(ms) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + ms })
  onTestFinished(() => void vi.useRealTimers())
}

test.for([
  ['16000', 'database open for read-only access', 'PRIMARY', 2],
  ['604', 'error at recursive SQL level 1\nORA-16000: database open for read-only access', 'PRIMARY', 2],
  ['25708', 'bearer token has expired', 'PRIMARY', 2],
  ['16000', 'database open for read-only access', 'PHYSICAL STANDBY', 1],
  ['16000', 'database open for read-only access\nORA-02063: preceding line from FAR', 'PRIMARY', 1],
  ['20000', 'ORA-16000', 'PRIMARY', 1],
])('after ORA-%s (%s) on a %s, the next call has session %i', async ([code, text, role, next]) => {
  const { db, statements } = await connectToPeer({ ...FAILS, role })
  await expect(db.call('hr.p', [code, text])).rejects.toMatchObject({ nativeCode: Number(code) })
  await db.call('hr.p')
  expect(statements.map(({ session }) => session.id)).toEqual([1, next])
})

test('a session that has long been idle is pinged first, and one that is dead fails no write', async () => {
  let forgotten = false
  const observe = (event) => {
    if (event === 'ping' && forgotten) throw new OraError(3113, 'end-of-file on communication channel')
  }
  const { db, log, statements, settled } = await connectToPeer({ ...FAILS, observe })
  skipAhead(10_000)
  await db.call('hr.p')
  expect(log).toEqual(['ping', 'call'])
  await settled()
  forgotten = true
  skipAhead(10_000)
  await db.call('hr.p')
  expect(statements.map(({ session }) => session.id)).toEqual([1, 2])
})

test.for([
  ['Connection Lifetime=60', {}, 2],
  ['Load Balance Timeout=60', {}, 2],
  ['Connection Lifetime=0', {}, 1],
  ['Connection Lifetime=60', { maxLifetimeMs: 0 }, 1],
])('with %s and %j, a call two minutes later has session %i', async ([keyword, pool, id]) => {
  const { peer, statements, url } = await startPeer(FAILS)
  const login = `Data Source=${peer.connectString};User Id=app;Password=${new URL(url).password};${keyword}`
  const db = await ProcedureFactory.connect({ schemas: { hr: oracle(login, { pool: { max: 1, ...pool } }) } })
  onTestFinished(() => db.close())
  skipAhead(120_000)
  await db.call('hr.p')
  expect(statements[0].session.id).toBe(id)
})

test('a socket has keep-alive on, and keeps no process alive by itself', async () => {
  const [keepAlive, unref] = ['setKeepAlive', 'unref'].map((name) => vi.spyOn(Socket.prototype, name))
  onTestFinished(() => void vi.restoreAllMocks())
  const { url } = await connectToPeer()
  const port = Number(new URL(url).port)
  expect(keepAlive.mock.calls.filter((_, at) => keepAlive.mock.contexts[at].remotePort === port)).toEqual([
    [true, 60_000],
  ])
  expect(unref.mock.contexts.map(({ remotePort }) => remotePort)).toContain(port)
})

test('a login that stalls after the listener has answered is given up on, and its socket is closed', async () => {
  const { url } = await startPeer()
  const sockets = []
  const stalling = createServer((client) => {
    const peer = connect(Number(new URL(url).port), '127.0.0.1')
    sockets.push(client)
    for (const socket of [client, peer]) socket.on('error', () => {})
    client.on('close', () => peer.destroy()).pipe(peer)
    peer.once('data', (accepted) => client.write(accepted))
  }).listen(0, '127.0.0.1')
  await once(stalling, 'listening')
  onTestFinished(() => void stalling.close())
  const login = `oracle://app:x@127.0.0.1:${stalling.address().port}/peer?connectTimeout=1`
  await expect(ProcedureFactory.connect({ schemas: { hr: oracle(login) } })).rejects.toMatchObject({
    name: 'ConnectionError',
    outcome: 'not-sent',
  })
  await until(() => sockets[0].destroyed)
})

test.for([
  ['oracle://u:p@db:1522/svc', { address: 'db', port: 1522, database: 'svc' }],
  ['oracle://u:p@[::1]?sid=ORCL', { address: '::1', port: 1521, database: 'ORCL' }],
  ['u/p@tcps://db1:2484,db2:2484/svc.example?retry_count=3', { address: 'db1', port: 2484, database: 'svc.example' }],
  ['u/p@//db/svc:pooled', { address: 'db', port: 1521, database: 'svc' }],
  ['u/p@SALES', {}],
  [{ user: 'u', password: 'p', connectString: 'app/secret@db/svc' }, {}],
])('the server of %j is %j', ([login, server]) => {
  expect(oracle(login).server).toEqual({ system: 'oracle.db', ...server })
})

test('after a notice of maintenance a session finishes its transaction, and the next caller gets another', async () => {
  const rig = await connectToPeer({
    objects: FAILS.objects,
    answer({ binds }) {
      if (binds.i1 === 'announce') rig.peer.announceMaintenance()
      return {}
    },
  })
  await rig.db.transaction('hr', (tx) => tx.call('hr.p', ['announce']).then(() => tx.call('hr.p')))
  expect((await rig.settled()).log).toEqual(expect.arrayContaining(['commit', 'log off']))
  await rig.db.call('hr.p', ['announce'])
  await rig.db.call('hr.p')
  expect(rig.statements.map(({ session }) => session.id)).toEqual([1, 1, 2, 3])
})

test.for([
  ['ORA-06512: at "SYS.DBMS_STATS", line 9\nORA-06512: at "HR.P", line 4', 'other'],
  ['ORA-06512: à "CTXSYS.DRUE", ligne 9', 'other'],
  ['ORA-06512: at "HR.P", line 4\nORA-06512: at "SYS.DBMS_SQL", line 9', 'raised'],
  ['ORA-06512: at "SYS.DBMS_STANDARD", line 9\nORA-06512: at "HR.P", line 4', 'raised'],
  ['ORA-06512: at line 4\nORA-06512: at "SYS.DBMS_SQL", line 9', 'raised'],
])('ORA-20000 with the stack %j has the kind %s', async ([stack, kind]) => {
  const { db } = await connectToPeer(FAILS)
  const call = db.call('hr.p', ['20000', `Unable to analyze TABLE "HR"."PAY"\n${stack}`])
  await expect(call).rejects.toMatchObject({ kind, nativeCode: 20_000, fromRoutine: kind === 'raised' })
})

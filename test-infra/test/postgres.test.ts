import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { afterAll, afterEach, expect, onTestFinished, test, vi } from 'vitest'
import {
  hasPgBouncer,
  NEEDS_PGBOUNCER,
  runSql,
  startOwnPostgres,
  startPgBouncer,
  startPostgres,
} from '../src/postgres/index.js'
import { Sandbox } from '../src/postgres/sandbox.js'
import { startProxy } from '../src/proxy/index.js'
import { skipOnWindows } from '../src/skips/index.js'

const server = await startOwnPostgres()
afterAll(() => server.stop())
afterEach(() => vi.unstubAllEnvs())

test('serves an empty UTF-8 database on loopback, and asks for a password', async () => {
  const [row] = await server.run(`
    select current_setting('server_encoding') as encoding, current_setting('listen_addresses') as address,
           upper('é') as upper, (select count(*)::int from pg_tables where schemaname = 'public') as tables`)
  expect(row).toEqual({ encoding: 'UTF8', address: '127.0.0.1', upper: 'É', tables: 0 })
  const wrong = Object.assign(new URL(server.url), { password: 'wrong' }).href
  await expect(runSql(wrong, 'select 1')).rejects.toMatchObject({ code: '28P01' })
})

test.for(['fast', 'immediate'])('keeps its port and its data over a %s restart', async (mode) => {
  await server.run(`create table ${mode}_rows as select 1 as n`)
  await server.shutDown(mode)
  await expect(server.run('select 1')).rejects.toMatchObject({ code: 'ECONNREFUSED' })
  await server.startAgain()
  expect(await server.run(`select n from ${mode}_rows`)).toEqual([{ n: 1 }])
})

test('uses a fresh database on EZADO_TEST_POSTGRES_URL, and drops it and its logins', async () => {
  vi.stubEnv('EZADO_TEST_POSTGRES_URL', server.url)
  const guest = await startPostgres()
  const login = await guest.createLogin('reader')
  const [{ database }] = await runSql(login.url, 'select current_database() as database')
  expect(new URL(guest.url).port).toBe(new URL(server.url).port)
  expect(`/${database}`).not.toBe(new URL(server.url).pathname)
  await guest.stop()
  await guest.stop()
  expect(await server.run('select 1 from pg_database where datname = $1', [database])).toEqual([])
  expect(await server.run('select 1 from pg_roles where rolname = $1', [login.name])).toEqual([])
})

test('says why a server did not start', async () => {
  await expect(startOwnPostgres({ no_such_setting: '1' })).rejects.toThrow(/did not start[\s\S]*no_such_setting/)
})

test.for(['SIGINT', 'SIGKILL'])('stops and removes its folder when its parent gets %s', async (signal, context) => {
  skipOnWindows(context, 'process groups')
  const program = `
    import { startOwnPostgres } from ${JSON.stringify(new URL('../src/postgres/index.ts', import.meta.url).href)}
    const { url, folder } = await startOwnPostgres()
    console.log(JSON.stringify({ url, folder }))
    process.stdin.resume()`
  const parent = spawn(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', program], {
    detached: true,
    stdio: ['pipe', 'pipe', 'inherit'],
  })
  onTestFinished(() => void parent.kill('SIGKILL'))
  const { url, folder } = JSON.parse((await once(createInterface(parent.stdout), 'line'))[0])
  expect(existsSync(folder)).toBe(true)
  // The whole process group, as a terminal does it.
  process.kill(-parent.pid, signal)
  await expect.poll(() => existsSync(folder), { timeout: 30_000 }).toBe(false)
  await expect(runSql(url, 'select 1')).rejects.toMatchObject({ code: 'ECONNREFUSED' })
})

test('runs a copy of a program from a private folder, even when that is the temporary folder', async (context) => {
  skipOnWindows(context, 'file modes and user ids')
  const home = mkdtempSync(join(tmpdir(), 'ezado-home-'))
  onTestFinished(() => rmSync(home, { recursive: true }))
  mkdirSync(join(home, 'bin'), { mode: 0o700 })
  writeFileSync(join(home, 'bin', 'who'), '#!/bin/sh\nid -u\n', { mode: 0o700 })
  vi.stubEnv('TMPDIR', home)
  const sandbox = new Sandbox('test', 'SIGTERM')
  const { code, output } = await sandbox.run(join(sandbox.copy(join(home, 'bin'), 'bin'), 'who'), [])
  await sandbox.remove()
  expect(code).toBe(0)
  expect(Number(output)).toBeGreaterThan(0)
  expect(existsSync(sandbox.folder)).toBe(false)
})

test('PgBouncer lets each given login through', async (context) => {
  if (!hasPgBouncer()) context.skip(NEEDS_PGBOUNCER)
  const login = await server.createLogin('pooled')
  const bouncer = await startPgBouncer([server.url, login.url])
  onTestFinished(() => bouncer.stop())
  expect(new URL(bouncer.url).port).not.toBe(new URL(server.url).port)
  expect(await runSql(bouncer.through(login.url), 'select current_user as name')).toEqual([{ name: login.name }])
})

test('the proxy stalls, resumes and cuts', async () => {
  const proxy = await startProxy(server.url)
  onTestFinished(() => proxy.stop())
  proxy.stall()
  const stalled = runSql(proxy.url, 'select 1 as n')
  await expect.poll(() => proxy.connections, { timeout: 30_000 }).toBe(1)
  expect(await Promise.race([stalled, server.run('select 2 as n')])).toEqual([{ n: 2 }])
  proxy.resume()
  expect(await stalled).toEqual([{ n: 1 }])
  await expect.poll(() => proxy.connections, { timeout: 30_000 }).toBe(0)

  const cut = runSql(proxy.url, 'select pg_sleep(60)')
  await expect.poll(() => proxy.connections, { timeout: 30_000 }).toBe(1)
  proxy.cut()
  await expect(cut).rejects.toThrow(/ECONNRESET|EPIPE|terminated/)
})

// The application in app/: its config served by the built command on each engine, and its page in Chromium.

import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { readFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { compile, ezado, scratchIn, serve } from '@ezado/test-infra/examples'
import { createMssqlDatabase, whyNotRun } from '@ezado/test-infra/mssql'
import { startPostgres } from '@ezado/test-infra/postgres'
import openapiTS, { astToString } from 'openapi-typescript'
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { launchBrowser, NEEDS_CHROMIUM } from './browser.js'

const APP = fileURLToPath(new URL('../app', import.meta.url))
const read = (path) => readFile(join(APP, path), 'utf8')
const PASSWORD = 'correct horse'

const ENGINES = {
  PostgreSQL: {
    async start() {
      const server = await startPostgres()
      const { name, url } = await server.createLogin('shop_api')
      await server.run((await read('sql/postgres.sql')).replaceAll('shop_api', name))
      return { url, stop: () => server.stop() }
    },
  },
  'SQL Server': {
    whyNot: whyNotRun(),
    async start() {
      const database = await createMssqlDatabase(await read('sql/sql-server.sql'))
      return { url: database.url, stop: () => database.drop() }
    },
  },
}

let browser
// The tests share a tab, since each new one starts processes of its own.
let page
beforeAll(async () => {
  browser = await launchBrowser()
  page = await browser?.newPage()
})
afterAll(() => browser?.close())

describe.each(Object.entries(ENGINES))('on %s', (engine, { whyNot, start }) => {
  let database
  let place
  let api
  let pageOrigin
  const pages = createServer(async ({ url }, response) => {
    const isScript = url === '/page.js'
    const text = await read(isScript ? 'page/page.js' : 'page/index.html')
    response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html')
    response.end(text.replace('http://127.0.0.1:3000', api.origin))
  })
  // To a browser, localhost and 127.0.0.1 are different sites.
  const otherSite = () => pageOrigin.replace('127.0.0.1', 'localhost')

  beforeAll(async () => {
    if (whyNot) return
    await once(pages.listen(0, '127.0.0.1'), 'listening')
    pageOrigin = `http://127.0.0.1:${pages.address().port}`
    database = await start()
    place = { cwd: APP, env: { SHOP_DB: database.url, SESSION_SECRET: randomBytes(32).toString('hex') } }
    // The other site is allowed too, so that it is the session's own checks that must stop it.
    api = await serve(['--docs', '--cors', pageOrigin, '--cors', otherSite(), '--cors-credentials'], place)
  })
  beforeEach((context) => context.skip(whyNot !== undefined, whyNot))
  afterAll(async () => {
    pages.close().closeAllConnections()
    await api?.stop()
    await database?.stop()
  })

  function send(line, body, cookie = '') {
    const [method, path] = line.split(' ')
    const headers = { cookie, 'content-type': 'application/json' }
    return fetch(`${api.origin}/api${path}`, { method, headers, body: JSON.stringify(body) })
  }

  async function enrol(name) {
    const login = { email: `${name}@example.com`, password: PASSWORD }
    expect((await send('POST /people', { name, ...login })).status).toBe(201)
    return (await send('POST /session', login)).headers.get('set-cookie').split(';')[0]
  }

  test('each person sees only their own rows, and no hash', async () => {
    const [ann, bo] = [await enrol('ann'), await enrol('bo')]
    expect((await send('POST /orders', { item: 'Tape', quantity: 2 }, ann)).status).toBe(201)
    const get = async (path, cookie) => (await send(`GET ${path}`, undefined, cookie)).json()
    expect([await get('/orders', ann), await get('/orders', bo)]).toMatchObject([[{ item: 'Tape', quantity: 2 }], []])
    expect(await get('/me', bo)).toEqual({ name: 'bo', email: 'bo@example.com' })
    expect([(await get('/me?id=1', bo)).status, (await get('/orders')).status]).toEqual([400, 401])
    const wrong = { email: 'ann@example.com', password: 'wrong' }
    expect((await send('POST /session', wrong)).status).toBe(401)
    expect((await send('POST /session', { ...wrong, id: 1 })).status).toBe(400)
  })

  async function visit(context) {
    context.skip(!browser, NEEDS_CHROMIUM)
    await page.context().clearCookies()
    await page.goto(pageOrigin)
    async function submit(name, fields = {}) {
      const form = page.getByRole('form', { name })
      for (const [key, value] of Object.entries(fields)) await form.locator(`[name=${key}]`).fill(value)
      await form.getByRole('button').click()
    }
    return { submit, errorAt: (field) => page.locator(`label:has([name=${field}]) [role=alert]`).innerText() }
  }

  test("a page on another origin signs up, shows a field's error, orders, and signs out and in", async (context) => {
    const { submit, errorAt } = await visit(context)
    await send('POST /orders', { item: 'Not mine', quantity: 1 }, await enrol('taken'))
    await submit('Sign up', { name: 'Cy', email: 'taken@example.com', password: PASSWORD })
    expect(await errorAt('email')).toBe('That address has an account already.')
    await submit('Sign up', { email: 'cy@example.com' })
    await page.getByText('Hello, Cy').waitFor()
    expect(await page.evaluate(() => document.cookie)).toBe('')

    await submit('Order', { item: 'Pencil', quantity: '100' })
    expect(await errorAt('quantity')).toBe('Order from 1 to 99.')
    await submit('Order', { quantity: '3' })
    await page.getByText('3 × Pencil').waitFor()
    expect(await page.getByRole('listitem').count()).toBe(1)

    await submit('Sign out')
    await submit('Sign in', { email: 'cy@example.com', password: 'wrong' })
    expect(await page.getByRole('alert').innerText()).toBe('The credentials are not valid.')
    expect(await page.context().cookies()).toEqual([])
    await submit('Sign in', { password: PASSWORD })
    await page.getByText('3 × Pencil').waitFor()
  })

  // The engine plays no part in the rest.
  if (engine !== 'PostgreSQL') return

  test('a page on another site can neither use the cookie nor sign its visitor in', async (context) => {
    const { submit } = await visit(context)
    await submit('Sign up', { name: 'Di', email: 'di@example.com', password: PASSWORD })
    await page.getByText('Hello, Di').waitFor()
    await page.goto(otherSite())
    await submit('Sign in', { email: 'di@example.com', password: PASSWORD })
    expect(await page.getByRole('alert').innerText()).toMatch(/another site/)
    // A browser does send a SameSite=Lax cookie when it follows a link.
    const url = `${api.origin}/api/me`
    const [followed] = await Promise.all([page.waitForResponse(url), page.evaluate((to) => location.assign(to), url)])
    expect([followed.status(), await followed.request().headerValue('cookie')]).toEqual([401, expect.any(String)])
  })

  test("the manual's typed client compiles, and calls the API", async () => {
    const [, client] = /```tsx\r?\n(.*?)```/s.exec(await read('../../../docs/reference/openapi.md'))
    await using scratch = await scratchIn(join(APP, '..'))
    const schema = astToString(await openapiTS(`${api.origin}/api/openapi.json`))
    const files = { 'schema.d.ts': schema, 'client.ts': client.replace('http://127.0.0.1:3000', api.origin) }
    expect(await compile(scratch.folder, files)).toBe('')
    // Node keeps no cookies.
    const [cookie, plainFetch] = [await enrol('eve'), fetch]
    const spy = vi.spyOn(globalThis, 'fetch').mockImplementation((request) => {
      request.headers.set('cookie', cookie)
      return plainFetch(request)
    })
    onTestFinished(() => spy.mockRestore())
    const { order } = await import(pathToFileURL(join(scratch.folder, 'client.js')).href)
    expect(await order('eve@example.com', PASSWORD, 0)).toBe('Order from 1 to 99.')
    expect(await order('eve@example.com', PASSWORD, 1)).toMatch(/^Person \d+ has ordered Pencil$/)
  })

  test("inspect shows each endpoint's rule, without the secret", async () => {
    const { stdout } = await ezado(['inspect'], { cwd: APP, env: { SHOP_DB: database.url } })
    expect(stdout).toMatch(/POST \/api\/people .* expose\.shop\[0\] \(public\)$/m)
    expect(stdout).toContain('DELETE /api/session signs out, under expose.shop[0] (public)')
    expect(stdout).toMatch(/GET \/api\/me .* expose\.shop\[1\] \(cookie\)$/m)
  })
})

test('--cors-credentials refuses *', () =>
  expect(ezado(['serve', '--cors', '*', '--cors-credentials'], { cwd: APP })).rejects.toThrow(/never \*/))

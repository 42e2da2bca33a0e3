import { ProcedureFactory } from '@ezado/core'
import { postgres } from '@ezado/postgres'
import { createRestApi } from '@ezado/rest'
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest'
import { launchBrowser, NEEDS_CHROMIUM } from './browser.js'
import { useServedSample } from './served.js'

const served = useServedSample()
let browser
beforeAll(async () => {
  browser = await launchBrowser()
})
beforeEach((context) => context.skip(!browser, NEEDS_CHROMIUM))
afterAll(() => browser?.close())

/** `trouble` collects script errors, refusals by the page's policy, and requests to any other origin. */
async function visit(path) {
  const page = await browser.newPage()
  onTestFinished(() => page.close())
  const trouble = []
  page.on('pageerror', (error) => trouble.push(error.message))
  page.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && trouble.push(message.text()))
  page.on('request', (request) => request.url().startsWith(`${served.origin}/`) || trouble.push(request.url()))
  await page.goto(served.origin + path)
  return {
    page,
    trouble,
    async open(method, endpoint) {
      await page.locator('.nav-bar-path', { hasText: new RegExp(`${endpoint}\\s+${method}`, 'i') }).click()
      await page
        .locator('main')
        .getByText(new RegExp(`^\\s*${method}\\s+${endpoint}\\s*$`, 'i'))
        .first()
        .waitFor()
    },
    /** Gives the address that was called, and the text that the page then shows. */
    async pressTry(status) {
      const [request] = await Promise.all([
        page.waitForRequest(/\/(?:open|trusted)\//),
        page.getByRole('button', { name: 'TRY' }).click(),
      ])
      await page.getByText(new RegExp(`Response Status: .*${status}`)).waitFor()
      return [request.url(), JSON.parse(await page.locator('api-request code').first().innerText())]
    },
  }
}

test.each(['/api/docs', '/api/docs/', '/behind/proxy/api/docs'])(
  '%s lists the endpoints and tries one',
  async (path) => {
    const { page, trouble, open, pressTry } = await visit(path)
    await page.getByRole('heading', { name: 'People and orders' }).waitFor()
    const listed = (await page.locator('.nav-bar-path').allInnerTexts()).map((text) => text.trim().split(/\s+/))
    expect(listed.sort()).toEqual(
      served.api
        .routes()
        .map((route) => [route.path, route.method])
        .sort(),
    )

    await open('GET', '/api/open/person')
    await page.locator('main').getByRole('textbox').fill('2')
    expect(await pressTry(200)).toEqual([
      `${served.origin}${path.split('/docs')[0]}/open/person?personId=2`,
      { personId: 2, firstName: 'Bo', lastName: 'Sample', email: 'bo@example.com' },
    ])
    expect(trouble).toEqual([])
  },
)

test('the page opens on a list of the endpoints, each a link', async () => {
  const { page } = await visit('/api/docs')
  const links = page.getByRole('navigation', { name: 'Endpoints' }).getByRole('link')
  await links.first().waitFor()
  expect(await links.count()).toBe(served.api.routes().length)
  await links.filter({ hasText: /Reads one person/ }).click()
  await page.getByRole('heading', { name: /Reads one person/ }).waitFor()
})

test('a protected endpoint refuses, then works with the token and the example as it is offered', async () => {
  const { page, trouble, open, pressTry } = await visit('/api/docs')
  await open('POST', '/api/trusted/order')
  expect((await pressTry(401))[1]).toMatchObject({ title: 'Unauthorized' })

  await page.locator('#link-auth').click()
  await page.getByRole('textbox', { name: 'api-token' }).fill(served.token)
  await page.getByRole('button', { name: 'SET' }).click()
  await open('POST', '/api/trusted/order')
  expect((await pressTry(201))[1]).toEqual({ orderId: 5 })
  await open('GET', '/api/trusted/orders')
  expect((await pressTry(200))[1].map(({ orderId }) => orderId)).toEqual([1, 2, 3, 5])
  expect(trouble).toEqual([])
})

test('a DELETE is not filled in for the reader', async () => {
  const { page, open } = await visit('/api/docs')
  await open('DELETE', '/api/open/person')
  expect(await page.locator('main').getByRole('textbox').inputValue()).toBe('')
})

test("markup in a routine's comment is shown as text", async () => {
  const lines = ['Reads a <b>List<Person></b>.', 'See <img src="/x" onerror="document.title = 1"> too.']
  const snapshot = structuredClone(served.sample.db.snapshot())
  for (const definition of snapshot.schemas.open) definition.description = lines.join('\n')
  await using db = await ProcedureFactory.connect({ schemas: { open: postgres(served.sample.logins.open) }, snapshot })
  const { api } = served
  served.api = createRestApi(db, { expose: { open: 'public' }, docs: true })
  onTestFinished(() => Object.assign(served, { api }))

  const { page, trouble, open } = await visit('/api/docs')
  await open('GET', '/api/open/person')
  await page.getByRole('heading', { name: lines[0] }).waitFor()
  await page.getByText(lines[1]).waitFor()
  expect([await page.locator('main img').count(), trouble]).toEqual([0, []])
})

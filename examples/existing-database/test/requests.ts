// What the club's API is asked, and what it must answer on every engine. It needs a freshly loaded database.

import { expect } from 'vitest'

const PNG = Uint8Array.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a, 0x00, 0xff])
const ada = { memberId: 401, fullName: 'Ada Example', email: 'ada@example.com', city: 'Leeds' }

const problem = (status, members = {}) => [status, expect.objectContaining({ status, ...members })]
const issuesAt = (...paths) => problem(400, { issues: paths.map((path) => expect.objectContaining({ path })) })
const ids = ([status, rows]) => [status, rows.map((row) => row.memberId)]

/** `request(path, init)` is `fetch` with the API's address and a token. */
export async function runRequests(request) {
  async function send(method, path, body) {
    const headers = { 'content-type': 'application/json' }
    const response = await request(path, { method, headers, body: body && JSON.stringify(body) })
    const text = await response.text()
    return [response.status, text ? JSON.parse(text) : undefined]
  }
  await members(send)
  await photos(request)
  await visits(send)
  await whatIsClosed(send, request)
}

async function members(send) {
  expect(await send('GET', '/members/401')).toEqual([200, { ...ada, isActive: true, balance: '12.5000' }])
  expect(await send('GET', '/members/999')).toEqual(problem(404))
  expect(await send('GET', '/members/first')).toEqual(issuesAt('memberId'))
  expect(ids(await send('GET', '/members'))).toEqual([200, [401, 402, 403]])
  expect(await send('GET', '/members?city=York&isActive=1&utm_source=mail')).toEqual([
    200,
    [{ memberId: 402, fullName: 'Bo Sample', city: 'York' }],
  ])

  // The new id is 404, and is no status.
  const di = { fullName: "Di O'Tést", email: 'di@example.com' }
  expect(await send('POST', '/members', di)).toEqual([201, { returnValue: 404 }])
  expect(await send('POST', '/members', di)).toEqual(problem(409))
  expect(await send('POST', '/members', { ...di, fullName: 'x'.repeat(41) })).toEqual(issuesAt('fullName'))

  // Leaving `city` out would have erased it.
  expect(await send('PUT', '/members/404', { fullName: di.fullName })).toEqual(issuesAt('city'))
  expect(await send('PUT', '/members/404', { fullName: di.fullName, city: 'Hull' })).toEqual([204, undefined])
  expect(await send('PUT', '/members/999', { fullName: di.fullName, city: null })).toEqual(problem(404))
  expect(await send('PUT', '/members/404', { memberId: 401, fullName: 'x', city: null })).toEqual(issuesAt('memberId'))
  expect(await send('GET', '/members/404')).toEqual([
    200,
    { memberId: 404, ...di, city: 'Hull', isActive: true, balance: '0.0000' },
  ])

  expect(await send('PUT', '/members/active', { memberIds: [403, 404, 999], isActive: 0 })).toEqual([
    200,
    { changed: 2 },
  ])
  expect(await send('PUT', '/members/active', { isActive: 0, changed: 1 })).toEqual(issuesAt('changed', 'memberIds'))
  expect(ids(await send('GET', '/members?isActive=false'))).toEqual([200, [403, 404]])
}

async function photos(request) {
  const put = (id) =>
    request(`/members/${id}/photo`, { method: 'PUT', headers: { 'content-type': 'image/png' }, body: PNG })
  expect((await request('/members/401/photo')).status).toBe(404)
  expect([(await put(401)).status, (await put(999)).status]).toEqual([204, 404])

  const photo = await request('/members/401/photo')
  expect(new Uint8Array(await photo.arrayBuffer())).toEqual(PNG)
  expect(Object.fromEntries(photo.headers)).toMatchObject({
    'content-type': 'image/png',
    'cache-control': expect.stringMatching(/^(?=.*private)(?=.*max-age=60)/),
    'x-content-type-options': 'nosniff',
  })
  const again = await request('/members/401/photo', { headers: { 'if-none-match': photo.headers.get('etag') } })
  expect(again.status).toBe(304)
}

async function visits(send) {
  // As a browser or .NET writes a time. Neither column keeps so many digits.
  const visit = { visitedAt: '2030-03-01T23:59:59.2509999Z', fee: 2.25 }
  expect(await send('POST', '/members/402/visits', visit)).toEqual([201, { returnValue: 4 }])
  expect(await send('POST', '/members/402/visits', { ...visit, fee: 0.00001 })).toEqual(issuesAt('fee'))
  expect(await send('POST', '/members/403/visits', visit)).toEqual(
    problem(400, { detail: 'Only an active member may visit.' }),
  )

  // Without an id, the procedure would empty the table.
  expect(await send('DELETE', '/visits')).toEqual(issuesAt('memberId'))
  expect(await send('DELETE', '/visits?memberId=401')).toEqual([204, undefined])

  const [status, { data }] = await send('POST', '/dbo/rpc/usp_ReportVisits', { since: '2030-01-01' })
  expect([status, data]).toEqual([
    200,
    [
      [
        { visitId: 3, fullName: 'Bo Sample', visitedAt: '2030-02-02T10:15:00Z', fee: '4.5000' },
        { visitId: 4, fullName: 'Bo Sample', visitedAt: '2030-03-01T23:59:59.25Z', fee: '2.2500' },
      ],
      [{ visits: 2, fees: '6.7500' }],
    ],
  ])
}

async function whatIsClosed(send, request) {
  expect((await request('/members/401', { headers: { authorization: '' } })).status).toBe(401)
  expect(await send('POST', '/dbo/rpc/usp_ClearBalances', {})).toEqual(problem(404))
  expect(await send('POST', '/dbo/rpc/Visit_Delete', { memberId: null })).toEqual(problem(404))
}

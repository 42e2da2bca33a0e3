import { once } from 'node:events'
import { createRequire } from 'node:module'
import { ProcedureFactory } from '@ezado/core'
import { mssql } from '@ezado/mssql'
import { observePools, openTelemetry } from '@ezado/opentelemetry'
import { postgres } from '@ezado/postgres'
import { createRestApi } from '@ezado/rest'
import { createMssqlDatabase, whyNotRun } from '@ezado/test-infra/mssql'
import { startPostgres } from '@ezado/test-infra/postgres'
import { metrics, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api'
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http'
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics'
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node'
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest'

const SECRET = 'card-4111-secret'

const SCHEMA = `
  create table card (number text primary key);
  create procedure add_card(number text) language sql as $$ insert into card values (number) $$;
  create function get_echo(word text) returns text stable language sql as $$ select word $$;
  create function get_numbers(n int) returns setof int stable language sql as $$ select generate_series(1, n) $$;
  create procedure nap() language sql as $$ select pg_sleep(30) $$`

class Reader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

function meterInMemory() {
  const reader = new Reader()
  const collect = async () => {
    const { resourceMetrics } = await reader.collect()
    const all = resourceMetrics.scopeMetrics.flatMap((scope) => scope.metrics)
    return Object.fromEntries(all.map((metric) => [metric.descriptor.name, metric]))
  }
  return { meterProvider: new MeterProvider({ readers: [reader] }), collect }
}

const exporter = new InMemorySpanExporter()
const spans = () => exporter.getFinishedSpans()
const global = meterInMemory()
let server
let login
let db
let place

beforeAll(async () => {
  server = await startPostgres()
  await server.run(SCHEMA)
  login = await server.createLogin('app')
  await server.run(`grant all on card to ${login.name}`)
  db = await ProcedureFactory.connect({ schemas: { public: postgres(login.url) }, interceptors: [openTelemetry()] })
  await db.call('public.getEcho', { word: 'before the SDK has started' })
  new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register()
  metrics.setGlobalMeterProvider(global.meterProvider)
  const { hostname, port, pathname } = new URL(login.url)
  place = {
    'db.system.name': 'postgresql',
    'db.namespace': pathname.slice(1),
    'server.address': hostname,
    'server.port': Number(port),
  }
})
beforeEach(() => exporter.reset())
afterAll(async () => {
  await db?.close()
  await server?.stop()
})

test('a call is a CLIENT span under the active one, and its result is unchanged', async () => {
  const { data } = await trace
    .getTracer('app')
    .startActiveSpan('job', (span) => db.call('public.getEcho', { word: 'hi' }).finally(() => span.end()))
  const [call, job] = spans()
  expect(data).toBe('hi')
  expect(call).toMatchObject({ name: 'SELECT public.get_echo', kind: SpanKind.CLIENT, status: { code: 0 } })
  expect(call.attributes).toEqual({
    ...place,
    'db.operation.name': 'SELECT',
    'db.stored_procedure.name': 'public.get_echo',
  })
  expect(call.parentSpanContext.spanId).toBe(job.spanContext().spanId)
})

test('a failure has its code', async () => {
  await db.call('public.addCard', { number: 'twice' })
  await expect(db.call('public.addCard', { number: 'twice' })).rejects.toMatchObject({ kind: 'unique-violation' })
  expect(spans()[1]).toMatchObject({
    name: 'CALL public.add_card',
    status: { code: SpanStatusCode.ERROR, message: 'unique-violation' },
    attributes: { 'db.response.status_code': '23505', 'error.type': '23505' },
  })
})

test.each([
  ['ValidationError', () => db.call('public.getNumbers', { n: 'many' })],
  ['TimeoutError', () => db.call('public.nap', {}, { timeoutMs: 50 })],
  ['AbortError', () => db.call('public.nap', {}, { signal: AbortSignal.abort() })],
])('a failure without a code of the server has the type %s', async (type, call) => {
  await expect(call()).rejects.toMatchObject({ name: type })
  const [{ attributes, status }] = spans()
  expect([attributes['error.type'], attributes['db.response.status_code']]).toEqual([type, undefined])
  expect(status.code).toBe(SpanStatusCode.ERROR)
})

test('nothing that is exported holds an argument, a row, a literal or the password', async () => {
  await db.call('public.getEcho', { word: SECRET })
  await expect(db.sql().query(`select '${SECRET}'::int`)).rejects.toThrow(SECRET)
  expect(spans().map(({ name }) => name)).toEqual(['SELECT public.get_echo', place['db.namespace']])
  const exported = spans().map(({ name, attributes, status, events }) => ({ name, attributes, status, events }))
  const text = JSON.stringify([exported, await global.collect()])
  expect(text).toContain('22P02')
  expect(text).not.toContain(SECRET)
  expect(text).not.toContain(new URL(login.url).password)
})

test("a stream's span ends with the stream, also when its reader leaves", async () => {
  for await (const number of db.stream('public.getNumbers', { n: 100_000 })) {
    expect(spans()).toEqual([])
    if (number === 3) break
  }
  expect(spans()).toMatchObject([{ name: 'SELECT public.get_numbers', status: { code: SpanStatusCode.UNSET } }])
})

test('callMany is one span with its size, and a list of one is a plain call', async () => {
  await db.callMany('public.addCard', [{ number: 'a' }, { number: 'b' }, { number: 'c' }])
  await db.callMany('public.addCard', [{ number: 'd' }])
  expect(spans().map(({ name, attributes }) => [name, attributes['db.operation.batch.size']])).toEqual([
    ['BATCH CALL public.add_card', 3],
    ['CALL public.add_card', undefined],
  ])
})

test('durations are in seconds, with failures apart, on the providers that are given', async () => {
  const { meterProvider, collect } = meterInMemory()
  const own = new InMemorySpanExporter()
  const tracerProvider = new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(own)] })
  await using other = await ProcedureFactory.connect({
    schemas: { public: postgres(login.url) },
    interceptors: [openTelemetry({ meterProvider, tracerProvider })],
  })
  await other.call('public.getEcho', { word: 'a' })
  await other.call('public.getEcho', { word: 'b' })
  await other.tryCall('public.nap', {}, { timeoutMs: 100 })
  const { descriptor, dataPoints } = (await collect())['db.client.operation.duration']
  expect(descriptor.unit).toBe('s')
  expect(dataPoints).toMatchObject([
    { attributes: { ...place, 'db.stored_procedure.name': 'public.get_echo' }, value: { count: 2 } },
    { attributes: { 'error.type': 'TimeoutError' }, value: { count: 1 } },
  ])
  const { sum, buckets } = dataPoints[1].value
  expect(sum).toBeGreaterThan(0.09)
  expect(sum).toBeLessThan(60)
  expect(buckets.boundaries).toEqual([0.001, 0.005, 0.01, 0.05, 0.1, 0.5, 1, 5, 10])
  expect([own.getFinishedSpans().length, spans().length]).toEqual([3, 0])
})

test('a database from on has its own name in spans and in the pool gauges', async () => {
  const { meterProvider, collect } = meterInMemory()
  const names = []
  const tracerProvider = {
    getTracer: () => ({
      startSpan: (name, { attributes }) =>
        names.push(attributes['db.namespace']) && trace.getTracer('none').startSpan(name),
    }),
  }
  const interceptors = [openTelemetry({ tracerProvider, meterProvider })]
  await using home = await ProcedureFactory.connect({ schemas: { public: postgres(login.url) }, interceptors })
  const url = Object.assign(new URL(login.url), { pathname: '/postgres' })
  const [tenant] = [1, 2].map((max) => home.on({ public: postgres(url.href, { pool: { max } }) }))
  await tenant.sql().scalar('select 1')
  observePools(home, { meterProvider })
  const { dataPoints } = (await collect())['db.client.connection.max']
  expect(names).toEqual(['postgres'])
  expect(dataPoints.map(({ attributes, value }) => [...Object.values(attributes), value])).toEqual([
    ['public', 10],
    [`public@${url.host}/postgres`, 3],
  ])
})

test('the pool gauges follow the pool until they are stopped', async () => {
  const { meterProvider, collect } = meterInMemory()
  await using small = await ProcedureFactory.connect({ schemas: { public: postgres(login.url, { pool: { max: 1 } }) } })
  const stats = vi.spyOn(small, 'stats')
  const stop = observePools(small, { meterProvider, name: 'shop' })
  const read = async () =>
    Object.fromEntries(
      Object.values(await collect()).flatMap(({ descriptor, dataPoints }) =>
        dataPoints.map(({ attributes, value }) => [[descriptor.name, ...Object.values(attributes)].join(' '), value]),
      ),
    )
  const counts = (idle, used, waiting) => ({
    'db.client.connection.count shop/public idle': idle,
    'db.client.connection.count shop/public used': used,
    'db.client.connection.pending_requests shop/public': waiting,
    'db.client.connection.max shop/public': 1,
  })
  const first = await small.beginTransaction('public')
  const second = small.beginTransaction('public')
  await expect.poll(read, { timeout: 10_000 }).toEqual(counts(0, 1, 1))
  await first.rollback()
  await (await second).rollback()
  await expect.poll(read, { timeout: 10_000 }).toEqual(counts(1, 0, 0))
  stop()
  stats.mockClear()
  await collect()
  expect(stats).not.toHaveBeenCalled()
})

test("a REST request's span is named by its route, and holds the call's span", async () => {
  const instrumentation = new HttpInstrumentation()
  onTestFinished(() => instrumentation.disable())
  // The instrumentation patches the module when it is required.
  const { createServer } = createRequire(import.meta.url)('http')
  const routes = { 'GET /echoes/{word}': 'getEcho' }
  const api = createRestApi(db, { expose: { public: { auth: 'public', routes } } })
  const host = createServer(api.listener).listen(0, '127.0.0.1')
  onTestFinished(() => void host.close())
  await once(host, 'listening')

  expect(await (await fetch(`http://127.0.0.1:${host.address().port}/api/echoes/hi`)).json()).toBe('hi')
  await expect.poll(() => spans().length, { timeout: 10_000 }).toBe(2)
  const [call, request] = spans()
  expect(request).toMatchObject({
    name: 'GET /api/echoes/{word}',
    kind: SpanKind.SERVER,
    attributes: { 'http.route': '/api/echoes/{word}' },
  })
  expect(call.name).toBe('SELECT public.get_echo')
  expect(call.parentSpanContext.spanId).toBe(request.spanContext().spanId)
})

test("a host's own SERVER span gets the route too", async () => {
  const api = createRestApi(db, { expose: { public: { auth: 'public', routes: { 'GET /echoes/{word}': 'getEcho' } } } })
  await trace.getTracer('host').startActiveSpan('GET', { kind: SpanKind.SERVER }, async (span) => {
    await api.fetch(new Request('http://localhost/api/echoes/hi'))
    span.end()
  })
  expect(spans()).toMatchObject([
    { name: 'SELECT public.get_echo' },
    { name: 'GET /api/echoes/{word}', attributes: { 'http.route': '/api/echoes/{word}' } },
  ])
})

test('on SQL Server a procedure is an EXECUTE, and an error has its number', async ({ skip }) => {
  skip(whyNotRun() !== undefined, whyNotRun())
  await using database = await createMssqlDatabase("create procedure dbo.usp_Refuse as throw 50123, 'No', 1")
  await using shop = await ProcedureFactory.connect({
    schemas: { dbo: mssql(database.url) },
    interceptors: [openTelemetry()],
  })
  await shop.tryCall('dbo.usp_Refuse')
  const [{ name, attributes }] = spans()
  expect(name.toLowerCase()).toBe('execute dbo.usp_refuse')
  expect(attributes).toMatchObject({
    'db.system.name': 'microsoft.sql_server',
    'db.namespace': database.config.database,
    'db.response.status_code': '50123',
  })
})

test('a misspelt option is refused', () => {
  expect(() => openTelemetry({ traceProvider: {} })).toThrow('tracerProvider')
  expect(() => observePools(undefined)).toThrow('needs a ProcedureFactory')
})

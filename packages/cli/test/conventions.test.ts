import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fakeFactory } from '@ezado/core/testing'
import { startPostgres } from '@ezado/test-infra/postgres'
import { expect, onTestFinished, test } from 'vitest'
import { annotationLabels } from '../src/definitions.js'
import { databaseModule } from '../src/generate/database-module.js'
import { configText } from '../src/init/config-text.js'
import { suggestAnnotations } from '../src/init/suggested-annotations.js'
import { compareRoutines } from '../src/snapshot/compare-routines.js'
import { ezadoJson, folderWith } from './support/command.js'
import { compileWith } from './support/compiler.js'
import { int, parameter, routine, rowsOf, snapshotOf, tableOf, text } from './support/definitions.js'

const outputs = [
  parameter('errMsg', text(100), { direction: 'inout' }),
  parameter('total', int, { direction: 'inout' }),
]
const ROUTINES = [
  routine('Group_ReadById', { parameters: outputs, returnCodes: [2], returns: rowsOf({ name: 'Id', type: int }) }),
  routine('User_ReadById', { parameters: outputs, returnCodes: [2] }),
  routine('Team_ReadById', { parameters: outputs, returnCodes: [2] }),
  routine('Import', {
    parameters: [
      parameter('groups', text(4000)),
      parameter('items', tableOf({ name: 'a', type: int }, { name: 'b', type: int })),
    ],
  }),
]
const open = (config) => fakeFactory(JSON.parse(snapshotOf(ROUTINES)), {}, config)

test('generated types follow models, schemas, Output Only and strict', async () => {
  const group = {
    type: 'object',
    properties: { kind: { enum: ['a', "b'"] }, size: { type: ['integer', 'null'] } },
    required: ['kind'],
  }
  const jsonSchema = { input: () => ({ type: 'array', items: { $ref: '#/$defs/group' }, $defs: { group } }) }
  const schema = { '~standard': { version: 1, validate: (value) => ({ value }), jsonSchema } }
  const db = await open({
    annotations: { 'dbo.*': ['Output Only total', 'Json groups'], 'dbo.*ById': ['Model Group', 'Single Result'] },
    validators: { 'dbo.Import': { groups: { schema } } },
  })
  const code = `
    import type { Group } from './db.js'
    typeOf((await db.call('dbo.User_ReadById')).data).is<Group | null>()
    typeOf((await db.call('dbo.Group_ReadById')).data?.id).is<number | null | undefined>()
    await db.call('dbo.Import', { groups: [{ kind: "b'", size: null }], items: [] })
    // @ts-expect-error no such kind
    await db.call('dbo.Import', { groups: [{ kind: 'c' }], items: [] })
    // @ts-expect-error the table is missing
    await db.call('dbo.Import', { groups: [] })
    // @ts-expect-error a row is never null
    await db.call('dbo.Import', { groups: [], items: [null] })
    // @ts-expect-error Output Only
    await db.call('dbo.User_ReadById', { total: 1 })`
  expect(await compileWith(databaseModule(db.procedures, { missingArguments: 'strict' }), code)).toBe('')
}, 120_000)

test.for([
  ['Error Code', true, true],
  ['Error Message errMsg', true, true],
  ['Output Only total', true, true],
  ['Json data', true, true],
  ['Read Only', false, true],
  ['Model Group', false, true],
])(
  'inspect shows %s, and check knows whether adding (%s) or removing (%s) it breaks',
  async ([line, adding, removing]) => {
    const [plain, annotated] = [await open({}), await open({ annotations: { 'dbo.Group_ReadById': [line] } })]
    expect(annotated.procedures.flatMap(annotationLabels)).toEqual([line])
    const breaks = (a, b) =>
      compareRoutines(a.snapshot().schemas.dbo, b.snapshot().schemas.dbo).map((one) => one.breaking)
    expect([breaks(plain, annotated), breaks(annotated, plain)]).toEqual([[adding], [removing]])
  },
)

test('Error Code breaks no caller of a routine that gives no code', async () => {
  const [plain, annotated] = [await open({}), await open({ annotations: { 'dbo.Import': ['Error Code'] } })]
  expect(compareRoutines(plain.snapshot().schemas.dbo, annotated.snapshot().schemas.dbo)).toEqual([])
})

test('init suggests the conventions that it sees, only in comments, and they load', async () => {
  const annotations = suggestAnnotations(ROUTINES)
  const config = configText({ origins: [], routes: [], annotations, typesFile: 'db.ts' })
  expect(config.match(/^.*'dbo\.\*.*$/gm)).toEqual([
    "    // 'dbo.*': ['Error Code', 'Error Message errMsg', 'Output Only total'],",
    "    // 'dbo.*_Read*': ['Read Only'],",
    "    // 'dbo.*_ReadById': ['Single Result'],",
  ])
  const db = await open({ annotations: Object.fromEntries(annotations.map((one) => [one.pattern, one.annotations])) })
  expect(db.diagnostics).toEqual([])
  expect(suggestAnnotations(ROUTINES.slice(1))).toEqual([])
})

test('learn types the read-only routines, changes no data, and says why the rest is untyped', async () => {
  const server = await startPostgres()
  onTestFinished(() => server.stop())
  await server.run(`
    create table log (id int);
    create function read_doc(id uuid, at timestamp) returns jsonb language sql as $$ select '{"n": 1}'::jsonb $$;
    create function read_stable() returns jsonb language sql stable as $$ select '[1]'::jsonb $$;
    create function read_slow() returns jsonb language sql as $$ select pg_sleep(60); select '{}'::jsonb $$;
    create function write_log() returns jsonb language sql as $$ insert into log values (1); select '{}'::jsonb $$;
    create function read_hidden() returns jsonb language sql as $$ select write_log() $$;
    create function unsure() returns jsonb language sql as $$ select '{}'::jsonb $$;
    create function read_left_out() returns jsonb language sql as $$ select '{}'::jsonb $$`)
  const cwd = folderWith({ 'ezado.config.json': JSON.stringify({ annotations: { 'public.read_*': ['Read Only'] } }) })
  const { json } = await ezadoJson(['learn', '!*left*', '--timeout', '2', '--db', server.url], { cwd })
  expect(json).toMatchObject({ results: 6, typed: 2, called: 4 })
  expect(json.untyped).toEqual([
    { routine: 'public.readHidden', reason: expect.stringContaining('read-only transaction') },
    { routine: 'public.readSlow', reason: 'it took more than 2 s' },
    { routine: 'public.unsure', reason: expect.stringContaining('if it changes nothing, annotate it Read Only') },
    { routine: 'public.writeLog', reason: expect.stringMatching(/^its source changes a table; .* --learn$/) },
  ])
  const { routines } = JSON.parse(readFileSync(join(cwd, 'ezado.shapes.json'), 'utf8'))
  expect(Object.keys(routines)).toEqual(['public.readDoc', 'public.readStable'])
  expect(await server.run('select id from log')).toEqual([])
}, 120_000)

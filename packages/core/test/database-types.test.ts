import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { beforeAll, expect, test } from 'vitest'

const at = (path) => fileURLToPath(new URL(path, import.meta.url))

const filler = Array.from(
  { length: 500 },
  (_, n) =>
    `'dbo.uspThing${n}': { args: { id: number }; data: { n${n}: 1 }[]; row: { n${n}: 1 }; output: {}; returnValue: null }`,
)
const PREAMBLE = `
import type { ProcedureFactory } from '@ezado/core'
import { fakeFactory } from '@ezado/core/testing'
import { sValidator } from '@hono/standard-validator'
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec'
import { Hono } from 'hono'
interface Database {
  'dbo.uspGetMember': {
    args: { memberId: number; photo?: Uint8Array | null }
    order: ['memberId']
    data: { name: string }[]
    row: { name: string }
    resultSets: [{ name: string }[], { total: number }[]?]
    output: { count: number | null }
    returnValue: number | null
  }
  'dbo.usp_GetMember': Database['dbo.uspGetMember']
  ${filler.join('\n')}
}
declare const db: ProcedureFactory<Database>
declare const plain: ProcedureFactory
`

/** Each line of code, with all of the error that it must give. */
const NEAREST =
  /^Argument of type '"[\w.]+"' is not assignable to parameter of type '"dbo.uspGetMember" \| "dbo.usp_GetMember"'\.$/
const LINES = [
  ["db.call('dbo.uspGetMembr', { memberId: 1 })", NEAREST],
  ["db.call('dbo.uspGetMemebr')", NEAREST],
  ["db.tryCall('dbo.USP_GET_MEMBER', { memberId: 1 })", NEAREST],
  ["db.stream('dob.uspGetMember', { memberId: 1 })", NEAREST],
  ["db.callMany('dbo.uspGettMember', [])", NEAREST],
  ["db.argumentSchema('dbo.GetMember')", NEAREST],
  ["db.getProcedure('dbo', 'uspGetMembr')", /parameter of type '"uspGetMember" \| "usp_GetMember"'\.$/],
  [
    "db.call('dbo.nothingLikeIt', {})",
    /^Argument of type '"dbo.nothingLikeIt"' is not assignable to parameter of type 'keyof Database'\.$/,
  ],
  ["db.transaction('dob', () => {})", /^Argument of type '"dob"' is not assignable to parameter of type '"dbo"'/],
  ["db.beginTransaction('sales')", /^Argument of type '"sales"' is not assignable/],
  ["db.transaction('DBO', (tx) => tx.call('dbo.uspThing1', { id: 1 }))"],
  ["db.transaction<number>('dbo', () => 1)"],
  ['db.on({ dob: null! })', /'dob' does not exist/],
  ["db.on({ dbo: null! }).call('dbo.uspGetMembr', { memberId: 1 })", NEAREST],
  ["(await db.on({ dbo: null! }).using({}, (tx) => tx.call('dbo.uspThing1', { id: 1 }))).data satisfies { n1: 1 }[]"],
  ['db.on({ dbo: null! }) satisfies ReturnType<typeof plain.on>'],
  ["plain.transaction('any', () => {})"],
  ['(schema: string) => db.beginTransaction(schema)'],
  ['<Schema extends string>(schema: Schema) => db.transaction(schema, () => {})'],
  ["db.call('dbo.uspGetMember')", /^Expected 2-3 arguments/],
  ["(await db.call('dbo.usp_GetMember', [1])).data[0]?.name satisfies string | undefined"],
  ["(await db.call('dbo.uspGetMember', [1])).resultSets[1]?.[0]?.total satisfies number | undefined"],
  ["(await db.call('dbo.uspGetMember', [1])).resultSets[0][0]?.total", /^Property 'total' does not exist/],
  ["(await db.call('dbo.uspThing1', { id: 1 })).resultSets satisfies Record<string, unknown>[][]"],
  ["(await db.call<'dbo.uspThing1'>('dbo.uspThing1', { id: 1 })).data satisfies { n1: 1 }[]"],
  ['<Name extends keyof Database>(name: Name) => db.callMany(name, [])'],
  ["(name: 'dbo.uspThing1' | 'dbo.uspThing2') => db.call(name, { id: 1 })"],
  [
    "(name: string) => [plain.call(name), plain.call('a.b'), plain.getProcedure('a', name), db satisfies ProcedureFactory]",
  ],
  [
    "db.argumentSchema('dbo.uspGetMember') satisfies StandardSchemaV1<{ memberId: number; photo?: string | null }, { memberId: number }> & StandardJSONSchemaV1",
  ],
  [
    "new Hono().post('/', sValidator('json', db.argumentSchema('dbo.uspGetMember')), (c) => c.json(c.req.valid('json').memberId satisfies number))",
  ],
  [
    "(await fakeFactory<Database>({}, { 'dbo.uspGetMember': async ({ memberId }) => ({ output: { count: memberId } }), 'dbo.uspThing1': () => {} })) satisfies ProcedureFactory<Database>",
  ],
  ["(await fakeFactory({}, { 'a.b': ({ id }, { context }) => ({ data: [{ id, context }] }) })).call('a.c')"],
  ["fakeFactory<Database>({}, { 'dbo.uspGetMember': () => ({ data: [{ name: 1 }] }) })", /not assignable/],
  ["fakeFactory<Database>({}, { 'dbo.uspGetMembr': () => {} })", /'dbo.uspGetMembr'.* does not exist/],
]

let errors: Map<number, string>
beforeAll(() => {
  const folder = mkdtempSync(join(tmpdir(), 'ezado-types-'))
  const paths = { '@ezado/core': [at('../src/index.ts')], '@ezado/core/*': [at('../src/*.ts')] }
  const compilerOptions = { noEmit: true, declaration: false, paths, typeRoots: [at('../../../node_modules/@types')] }
  symlinkSync(at('../node_modules'), join(folder, 'node_modules'), 'junction')
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ extends: at('../../../tsconfig.base.json'), compilerOptions }),
  )
  writeFileSync(join(folder, 'main.mts'), PREAMBLE + LINES.map(([code]) => `;${code}`).join('\n'))
  const { stdout } = spawnSync(process.execPath, [at('../../../node_modules/typescript/bin/tsc')], {
    cwd: folder,
    encoding: 'utf8',
  })
  rmSync(folder, { recursive: true })
  const first = PREAMBLE.split('\n').length
  const found = [...stdout.matchAll(/^(\S+)\((\d+),\d+\): error \w+: (.*)/gm)]
  expect(found.filter(([, file, line]) => file !== 'main.mts' || Number(line) < first).map(([all]) => all)).toEqual([])
  errors = new Map(found.map(([, , line, message]) => [Number(line) - first, message]))
})

test.each(LINES.map(([code, error], line) => ({ code, error, line })))('$code', ({ error = /^$/, line }) => {
  expect(errors.get(line) ?? '').toMatch(error)
})

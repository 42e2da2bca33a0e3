import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import * as dialect from '../src/dialect.js'
import * as main from '../src/index.js'

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8')
const entries = (path) => readdirSync(new URL(path, import.meta.url), { withFileTypes: true })

test('a folder imports only those that the architecture page lists before it', () => {
  const [, table] = /## Core's folders(.*?)\n## /s.exec(read('../../../docs/reference/architecture.md'))
  const order = [...table.matchAll(/^\| `([\w-]+)\/`/gm)].map((match) => match[1])
  const folders = entries('../src').filter((entry) => entry.isDirectory())
  expect(folders.map(({ name }) => name).sort()).toEqual(order.toSorted())
  const upward = order.flatMap((folder, at) =>
    entries(`../src/${folder}`).flatMap(({ name }) =>
      [...read(`../src/${folder}/${name}`).matchAll(/from '\.\.\/([^/']+)/g)]
        .filter(([, target]) => !order.slice(0, at).includes(target))
        .map(([, target]) => `${folder}/${name} imports ${target}`),
    ),
  )
  expect(upward).toEqual([])
})

test('the main entry still has what moved to the dialect entry', () => {
  const moved = 'ConnectionPool RowChannel pooledDialect findName routeOf columnKeys foldName tokenize catalogQuery'
  const kept = Object.entries(dialect).filter(([name]) => moved.split(' ').includes(name))
  expect(kept).toHaveLength(9)
  expect({ ...main }).toMatchObject(Object.fromEntries(kept))
})

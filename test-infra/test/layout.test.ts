import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'

const root = fileURLToPath(new URL('../..', import.meta.url))
const PACKAGES = ['cli', 'conformance', 'core', 'mcp', 'mssql', 'opentelemetry', 'oracle', 'postgres', 'rest']

/** The imports between the folders of a package's source. A file at the top counts as a folder of its own. */
function importsOf(name) {
  const source = join(root, 'packages', name, 'src')
  const folderOf = (path) => path.split(sep)[0].replace(/\.[jt]s$/, '')
  const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith('.ts'))
  return files.flatMap((file) =>
    [...readFileSync(join(source, file), 'utf8').matchAll(/(?:from |import\(?\s*)'(\.[^']+\.js)'/g)]
      .map(([, target]) => ({ file, from: folderOf(file), to: folderOf(join(dirname(file), target)) }))
      .filter(({ from, to }) => from !== to),
  )
}

/** Drops the imports that lead into no cycle, or out of none, until only cycles are left. */
function cyclesIn(imports) {
  const left = imports.filter(
    ({ from, to }) => imports.some((next) => next.from === to) && imports.some((last) => last.to === from),
  )
  return left.length < imports.length ? cyclesIn(left) : left.map(({ file, to }) => `${file} imports ${to}`)
}

test.each(PACKAGES)('no folder of %s imports one that imports it', (name) => {
  const imports = importsOf(name)
  expect(imports).not.toEqual([])
  expect(cyclesIn(imports)).toEqual([])
})

test('a cycle through three folders is found', () => {
  const imports = ['ab', 'bc', 'ca', 'cd', 'ea'].map(([from, to]) => ({ file: from, from, to }))
  expect(cyclesIn(imports)).toEqual(['a imports b', 'b imports c', 'c imports a'])
})

test("the architecture page lists each of core's folders after those that it imports", () => {
  const page = readFileSync(join(root, 'docs/reference/architecture.md'), 'utf8')
  const [, table] = /## Core's folders(.*?)\n## /s.exec(page)
  const order = [...table.matchAll(/^\| `([\w-]+)\/`/gm)].map((match) => match[1])
  const folders = readdirSync(join(root, 'packages/core/src')).filter((name) => !name.endsWith('.ts'))
  expect(folders.sort()).toEqual(order.toSorted())
  const inFolders = importsOf('core').filter(({ file }) => file.includes(sep))
  expect(inFolders.filter(({ from, to }) => !order.slice(0, order.indexOf(from)).includes(to))).toEqual([])
})

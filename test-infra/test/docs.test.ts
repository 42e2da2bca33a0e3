import { spawnSync } from 'node:child_process'
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'

const root = fileURLToPath(new URL('../..', import.meta.url))
const within = (folder) => readdirSync(join(root, folder)).map((name) => join(folder, name))
const projects = [...within('packages'), ...within('examples'), 'test-infra/bench', 'test-infra', '.']
const pages = [
  ...within('docs/guides'),
  ...within('docs/reference'),
  'CHANGELOG.md',
  'SECURITY.md',
  'CONTRIBUTING.md',
  ...projects.map((folder) => join(folder, 'README.md')),
]
  .filter((path) => path.endsWith('.md') && existsSync(join(root, path)))
  .map((path) => ({ path, text: readFileSync(join(root, path), 'utf8') }))

/** The source files that have examples in their JSDoc, with the comments' margins taken off. */
const sources = within('packages')
  .flatMap((folder) =>
    readdirSync(join(root, folder, 'src'), { recursive: true }).map((name) => join(folder, 'src', name)),
  )
  .filter((path) => path.endsWith('.ts'))
  .map((path) => ({ path, text: readFileSync(join(root, path), 'utf8').replace(/^ *\* ?/gm, '') }))
  .filter(({ text }) => text.includes('@example'))

/** What an example may take as given. */
const GIVEN = "declare const db: import('@ezado/core').ProcedureFactory"

/** Gives a folder every package that any project here depends on. */
function linkPackages(folder) {
  for (const modules of projects
    .map((project) => join(project, 'node_modules'))
    .filter((path) => existsSync(join(root, path)))) {
    for (const path of within(modules).flatMap((entry) => (entry.includes('@') ? within(entry) : entry))) {
      const link = join(folder, 'node_modules', path.slice(modules.length))
      if (existsSync(link) || /[\\/]\./.test(path)) continue
      mkdirSync(dirname(link), { recursive: true })
      symlinkSync(join(root, path), link, 'junction')
    }
  }
}

test('every TypeScript example in the docs and in JSDoc compiles in strict mode', () => {
  const folder = mkdtempSync(join(tmpdir(), 'ezado-docs-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  linkPackages(folder)
  const examples = [...pages, ...sources].flatMap(({ path, text }) =>
    [...text.matchAll(/^ *```(?:ts|typescript)\r?\n(.*?)^ *```/gms)].map(({ 1: code, index }) => {
      // Blank lines keep the compiler's line numbers those of the page.
      const above = text.slice(0, index).replace(/[^\n]/g, '')
      // An example that starts with a file's name can be imported by the others.
      const name = /^\/\/ (db\.ts)\b/.exec(code)?.[1] ?? `${path.replace(/\W/g, '_')}_${above.length}.ts`
      writeFileSync(join(folder, name), `${above}\n${code}\nexport {}\n`)
      return name
    }),
  )
  const paths = {
    '@ezado/core/*': [join(root, 'packages/core/src/*.ts')],
    '@ezado/rest/*': [join(root, 'packages/rest/src/*.ts')],
    '@ezado/*': [join(root, 'packages/*/src/index.ts')],
  }
  const compilerOptions = { noEmit: true, declaration: false, paths }
  writeFileSync(join(folder, 'given.d.ts'), GIVEN)
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }')
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ extends: join(root, 'tsconfig.base.json'), compilerOptions }),
  )
  const { stdout, status } = spawnSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc')], {
    cwd: folder,
    encoding: 'utf8',
  })
  expect(examples.length).toBeGreaterThan(20)
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 })
})

test('every link between the docs leads to a file and a heading', () => {
  const anchor = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-')
  const broken = pages.flatMap(({ path, text }) =>
    [...text.replace(/```.*?```|`[^`\n]*`/gs, '').matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?\)/g)].flatMap(
      ([link, file, heading]) => {
        const target = file ? join(root, dirname(path), file) : join(root, path)
        const headings = () => [...readFileSync(target, 'utf8').matchAll(/^#+ (.*)/gm)].map((match) => anchor(match[1]))
        return existsSync(target) && (!heading || headings().includes(heading)) ? [] : `${path}: ${link}`
      },
    ),
  )
  expect(broken).toEqual([])
})

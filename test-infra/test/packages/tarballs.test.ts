import { readFileSync } from 'node:fs'
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core'
import { publint } from 'publint'
import { beforeAll, describe, expect, test } from 'vitest'
import { PACKAGES } from '../../../.ci/packages.mjs'
import { manifestOf, names, pack, packed, run, runtime } from './tarballs.js'

beforeAll(pack)

/** What a package manager installs along with a package. */
function neededBy(name) {
  const { dependencies, peerDependencies, peerDependenciesMeta } = manifestOf(`packages/${name}`)
  const peers = Object.entries(peerDependencies ?? {}).filter(([peer]) => !peerDependenciesMeta?.[peer]?.optional)
  return [...Object.entries(dependencies ?? {}), ...peers]
}

describe.each(names)('the packed @ezado/%s', (name) => {
  test('has its README, licence and code, and no tests', async () => {
    const files = (await run('tar', ['-tzf', packed(name)])).stdout.split(/\r?\n/)
    expect(files).toEqual(
      expect.arrayContaining(['README.md', 'LICENSE', 'dist/index.js'].map((file) => `package/${file}`)),
    )
    expect(files.filter((file) => file.startsWith('package/test/'))).toEqual([])
    expect(manifestOf(`packages/${name}`).engines).toEqual(manifestOf('.').engines)
  })

  test('needs each sibling that it imports at its own version, as an optional peer', () => {
    const { version, dependencies, optionalDependencies, peerDependencies, peerDependenciesMeta } = manifestOf(
      `packages/${name}`,
    )
    const ours = (names) => Object.keys(names ?? {}).filter((other) => other.startsWith('@ezado/'))
    expect(ours({ ...dependencies, ...optionalDependencies })).toEqual([])
    const siblings = ours(peerDependenciesMeta)
    expect(siblings.includes('@ezado/core')).toBe(name !== 'core')
    expect(ours(peerDependencies).map((peer) => [peer, peerDependencies[peer], peerDependenciesMeta[peer]])).toEqual(
      siblings.map((peer) => [peer, version, { optional: true }]),
    )
  })

  test('passes publint', async () => {
    const { buffer: tarball } = new Uint8Array(readFileSync(packed(name)))
    expect((await publint({ pack: { tarball }, level: 'warning', strict: true })).messages).toEqual([])
  })

  test('passes arethetypeswrong', async () => {
    // These two are ES modules, which every supported Node can `require`.
    const excused = ['cli', 'conformance'].includes(name) ? ['CJSResolvesToESM'] : []
    const { types, problems } = await checkPackage(
      createPackageFromTarballData(new Uint8Array(readFileSync(packed(name)))),
    )
    expect(types).toEqual({ kind: 'included' })
    expect(problems.filter(({ kind }) => !excused.includes(kind))).toEqual([])
  })
})

test('rest has the licences of the packages that are built into it', async () => {
  const { stdout } = await run('tar', ['-xzOf', packed('rest'), 'package/dist/THIRD-PARTY-NOTICES.txt'])
  const builtIn = stdout.match(/^\S+(?= \d+\.\d+\.\d+$)/gm)
  expect(builtIn).toEqual(['content-disposition', 'jose', 'rapidoc'])
  expect(stdout.match(/Permission is hereby granted/g)).toHaveLength(builtIn.length)
  // An install from git builds with the root's.
  for (const name of builtIn) {
    expect(manifestOf('.').devDependencies[name]).toBe(manifestOf('packages/rest').devDependencies[name])
  }
})

test('the root lists every package and all that they need, since npm follows neither in an install from git', () => {
  const needed = runtime.flatMap((name) => [[`@ezado/${name}`, `file:packages/${name}`], ...neededBy(name)])
  const { dependencies, optionalDependencies } = manifestOf('.')
  expect(optionalDependencies).toEqual(manifestOf('packages/mssql').optionalDependencies)
  expect(needed.filter(([name, range]) => dependencies[name] !== range)).toEqual([])
  expect(Object.keys(dependencies).sort()).toEqual([...new Set(needed.map(([name]) => name))].sort())
})

test('the build knows every package', () => {
  expect(PACKAGES.toSorted()).toEqual(names)
})

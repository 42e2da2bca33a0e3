// Prepares a release: turns the changesets into an entry of CHANGELOG.md, and gives every package the new version.
import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { folderOf, manifestOf, PACKAGES, ROOT } from './packages.mjs'

const read = (path) => readFileSync(join(ROOT, path), 'utf8')
const rewrite = (path, change) => writeFileSync(join(ROOT, path), change(read(path)))

/** Sets the range that each package needs of its siblings. */
function requireSiblings(range) {
  for (const name of PACKAGES) {
    const manifest = manifestOf(name)
    for (const peer of Object.keys(manifest.peerDependencies ?? {})) {
      if (peer.startsWith('@ezado/')) manifest.peerDependencies[peer] = range
    }
    writeFileSync(join(folderOf(name), 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`)
  }
}

const notes = readdirSync(join(ROOT, '.changeset'))
  .filter((file) => file.endsWith('.md'))
  .map((file) =>
    read(`.changeset/${file}`)
      .replace(/^---.*?^---/ms, '')
      .trim(),
  )
  .map((note) => `- ${note.replaceAll('\n', '\n  ')}`)
if (notes.length === 0) throw new Error('There is no changeset, so there is nothing to release')

const previous = manifestOf('core').version
// changesets would make a major release of any package whose peer leaves its range.
requireSiblings('*')
try {
  execFileSync(process.execPath, ['node_modules/@changesets/cli/bin.js', 'version'], { cwd: ROOT, stdio: 'inherit' })
} finally {
  // The packages share internals, which any release may change.
  requireSiblings(manifestOf('core').version)
}

const { version } = manifestOf('core')
rewrite('CHANGELOG.md', (text) => text.replace(/^## /m, () => `## ${version}\n\n${notes.join('\n')}\n\n## `))
rewrite('package.json', (text) => text.replace(`"version": "${previous}"`, `"version": "${version}"`))
rewrite('README.md', (text) => text.replaceAll(`-${previous}.tgz`, `-${version}.tgz`))
console.log(
  `Version ${version}. Shorten its entry in CHANGELOG.md, and move upgrade steps to docs/guides/upgrading.md.`,
)

// Bundles the library in the current folder. Its code is CommonJS, which every host and test runner can load, and each
// entry point has an ES module that passes it on. So `import` and `require` share one copy of each class.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join, resolve } from 'node:path'
import { build } from 'rolldown'

const manifest = JSON.parse(readFileSync('package.json', 'utf8'))
const installed = Object.keys({
  ...manifest.dependencies,
  ...manifest.optionalDependencies,
  ...manifest.peerDependencies,
})
const entries = Object.keys(manifest.exports)
  .filter((path) => path !== './package.json')
  .map((path) => (path === '.' ? 'index' : path.slice(2)))

/** Modules from other packages, whose licences go with them. */
const builtIn = []

/** The docs page's script becomes a string, since a program's bundle has no file to read it from. */
const viewer = {
  name: 'viewer',
  load(id) {
    if (!/[\\/]openapi[\\/]viewer\.ts$/.test(id)) return undefined
    const script = createRequire(id).resolve('rapidoc')
    builtIn.push(script)
    return `export const VIEWER = ${JSON.stringify(readFileSync(script, 'utf8'))}`
  },
}

const { output } = await build({
  input: Object.fromEntries(entries.map((entry) => [entry, `src/${entry}.ts`])),
  platform: 'node',
  external: (id) => installed.some((name) => id === name || id.startsWith(`${name}/`)),
  plugins: [viewer],
  onLog: (level, log, report) => report(level === 'warn' && log.code !== 'PLUGIN_TIMINGS' ? 'error' : level, log),
  output: { dir: 'dist/cjs', format: 'cjs', strict: true, esModule: true, exports: 'named', dynamicImportInCjs: false },
})
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n')

for (const { name, exports } of output.filter(({ isEntry }) => isEntry)) {
  // Node scans each CommonJS file that an ES module imports for its exports, which costs more than loading the file.
  writeFileSync(`dist/cjs/${name}-exports.js`, `exports.all = require('./${name}.js')\n`)
  writeFileSync(
    `dist/${name}.js`,
    `import { all } from './cjs/${name}-exports.js'\nexport const { ${exports.join(', ')} } = all\n`,
  )
  writeFileSync(`dist/${name}.d.ts`, `export * from './cjs/${name}.js'\n`)
}

builtIn.push(...output.flatMap(({ moduleIds }) => moduleIds).filter((id) => !id.startsWith(resolve('src'))))
const folders = new Set(builtIn.flatMap((id) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id) ?? []))
if (folders.size > 0) writeFileSync('dist/THIRD-PARTY-NOTICES.txt', [...folders].sort().map(noticeOf).join('\n\n'))

function noticeOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file))
  return `${name} ${version}\n\n${readFileSync(join(folder, licence), 'utf8')}`
}

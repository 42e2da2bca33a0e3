import { mkdirSync, realpathSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { folderWith } from './command.js'

export const inCheckout = (path) => realpathSync(fileURLToPath(new URL(`../../../../${path}`, import.meta.url)))

/** A user's project, with these files and with the built packages installed. */
export function projectWith(files = {}) {
  const cwd = folderWith(files)
  const links = {
    ...Object.fromEntries(['core', 'rest', 'cli'].map((name) => [`@ezado/${name}`, `packages/${name}`])),
    '@types': 'node_modules/@types',
  }
  for (const [name, target] of Object.entries(links)) {
    const link = join(cwd, 'node_modules', name)
    mkdirSync(dirname(link), { recursive: true })
    symlinkSync(inCheckout(target), link, 'junction')
  }
  return cwd
}

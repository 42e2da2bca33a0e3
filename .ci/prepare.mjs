// npm runs this in its clone when it installs the repository from git. Under pnpm, the scripts build what they need.
import { cpSync, lstatSync } from 'node:fs'
import { buildPackage, PACKAGES } from './packages.mjs'

// pnpm links the packages, and npm copies them.
if (!lstatSync('node_modules/@ezado/core').isSymbolicLink()) {
  for (const name of PACKAGES.filter((name) => name !== 'conformance')) {
    buildPackage(name)
    cpSync(`packages/${name}/dist`, `node_modules/@ezado/${name}/dist`, { recursive: true })
  }
}

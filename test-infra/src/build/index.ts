import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

const BUILD = fileURLToPath(new URL('../../../.ci/build.mjs', import.meta.url))

/** vitest runs this before the tests of the project `built`. */
export function setup(): void {
  execFileSync(process.execPath, [BUILD], { stdio: 'inherit' })
}

/** Whatever runs the built packages calls this first, so that no test can pass on an old build. */
export function requireFreshBuild(): void {
  if (process.env.EZADO_TEST_BUILT) return
  throw new Error('This test runs the built packages. Add its file to BUILT in vitest.config.ts')
}

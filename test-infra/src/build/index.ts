import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const BUILD = fileURLToPath(new URL('../../../.ci/build.mjs', import.meta.url))

/** The part of vitest's `TestProject` that is read here. */
interface Project {
  readonly vitest: { readonly state: { getPaths(): string[] } }
  getProvidedContext(): { readonly built: readonly string[] }
}

/** vitest runs this once. If a file of the run is listed in BUILT, it brings the build up to date. */
export function setup(project: Project): (() => void) | undefined {
  delete process.env.EZADO_TEST_BUILT
  const { built } = project.getProvidedContext()
  if (!project.vitest.state.getPaths().some((path) => built.some((start) => path.includes(start)))) return undefined
  execFileSync(process.execPath, [BUILD], { stdio: 'inherit' })
  const scratch = mkdtempSync(join(tmpdir(), 'ezado-built-'))
  process.env.EZADO_TEST_BUILT = scratch
  return () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 })
}

/**
 * Whatever runs the built packages calls this first, so that no test can pass on an old build. It gives a folder
 * outside the checkout, which is removed when the run ends.
 */
export function requireFreshBuild(): string {
  if (process.env.EZADO_TEST_BUILT) return process.env.EZADO_TEST_BUILT
  throw new Error('This test runs the built packages. Add its file to BUILT in vitest.config.ts')
}

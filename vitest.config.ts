import { availableParallelism } from 'node:os'
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'
import { BaseSequencer } from 'vitest/node'
import { SkipReporter } from './test-infra/src/skips/index.js'

const packages: string = fileURLToPath(new URL('./packages', import.meta.url)).replaceAll('\\', '/')

/** Files whose paths start like these run the built command or the packed packages, so the build is brought up to date first. */
const BUILT = [
  'test-infra/test/packages/',
  'packages/cli/test/',
  'examples/existing-database/test/',
  'examples/people-and-orders/test/app.',
  'examples/people-and-orders/test/generated-client.',
  'examples/people-and-orders/test/types.',
]
/** These run on the source, but take seconds each. `npm run test:quick` leaves them out. */
const SLOW = [
  'packages/*/test/{memory,peer-memory,tedious-20,grammar,failover,faults,poolers,stalls}.test.ts',
  'packages/*/test/{encrypted-programs,fuzz,hostile-input,on-connect,peer-bulk,peer-kerberos,peer-routes,round-trips,standby}.test.ts',
  'packages/{postgres/test/{conformance,sessions},mcp/test/postgres}.test.ts',
  'packages/{core/test/shapes,rest/test/{hosts,openapi},mssql/test/peer-logins}.test.ts',
  'examples/custom-dialect/test/*.test.ts',
  'examples/people-and-orders/test/{docs-page,programs}.test.ts',
  'test-infra/test/{docs,huge-exponents,postgres,skips}.test.ts',
]

/** These take longest, and start first. The others follow in vitest's order, so that a run ends with small files. */
const LONGEST = [
  'test-infra/test/packages/hosts.',
  'packages/postgres/test/conformance.',
  'packages/rest/test/fuzz.',
  'examples/people-and-orders/test/programs.',
  'test-infra/test/',
  'examples/',
  'packages/cli/',
  'memory.',
  'hostile-input.',
  'core/test/shapes.',
  'packages/postgres/',
]

class LongestFirst extends BaseSequencer {
  override async sort(files) {
    const sorted = await super.sort(files)
    const longest = LONGEST.flatMap((part) => sorted.filter(({ moduleId }) => moduleId.includes(part)))
    return [...new Set([...longest, ...sorted])]
  }
}

export default defineConfig(({ mode }) => ({
  resolve: {
    // Tests import the source, so they need no build first.
    alias: [
      {
        find: /^@ezado\/(core|mssql|postgres|oracle|rest|mcp|opentelemetry|cli|conformance)$/,
        replacement: `${packages}/$1/src/index.ts`,
      },
      { find: /^@ezado\/(core|rest)\/(\w+)$/, replacement: `${packages}/$1/src/$2.ts` },
    ],
  },
  test: {
    include: ['{packages,examples}/*/test/**/*.test.ts', 'test-infra/test/**/*.test.ts'],
    exclude: ['**/node_modules/**', ...(mode === 'quick' ? [...BUILT.map((start) => `${start}*`), ...SLOW] : [])],
    globalSetup: ['test-infra/src/build/index.ts', 'test-infra/src/postgres/global-setup.ts'],
    provide: { built: BUILT },
    // Files share processes, since loading the source and the drivers takes longer than most of their tests.
    isolate: false,
    sequence: { sequencer: LongestFirst },
    // Most code here runs too briefly to repay the time that V8 spends on inlining.
    execArgv: ['--no-turbo-inlining'],
    // Node loads the build itself, as it does for a user.
    server: { deps: { external: [/\/packages\/\w+\/dist\//] } },
    reporters: [new SkipReporter(), 'default'],
    // Many tests wait for a server or a clock, so one worker for each core would leave cores idle.
    maxWorkers: availableParallelism() + 2,
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
}))

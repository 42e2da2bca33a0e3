import { availableParallelism } from 'node:os'
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'
import { SkipReporter } from './test-infra/src/skips/index.js'

const packages: string = fileURLToPath(new URL('./packages', import.meta.url)).replaceAll('\\', '/')

const ALL = ['{packages,examples}/*/test/**/*.test.ts', 'test-infra/test/**/*.test.ts']
/** These run the built command or the packed packages, so the build is brought up to date before them. */
const BUILT = [
  'packages/cli/test/*.test.ts',
  'examples/existing-database/test/*.test.ts',
  'examples/people-and-orders/test/{app,generated-client,types}.test.ts',
  'test-infra/test/packages/*.test.ts',
]
/** These run on the source, but take seconds each. `npm run test:quick` leaves them out. */
const SLOW = [
  'packages/*/test/{memory,peer-memory,tedious-20,grammar,failover,faults,poolers,stalls}.test.ts',
  'packages/*/test/{encrypted-programs,fuzz,hostile-input,on-connect,peer-bulk,peer-kerberos,peer-routes,round-trips,standby}.test.ts',
  'packages/{postgres/test/conformance,mcp/test/postgres}.test.ts',
  'examples/custom-dialect/test/*.test.ts',
  'examples/people-and-orders/test/{docs-page,programs}.test.ts',
  'test-infra/test/{docs,huge-exponents,postgres,skips}.test.ts',
]

export default defineConfig({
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
    globalSetup: ['test-infra/src/postgres/global-setup.ts'],
    projects: [
      // The first two share processes between files, since loading the source and the drivers takes longer than most of their tests.
      {
        extends: true,
        test: { name: 'quick', isolate: false, include: ALL, exclude: [...BUILT, ...SLOW, '**/node_modules/**'] },
      },
      { extends: true, test: { name: 'slow', isolate: false, include: SLOW } },
      {
        extends: true,
        test: {
          name: 'built',
          include: BUILT,
          globalSetup: ['test-infra/src/build/index.ts'],
          env: { EZADO_TEST_BUILT: '1' },
        },
      },
    ],
    reporters: [new SkipReporter(), 'default'],
    // Many tests wait for a server or a clock, so one worker for each core would leave cores idle.
    maxWorkers: availableParallelism() + 1,
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
})

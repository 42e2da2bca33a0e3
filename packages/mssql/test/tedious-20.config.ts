// The peer tests, with tedious 20 in place of 19. tedious-20.test.ts runs them under Node 22.

import { createRequire } from 'node:module'
import { mergeConfig } from 'vitest/config'
import base from '../../../vitest.config.js'

const config = mergeConfig(base({ mode: 'test', command: 'serve' }), {
  resolve: { alias: [{ find: /^tedious$/, replacement: createRequire(import.meta.url).resolve('tedious-20') }] },
  test: { setupFiles: ['packages/mssql/test/tedious-20.setup.ts'] },
})
Object.assign(config.test, { include: ['packages/mssql/test/peer-*.test.ts'], globalSetup: [] })

export default config

import { expect, test } from 'vitest'
import { checkConfig } from '../src/connections/config.js'
import { makeDialects } from '../src/connections/load-connections.js'
import { configuredConnections, planSchemas } from '../src/connections/plan.js'

// Nothing in this file connects.

const connection = 'Server=db.invalid;Database=hr;User ID=app;Password=secret'

function dialectsOf(schemas) {
  const config = checkConfig({ schemas }, 'ezado.config.ts')
  return makeDialects(planSchemas(configuredConnections(config), config), [import.meta.dirname])
}

test("schemas share a dialect only if they share Always Encrypted's keys", async () => {
  const [first, second] = [1, 2].map((byte) => ({ keyStores: { HSM: () => Buffer.alloc(32, byte) } }))
  const { schemas } = await dialectsOf({
    a: { connection, alwaysEncrypted: first },
    b: { connection, alwaysEncrypted: first },
    c: { connection, alwaysEncrypted: second },
  })
  expect([schemas.a.name, schemas.a === schemas.b, schemas.a === schemas.c]).toEqual(['mssql', true, false])
})

test('SQL Server checks the keys, and another engine refuses them', async () => {
  const { diagnostics } = await dialectsOf({
    a: { connection, alwaysEncrypted: { masterKeys: { path: 'no key' } } },
    b: { connection: 'postgres://app@db.invalid/hr', alwaysEncrypted: {} },
  })
  expect(diagnostics).toMatchObject([
    { message: expect.stringContaining('RSA private key') },
    { message: 'The alwaysEncrypted option is for mssql only' },
  ])
})

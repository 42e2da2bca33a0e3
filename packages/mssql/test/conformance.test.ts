import { readFile } from 'node:fs/promises'
import { describeDialect } from '@ezado/conformance'
import { mssql } from '@ezado/mssql'
import { createMssqlDatabase, whyNotRun } from '@ezado/test-infra/mssql'
import { test } from 'vitest'

const LACKS = {
  arrays: 'T-SQL has no arrays; a list is a table type',
  enums: 'T-SQL has no enum types',
  localSettings: 'no setting ends with a transaction',
  json: 'JSON is text before SQL Server 2025',
  overloads: 'a name belongs to one routine',
  readOnlyTransactions: 'SQL Server has no read-only transactions',
  records: 'T-SQL has no record types outside a table type',
  scalarSets: 'a set is always a table',
  viewEffects: 'a view or a function cannot change the session',
}

const NO_CANCEL = 'Babelfish gap: it reads an attention only between requests, so nothing stops a running statement'
const NO_BRACKET = 'Babelfish gap: it cannot create a routine with a ] in its name'
const BABELFISH_GAPS = {
  'temporary state reaches no other caller': 'Babelfish gap: it has no global cursors for a procedure to leave open',
  'a list of records may be empty, omitted or long':
    'Babelfish gap: it reads the null flags of table cells from uninitialised memory, so a few cells in a thousand turn NULL',
  'a timeout stops the work on the server': NO_CANCEL,
  "an abort stops the work on the server, and rejects with the signal's reason": NO_CANCEL,
  'a timeout stops SQL text too': NO_CANCEL,
  "the config's timeoutMs is the default": NO_CANCEL,
  'quotes, spaces and semicolons in a name stay a name': NO_BRACKET,
  'address1, CustomerID, größe and __proto__ are ordinary names': NO_BRACKET,
}

const OWN_TENANT = "CAST(SESSION_CONTEXT(N'tenant_id') AS nvarchar(100))"
const TENANT_POLICY = `GO
  CREATE FUNCTION conformance_hidden.IS_OWN (@TENANT nvarchar(100)) RETURNS TABLE WITH SCHEMABINDING AS
    RETURN SELECT 1 AS allowed WHERE @TENANT = ${OWN_TENANT}
  GO
  CREATE SECURITY POLICY conformance_hidden.TENANTS
    ADD FILTER PREDICATE conformance_hidden.IS_OWN(tenant) ON conformance.notes`

/** Babelfish has no security policies, no global cursors, and no name with a ] in it. */
function forBabelfish(fixtures) {
  return fixtures
    .replace('--]]]', '--]')
    .replace(/CREATE PROCEDURE \w+\.(OPEN_CURSOR|LEAVE_TEMPORARY)\b.*?\nGO\n/gs, '')
    .replace('/*policy*/', `WHERE tenant = ${OWN_TENANT}`)
}

async function start() {
  const database = await createMssqlDatabase()
  try {
    const fixtures = await readFile(new URL('./conformance.sql', import.meta.url), 'utf8')
    await database.run(database.isBabelfish ? forBabelfish(fixtures) : `${fixtures}${TENANT_POLICY}`)
    const login = await (database.createWindowsLogin('caller') ?? database.createLogin('caller'))
    await database.run(`
      GRANT EXECUTE ON SCHEMA::conformance TO caller
      GRANT SELECT, INSERT, UPDATE, DELETE ON conformance.items TO caller
      GRANT SELECT ON conformance.item_names TO caller
      GRANT SELECT ON dbo.EZ_ADO_VALIDATORS TO caller
      ${
        database.isBabelfish
          ? `GRANT SELECT ON conformance.numbers TO caller GRANT SELECT ON conformance.ENTRIES TO caller
             GRANT SELECT ON conformance.notes TO caller GRANT SELECT ON conformance.IDS TO caller
             GRANT EXECUTE, SELECT, INSERT ON SCHEMA::conformance_hidden TO caller`
          : `GRANT VIEW DEFINITION ON SCHEMA::conformance TO caller
             GRANT SELECT ON conformance.ECHO_CHUNKS TO caller`
      }`)
    return {
      schema: 'conformance',
      dialect: (options) => mssql(login.url, options),
      // An integrated login has no password to hide.
      password: login.password || 'there-is-none',
      beginStatement: 'begin transaction',
      addRoutine: () => database.run('CREATE FUNCTION conformance.ADDED_LATER () RETURNS int AS BEGIN RETURN 7 END'),
      dropRoutine: () => database.run('DROP FUNCTION conformance.ADDED_LATER'),
      lacks: LACKS,
      skips: database.isBabelfish ? BABELFISH_GAPS : {},
      stop: () => database.drop(),
    }
  } catch (error) {
    await database.drop()
    throw error
  }
}

const reason = whyNotRun()
if (reason) test('SQL Server conformance', (context) => context.skip(reason))
else describeDialect('SQL Server', start)

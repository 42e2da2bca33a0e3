// Makes a LocalDB instance, runs the tests that need a server against it, and deletes it. LocalDB is Microsoft's own engine.

import { spawnSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { runServerTests } from './server-tests.js'

const instance = `ezado_${randomBytes(4).toString('hex')}`
const sqlLocalDb = (...args: string[]): boolean => spawnSync('sqllocaldb', args, { stdio: 'inherit' }).status === 0

if (process.platform !== 'win32' || !sqlLocalDb('create', instance)) {
  console.error('This needs Windows, with SQL Server Express LocalDB 2016 or later, and sqllocaldb on the PATH')
  process.exit(1)
}
// Ctrl+C ends the tests, and this script stays to delete the instance.
process.on('SIGINT', () => {})
try {
  // The instance is not started here, so that the dialect has to start it. A first start can be slow.
  const query = new URLSearchParams({
    dataSource: `(localdb)\\${instance}`,
    integratedSecurity: 'true',
    timeout: '120',
  })
  process.exitCode = await runServerTests(`mssql://localhost/master?${query}`)
} finally {
  sqlLocalDb('stop', instance, '-k')
  sqlLocalDb('delete', instance)
}

// Records what Microsoft's System.Data.SqlClient sends to the scripted peer, for `sqlclient.test.ts`.
// Run it with `pnpm --filter @ezado/mssql record:sqlclient`. It needs PowerShell 7.5 or later, as `pwsh` on the PATH.

import { execFile } from 'node:child_process'
import { writeFile } from 'node:fs/promises'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { startTdsPeer } from '@ezado/test-infra/tds-peer'
import { CALLS, COLUMNS, ISOLATION_LEVELS, packed, recorded, reply } from './cases.js'

const beside = (name) => fileURLToPath(new URL(name, import.meta.url))
const peer = await startTdsPeer(reply)
try {
  const env = { ...process.env, POWERSHELL_TELEMETRY_OPTOUT: '1', POWERSHELL_UPDATECHECK: 'Off' }
  const run = promisify(execFile)('pwsh', ['-NoProfile', '-NonInteractive', '-File', beside('record.ps1')], { env })
  run.child.stdin?.end(JSON.stringify({ port: peer.port, calls: CALLS, columns: COLUMNS, levels: ISOLATION_LEVELS }))
  const client = (await run).stdout.trim()
  const attentions = peer.sessions.reduce((sum, session) => sum + session.attentions, 0)
  const lines = [{ client, attentions }, ...peer.requests.map(recorded)]
  await writeFile(beside('recording.jsonl'), lines.map((line) => `${packed(JSON.stringify(line))}\n`).join(''))
  console.log(`Recorded ${peer.requests.length} requests of ${client}`)
} finally {
  await peer.close()
}

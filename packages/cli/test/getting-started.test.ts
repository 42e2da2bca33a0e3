import { execFile, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { startPostgres } from '@ezado/test-infra/postgres'
import { skipOnWindows } from '@ezado/test-infra/skips'
import { expect, onTestFinished, test } from 'vitest'
import { eventually } from './support/command.js'
import { compile } from './support/compiler.js'
import { inCheckout, projectWith } from './support/project.js'

const page = readFileSync(inCheckout('docs/guides/getting-started.md'), 'utf8').replaceAll('\r', '')
/** Node gives a child a socket as its input. Bash takes that for a remote login, and would run the developer's .bashrc. */
const BASH_OPTIONS = ['--norc', '-c']

/** A reader's shell, in a project that has the packages. Only the database and the port are not the page's. */
function readerShell(cwd, databaseUrl) {
  const commands = { ezado: 'packages/cli/bin/ezado.js', tsx: 'node_modules/tsx/dist/cli.mjs' }
  mkdirSync(join(cwd, 'node_modules/.bin'))
  for (const [name, script] of Object.entries(commands)) {
    writeFileSync(join(cwd, 'node_modules/.bin', name), `#!/bin/sh\nexec node '${inCheckout(script)}' "$@"\n`, {
      mode: 0o755,
    })
  }
  const env = {
    PATH: [join(cwd, 'node_modules/.bin'), dirname(process.execPath), process.env.PATH].join(':'),
    PORT: '0',
  }
  const bash = async (command) => (await promisify(execFile)('bash', [...BASH_OPTIONS, command], { cwd, env })).stdout
  let address: string | undefined
  return async (line) => {
    if (line.startsWith('npm install')) return ''
    const command = line
      .replace(/^npx /, '')
      .replace('postgres://user:password@localhost/shop', databaseUrl)
      .replace('http://127.0.0.1:3000', () => address ?? expect.unreachable('No server has been started'))
    const variable = /^(?:export )?(\w+)=/.exec(command)?.[1]
    if (variable) env[variable] = await bash(`${command}; printf %s "$${variable}"`)
    else if (!command.endsWith('&')) return bash(command)
    else {
      const server = spawn('bash', [...BASH_OPTIONS, `exec ${command.slice(0, -1)} 2>&1`], { cwd, env })
      const closed = once(server, 'close')
      onTestFinished(() => server.kill() && closed)
      let output = ''
      server.stdout.on('data', (text) => (output += text))
      await eventually(() => /Listening on \S+\n/.test(output) || server.exitCode !== null)
      address = /Listening on (\S+)/.exec(output)?.[1] ?? expect.unreachable(output)
    }
    return ''
  }
}

test('the commands of the getting-started page print what the page shows', async (context) => {
  skipOnWindows(context, 'bash')
  if (spawnSync('bash', [...BASH_OPTIONS, 'command -v curl']).status !== 0)
    context.skip('Needs curl: and bash, to run the page as it is printed')
  const server = await startPostgres()
  onTestFinished(() => server.stop())
  const cwd = projectWith()
  const run = readerShell(cwd, server.url)
  const [shown, printed] = [[], []]
  let output = ''
  for (const [, language, text] of page.matchAll(/^```(\w+)\n(.*?)^```/gms)) {
    if (language === 'sql') await server.run(text)
    else if (language === 'text') [shown[shown.length], printed[printed.length], output] = [text, output, '']
    else if (language === 'sh') for (const line of text.trim().split('\n')) output += await run(line)
    else writeFileSync(join(cwd, /^\/\/ (\S+)/.exec(text)[1]), text)
  }
  expect(shown).toHaveLength(4)
  expect(printed).toEqual(shown)
  const files = ['main.mts', 'db.ts', 'ezado.config.ts'].map((name) => [name, readFileSync(join(cwd, name))])
  expect(await compile(Object.fromEntries(files))).toBe('')
}, 180_000)

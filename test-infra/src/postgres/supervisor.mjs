// Owns a scratch folder and the one program that runs in it. It is a process of its own so that both go away however
// its parent ends: the IPC channel closes even on SIGKILL. Plain JavaScript, because it starts without a loader.
import { spawn, spawnSync } from 'node:child_process'
import { rmSync } from 'node:fs'

const [folder, stopSignal] = process.argv.slice(2)
const KILL_AFTER_MS = 10_000

/** @type {import('node:child_process').ChildProcess | undefined} */
let child
/** @type {Record<string, string[]>} Commands that stand in for signals, which Windows lacks. */
let signalCommands = {}
let ending = false

/** @param {{ command: string, args: string[], options: import('node:child_process').SpawnOptions, signals: typeof signalCommands }} program */
function run({ command, args, options, signals }) {
  signalCommands = signals
  let output = ''
  /** @param {Buffer | Error} text */
  const keep = (text) => {
    output = `${output}${text}`.slice(-4000)
  }
  child = spawn(command, args, { ...options, cwd: folder, windowsHide: true, stdio: ['ignore', 'pipe', 'pipe'] })
  child.stdout?.on('data', keep)
  child.stderr?.on('data', keep)
  child.on('error', keep)
  child.on('close', (code) => {
    child = undefined
    if (ending) end()
    else process.send?.({ code, output }, () => {})
  })
}

/** @param {string} name */
function signal(name) {
  const [command, ...args] = signalCommands[name] ?? []
  if (command && child) spawnSync(command, args, { cwd: folder, windowsHide: true, stdio: 'ignore' })
  else child?.kill(/** @type {NodeJS.Signals} */ (name))
}

function end() {
  ending = true
  if (child) {
    signal(stopSignal)
    setTimeout(() => child?.kill('SIGKILL'), KILL_AFTER_MS)
    return
  }
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 })
  process.exit(0)
}

process.on('message', (message) => {
  if (message.end) end()
  else if (message.signal) signal(message.signal)
  else if (!ending) run(message)
})
for (const event of ['disconnect', 'SIGINT', 'SIGTERM', 'SIGHUP']) process.on(event, end)
if (!process.connected) end()

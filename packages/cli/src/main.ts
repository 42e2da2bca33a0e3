import { runCommand } from './commands/program.js'

// A reader such as `head` may close the pipe early. That must neither crash a command nor end a server.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error
  })
}

await runCommand(process.argv.slice(2))

// A config file may have left a pool or a timer of its own open, so the command ends itself once its output is out.
await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))))
process.exit()

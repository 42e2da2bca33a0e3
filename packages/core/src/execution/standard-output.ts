import { Writable } from 'node:stream'

/**
 * Keeps standard output for a protocol, which one `console.log` would break. Until `release` is called, only `output`
 * writes there, and all that the process prints goes to standard error.
 */
export function reserveStandardOutput(): { output: Writable; release(): void } {
  const { stdout, stderr } = process
  const { write } = stdout
  const output = new Writable({ write: (chunk, encoding, done) => void write.call(stdout, chunk, encoding, done) })
  // A broken pipe reaches `output` through the callback above.
  const ignore = (): void => {}
  stdout.on('error', ignore)
  stdout.write = stderr.write.bind(stderr)
  return {
    output,
    release() {
      stdout.write = write
      stdout.off('error', ignore)
    },
  }
}

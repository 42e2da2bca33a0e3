import cluster, { type Worker } from 'node:cluster'
import { setTimeout as sleep } from 'node:timers/promises'
import { FAILED } from '../output/failure.js'
import type { Log } from './log.js'
import { onOrder, stopRequested } from './signals.js'

const RESTART_MS = 1000

/**
 * Keeps `amount` workers running, passes orders on to them, and gives the exit code. The first worker starts alone,
 * so that a wrong setting is reported once. `announce` gets what a worker sent to say that it is ready.
 */
export async function superviseWorkers<Ready>(
  amount: number,
  log: Log,
  announce: (ready: Ready) => void,
): Promise<number> {
  const running = new Set<Worker>()
  const ready = new Set<Worker>()
  let stopping = false
  const stop = (): void => {
    stopping = true
    for (const worker of running) {
      if (ready.has(worker)) worker.send('shutdown')
      else worker.process.kill()
    }
  }
  stopRequested().then(stop)
  onOrder('reload', () => {
    // A worker that is still starting reads the catalog anyway.
    for (const worker of ready) worker.send('reload')
  })

  /** Runs one place's worker and its replacements. Gives up if the first never becomes ready. */
  const keep = async (onReady: (message: Ready) => void): Promise<number> => {
    for (let served = false; !stopping; await sleep(RESTART_MS)) {
      const worker = cluster.fork()
      running.add(worker)
      // A message to a worker that has just died fails, and its exit says all that there is to say.
      worker.on('error', () => {})
      worker.once('message', (message: Ready) => {
        ready.add(worker)
        if (!served) onReady(message)
        served = true
      })
      const [code, killedBy] = await new Promise<[number | null, string | null]>((done) =>
        worker.once('exit', (...how) => done(how)),
      )
      running.delete(worker)
      const wasReady = ready.delete(worker)
      if (stopping) return wasReady ? (code ?? FAILED) : 0
      if (!served) {
        stop()
        return code || FAILED
      }
      log('error', `Worker ${worker.process.pid} ended with ${killedBy ?? `code ${code}`}. Starting another`)
    }
    return 0
  }

  const others: Promise<number>[] = []
  let waiting = amount
  const arrived = (message: Ready): void => {
    if (--waiting === 0) announce(message)
  }
  const first = await keep((message) => {
    arrived(message)
    while (others.length < amount - 1) others.push(keep(arrived))
  })
  return Math.max(first, ...(await Promise.all(others)))
}

// How a running server is told to stop or to reload.
//
// Windows has no SIGTERM, and there SIGHUP means that the console's window is closing. So there Ctrl-Break reloads. On every
// system, a parent process can send the messages `shutdown` and `reload` in place of signals. pm2 sends the first.

export type Order = 'shutdown' | 'reload'

const SIGNALS: Readonly<Record<Order, NodeJS.Signals>> =
  process.platform === 'win32' ? { shutdown: 'SIGHUP', reload: 'SIGBREAK' } : { shutdown: 'SIGTERM', reload: 'SIGHUP' }

/** A wrapper such as npx passes on a Ctrl-C that the terminal has already sent, so one this soon is the same one. */
const SAME_INTERRUPT_MS = 1000

export function onOrder(order: Order, listener: () => void): void {
  process.on(SIGNALS[order], listener).on('message', (message) => message === order && listener())
}

/** Resolves at the first order to shut down, or Ctrl-C. A later Ctrl-C ends the process at once. */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    const interrupt = (): void => {
      setTimeout(() => process.off('SIGINT', interrupt), SAME_INTERRUPT_MS).unref()
      resolve()
    }
    process.on('SIGINT', interrupt)
    onOrder('shutdown', () => resolve())
  })
}

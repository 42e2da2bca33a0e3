interface Skip {
  readonly name: string
  readonly reason: string | undefined
}

/** The part of vitest's `TestModule` that is read here. */
interface TestFile {
  readonly state: () => string
  readonly children: {
    allTests(state: 'skipped'): Iterable<{ readonly fullName: string; result(): object }>
  }
}

/** What no installed package can make up for. */
const OUT_OF_REACH = [
  'Needs a SQL Server:',
  'Needs an Oracle server:',
  'Needs Docker:',
  'Babelfish gap:',
  'Engine lacks:',
]

/** The skips that have no reason, or whose reason is a program that this machine has or could install. */
export function avoidableSkips(skips: readonly Skip[], unavailable: readonly string[]): Skip[] {
  const excuses = [...OUT_OF_REACH, ...unavailable.map((tool) => `Needs ${tool}:`)].map((text) => text.toLowerCase())
  return skips.filter(({ reason }) => !excuses.some((excuse) => reason?.toLowerCase().startsWith(excuse)))
}

/** A vitest reporter that prints why tests were skipped. With `EZADO_TEST_STRICT_SKIPS` an avoidable skip fails the run. */
export class SkipReporter {
  onTestRunEnd(files: readonly TestFile[]): void {
    const skips = files
      // A failed hook skips its tests, and is reported as the failure that it is.
      .filter((file) => file.state() !== 'failed')
      .flatMap((file) => [...file.children.allTests('skipped')])
      .map((test): Skip => ({ name: test.fullName, reason: (test.result() as { note?: string }).note }))
    const strict = process.env.EZADO_TEST_STRICT_SKIPS !== undefined
    const counts = new Map<string, number>()
    for (const { reason } of skips) if (reason) counts.set(reason, (counts.get(reason) ?? 0) + 1)
    for (const [reason, count] of counts) console.log(`Skipped ${count}: ${reason}`)
    const avoidable = strict ? avoidableSkips(skips, process.env.EZADO_TEST_UNAVAILABLE?.split(' ') ?? []) : []
    for (const { name, reason } of avoidable)
      console.error(`This could have run here: ${name} (${reason ?? 'no reason'})`)
    if (avoidable.length > 0) process.exitCode = 1
  }
}

/** Skips a test that needs something which Windows lacks, such as signals. */
export function skipOnWindows(context: { skip(condition: boolean, reason: string): void }, needs: string): void {
  context.skip(process.platform === 'win32', `Needs POSIX: ${needs}`)
}

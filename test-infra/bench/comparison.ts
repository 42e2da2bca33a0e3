import { DELAY_MS, type LinkName, openLink } from './links.js'
import { type Call, race } from './race.js'
import { figure, median, printTable, spread, verdict } from './report.js'

const WARM_UP_MS = 300

/** One row of a table, measured on loopback. */
export interface Scenario<Clients> {
  /** What the command line picks it by, such as `postgres/insert/4`. */
  readonly name: string
  readonly title: string
  readonly callers: number
  /** It is measured across the delayed link too. */
  readonly alsoDelayed?: boolean
  /** In place of the usual warm-up, for a scenario that is the first to use a server. */
  readonly warmUpMs?: number
  /** The least that EzAdo's speed divided by the first peer's should be. */
  readonly target?: number | undefined
  /** EzAdo's call, then one for each peer that takes part, in the order of `peers`. */
  contenders(clients: Clients): readonly Call[]
}

export interface Comparison<Clients extends AsyncDisposable> {
  readonly peers: readonly string[]
  readonly defaultPort: number
  /** For each contender of the first scenario, which opens the connections and has the code compiled. Default 1,000. */
  readonly firstWarmUpMs?: number
  connect(url: string): Promise<Clients>
}

export interface Choice<Clients> {
  readonly title: string
  readonly url: string
  readonly links: readonly LinkName[]
  readonly scenarios: readonly Scenario<Clients>[]
}

/** Prints one table for each link. */
export async function compare<Clients extends AsyncDisposable>(
  { peers, defaultPort, firstWarmUpMs = 1000, connect }: Comparison<Clients>,
  { title, url, links, scenarios }: Choice<Clients>,
): Promise<void> {
  for (const name of links) {
    const chosen = scenarios.filter(({ alsoDelayed }) => name === 'loopback' || alsoDelayed)
    if (chosen.length === 0) continue
    await using link = await openLink(name, url, defaultPort)
    await using clients = await connect(link.url)
    const rows: string[][] = []
    for (const scenario of chosen) {
      if (process.stderr.isTTY) console.error(`Measuring ${scenario.name} (${name})`)
      const warmUpMs = scenario.warmUpMs ?? (rows.length === 0 ? firstWarmUpMs : WARM_UP_MS)
      rows.push(row(scenario, peers, await race(scenario.callers, scenario.contenders(clients), warmUpMs)))
    }
    const where = name === 'loopback' ? 'on loopback' : `${DELAY_MS} ms away`
    printTable([`${title}, ${where}`, 'A second', ...peers.map((peer) => `× ${peer}`), 'Target'], rows)
  }
}

function row({ title, target }: Scenario<never>, peers: readonly string[], speeds: readonly number[][]): string[] {
  const [ours = [], ...theirs] = speeds
  const ratios = theirs.map((rounds) => rounds.map((speed, round) => (ours[round] ?? 0) / speed))
  const met = median(ratios[0] ?? []) >= (target ?? 0)
  return [
    title,
    figure(median(ours), 0),
    ...peers.map((_peer, at) => (ratios[at] ? spread(ratios[at], 2) : '')),
    target === undefined ? '' : verdict(`${target}×`, met),
  ]
}

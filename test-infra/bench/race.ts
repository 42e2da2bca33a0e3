import { deepStrictEqual } from 'node:assert'

/** One piece of work. Every contender must give an equal result for the same id. */
export type Call = (id: number) => Promise<unknown>

export const ROUNDS: number = Number(process.env.EZADO_BENCH_ROUNDS ?? 7)
const ROUND_MS = 200
export const IDS = 1000

/**
 * Measures contenders in turn, round after round, so that a slow moment of the machine falls on all. Gives each one's
 * calls a second in each round.
 */
export async function race(callers: number, contenders: readonly Call[], warmUpMs: number): Promise<number[][]> {
  for (const id of [1, 2, IDS]) {
    const results = await Promise.all(contenders.map((call) => call(id)))
    const [first, ...others] = results.map((result) => JSON.parse(JSON.stringify(result)))
    for (const other of others) deepStrictEqual(other, first)
  }
  for (const call of contenders) await callsPerSecond(call, callers, warmUpMs)
  const speeds = contenders.map((): number[] => [])
  for (let round = 0; round < ROUNDS; round++) {
    for (let turn = 0; turn < contenders.length; turn++) {
      const at = (round + turn) % contenders.length
      speeds[at]?.push(await callsPerSecond(contenders[at] as Call, callers, ROUND_MS))
    }
  }
  return speeds
}

async function callsPerSecond(call: Call, callers: number, ms: number): Promise<number> {
  let calls = 0
  const start = performance.now()
  const caller = async (): Promise<void> => {
    while (performance.now() - start < ms) await call((calls++ % IDS) + 1)
  }
  await Promise.all(Array.from({ length: callers }, caller))
  return (calls * 1000) / (performance.now() - start)
}

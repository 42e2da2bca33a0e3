import { strictEqual } from 'node:assert'
import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { ProcedureFactory } from '@ezado/core'
import { postgres } from '@ezado/postgres'
import type { PostgresServer } from '@ezado/test-infra/postgres'
import { ROUNDS } from './race.js'
import { figure, median, printTable, spread, verdict } from './report.js'

const RUNS = Math.min(ROUNDS, 3)
/** Ten times the work may cost this many times as much, and still count as linear. */
const LINEAR = 12

/** Patterns that reach every routine, some of them, and one. */
const ANNOTATIONS = {
  'routines5000.*': ['Error Code', 'Required thingId'],
  'routines5000.*_1*': ['Single Result', 'Read Only'],
  'routines5000.get_thing_2*': ['Model Thing'],
  'routines5000.get_thing_7': ['Not Error Code'],
}

export async function connectTime(server: PostgresServer): Promise<void> {
  for (const count of [500, 5000]) {
    await server.run(`create schema routines${count}`)
    for (let from = 0; from < count; from += 500) {
      await server.run(Array.from({ length: 500 }, (_, at) => routineSource(`routines${count}`, from + at)).join('\n'))
    }
  }
  await server.run('analyze')
  const time = async (count: number, annotations = {}): Promise<number> => {
    const start = performance.now()
    await using db = await ProcedureFactory.connect({
      schemas: { [`routines${count}`]: postgres(server.url) },
      annotations,
    })
    strictEqual(db.procedures.length, count)
    return performance.now() - start
  }
  await time(5000, ANNOTATIONS)
  const [few, many, annotated]: [number[], number[], number[]] = [[], [], []]
  for (let round = 0; round < ROUNDS; round++) {
    few.push(await time(500))
    if (round % 2 === 0) many.push(await time(5000))
    annotated.push(await time(5000, ANNOTATIONS))
    if (round % 2 === 1) many.push(await time(5000))
  }
  const met = median(many) < 1000 && median(many) <= LINEAR * median(few)
  const ratios = annotated.map((ms, round) => ms / (many[round] ?? 0))
  printTable(
    ['`connect`', 'Milliseconds', '× the time without annotations', 'Target'],
    [
      ['500 PL/pgSQL functions', spread(few, 0), '', ''],
      ['5,000', spread(many, 0), '', verdict('under a second and linear', met)],
      [
        '5,000, annotated by four patterns in the config',
        spread(annotated, 0),
        spread(ratios, 2),
        verdict('under 1.1', median(ratios) < 1.1),
      ],
    ],
  )
}

function routineSource(schema: string, number: number): string {
  return `create function ${schema}.get_thing_${number}(thing_id int, name text, amount numeric default 0)
    returns table (id int, label text) language plpgsql as $$
    begin
      /*Single Result*/
      if thing_id is null then raise exception 'thing_id is required'; end if;
      return query select thing_id, name || amount;
    end $$;`
}

export async function structuredArgument(url: string): Promise<void> {
  const measure = async (rows: number): Promise<{ ms: number[]; mb: number[] }> => {
    const runs: Usage[] = []
    for (let run = 0; run < RUNS; run++) runs.push(await inOwnProcess('argument', url, rows))
    return { ms: runs.map(({ ms }) => ms), mb: runs.map(({ peakMb, startMb }) => peakMb - startMb) }
  }
  const [few, many] = [await measure(10_000), await measure(100_000)]
  const met = median(many.ms) <= LINEAR * median(few.ms) && median(many.mb) <= LINEAR * median(few.mb)
  printTable(
    ['A structured argument, rows', 'Milliseconds', 'Added resident MB', 'Target'],
    [
      ['10,000', spread(few.ms, 0), spread(few.mb, 0), ''],
      ['100,000', spread(many.ms, 0), spread(many.mb, 0), verdict('linear', met)],
    ],
  )
}

export async function csvMemory(url: string): Promise<void> {
  const { ms, peakMb } = await inOwnProcess('csv', url, 5_000_000)
  printTable(
    ['Wide rows out as CSV, over HTTP', 'Seconds', 'Peak resident MB', 'Target'],
    [['5,000,000', figure(ms / 1000, 1), figure(peakMb, 0), verdict('under 150 MB', peakMb < 150)]],
  )
}

interface Usage {
  readonly ms: number
  readonly startMb: number
  readonly peakMb: number
}

async function inOwnProcess(work: string, url: string, rows: number): Promise<Usage> {
  const program = fileURLToPath(new URL('./memory-probe.mjs', import.meta.url))
  return JSON.parse((await promisify(execFile)(process.execPath, [program, work, url, String(rows)])).stdout)
}

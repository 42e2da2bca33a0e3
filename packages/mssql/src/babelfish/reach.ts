import { groupBy, type Token } from '@ezado/core/dialect'
import { codeOf, isExecute, type Leftovers, mentions, ownLeftovers, WRITES } from '../catalog/effects.js'

export interface Module {
  readonly name: string
  readonly body: string
}

/** A write to `source` runs the trigger `target`, or writes to the table `target`, as a view or a cascade does. */
export interface WriteEffect {
  readonly source: string
  readonly target: string
}

const KINDS: Leftovers = ['state', 'context', 'settings']
/** The catalog may shorten a name of about this length. So long names are compared by their first bytes. */
const LONG_NAME_BYTES = 60
const KEPT_BYTES = 28

/**
 * Gives a routine's reach: what it may leave on the session, counting every routine and trigger that it runs. Objects
 * are matched by name alone, whatever their schema or database. A false match costs round trips, but is safe.
 */
export function reachOf(modules: readonly Module[], effects: readonly WriteEffect[]): (name: string) => Leftovers {
  const known = new Set(modules.map(({ name }) => keyOf(name)))
  const written = new Set(effects.map(({ source }) => keyOf(source)))
  const edges = effects.flatMap(({ source, target }) =>
    [keyOf(target), writeTo(keyOf(target))].map((to) => ({ from: writeTo(keyOf(source)), to })),
  )
  const own = modules.map(({ name, body }) => {
    const [from, code] = [keyOf(name), codeOf(body)]
    const writes = mentions(code, WRITES)
    for (const to of new Set(code.filter(isName).map(({ value }) => keyOf(value)))) {
      if (known.has(to)) edges.push({ from, to })
      if (writes && written.has(to)) edges.push({ from, to: writeTo(to) })
    }
    const runsUnknown = code.some((token, at) => isExecute(token) && !known.has(keyOf(executedAt(code, at + 1))))
    return { from, state: runsUnknown ? [...ownLeftovers(code), 'context'] : ownLeftovers(code) }
  })

  const callers = groupBy(edges, ({ to }) => to)
  const leavers = KINDS.map((kind) => {
    const found = new Set(own.filter(({ state }) => state.includes(kind)).map(({ from }) => from))
    // Iterating a set visits what is added on the way.
    for (const key of found) for (const { from } of callers.get(key) ?? []) found.add(from)
    return found
  })
  return (name) => (known.has(keyOf(name)) ? KINDS.filter((_, at) => leavers[at]?.has(keyOf(name))) : KINDS)
}

/** The last part of the name after an EXEC. For dynamic SQL it is empty or a variable, and so names no routine. */
function executedAt(code: readonly Token[], start: number): string {
  let at = code[start + 1]?.text === '=' ? start + 2 : start
  while (code[at + 1]?.text === '.') at += code[at + 2]?.text === '.' ? 1 : 2
  const token = code[at]
  return token && isName(token) ? token.value : ''
}

function isName({ kind }: Token): boolean {
  return kind === 'word' || kind === 'name'
}

function keyOf(name: string): string {
  const key = name.toLowerCase()
  return Buffer.byteLength(key) < LONG_NAME_BYTES ? key : Buffer.from(key).toString('latin1', 0, KEPT_BYTES)
}

function writeTo(key: string): string {
  return `\0${key}`
}

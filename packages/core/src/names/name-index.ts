import { bareName, foldName } from './spelling.js'

const NONE: readonly never[] = []

/** Finds things by any spelling of their names. An exact spelling wins. */
export class NameIndex<T> {
  readonly #exact = new Map<string, readonly [T]>()
  readonly #folded = new Map<string, T[]>()

  /** Each item comes with its spellings, the database's own first. */
  constructor(entries: readonly (readonly [item: T, spellings: readonly string[]])[]) {
    for (const [item, spellings] of entries) {
      for (const folded of new Set(spellings.map(foldName))) {
        if (!this.#folded.get(folded)?.push(item)) this.#folded.set(folded, [item])
      }
      for (const spelling of spellings.slice(1)) this.#exact.set(spelling, [item])
    }
    for (const [item, [own = '']] of entries) this.#exact.set(own, [item]).set(bareName(own), [item])
  }

  /** One item, none, or several when the name is ambiguous. */
  find(name: string): readonly T[] {
    return this.#exact.get(name) ?? this.alike(name)
  }

  /** Every item that the name could mean, whatever its spelling. */
  alike(name: string): readonly T[] {
    return this.#folded.get(foldName(name)) ?? NONE
  }
}

/** The one of `names` that `wanted` is a spelling of. `undefined` when there is none, or no way to choose. */
export function findName(names: readonly string[], wanted: string): string | undefined {
  const found = new NameIndex([...new Set(names)].map((name) => [name, [name]] as const)).find(wanted)
  return found.length === 1 ? found[0] : undefined
}

/** `findName`, for things that have names. */
export function findNamed<T>(items: readonly T[], wanted: string, nameOf: (item: T) => string): T | undefined {
  const name = findName(items.map(nameOf), wanted)
  return items.find((item) => nameOf(item) === name)
}

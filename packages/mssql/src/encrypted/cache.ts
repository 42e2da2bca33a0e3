/** As in SqlClient. If a process loses its access to a master key, it stops using the column keys within this time. */
const LIFETIME_MS = 2 * 60 * 60 * 1000
const MOST_ENTRIES = 2000

/** Forgets an entry when it is two hours old, and the oldest entry when it is full. */
export class Cache<Value, Key = string> {
  readonly #entries = new Map<Key, { readonly value: Value; readonly expires: number }>()

  get(key: Key): Value | undefined {
    const entry = this.#entries.get(key)
    if (entry && entry.expires > Date.now()) return entry.value
    this.#entries.delete(key)
    return undefined
  }

  set(key: Key, value: Value): void {
    if (this.#entries.size >= MOST_ENTRIES) this.#entries.delete(this.#entries.keys().next().value as Key)
    this.#entries.set(key, { value, expires: Date.now() + LIFETIME_MS })
  }

  delete(key: Key): void {
    this.#entries.delete(key)
  }
}

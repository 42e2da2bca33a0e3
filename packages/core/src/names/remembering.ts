/** `compute`, with a cache. A name has endless spellings, so the cache is emptied when it holds `most` of them. */
export function remembering<T>(most: number, compute: (name: string) => T): (name: string) => T {
  const results = new Map<string, T>()
  return (name) => {
    let result = results.get(name)
    if (result !== undefined) return result
    result = compute(name)
    if (results.size >= most) results.clear()
    results.set(name, result)
    return result
  }
}

import { foldName } from './spelling.js'

const LONGEST_NAME = 200

/** The candidate that `name` is most likely a slip for. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_NAME) return undefined
  const wanted = foldName(name)
  let best: string | undefined
  let least = Math.max(2, Math.floor(wanted.length / 3)) + 1
  for (const candidate of candidates) {
    const folded = foldName(candidate)
    if (Math.abs(folded.length - wanted.length) >= least) continue
    const edits = editDistance(wanted, folded)
    if (edits < least) [best, least] = [candidate, edits]
  }
  return best
}

/** Stricter than `nearestName`: the two differ by case, by one letter, or by the order of two letters. */
export function isSlipFor(name: string, intended: string): boolean {
  const [a, b] = [foldName(name), foldName(intended)]
  const sameLetters = [...a].sort().join('') === [...b].sort().join('')
  return editDistance(a, b) <= (sameLetters ? 2 : 1)
}

export function didYouMean(suggestion: string | undefined): string {
  return suggestion === undefined ? '' : `; did you mean ${suggestion}?`
}

/** A caller's name made safe for a message: short, and on one line. */
export function showName(name: string): string {
  const short = name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name
  return /^[\p{L}\p{N}_@$#.-]+$/u.test(short) ? short : JSON.stringify(short)
}

function editDistance(a: string, b: string): number {
  const row = Array.from({ length: b.length + 1 }, (_, index) => index)
  for (let i = 1; i <= a.length; i++) {
    let diagonal = i - 1
    let left = i
    for (let j = 1; j <= b.length; j++) {
      const above = row[j] ?? 0
      left = Math.min(above + 1, left + 1, diagonal + (a[i - 1] === b[j - 1] ? 0 : 1))
      row[j] = left
      diagonal = above
    }
  }
  return b === '' ? a.length : (row[b.length] ?? 0)
}

export type KeywordPair = readonly [keyword: string, value: string]

/** Reads the value that starts at `start`, and gives it with the place where it ends. `undefined` if it is malformed. */
export type ValueReader = (text: string, start: number) => readonly [value: string, end: number] | undefined

/**
 * Splits `Keyword=value;Other="a;b"` by ADO.NET's rules, under which a brace is a plain character, unlike in ODBC.
 * `malformed` is told a part's number and none of its text, since with a quote missing any part may be the password.
 */
export function splitKeywordPairs(text: string, malformed: (part: number) => Error): KeywordPair[] {
  return splitPairs(text, quotedReader('""', "''"), malformed)
}

/** `splitKeywordPairs` for a form that has its own way to quote a value. */
export function splitPairs(text: string, read: ValueReader, malformed: (part: number) => Error): KeywordPair[] {
  const pairs: KeywordPair[] = []
  for (let at = skip(text, 0, /[\s;]*/y); at < text.length; at = skip(text, at, /[\s;]*/y)) {
    const equals = skip(text, at, /[^=;]*/y)
    const found = text[equals] === '=' && equals > at && read(text, skip(text, equals + 1, /\s*/y))
    if (!found) throw malformed(pairs.length + 1)
    pairs.push([text.slice(at, equals).trimEnd(), found[0]])
    at = found[1]
  }
  return pairs
}

/** Each of `quotes` is an opening and a closing character. Inside them, the closing character is written twice. */
export function quotedReader(...quotes: readonly string[]): ValueReader {
  return (text, start) => {
    const quote = quotes.find(([open]) => open === text[start])?.[1]
    if (!quote) {
      const end = skip(text, start, /[^;]*/y)
      return [text.slice(start, end).trimEnd(), end]
    }
    let close = text.indexOf(quote, start + 1)
    while (close >= 0 && text[close + 1] === quote) close = text.indexOf(quote, close + 2)
    const end = skip(text, close + 1, /\s*/y)
    if (close < 0 || (end < text.length && text[end] !== ';')) return undefined
    return [text.slice(start + 1, close).replaceAll(quote + quote, quote), end]
  }
}

/** Gives the place after what a sticky pattern matches at `from`. */
export function skip(text: string, from: number, pattern: RegExp): number {
  pattern.lastIndex = from
  return pattern.test(text) ? pattern.lastIndex : from
}

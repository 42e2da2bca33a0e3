// The source text that the generated readers and writers share. It uses two variables: `set`, and the columns' `decoders`.

import type { CopyKind, Decoder } from './decoder.js'

/** How the columns of a set become the members of a row. */
export interface ColumnPlan {
  readonly keys: readonly string[]
  readonly decoders: readonly (Decoder | undefined)[]
  readonly copies: readonly (CopyKind | undefined)[]
}

/** Where a loop finds its rows: in a `PackedSet`, or in arrays. */
export interface RowSource {
  /** An expression for the number of rows. */
  readonly count: string
  /** Runs `body` for each row, with its number as `index`. The body must take each cell once, in order. */
  loop(body: string): string
  /** An expression for a cell's value, in the form that the caller gets. */
  value(column: number): string
}

export function rowSource({ decoders, copies }: ColumnPlan, packed: boolean): RowSource {
  const count = packed ? 'set.count' : 'set.rows.length'
  const readers = decoders.map((_, at) => `const { read: read${at}, isText: isText${at} } = set.cells[${at}]`)
  const start = packed ? ['const cursor = set.open()', ...readers].join('\n') : 'const { rows } = set'
  return {
    count,
    loop: (body) => `${start}
      for (let index = 0, count = ${count}, cell; index < count; index++) {
        ${packed ? `${body}\ncursor.endRow()` : `const row = rows[index]\n${body}`}
      }`,
    value(column) {
      const raw = packed ? `read${column}(cursor)` : `row[${column}]`
      if (!decoders[column]) return raw
      const decoded = `(cell = ${raw}) == null ? null : decoders[${column}](cell)`
      return packed && copies[column] ? `isText${column} ? ${raw} : ${decoded}` : decoded
    },
  }
}

/**
 * Runs `source` as the body of a function whose parameters are the keys of `scope`. Gives `undefined` if Node was
 * started with --disallow-code-generation-from-strings. A name from the database may enter `source` only as a JSON string.
 */
export function generate<Made>(source: string, scope: Readonly<Record<string, unknown>>): Made | undefined {
  try {
    return new Function(...Object.keys(scope), source)(...Object.values(scope))
  } catch (error) {
    if (error instanceof EvalError) return undefined
    throw error
  }
}

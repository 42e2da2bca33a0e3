import type { ExecuteOptions, Executor } from '@ezado/core/dialect'
import { quoteText } from '../syntax.js'

/** The planner's guesses for these queries are high enough to start the JIT compiler, which takes far longer. */
const SETTINGS = `set local search_path = ''; set local jit = off;`

/** Runs queries that give one JSON document a row, whatever bytes the database's encoding has let into the catalog. */
export class CatalogTexts {
  readonly executor: Executor
  readonly options: ExecuteOptions
  readonly #unreadable: readonly string[]
  /** A SQL_ASCII database keeps any bytes, and fails a whole query rather than send one that is not UTF-8. */
  #asBytes = false

  /** `unreadable` has the hex of each character that is known to have no UTF-8 form. */
  constructor(executor: Executor, options: ExecuteOptions, unreadable: readonly string[]) {
    this.executor = executor
    this.options = options
    this.#unreadable = unreadable
  }

  /** U+FFFD in a text may stand for something else. */
  get lossy(): boolean {
    return this.#asBytes || this.#unreadable.length > 0
  }

  /** Call this first. Returns a zero of the type `money`, as the server writes it. */
  async start(): Promise<string> {
    const [zero = '', encoding] = await this.#run(`values (0::money::text), (current_setting('server_encoding'))`)
    this.#asBytes = encoding === 'SQL_ASCII'
    return zero
  }

  /**
   * A pooler may allow no transaction, so the settings go in each query's text. Such text takes no values, so `$1` is
   * inlined.
   */
  async read(query: string, value = ''): Promise<string[]> {
    const source = query.replaceAll('$1', () => quoteText(value))
    const readable = this.#unreadable.reduce(
      (cell, hex) =>
        `replace(${cell}, convert_from(decode('${hex}', 'hex'), getdatabaseencoding()), ${quoteText('\\ufffd')})`,
      this.#asBytes ? `encode(convert_to(cell, 'SQL_ASCII'), 'base64')` : 'cell',
    )
    const cells = await this.#run(`select ${readable} from (${source}) q (cell)`)
    return this.#asBytes ? cells.map((cell) => Buffer.from(cell, 'base64').toString()) : cells
  }

  async #run(query: string): Promise<string[]> {
    const { resultSets } = await this.executor.execute(
      { kind: 'sql', text: `${SETTINGS} ${query}`, parameters: [] },
      this.options,
    )
    return resultSets[0]?.rows.map(([cell]) => String(cell)) ?? []
  }
}

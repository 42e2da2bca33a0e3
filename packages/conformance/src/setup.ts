import {
  type Dialect,
  type FactoryConfig,
  type ManualTransaction,
  type PoolOptions,
  type Procedure,
  ProcedureFactory,
  type Transaction,
} from '@ezado/core'
import type { ConformanceTarget, Feature } from './target.js'

/** Time for a call to reach the server. On a machine too slow for that, it is cancelled earlier and the test holds. */
export const UNDER_WAY_MS = 300

/** A feature of the engine, or an optional routine of the fixtures, spelt as in the README. */
export type Need = Feature | { readonly routine: string }

type Body = (setup: Setup) => Promise<void> | void

/** Registers one test. It is skipped if anything that it `needs` is missing. */
export type Check = (name: string, ...rest: [body: Body] | [needs: readonly Need[], body: Body]) => void

export interface OpenOptions extends Omit<FactoryConfig, 'schemas'> {
  readonly pool?: PoolOptions
}

export function configFor(target: ConformanceTarget, options: OpenOptions = {}): FactoryConfig {
  const { pool = { max: 4 }, ...config } = options
  return { ...config, schemas: { [target.schema]: target.dialect({ pool }) } }
}

/** What one test works with. Its members are bound, so a test takes the ones it needs. */
export class Setup {
  readonly target: ConformanceTarget
  /** Shared by all tests, with default settings and a pool of four. */
  readonly db: ProcedureFactory
  readonly schema: string
  /** The table's name for SQL text. */
  readonly items: string
  readonly #cleanups: (() => PromiseLike<unknown>)[] = []

  constructor(target: ConformanceTarget, db: ProcedureFactory) {
    this.target = target
    this.db = db
    this.schema = target.schema
    this.items = `${target.schema}.items`
  }

  /** A fixture routine's name for `call`. */
  readonly at = (routine: string): string => `${this.schema}.${routine}`

  readonly procedure = (routine: string): Procedure => this.db.getProcedure(this.schema, routine)

  /** A dialect of the test's own, closed after the test. */
  readonly newDialect = (pool: PoolOptions = { max: 1 }): Dialect => {
    const dialect = this.target.dialect({ pool })
    this.afterwards(() => dialect.close())
    return dialect
  }

  /** Connects with dialects of the test's choosing. The factory is closed after the test. */
  readonly connect = async (config: FactoryConfig): Promise<ProcedureFactory> => {
    const db = await ProcedureFactory.connect(config)
    this.afterwards(() => db.close())
    return db
  }

  /** Another factory on a pool of its own, closed after the test. */
  readonly open = (options?: OpenOptions): Promise<ProcedureFactory> => this.connect(configFor(this.target, options))

  /** A transaction that is disposed of after the test, so that a failed test leaves no lock behind. */
  readonly begin = async (db: ProcedureFactory = this.db): Promise<ManualTransaction> => {
    const tx = await db.beginTransaction(this.schema)
    this.afterwards(() => tx[Symbol.asyncDispose]())
    return tx
  }

  /** Adds a row to `items` for each id, named `item 1` and so on, with a `qty` of 0. */
  readonly add = async (on: ProcedureFactory | Transaction, ...ids: number[]): Promise<void> => {
    for (const id of ids) await on.call(this.at('addItem'), item(id))
  }

  /** One column of what is committed in `items`, in order of id. */
  readonly stored = async (column: 'id' | 'name' | 'qty' = 'id'): Promise<unknown[]> => {
    const rows = await this.procedure('listItems').executeReaderList<Record<string, unknown>>()
    return rows.map((row) => row[column])
  }

  /**
   * Adds 1 to a new row with the id 1 and keeps it locked. Unlocking gives the row's `qty` once every writer that was
   * waiting has had its turn, so a call that was given up on but left running shows in the sum.
   */
  readonly lockRow = async (): Promise<() => Promise<unknown>> => {
    await this.add(this.db, 1)
    const holder = await this.begin()
    await holder.call(this.at('addQuantity'), [1, 1])
    return async () => {
      await holder.commit()
      await this.db.call(this.at('addQuantity'), [1, 0])
      return (await this.stored('qty'))[0]
    }
  }

  readonly afterwards = (cleanup: () => PromiseLike<unknown>): void => {
    this.#cleanups.unshift(cleanup)
  }

  async end(): Promise<void> {
    const errors: unknown[] = []
    for (const cleanup of this.#cleanups) await cleanup().then(undefined, (error: unknown) => errors.push(error))
    if (errors.length > 0) throw errors[0]
  }
}

/** The arguments of `add_item`. */
export function item(id: number): Record<string, unknown> {
  return { itemId: id, itemName: `item ${id}`, quantity: 0 }
}

import type { ExecuteOptions } from '@ezado/core/dialect'
import oracledb from 'oracledb'
import { type Link, ROW_OPTIONS } from '../link.js'
import type { Carried } from '../types/scalars.js'
import { longBind, MESSAGES, PACKED_OUTPUT } from './block.js'
import { ValueUnpacker } from './packed-values.js'
import type { ArrayBinds, Request } from './request.js'

export type Cursor = oracledb.ResultSet<unknown[]>

export const FETCH_ROWS = 200
/** The application can change the driver's global defaults, so every one that matters is set here. */
const EXECUTE_OPTIONS: oracledb.ExecuteOptions = {
  ...ROW_OPTIONS,
  dbObjectAsPojo: false,
  fetchArraySize: FETCH_ROWS,
  prefetchRows: FETCH_ROWS,
  resultSet: true,
}

/** A cursor or a LOB. */
function isHeld(value: unknown): value is { close(): Promise<void> } {
  return typeof value === 'object' && value !== null && 'close' in value
}

function executeMany(
  driver: oracledb.Connection,
  text: string,
  { rows, definitions }: ArrayBinds,
): Promise<oracledb.Result<unknown>> {
  // If every column takes its default there is nothing to bind, and the driver wants only a count.
  const running =
    Object.keys(definitions).length > 0
      ? driver.executeMany(text, rows, { bindDefs: definitions, autoCommit: false })
      : driver.executeMany(text, rows.length, { autoCommit: false })
  return running as Promise<oracledb.Result<unknown>>
}

export function linesOf(printed: unknown): string[] {
  return String(printed ?? '')
    .split('\0')
    .slice(0, -1)
}

/** The server's answer to one request. It holds cursors and LOBs until it is closed. */
export class Reply {
  readonly link: Link
  readonly options: ExecuteOptions
  readonly result: oracledb.Result<unknown>
  readonly out: Readonly<Record<string, unknown>>

  private constructor(link: Link, options: ExecuteOptions, result: oracledb.Result<unknown>) {
    this.link = link
    this.options = options
    this.result = result
    this.out = (result.outBinds ?? {}) as Record<string, unknown>
  }

  static async to(
    { text, binds, commits = false, many }: Request,
    link: Link,
    options: ExecuteOptions,
  ): Promise<Reply> {
    const result = await link.cancellable(
      (driver) =>
        many
          ? executeMany(driver, text, many)
          : driver.execute(text, binds, { ...EXECUTE_OPTIONS, autoCommit: commits }),
      (bytes) => options.keepBytes?.(bytes),
    )
    return new Reply(link, options, result)
  }

  /** Any statement but a query has done its work when the server replies, even if reading its rows then fails. */
  get mayHaveWritten(): boolean {
    return this.result.resultSet === undefined
  }

  get hasImplicitResults(): boolean {
    return Boolean(this.result.implicitResults?.length)
  }

  text(bind: string): string | null {
    return (this.out[bind] ?? null) as string | null
  }

  /** An OUT value. A LOB is read only if it fits in `maxBytes`. */
  async carried(bind: string): Promise<Carried | null> {
    const value = this.out[bind] ?? null
    if (!isHeld(value)) return value as Carried | null
    const lob = value as oracledb.Lob
    if (this.options.keepBytes?.(lob.length) === false) throw this.options.reason
    const data = lob.length === 0 ? null : await this.link.cancellable(() => lob.getData())
    return data ?? (lob.type === oracledb.DB_TYPE_BLOB ? Buffer.alloc(0) : '')
  }

  async messages(): Promise<string[]> {
    const { warning } = this.result
    return warning ? [warning.message] : linesOf(await this.#shortOrLong(MESSAGES))
  }

  async packedOutput(): Promise<ValueUnpacker> {
    return new ValueUnpacker(((await this.#shortOrLong(PACKED_OUTPUT)) as Buffer | null) ?? Buffer.alloc(0))
  }

  /** Costs no round trip: the driver tells the server with its next one. */
  async close(): Promise<void> {
    const { resultSet, implicitResults = [] } = this.result
    for (const held of [resultSet, ...implicitResults, ...Object.values(this.out)]) {
      if (isHeld(held)) await this.link.free(held)
    }
  }

  async #shortOrLong(bind: string): Promise<Carried | null> {
    return (await this.carried(bind)) ?? this.carried(longBind(bind))
  }
}

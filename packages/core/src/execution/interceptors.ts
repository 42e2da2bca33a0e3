import type { ProcedureDefinition } from '../model/definition.js'
import type { ServerInfo } from '../model/dialect.js'
import { UsageError } from '../model/errors.js'

/** What an interceptor is told about a call. It holds no argument, since any of them may be a secret. */
export interface InterceptedCall {
  readonly kind: 'call' | 'stream' | 'sql'
  /** The routine's key, such as `open.getPerson`. For SQL text it is `sql`, and for a bulk insert `bulkInsert`. */
  readonly name: string
  readonly schema: string
  readonly definition?: ProcedureDefinition
  /** SQL text, as it was given. */
  readonly text?: string
  /** The table of a `bulkInsert`, as it was given. */
  readonly table?: string
  readonly inTransaction: boolean
  /** Where the call goes, if the dialect says. */
  readonly server?: ServerInfo
  /** Set when this stands for all the calls of a `callMany`. See `acceptsBatches`. */
  readonly batchSize?: number
}

/**
 * Wraps a call. `next` runs it and gives what the calling method gives; for a stream it settles when the stream ends.
 * An interceptor that returns nothing leaves the outcome as it was.
 */
export interface Interceptor {
  (call: InterceptedCall, next: () => Promise<unknown>): unknown
  /**
   * `callMany` goes call by call, so that an interceptor can wrap each one. Where every interceptor sets this, it is
   * sent in batches instead, and they are called once for the whole list.
   */
  readonly acceptsBatches?: boolean
}

export async function intercept<T>(
  interceptors: readonly Interceptor[],
  call: InterceptedCall,
  work: () => Promise<T>,
): Promise<T> {
  const [first, ...rest] = interceptors
  if (!first) return work()
  let inner: Promise<T> | undefined
  const result = await first(call, () => {
    inner = intercept(rest, call, work)
    // The interceptor may not have awaited it. It is awaited below.
    inner.catch(() => {})
    return inner
  })
  if (result !== undefined) return result as T
  if (!inner) throw new UsageError(`An interceptor neither called next() nor returned a result for ${call.name}`)
  return inner
}

/** To the interceptors a stream is one promise, while its rows go straight to the consumer. */
export async function* interceptStream<Row, End>(
  interceptors: readonly Interceptor[],
  call: InterceptedCall,
  rows: AsyncGenerator<Row, End, undefined>,
): AsyncGenerator<Row, End, undefined> {
  const started = deferred<true>()
  const ended = deferred<End | undefined>()
  const chain = intercept(interceptors, call, () => {
    started.resolve(true)
    return ended.promise
  })
  if (!(await Promise.race([started.promise, chain.then(() => false)]))) {
    throw new UsageError(`An interceptor did not call next() for the stream ${call.name}`)
  }
  let end: End | undefined
  try {
    end = yield* rows
    return end
  } catch (error) {
    ended.reject(error)
    throw error
  } finally {
    ended.resolve(end)
    // An error that an interceptor has translated takes the place of the first.
    await chain
  }
}

interface Deferred<T> {
  readonly promise: Promise<T>
  resolve(value: T): void
  reject(error: unknown): void
}

function deferred<T>(): Deferred<T> {
  let settle!: Omit<Deferred<T>, 'promise'>
  const promise = new Promise<T>((resolve, reject) => {
    settle = { resolve, reject }
  })
  return { promise, ...settle }
}

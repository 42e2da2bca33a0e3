import type { TypeName } from './codes.js'

/** A NUMBER is decimal text. A `Buffer` is sent as it is, which is how a script gives dates and intervals. */
export type PeerValue = null | boolean | number | string | Buffer

export interface PeerColumn {
  readonly name: string
  readonly type: TypeName
  readonly precision?: number
  readonly scale?: number
  readonly nullable?: boolean
  /** For an `object`, whose values are its packed bytes. The driver then asks the script for the type's shape. */
  readonly objectType?: { readonly owner: string; readonly name: string; readonly oid: Buffer }
}

export interface PeerRows {
  readonly columns: readonly PeerColumn[]
  /** Read as the client fetches. An `OraError` thrown here fails that fetch. */
  readonly rows: Iterable<readonly PeerValue[]>
}

/** What one connection has done. A script may set `inTransaction`. */
export interface PeerSession {
  readonly id: number
  readonly user: string
  /** CLIENTCONTEXT, with its keys in upper case. */
  readonly context: Map<string, string>
  inTransaction: boolean
}

export interface PeerStatement {
  readonly sql: string
  /** IN values by lower-case bind name. A LOB is given as its content. */
  readonly binds: Readonly<Record<string, PeerValue>>
  /** The same for each row of an array bind. */
  readonly runs: readonly Readonly<Record<string, PeerValue>>[]
  readonly bindTypes: Readonly<Record<string, TypeName>>
  /** The client asks for a commit if the statement succeeds. */
  readonly commits: boolean
  readonly session: PeerSession
  /** Aborted by a break, or by the loss of the connection. */
  readonly signal: AbortSignal
}

export interface PeerAnswer {
  readonly query?: PeerRows
  /** OUT values by lower-case bind name. One that is left out is NULL, or a cursor that was never opened. */
  readonly out?: Readonly<Record<string, PeerValue | PeerRows>>
  readonly implicit?: readonly PeerRows[]
  readonly rowsAffected?: number
}

export type PeerEvent =
  'login' | 'commit' | 'rollback' | 'fetch' | 'ping' | 'break' | 'idle break' | 'log off' | 'closed'

/** Decides every answer. The peer itself understands no SQL. */
export interface PeerScript {
  readonly password: string
  answer(statement: PeerStatement): PeerAnswer | Promise<PeerAnswer>
  /** An `OraError` thrown for `commit` fails the commit. */
  observe?(event: PeerEvent, session: PeerSession): void
  /** Hears of each request, which is one round trip. */
  onRequest?(): void
  /** DBTIMEZONE as minutes east of UTC. */
  readonly databaseOffset?: number
  /** MAX_STRING_SIZE is EXTENDED. Default `true`. */
  readonly extendedStrings?: boolean
  /** Takes no notice of a break, like a server that is stuck. */
  readonly ignoresBreaks?: boolean
}

/** Thrown by a script to answer with an Oracle error. */
export class OraError extends Error {
  readonly number: number

  constructor(number: number, text: string) {
    super(`ORA-${String(number).padStart(5, '0')}: ${text}`)
    this.number = number
  }
}

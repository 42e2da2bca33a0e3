import type { RestRequest } from '../model/options.js'

/** A body that the host's own middleware has already read, and what it made of it. */
export type PreparedBody = { readonly text: string } | { readonly bytes: Uint8Array } | { readonly value: unknown }

/** A request from any host. */
export interface Incoming extends RestRequest {
  /** Still percent-encoded. */
  readonly path: string
  readonly query: string
  /** `false` when the headers show that there is none. */
  readonly mayHaveBody: boolean
  /** Aborted when the client goes away. */
  readonly signal: AbortSignal
  /** Stops reading, and rejects with a 413, once there are more than `limit` bytes. */
  readBody(limit: number): Promise<Uint8Array | PreparedBody>
}

import type { IncomingMessage } from 'node:http'
import { UsageError } from '@ezado/core'
import proxyAddress from 'proxy-addr'
import type { Step } from './step.js'

/** It goes into logs and headers, so it may hold nothing that could end a field or start a line. */
const REQUEST_ID = /^[\w.:=+/@-]{1,128}$/

/** The proxies that `--trust-proxy` names. Only they may set a request's id and its client's address. */
export class Proxies {
  readonly #trusts: (address: string, hop: number) => boolean

  constructor(ranges: readonly string[] = []) {
    try {
      this.#trusts = proxyAddress.compile(ranges.flatMap((range) => range.split(',')).map((range) => range.trim()))
    } catch {
      throw new UsageError('--trust-proxy takes an IP address or a range, such as 10.0.0.0/8')
    }
  }

  /** The nearest address that is not a trusted proxy's. */
  clientOf(request: IncomingMessage): string {
    // A socket that has closed has no address.
    return proxyAddress(request, this.#trusts) ?? ''
  }

  /** The API takes an id that is already on the response as the request's own. */
  readonly keepRequestId: Step = ({ headers, socket }, response, next) => {
    const id = headers['x-request-id']
    if (typeof id === 'string' && REQUEST_ID.test(id) && this.#trusts(socket.remoteAddress ?? '', 0)) {
      response.setHeader('x-request-id', id)
    }
    next()
  }
}

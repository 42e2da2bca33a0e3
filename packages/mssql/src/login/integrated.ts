// Logs in as the process, with no password.

import type { TLSSocket } from 'node:tls'
import { gssapi } from './gssapi.js'
import { type Fault, ProviderError, type SecurityContext } from './native.js'
import { sspi } from './sspi.js'

/** A login whose first token is ready. */
export interface Handshake {
  readonly spn: string
  readonly token: Buffer
  /** Gives the answer to a token of the server's. It is empty if none is needed. */
  answer(token: Buffer): Promise<Buffer>
  close(): void
}

const IS_WINDOWS = process.platform === 'win32'
const SIGN_IN = IS_WINDOWS
  ? 'Run the program as a user of the domain, or sign in to Windows again'
  : 'Run kinit. For a service, name its keytab in KRB5_CLIENT_KTNAME'
const CHECK_SPN = "Have it registered for the server's account (setspn -S), or write the right one as Server SPN"

const ADVICE: Readonly<Record<Fault, string>> = {
  'no-ticket': `This process has no Kerberos ticket. ${SIGN_IN}`,
  expired: `The Kerberos ticket has expired. ${SIGN_IN}`,
  'unknown-spn': `The domain has no such SPN. ${CHECK_SPN}`,
  'wrong-spn': `The SPN belongs to another account than the server's. ${CHECK_SPN}`,
  'no-kdc': 'No domain controller answered. Check the network, the VPN and DNS',
  'no-realm':
    'The realm or its domain controller is unknown. Name them in /etc/krb5.conf, or in the file of KRB5_CONFIG',
  clock: "This machine's clock is too far from the domain's. Set it right",
}

/** Calls to SSPI or GSSAPI run one at a time, or a slow domain controller could block all of Node's threads. */
let lastTurn: Promise<unknown> = Promise.resolve()

function inTurn<T>(work: () => T | Promise<T>): Promise<T> {
  const result = lastTurn.then(work)
  lastTurn = result.catch(() => {})
  return result
}

/** Uses the first of `spns` that the domain knows. */
export async function startHandshake(
  spns: readonly string[],
  tls: TLSSocket | undefined,
  signal: AbortSignal,
): Promise<Handshake> {
  const provider = IS_WINDOWS ? sspi() : gssapi()
  const binding = tls && channelBinding(tls)
  let failure: unknown
  for (const spn of spns) {
    let context: SecurityContext | undefined
    const step = (token?: Buffer): Promise<Buffer> =>
      inTurn(() => {
        // An abort stops only the first step. Checking the server's token may still show why the login failed.
        if (!context) signal.throwIfAborted()
        context ??= provider(spn, binding)
        return context.step(token)
      })
    const close = (): void =>
      void inTurn(() => {
        context?.close()
        context = undefined
      })
    try {
      const answer = (token: Buffer): Promise<Buffer> => step(token).catch((error) => fail(error, [spn]))
      return { spn, token: await step(), answer, close }
    } catch (error) {
      close()
      failure = error
      if ((error as ProviderError).fault !== 'unknown-spn') return fail(error, [spn])
    }
  }
  return fail(failure, spns)
}

function fail(error: unknown, spns: readonly string[]): never {
  if (!(error instanceof ProviderError)) throw error
  const advice = error.fault ? `. ${ADVICE[error.fault]}` : ''
  throw new Error(`The integrated login to ${spns.join(' or ') || 'LocalDB'} failed (${error.message.trim()})${advice}`)
}

/** Ties the token to this TLS connection, for the server's Extended Protection (RFC 5929, and RFC 9266 for TLS 1.3). */
function channelBinding(tls: TLSSocket): Buffer {
  if (tls.getProtocol() === 'TLSv1.3') {
    const key = tls.exportKeyingMaterial(32, 'EXPORTER-Channel-Binding', Buffer.alloc(0))
    return Buffer.concat([Buffer.from('tls-exporter:'), key])
  }
  // The binding is the handshake's first Finished message. We never resume a TLS session, so that message is ours.
  return Buffer.concat([Buffer.from('tls-unique:'), tls.getFinished() as Buffer])
}

/** What to do when the server refuses an integrated login with this error. */
export function adviceForRefusal(number: number, spn: string): string | undefined {
  if (number === 18456) return 'Give this account a login on the server: CREATE LOGIN [DOMAIN\\name] FROM WINDOWS'
  if (number !== 18452) return undefined
  return (
    `The server could not accept the token${spn && ` for ${spn}`}. Check that the SPN belongs to the server's account ` +
    "or write the right one as Server SPN, that the server's domain trusts yours, and that no proxy ends TLS on the way"
  )
}

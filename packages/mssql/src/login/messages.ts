// Edits the messages of a login, which tedious writes and reads, to add what tedious lacks (MS-TDS 2.2.6.4 and 2.2.6.5).

/** The values of PRELOGIN's ENCRYPTION option that a client offers. */
export const ENCRYPTION = { loginOnly: 0x00, whole: 0x01 } as const

const ENCRYPTION_OPTION = 0x01
const OPTION_SIZE = 5

/** Where LOGIN7's fixed part has each field. */
const AT = { flags2: 25, extension: 56, sspi: 78, attachedFile: 82, newPassword: 86, longSspi: 90 } as const
const ODBC_FLAG = 0x02
/** Without this flag, the server replaces an unknown language with its default and reports nothing. */
const LANGUAGE_NEEDED_FLAG = 0x01
const INTEGRATED_FLAG = 0x80
const LAST_FEATURE = 0xff
const COLUMN_ENCRYPTION = 0x04
/** Version 1, which has no enclaves. */
const COLUMN_ENCRYPTION_REQUEST = Buffer.of(COLUMN_ENCRYPTION, 1, 0, 0, 0, 1)

const TOKEN = { error: 0xaa, loginAck: 0xad, features: 0xae, session: 0xe4, sspi: 0xed, fedAuth: 0xee, done: 0xfd }
const DONE_SIZE = 13

export function offerEncryption(prelogin: Buffer, offer: number): Buffer {
  let at = 0
  while (prelogin.readUInt8(at) !== ENCRYPTION_OPTION) at += OPTION_SIZE
  prelogin.writeUInt8(offer, prelogin.readUInt16BE(at + 1))
  return prelogin
}

export interface LoginAdditions {
  readonly hasLanguage: boolean
  readonly columnEncryption: boolean
  /** The first token of an integrated login. */
  readonly token: Buffer | undefined
}

/**
 * Adds our flags, features and token to LOGIN7. tedious ends that message with its list of features. Before TDS 7.4
 * there is no such list, and the message ends where an SSPI token belongs.
 */
export function amendLogin(login: Buffer, { hasLanguage, columnEncryption, token }: LoginAdditions): Buffer {
  // With the fODBC flag, which ADO.NET also sets, the server makes the ANSI options the login's defaults, so a reset
  // keeps them. Without it a reset would turn ANSI_WARNINGS off, and the server would silently cut text that is too
  // long.
  const flags = ODBC_FLAG | (hasLanguage ? LANGUAGE_NEEDED_FLAG : 0) | (token ? INTEGRATED_FLAG : 0)
  login.writeUInt8(login.readUInt8(AT.flags2) | flags, AT.flags2)
  const hasFeatures = login.readUInt16LE(AT.extension + 2) > 0
  let whole = login
  if (columnEncryption && hasFeatures) whole = insert(whole, whole.length - 1, COLUMN_ENCRYPTION_REQUEST)
  if (token) {
    const start = whole.readUInt16LE(AT.sspi)
    const end = start + token.length
    whole = insert(whole, start, token)
    whole.writeUInt16LE(Math.min(token.length, 0xffff), AT.sspi + 2)
    if (token.length >= 0xffff) whole.writeUInt32LE(token.length, AT.longSspi)
    for (const field of [AT.attachedFile, AT.newPassword]) whole.writeUInt16LE(Math.min(end, 0xffff), field)
    if (hasFeatures) whole.writeUInt32LE(end, whole.readUInt16LE(AT.extension))
  }
  whole.writeUInt32LE(whole.length, 0)
  return whole
}

function insert(bytes: Buffer, at: number, added: Buffer): Buffer {
  return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at)])
}

export interface LoginReply {
  /** The reply without its SSPI token. */
  readonly rest: Buffer
  readonly sspi: Buffer | undefined
  /** The server has accepted or refused the login. */
  readonly decided: boolean
  readonly columnEncryption: boolean
  /** The first error, if the server refused the login. */
  readonly refusal: { readonly number: number; readonly message: string } | undefined
}

export function readLoginReply(reply: Buffer): LoginReply {
  const rest: Buffer[] = []
  let refusal: LoginReply['refusal']
  let sspi: Buffer | undefined
  let accepted = false
  let columnEncryption = false
  for (let at = 0, end = 0; at < reply.length; at = end) {
    const token = reply.readUInt8(at)
    if (token === TOKEN.features) {
      for (end = at + 1; reply.readUInt8(end) !== LAST_FEATURE; end += 5 + reply.readUInt32LE(end + 1)) {
        columnEncryption ||= reply[end] === COLUMN_ENCRYPTION && reply.readUInt8(end + 5) > 0
      }
      end++
    } else if (token >= TOKEN.done) end = at + DONE_SIZE
    else if (token === TOKEN.fedAuth || token === TOKEN.session) end = at + 5 + reply.readUInt32LE(at + 1)
    else end = at + 3 + reply.readUInt16LE(at + 1)
    if (end > reply.length) throw new Error("The server's reply to the login is cut short")
    if (token === TOKEN.error) {
      // A state, a class and the text's length come between the number and the text.
      const message = reply.toString('utf16le', at + 11, at + 11 + 2 * reply.readUInt16LE(at + 9))
      refusal ??= { number: reply.readUInt32LE(at + 3), message }
    }
    accepted ||= token === TOKEN.loginAck
    if (token === TOKEN.sspi) sspi = reply.subarray(at + 3, end)
    else rest.push(reply.subarray(at, end))
  }
  const decided = accepted || refusal !== undefined
  return { rest: Buffer.concat(rest), sspi, decided, columnEncryption, refusal }
}

// The server's side of a Kerberos login, through MIT's GSSAPI library. It reads the keytab that KRB5_KTNAME names.

import { createRequire } from 'node:module'
import type { Acceptor } from '../tds-peer/index.js'

const CONTINUE_NEEDED = 1
const CHANNEL_BOUND_FLAG = 0x800

let library: ReturnType<typeof load> | undefined

function load() {
  const koffi: typeof import('koffi') = createRequire(import.meta.url)('koffi')
  const gss = koffi.load('libgssapi_krb5.so.2')
  koffi.struct('Bytes', { length: 'size_t', value: 'void *' })
  koffi.struct('Bindings', { a: 'uint32', initiator: 'Bytes', b: 'uint32', acceptor: 'Bytes', data: 'Bytes' })
  return {
    accept: gss.func(`uint32 gss_accept_sec_context(_Out_ uint32 *minor, _Inout_ void **context, void *credential,
      Bytes *input, Bindings *bindings, _Out_ void **name, void *mechanism, _Out_ Bytes *output, _Out_ uint32 *flags,
      void *lifetime, void *delegated)`),
    name: gss.func('uint32 gss_display_name(_Out_ uint32 *minor, void *name, _Out_ Bytes *text, void *type)'),
    status: gss.func(
      'uint32 gss_display_status(_Out_ uint32 *minor, uint32, int, void *, uint32 *, _Out_ Bytes *text)',
    ),
    /** Calls `fill` with a buffer for the library to fill. */
    bytesFrom(fill: (bytes: object) => unknown): Buffer {
      const bytes = { length: 0, value: null }
      fill(bytes)
      return Buffer.from(bytes.length > 0 ? koffi.decode(bytes.value, 'uint8', bytes.length) : [])
    },
  }
}

/** If `binding` is given, the client's token must hold it, as under SQL Server's Extended Protection = Required. */
export function acceptor(binding: Buffer | undefined): Acceptor {
  library ??= load()
  const { accept, name, status, bytesFrom } = library
  const bytes = (value: Buffer | null): object => ({ length: value?.length ?? 0, value })
  const bindings = binding ? { a: 0, initiator: bytes(null), b: 0, acceptor: bytes(null), data: bytes(binding) } : null
  const context = [null]
  return (input) => {
    const [minor, flags, client] = [[0], [0], [null]]
    let major = 0
    const token = bytesFrom((output) => {
      major = accept(minor, context, null, bytes(input), bindings, client, null, output, flags, null, null)
    })
    if (major === CONTINUE_NEEDED) return { token }
    const describe = (code: unknown, kind: number): Buffer =>
      bytesFrom((text) => status([0], code, kind, null, [0], text))
    if (major !== 0) throw Object.assign(new Error(`${describe(major, 1)}: ${describe(minor[0], 2)}`), { token })
    if (binding && !(Number(flags[0]) & CHANNEL_BOUND_FLAG)) throw new Error('The token has no channel binding')
    return { token, user: String(bytesFrom((text) => name([0], client[0], text, null))) }
  }
}

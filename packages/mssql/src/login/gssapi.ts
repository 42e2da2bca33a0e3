// Kerberos through the system's GSSAPI library (RFC 2744).

import { type Fault, type Koffi, offThread, type Provider, ProviderError, withKoffi } from './native.js'

const LIBRARIES: readonly string[] =
  process.platform === 'darwin'
    ? ['/System/Library/Frameworks/GSS.framework/GSS']
    : ['libgssapi_krb5.so.2', 'libgssapi.so.3']

const KERBEROS = Buffer.from('2a864886f712010202', 'hex')
const PRINCIPAL_NAME = Buffer.from('2a864886f71201020201', 'hex')
const MUTUAL_FLAG = 0x02
/** Lets the server act for the user, such as on a linked server, but only if the domain's policy trusts it to. */
const DELEGATE_BY_POLICY_FLAG = 0x8000
const FIRST_ERROR = 0x1_0000
const STATUS = { general: 1, mechanism: 2 } as const

/** MIT and Heimdal number Kerberos's errors alike, from this base. */
const KERBEROS_ERRORS = 0x96c7_3a00
const MINOR_FAULTS: Readonly<Record<number, Fault>> = {
  7: 'unknown-spn',
  32: 'expired',
  35: 'wrong-spn',
  37: 'clock',
  141: 'no-ticket',
  154: 'no-realm',
  156: 'no-kdc',
  195: 'no-ticket',
  220: 'no-realm',
  224: 'no-realm',
}
const MAJOR_FAULTS: Readonly<Record<number, Fault>> = { 7: 'no-ticket', 11: 'expired' }

type Parameter = string | ReturnType<Koffi['pointer' | 'out']>

interface NativeBuffer {
  length: number
  value: unknown
}

const given = (bytes: Buffer): NativeBuffer => ({ length: bytes.length, value: bytes })

function loadLibrary(koffi: Koffi): ReturnType<Koffi['load']> {
  for (const name of LIBRARIES) {
    try {
      return koffi.load(name)
    } catch {
      // The system may have the next one.
    }
  }
  throw new Error(
    `An integrated login needs a GSSAPI library, and ${LIBRARIES[0]} could not be loaded. Install libgssapi-krb5-2 ` +
      '(Debian, Ubuntu) or krb5-libs (Red Hat, Alpine)',
  )
}

export const gssapi: () => Provider = withKoffi((koffi): Provider => {
  const library = loadLibrary(koffi)
  // Apple packs these structures on Intel.
  const struct = process.platform === 'darwin' && process.arch === 'x64' ? koffi.pack : koffi.struct
  const buffer = struct({ length: 'size_t', value: 'void *' })
  const oid = koffi.pointer(struct({ length: 'uint32', value: 'void *' }))
  const bindings = koffi.pointer(
    struct({ ownType: 'uint32', own: buffer, farType: 'uint32', far: buffer, data: buffer }),
  )
  const [bytesIn, bytesOut] = [koffi.pointer(buffer), koffi.out(koffi.pointer(buffer))]
  const handle = koffi.inout(koffi.pointer('void *'))
  const declare = (name: string, ...parameters: Parameter[]) =>
    library.func(name, 'uint32', [koffi.out(koffi.pointer('uint32')), ...parameters])
  const importName = declare('gss_import_name', bytesIn, oid, handle)
  const releaseName = declare('gss_release_name', handle)
  const releaseBuffer = declare('gss_release_buffer', bytesIn)
  const deleteContext = declare('gss_delete_sec_context', handle, 'void *')
  const displayStatus = declare('gss_display_status', 'uint32', 'int', oid, koffi.pointer('uint32'), bytesOut)
  const initContext = offThread(
    declare(
      'gss_init_sec_context',
      ...['void *', handle, 'void *', oid, 'uint32', 'uint32', bindings, bytesIn],
      ...['void *', bytesOut, 'void *', 'void *'],
    ),
  )

  function take(native: NativeBuffer): Buffer {
    const bytes = Buffer.from(native.length > 0 ? koffi.decode(native.value, 'uint8', Number(native.length)) : [])
    releaseBuffer([0], native)
    return bytes
  }

  function check(major: number, [minor]: readonly [number]): void {
    if (major < FIRST_ERROR) return
    const describe = (status: number, kind: number): string => {
      const text = { length: 0, value: null }
      displayStatus([0], status, kind, null, [0], text)
      return take(text).toString()
    }
    const fault = MINOR_FAULTS[minor - KERBEROS_ERRORS] ?? MAJOR_FAULTS[(major >>> 16) & 0xff]
    throw new ProviderError((minor && describe(minor, STATUS.mechanism)) || describe(major, STATUS.general), fault)
  }

  return (spn, binding) => {
    const [name, context] = [[null], [null]]
    const minor: [number] = [0]
    const none = { length: 0, value: null }
    const channel = binding ? { ownType: 0, own: none, farType: 0, far: none, data: given(binding) } : null
    check(importName(minor, given(Buffer.from(spn)), given(PRINCIPAL_NAME), name), minor)
    return {
      async step(token) {
        const output = { length: 0, value: null }
        // We pass no credential, so the library reads the ticket cache at each login, and sees a renewed ticket.
        const major = await initContext(
          ...[minor, null, context, name[0], given(KERBEROS), MUTUAL_FLAG | DELEGATE_BY_POLICY_FLAG, 0, channel],
          ...[token ? given(token) : none, null, output, null, null],
        )
        const next = take(output)
        check(major, minor)
        return next
      },
      close() {
        if (context[0]) deleteContext([0], context, null)
        releaseName([0], name)
      },
    }
  }
})

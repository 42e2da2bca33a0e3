// Windows's own login through SSPI. Its Negotiate package uses Kerberos where it can, and otherwise NTLM.

import { type Fault, offThread, type Provider, ProviderError, withKoffi } from './native.js'

const OUTBOUND = 2
const NATIVE_BYTE_ORDER = 0x10
/** ISC_REQ_DELEGATE, ISC_REQ_MUTUAL_AUTH and ISC_REQ_INTEGRITY. Windows delegates only if the domain's policy allows it. */
const FLAGS = 0x1 | 0x2 | 0x1_0000
const BUFFER = { token: 2, channelBindings: 14 } as const
const LARGEST_TOKEN = 0x1_0000
const HANDLE_SIZE = 16
const TIME_SIZE = 8
/** SEC_CHANNEL_BINDINGS ends with the length and the offset of the application data. */
const BINDINGS_SIZE = 32

const STATUSES: Readonly<Record<string, readonly [name: string, fault?: Fault]>> = {
  80090303: ['SEC_E_TARGET_UNKNOWN', 'unknown-spn'],
  80090304: ['SEC_E_INTERNAL_ERROR'],
  80090308: ['SEC_E_INVALID_TOKEN'],
  '8009030c': ['SEC_E_LOGON_DENIED', 'no-ticket'],
  '8009030e': ['SEC_E_NO_CREDENTIALS', 'no-ticket'],
  80090311: ['SEC_E_NO_AUTHENTICATING_AUTHORITY', 'no-kdc'],
  80090317: ['SEC_E_CONTEXT_EXPIRED', 'expired'],
  80090322: ['SEC_E_WRONG_PRINCIPAL', 'wrong-spn'],
  80090324: ['SEC_E_TIME_SKEW', 'clock'],
  80090350: ['SEC_E_DOWNGRADE_DETECTED', 'no-kdc'],
}

function check(status: number): void {
  if (status >= 0) return
  const code = (status >>> 0).toString(16)
  const [name = `SSPI error 0x${code}`, fault] = STATUSES[code] ?? []
  throw new ProviderError(name, fault)
}

function channelBindings(data: Buffer): Buffer {
  const header = Buffer.alloc(BINDINGS_SIZE)
  header.writeUInt32LE(data.length, BINDINGS_SIZE - 8)
  header.writeUInt32LE(BINDINGS_SIZE, BINDINGS_SIZE - 4)
  // `concat` could give a slice of Node's shared pool at any offset, and the header must be aligned.
  return Buffer.alloc(BINDINGS_SIZE + data.length, Buffer.concat([header, data]))
}

export const sspi: () => Provider = withKoffi((koffi): Provider => {
  const library = koffi.load('secur32.dll')
  const declare = (name: string, parameters: string) => library.func('__stdcall', name, 'int32', parameters.split(', '))
  const acquire = offThread(
    declare('AcquireCredentialsHandleW', 'str16, str16, uint32, void *, void *, void *, void *, void *, void *'),
  )
  const initialize = offThread(
    declare(
      'InitializeSecurityContextW',
      'void *, void *, str16, uint32, uint32, uint32, void *, uint32, void *, void *, void *, void *',
    ),
  )
  const deleteContext = declare('DeleteSecurityContext', 'void *')
  const freeCredentials = declare('FreeCredentialsHandle', 'void *')
  /** SecBuffer is a size, a type and a pointer. SecBufferDesc is a version, a count and a pointer. */
  const record = koffi.struct({ first: 'uint32', second: 'uint32', pointer: 'void *' })
  const size = koffi.sizeof(record)

  /** A SecBufferDesc, with its SecBuffers after it. */
  function describe(buffers: readonly (readonly [type: number, bytes: Buffer])[]): Buffer {
    const memory = Buffer.alloc(size * (buffers.length + 1))
    const pointer = koffi.address(memory) + BigInt(size)
    koffi.encode(memory, 0, record, { first: 0, second: buffers.length, pointer })
    for (const [index, [type, bytes]] of buffers.entries()) {
      koffi.encode(memory, size * (index + 1), record, {
        first: bytes.length,
        second: type,
        pointer: koffi.address(bytes),
      })
    }
    return memory
  }

  return (spn, binding) => {
    const [credentials, context] = [Buffer.alloc(HANDLE_SIZE), Buffer.alloc(HANDLE_SIZE)]
    const [output, attributes, expiry] = [Buffer.alloc(LARGEST_TOKEN), Buffer.alloc(4), Buffer.alloc(TIME_SIZE)]
    const bindings = binding ? [[BUFFER.channelBindings, channelBindings(binding)] as const] : []
    /** SSPI is given only the addresses of these buffers, so this keeps them from being collected. */
    let input: (readonly [number, Buffer])[] = []
    let hasCredentials = false
    let hasContext = false
    return {
      async step(token) {
        if (!hasCredentials)
          check(await acquire(null, 'Negotiate', OUTBOUND, null, null, null, null, credentials, expiry))
        hasCredentials = true
        input = token ? [[BUFFER.token, token], ...bindings] : bindings
        const written = describe([[BUFFER.token, output]])
        check(
          await initialize(
            ...[credentials, hasContext ? context : null, spn || null, FLAGS, 0, NATIVE_BYTE_ORDER],
            ...[input.length > 0 ? describe(input) : null, 0, context, written, attributes, expiry],
          ),
        )
        hasContext = true
        return Buffer.from(output.subarray(0, written.readUInt32LE(size)))
      },
      close() {
        if (hasContext) deleteContext(context)
        if (hasCredentials) freeCredentials(credentials)
      },
    }
  }
})

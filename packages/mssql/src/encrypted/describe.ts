// Before we encrypt, we ask the server for each parameter's key and type. Neither request carries a value.

import { DatabaseError, UsageError } from '@ezado/core'
import { tokenize } from '@ezado/core/dialect'
import { type Declared, declarationsOf, systemCall } from '../calls/statement.js'
import { SYNTAX } from '../syntax.js'
import type { WrappedKey } from '../wire/metadata.js'
import type { Request } from '../wire/request.js'
import { Writer } from '../wire/writer.js'
import { ALGORITHM, DETERMINISTIC, RANDOMIZED } from './cipher.js'
import { FORM_VERSION } from './plain-forms.js'

export type Rows = readonly (readonly unknown[])[]

/** Sends a request of our own, and gives its result sets. */
export type Ask = (request: Request) => Promise<Rows[]>

/** How the server wants one parameter encrypted. */
export interface ParameterKey {
  readonly deterministic: boolean
  readonly values: readonly WrappedKey[]
  /** What follows the parameter's TYPE_INFO, and tells the server how it was encrypted (MS-TDS 2.2.6.6). */
  readonly cipherInfo: Buffer
}

const PLAIN = 0
const KEY_VERSION_SIZE = 8
/** In a row of the first result set, the column that says whether an enclave needs the key. */
const FOR_ENCLAVE = 9

/** The server's error for a statement that needs a key inside its enclave. */
const NEEDS_ENCLAVE = 33_546
const NO_ENCLAVES = 'The statement needs a secure enclave, which EzAdo does not use with Always Encrypted'

/** Replaces the server's error for a missing enclave with a clearer one. Any other error is returned as it is. */
export function explainEnclave(error: Error): Error {
  const needsEnclave = error instanceof DatabaseError && error.nativeCode === NEEDS_ENCLAVE
  return needsEnclave ? new UsageError(NO_ENCLAVES, { cause: error }) : error
}

/** Gives the key of each variable, or `undefined` for one that is not encrypted. */
export async function describeEncryption(
  ask: Ask,
  text: string,
  variables: readonly Declared[],
): Promise<(ParameterKey | undefined)[]> {
  const request = systemCall('sp_describe_parameter_encryption', text, declarationsOf(variables))
  const [keys = [], parameters = [], attestation] = await ask(request)
  if (attestation?.length || keys.some((row) => row[FOR_ENCLAVE] === true)) throw new UsageError(NO_ENCLAVES)
  const byName = new Map(parameters.map((row) => [row[1], row]))
  return variables.map(({ name }) => {
    const [, , algorithm, kind, ordinal, formVersion] = byName.get(name) ?? []
    if (kind === PLAIN) return undefined
    const rows = keys.filter((row) => row[0] === ordinal)
    const isKnown = algorithm === ALGORITHM && (kind === DETERMINISTIC || kind === RANDOMIZED)
    if (!isKnown || formVersion !== FORM_VERSION || rows.length === 0 || !rows.every(isKeyRow)) {
      throw new DatabaseError(`The server's description of how to encrypt ${name} is missing, or is not understood`, {
        kind: 'other',
      })
    }
    return {
      deterministic: kind === DETERMINISTIC,
      values: rows.map(wrappedKey),
      cipherInfo: cipherInfo(kind, rows[0]),
    }
  })
}

/** The ordinal, the database, the key, its version, the version of its metadata, and then one wrapped value. */
type KeyRow = readonly [number, number, number, number, Uint8Array, Uint8Array, string, string, string]

function isKeyRow(row: readonly unknown[]): row is KeyRow {
  return (
    [1, 2, 3].every((at) => typeof row[at] === 'number' && row[at] === (row[at] | 0)) &&
    [4, 5].every((at) => row[at] instanceof Uint8Array) &&
    [6, 7, 8].every((at) => typeof row[at] === 'string') &&
    (row[4] as Uint8Array).length === KEY_VERSION_SIZE
  )
}

function wrappedKey([, , , , , encryptedKey, provider, path, algorithm]: KeyRow): WrappedKey {
  return { encryptedKey: Buffer.from(encryptedKey), provider, path, algorithm }
}

function cipherInfo(kind: number, row: KeyRow | undefined): Buffer {
  const [, database, key, version, metadataVersion] = row as KeyRow
  const out = new Writer()
  out.uint8(ALGORITHM)
  out.uint8(kind)
  for (const number of [database, key, version]) out.int(number, 4)
  out.bytes(metadataVersion)
  out.uint8(FORM_VERSION)
  return out.written
}

/** Gives the type that the server infers for each of these placeholders in SQL text, as T-SQL declares it. */
export async function describeTypes(ask: Ask, text: string, names: readonly string[]): Promise<(string | undefined)[]> {
  const wanted = new Set(names.map((name) => name.toUpperCase()))
  const seen = new Set<string>()
  let distinct = ''
  let copied = 0
  // The server cannot infer the type of a placeholder that occurs twice. So each repeat gets a name of its own.
  for (const { kind, value, start, end } of tokenize(text, SYNTAX)) {
    if (kind !== 'word' || !wanted.has(value)) continue
    if (seen.has(value)) {
      distinct += `${text.slice(copied, start)}@ezado_repeat_${start}`
      copied = end
    }
    seen.add(value)
  }
  const [rows = []] = await ask(systemCall('sp_describe_undeclared_parameters', distinct + text.slice(copied)))
  const types = new Map(rows.map(([, name, , type]) => [String(name).toUpperCase(), String(type)]))
  return names.map((name) => types.get(name.toUpperCase()))
}

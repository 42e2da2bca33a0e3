// Works out, once for each routine or SQL text, how its parameters are sent.

import { DatabaseError, type ProcedureDefinition, UsageError, ValidationError } from '@ezado/core'
import type { Command, RoutineCommand, SqlCommand } from '@ezado/core/dialect'
import { retypedValue } from '@ezado/core/internal'
import type { CallTraits } from '../calls/call-traits.js'
import { compile, routineStatement } from '../calls/compiled-call.js'
import { type Call, type Declared, sqlCall, variablesOf } from '../calls/statement.js'
import { type Encoder, LONG_BINARY } from '../types/encoders.js'
import { checkerFor, ticksPerMinute } from '../types/type-map.js'
import type { Cipher } from './cipher.js'
import { type Ask, describeEncryption, describeTypes, type ParameterKey } from './describe.js'
import type { Keyring } from './keys/keyring.js'
import { checkDescription } from './marks.js'
import { type PlainWriter, plainWriter } from './plain-forms.js'

/** The connection on which a command is about to run. */
export interface Describer {
  readonly server: CallTraits
  /** The database's collation, which every text parameter has. */
  readonly collation: Buffer
  readonly ask: Ask
  /** Waits for work that does not use the connection, unless the caller gives up first. */
  wait<T>(work: Promise<T>): Promise<T>
}

export interface Description {
  /** The cipher of each encrypted parameter, by its position. */
  readonly ciphers: readonly (Cipher | undefined)[]
  /** Unset if no parameter is encrypted. Such a command is sent as it would be on any connection. */
  call?(command: Command): Call
}

export const NOTHING_ENCRYPTED: Description = { ciphers: [] }

/** The errors of a statement that gives an encrypted column a value of another type. */
export const TYPE_CLASHES: ReadonlySet<unknown> = new Set([206, 257, 402, 33277, 33299])

/**
 * A parameter's encryption does not depend on the other arguments. So we describe one call that passes them all, and
 * reuse it.
 */
export async function describeRoutine(
  routine: ProcedureDefinition,
  describer: Describer,
  keyring: Keyring,
): Promise<Description> {
  const { parameters } = routine
  const writers = parameters.map(({ type }) => plainWriter(type.name, describer.collation))
  const { text, variables } = routineStatement(routine, describer.server)
  const keys = await describeEncryption(describer.ask, text, declaredAs(variables, writers))
  checkDescription(routine, keys)
  if (!keys.some(Boolean)) return NOTHING_ENCRYPTED
  const ciphers = await ciphersOf(keys, describer, keyring)
  const subject = `${routine.databaseSchema}.${routine.name}`
  const encoders = parameters.map(({ key }, at) => encoderOf(subject, key, writers[at], keys[at], ciphers[at]))
  const { call } = compile(routine, describer.server, encoders)
  return { ciphers, call: ({ values }: RoutineCommand) => call(values) }
}

/**
 * A value in SQL text has no declared type, and the server converts no encrypted value. So if an encrypted column is
 * involved, the server is asked for each placeholder's type, and we convert the value.
 */
export async function describeText(command: SqlCommand, describer: Describer, keyring: Keyring): Promise<Description> {
  const { ask, collation } = describer
  const { text } = command
  const variables = variablesOf(command.parameters)
  const first = await describeEncryption(ask, text, variables).catch((error: unknown) => {
    if (error instanceof DatabaseError && TYPE_CLASHES.has(error.nativeCode)) return error
    throw error
  })
  if (Array.isArray(first) && !first.some(Boolean)) return NOTHING_ENCRYPTED

  const names = variables.map(({ name }) => name)
  const types = await describeTypes(ask, text, names)
  const writers = types.map((type) => plainWriter(type ?? '', collation))
  const keys = await describeEncryption(ask, text, declaredAs(variables, writers))
  const ciphers = await ciphersOf(keys, describer, keyring)
  const pathOf = (at: number): string => `Bound value ${at + 1}`
  const encoders = keys.map((key, at) => encoderOf('SQL text', pathOf(at), writers[at], key, ciphers[at]))
  const call = (given: SqlCommand): Call => {
    const parameters = given.parameters.map((parameter, at) => {
      const type = encoders[at] && writers[at]?.type
      if (!type) return parameter
      return { ...parameter, value: retypedValue(parameter, type, pathOf(at), { checker: checkerFor, ticksPerMinute }) }
    })
    return sqlCall({ ...given, parameters }, encoders)
  }
  return { ciphers, call }
}

/** Declares each variable with its exact type, if that is one which can be encrypted. */
function declaredAs(variables: readonly Declared[], writers: readonly (PlainWriter | undefined)[]): Declared[] {
  return variables.map((variable, at) => {
    const declaration = writers[at]?.type.name
    return declaration ? { ...variable, encoder: { declaration } } : variable
  })
}

function ciphersOf(
  keys: readonly (ParameterKey | undefined)[],
  { wait }: Describer,
  keyring: Keyring,
): Promise<(Cipher | undefined)[]> {
  return wait(Promise.all(keys.map((key) => key && keyring.cipherFor(key.values))))
}

/** An encrypted parameter travels as a varbinary(max), followed by its own type and how it was encrypted. */
function encoderOf(
  subject: string,
  path: string,
  writer: PlainWriter | undefined,
  key: ParameterKey | undefined,
  cipher: Cipher | undefined,
): Encoder | undefined {
  if (!key || !cipher) return undefined
  if (!writer) throw new UsageError(`${subject}: ${path} is encrypted, but Always Encrypted cannot encrypt its type`)
  const trailer = Buffer.concat([writer.typeInfo, key.cipherInfo])
  const cellOf = (value: unknown): Buffer => {
    const plain = writer.write(value)
    if (plain) return cipher.encrypt(plain, key.deterministic)
    const message = `${path} has a character that the database's code page lacks`
    throw new ValidationError(subject, [{ path, code: 'encoding', message }])
  }
  return {
    declaration: writer.type.name,
    typeInfo: LONG_BINARY.typeInfo,
    encrypted: true,
    write(out, value) {
      LONG_BINARY.write(out, value === null || value === undefined ? null : cellOf(value))
      out.bytes(trailer)
    },
  }
}

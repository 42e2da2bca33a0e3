import { UsageError } from '@ezado/core'
import type { Command, SqlCommand, SqlParameter, SqlType } from '@ezado/core/dialect'
import { OID } from '../types/built-in.js'
import { encoderFor } from '../types/encode.js'
import { compiledCall, type Request } from './compiled-call.js'
import { typeNullTests } from './is-null-placeholders.js'
import { listens } from './sql-text.js'

/**
 * A value in SQL text gets the type that it would have as a literal. So a fraction is `numeric`, which loses no digit
 * on its way into any column, and text takes the type of its place.
 */
const LITERAL_TYPES: Partial<Record<SqlType['kind'], number>> = {
  boolean: OID.bool,
  binary: OID.bytea,
  integer: OID.int4,
  bigint: OID.int8,
  decimal: OID.numeric,
  float: OID.numeric,
}

export function requestFor(command: Command): Request {
  return command.kind === 'sql' ? sqlRequest(command) : compiledCall(command.routine).request(command.values)
}

function sqlRequest(command: SqlCommand): Request {
  if (command.bulk) return { text: command.text, values: () => [], copyData: command.bulk as Buffer }
  const parameters = [...command.parameters]
  if (command.text.includes('\0')) throw new UsageError('SQL text cannot hold the character U+0000')
  if (listens(command.text)) {
    throw new UsageError(
      'LISTEN would hear nothing, since each session is reset after its call. Use a pg Client for it',
    )
  }
  const types = parameters.map(({ type, value }) => {
    const wide = type.kind === 'integer' && Math.abs(Number(value)) >= 2 ** 31
    return wide ? OID.int8 : (LITERAL_TYPES[type.kind] ?? 0)
  })
  const { text, copies } = typeNullTests(command.text, types)
  for (const [index, original] of copies) {
    parameters[index] = parameters[original] as SqlParameter
    types[index] = OID.text
  }
  return { text, types, values: (money) => parameters.map(({ type, value }) => encoderFor(type)(value, money)) }
}

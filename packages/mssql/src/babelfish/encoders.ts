import { UsageError } from '@ezado/core'
import type { ArrayType, RecordType, SqlType } from '@ezado/core/dialect'
import { type Encoder, encoderFor, SHORT_TEXT } from '../types/encoders.js'
import { type TableRows, tableEncoder as usualTableEncoder } from '../types/table.js'
import { typeNotes } from '../types/type-map.js'
import { TDS } from '../wire/type-ids.js'

/**
 * Babelfish misreads a sql_variant parameter, and replaces a NULL one with the previous call's value. It does convert
 * text to a sql_variant correctly, so we send text.
 */
const VARIANT_AS_TEXT: Encoder = {
  ...SHORT_TEXT,
  write(out, value) {
    if (typeof value === 'object' && value !== null) {
      throw new UsageError('Babelfish cannot take a number or a Date for a sql_variant. Send it as text')
    }
    SHORT_TEXT.write(out, value)
  },
}

export function parameterEncoder(type: SqlType, isOutput: boolean): Encoder {
  if (type.kind === 'array') return tableEncoder(type)
  return typeNotes(type).base === 'sql_variant' ? VARIANT_AS_TEXT : encoderFor(type, isOutput)
}

/** Babelfish has no defaults for a table parameter, and misreads rows that omit a column. So we refuse those. */
function tableEncoder(type: ArrayType): Encoder {
  const table = usualTableEncoder(type, cellEncoder)
  const { fields } = type.element as RecordType
  return {
    ...table,
    write(out, value) {
      const [first] = (value ?? []) as TableRows
      const unfilled = first && fields.find((_, position) => first[position] === undefined)
      if (unfilled) throw new UsageError(`Babelfish cannot fill in the column ${unfilled.name} of ${type.name}`)
      table.write(out, value)
    },
  }
}

/**
 * Babelfish 4.2 pastes an nvarchar cell into an INSERT without escaping its quotes. It binds an nchar cell safely, so
 * we send text cells as nchar.
 */
function cellEncoder(type: SqlType): Encoder {
  const encoder = parameterEncoder(type, false)
  if (encoder.typeInfo[0] !== TDS.NVARCHAR) return encoder
  return { ...encoder, typeInfo: Uint8Array.of(TDS.NCHAR, ...encoder.typeInfo.subarray(1)) }
}

import { UsageError } from '@ezado/core'
import type { RawColumn, SqlType } from '@ezado/core/dialect'
import oracledb from 'oracledb'
import { type Member, type ObjectClass, partsOf, shapeOf } from '../driver.js'
import { typeNotes } from '../types/notes.js'
import { fromIntegerText, fromNumberText } from '../types/numbers.js'
import { intervalText } from '../types/temporals.js'
import { builtInType } from '../types/type-map.js'

/** What the driver says of a column. Its typings lack `dbColumnName`, which keeps a repeated name as it is. */
export interface ColumnMetadata {
  readonly name: string
  readonly dbColumnName?: string
  readonly dbType: oracledb.DbType
  readonly dbTypeClass?: ObjectClass
  readonly precision?: number
  readonly scale?: number
  readonly nullable?: boolean
}

type Convert = (value: unknown) => unknown

const UNREADABLE = new Set<unknown>([oracledb.DB_TYPE_CURSOR, oracledb.DB_TYPE_BFILE])
const UNREADABLE_IN_OBJECT = new Set<unknown>([
  oracledb.DB_TYPE_CLOB,
  oracledb.DB_TYPE_NCLOB,
  oracledb.DB_TYPE_BLOB,
  oracledb.DB_TYPE_XMLTYPE,
])

export function describeColumns(metadata: readonly ColumnMetadata[]): RawColumn[] {
  return metadata.map((column) => {
    const name = column.dbColumnName ?? column.name ?? ''
    const type = typeOf({ ...column, type: column.dbType, typeClass: column.dbTypeClass }, name)
    return { name, type, ...(column.nullable === false && { nullable: false }) }
  })
}

function typeOf({ type, typeClass, precision, scale }: Member, column: string, inObject = false): SqlType {
  if (type === oracledb.DB_TYPE_OBJECT && typeClass) {
    const shape = shapeOf(typeClass)
    const { name } = shape
    if ('element' in shape) return { kind: 'array', name, element: typeOf(shape.element, column, true) }
    const fields = shape.attributes.map((one) => ({ name: one.name ?? '', type: typeOf(one, column, true) }))
    return { kind: 'record', name, fields }
  }
  const name = type.columnTypeName
  if (UNREADABLE.has(type) || (inObject && UNREADABLE_IN_OBJECT.has(type))) {
    throw new UsageError(`The column ${column} ${inObject ? 'holds' : 'is'} a ${name}, which cannot be read from a row`)
  }
  const isUnconstrained = type === oracledb.DB_TYPE_NUMBER && !precision
  return builtInType(isUnconstrained ? { name } : { name, precision, scale }) ?? { kind: 'other', name }
}

/** Turns a batch of the driver's rows into core's forms, in place. */
export function rowConverter(columns: readonly RawColumn[]): (rows: unknown[][]) => void {
  const converters = columns.map(({ type }) => converterOf(type))
  return (rows) => {
    for (const [index, convert] of converters.entries()) {
      if (convert) for (const row of rows) row[index] = orNull(convert, row[index])
    }
  }
}

function orNull(convert: Convert | undefined, value: unknown): unknown {
  return convert && value !== null && value !== undefined ? convert(value) : (value ?? null)
}

function converterOf(type: SqlType): Convert | undefined {
  if (type.kind === 'integer') return (value) => fromIntegerText(String(value))
  if (type.kind === 'bigint' || type.kind === 'decimal') return (value) => fromNumberText(String(value))
  if (type.kind === 'array') {
    const convert = converterOf(type.element)
    return (value) => partsOf(value).map((element) => orNull(convert, element))
  }
  if (type.kind === 'record') {
    const converters = type.fields.map((field) => converterOf(field.type))
    return (value) => partsOf(value).map((attribute, index) => orNull(converters[index], attribute))
  }
  const { base } = typeNotes(type)
  if (base === 'INTERVAL YEAR TO MONTH') return intervalConverter('years', 'months')
  if (base === 'INTERVAL DAY TO SECOND') return intervalConverter('days', 'hours', 'minutes', 'seconds', 'fseconds')
  return undefined
}

function intervalConverter(...units: readonly string[]): Convert {
  return (value) => intervalText(units.map((unit) => (value as Record<string, number>)[unit] ?? 0))
}

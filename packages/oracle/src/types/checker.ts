import { isUint8Array } from 'node:util/types'
import type { SqlType, ValueCheck } from '@ezado/core/dialect'
import { typeNotes } from './notes.js'
import { numberFault } from './numbers.js'
import { isMissingDay, parseInterval } from './temporals.js'

const EMPTY = { code: 'empty', message: 'must not be empty, since Oracle reads that as NULL' }

/** Refuses what Oracle would round, move or replace without an error. */
export function checker(type: SqlType, nullable: boolean): ValueCheck | undefined {
  const check = valueCheck(type)
  if (nullable || typeNotes(type).keepsEmpty) return check
  return (value) => (value === '' || (isUint8Array(value) && value.length === 0) ? EMPTY : check?.(value))
}

function valueCheck(type: SqlType): ValueCheck | undefined {
  const { base, digits, repertoire } = typeNotes(type)
  if (type.kind === 'decimal' && type.precision === undefined) {
    return (value) => {
      const code = numberFault(String(value), digits)
      if (code === 'range') return { code, message: `is out of range for ${type.name}` }
      return code && { code, message: `has more digits than ${type.name} keeps` }
    }
  }
  if (type.kind === 'timestamp' || type.kind === 'timestamptz') {
    const fault = { code: 'range', message: "is one of the ten days in October 1582 that Oracle's calendar lacks" }
    return (value) => (isMissingDay(String(value)) ? fault : undefined)
  }
  if (base === 'INTERVAL YEAR TO MONTH' || base === 'INTERVAL DAY TO SECOND') return intervalCheck(base, digits ?? 9)
  if (repertoire === undefined) return undefined
  const known = new Set(`\0${repertoire}`)
  return (value) => {
    for (const character of String(value)) {
      if (!known.has(character))
        return { code: 'encoding', message: "has a character that the database's character set lacks" }
    }
    return undefined
  }
}

function intervalCheck(base: string, digits: number): ValueCheck {
  const [count, example] = base === 'INTERVAL YEAR TO MONTH' ? [2, '+1-06'] : [5, '+3 04:05:06.5']
  return (value) => {
    const parts = parseInterval(String(value))
    if (parts?.length !== count) return { code: 'format', message: `must be an interval like ${example}` }
    if ((parts[4] ?? 0) % 10 ** (9 - digits) === 0) return undefined
    return { code: 'precision', message: `has more than ${digits} digits in its fraction of a second` }
  }
}

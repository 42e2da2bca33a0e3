import type { BigintType, DecimalType, FloatType, IntegerType } from '../model/sql-type.js'
import {
  compareDecimals,
  type Decimal,
  exactDecimal,
  formatDecimal,
  parseDecimal,
  sameNumber,
  shortestFloat32,
  significantDigits,
  withoutTrailingZeros,
} from '../values/decimal.js'
import { JsonNumber } from '../values/json-input.js'
import type { Converter, Reading } from './reading.js'

const NON_FINITE = new Set(['NaN', 'Infinity', '-Infinity'])
/** Enough digits to tell any two doubles apart. */
const MOST_FLOAT_DIGITS = 17

/** The digits of a number that came as text, where the mode allows that. */
function digitsOf(value: unknown, reading: Reading): string | undefined {
  if (value instanceof JsonNumber) return value.text
  return typeof value === 'string' && reading.mode !== 'strict' ? value : undefined
}

export function integerConverter(type: IntegerType): Converter {
  return (value, reading) => {
    let number = value
    const digits = digitsOf(value, reading)
    if (digits !== undefined) {
      const decimal = parseDecimal(digits)
      if (!decimal || /[1-9]/.test(decimal.fraction)) return reading.refuse('type', 'must be a whole number')
      number = Number(digits)
    } else if (typeof value !== 'number') return reading.refuseType('a whole number', value)
    else if (!Number.isInteger(value)) return reading.refuse('type', 'must be a whole number')
    if (typeof number === 'number' && number >= type.min && number <= type.max) return number + 0
    return reading.refuse('range', `is out of range; ${type.name} holds ${type.min} to ${type.max}`)
  }
}

export function bigintConverter(type: BigintType): Converter {
  return decimalConverter(
    {
      min: '-9223372036854775808',
      max: '9223372036854775807',
      ...type,
      kind: 'decimal',
      scale: 0,
    },
    true,
  )
}

export function decimalConverter(type: DecimalType, wholeOnly = false): Converter {
  const min = type.min === undefined ? undefined : parseDecimal(type.min)
  const max = type.max === undefined ? undefined : parseDecimal(type.max)
  const { precision } = type
  const scale = type.scale ?? (precision === undefined ? undefined : 0)
  const plain = plainPattern(min, max, precision, scale)
  return (value, reading) => {
    if (typeof value === 'string' && plain?.test(value)) return value
    // NaN passes `amount > 0` and spoils every sum, so it is taken only where a program has spelled it out.
    if (type.nonFinite && reading.mode === 'strict' && typeof value === 'string' && NON_FINITE.has(value)) return value
    const decimal = readDecimal(value, scale, reading)
    if (!decimal) return undefined
    if ((min && compareDecimals(decimal, min) < 0) || (max && compareDecimals(decimal, max) > 0)) {
      return reading.refuse('range', `is out of range; ${type.name} holds ${type.min ?? '…'} to ${type.max ?? '…'}`)
    }
    if (wholeOnly && /[1-9]/.test(decimal.fraction)) return reading.refuse('type', 'must be a whole number')
    if (scale === undefined) return formatDecimal(decimal)
    const { whole } = decimal
    const fraction = withoutTrailingZeros(decimal.fraction)
    const places = fraction.length || withoutTrailingZeros(whole).length - whole.length
    if (places > scale && (whole !== '' || fraction !== '')) {
      if (scale < 0) return reading.refuse('scale', `would be rounded; ${type.name} holds multiples of 1e${-scale}`)
      return reading.refuse(
        'scale',
        `has ${places} digits after the point; ${type.name} holds ${scale}. ${roundingAdvice(scale)}`,
      )
    }
    const magnitude = whole === '' ? -fraction.search(/[1-9]/) : whole.length
    if (precision !== undefined && (whole !== '' || fraction !== '') && magnitude > precision - scale) {
      const holds = `${type.name} holds less than 1e${precision - scale}`
      return reading.refuse('precision', `has ${whole.length} digits before the point; ${holds}`)
    }
    return formatDecimal({ ...decimal, fraction: decimal.fraction.slice(0, Math.max(scale, 0)) })
  }
}

/** Matches positive text that certainly fits, and is already in the form in which it travels. Most values are such. */
function plainPattern(min?: Decimal, max?: Decimal, precision?: number, scale?: number): RegExp | undefined {
  const digits = Math.min((precision ?? 38) - (scale ?? 0), max ? max.whole.length - 1 : 38)
  if (digits < 1 || (scale ?? 0) < 0 || max?.negative || (min && !min.negative)) return undefined
  const fraction = scale === 0 ? '' : `(?:\\.\\d{1,${scale ?? ''}})?`
  return new RegExp(`^(?:0|[1-9]\\d{0,${digits - 1}})${fraction}$`)
}

function roundingAdvice(scale: number): string {
  return scale === 0 ? 'Round it to a whole number' : `Round it to ${scale} ${scale === 1 ? 'place' : 'places'}`
}

function readDecimal(value: unknown, scale: number | undefined, reading: Reading): Decimal | undefined {
  if (typeof value === 'number') {
    if (!Number.isFinite(value)) return reading.refuse('type', 'must be a finite number')
    const exact = exactDecimal(value)
    if (exact) return exact
    const problem = 'has more digits than a number keeps exactly'
    if (Number.isInteger(value)) return reading.refuse('inexact', `${problem}; pass a string`)
    const advice = scale === undefined || scale < 0 ? 'Round it' : roundingAdvice(scale)
    return reading.refuse('inexact', `${problem}. ${advice}, or pass a string`)
  }
  const digits = typeof value === 'string' || typeof value === 'bigint' ? String(value) : digitsOf(value, reading)
  if (digits === undefined) return reading.refuseType('a number or a string of digits', value)
  return parseDecimal(digits) ?? refuseDigits(digits, reading, scale)
}

function refuseDigits(digits: string, reading: Reading, scale?: number): undefined {
  if (/^[+-]?[\d.]+e[+-]?\d{3,}$/i.test(digits)) return reading.refuse('type', 'has too large an exponent')
  return reading.refuse('type', `must be a number, written like ${scale === 0 ? -1234 : -1234.5}`)
}

export function floatConverter(type: FloatType): Converter {
  return (value, reading) => {
    if (type.bits === 64 && Number.isFinite(value)) return value
    const digits = digitsOf(value, reading)
    if (digits === undefined && typeof value !== 'number') return reading.refuseType('a number', value)
    const number = Number(digits ?? value)
    if (NON_FINITE.has(digits ?? (Number.isFinite(number) ? '' : String(number)))) {
      return type.nonFinite && reading.mode === 'strict' ? number : reading.refuse('range', 'must be a finite number')
    }
    const decimal = digits === undefined ? undefined : parseDecimal(digits)
    if (digits !== undefined && !decimal) return refuseDigits(digits, reading)
    const stored = type.bits === 32 ? Math.fround(number) : number
    if (!Number.isFinite(stored)) return reading.refuse('range', `is out of range for ${type.name}`)
    const readExactly = !decimal || namesDouble(decimal, number)
    if (readExactly && (stored === number || shortestFloat32(number) === number)) return number
    if (type.bits === 64) return reading.refuse('precision', `has more digits than ${type.name} keeps`)
    reading.adapt('precision')
    return shortestFloat32(number)
  }
}

/** Other languages print a double with more digits than JavaScript does, and those lose nothing either. */
function namesDouble(decimal: Decimal, number: number): boolean {
  const text = formatDecimal(decimal)
  const digits = significantDigits(decimal)
  if (sameNumber(text, String(number))) return true
  return digits > 0 && digits <= MOST_FLOAT_DIGITS && sameNumber(text, number.toPrecision(digits))
}

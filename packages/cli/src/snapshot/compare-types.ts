import { isDeepStrictEqual } from 'node:util'
import type { Field, SqlType } from '@ezado/core/dialect'
import { breaking, type Change, compareDecimals, compatible, parseDecimal } from '@ezado/core/internal'
import { compareNotes } from './compare-notes.js'

/**
 * Where a value goes. An argument's type may widen. A `result` is read by the server's own description of it, so its
 * size may change, but not its JavaScript type. An OUT parameter is declared from the definition, so it may not grow.
 */
export type Use = 'in' | 'out' | 'inout' | 'result'

export function compareTypes(path: string, before: SqlType, after: SqlType, use: Use): Change[] {
  const changes: Change[] = []
  if (Boolean(before.notNull) !== Boolean(after.notNull)) changes.push(nullChange(path, !after.notNull, use))
  if (before.kind === 'record' && after.kind === 'record') {
    changes.push(...compareFields(`${path}.`, before.fields, after.fields, use))
  } else if (before.kind === 'array' && after.kind === 'array') {
    changes.push(...compareTypes(`${path}[]`, before.element, after.element, use))
    if (before.maxItems !== after.maxItems) {
      const message = `${path} holds ${after.maxItems ?? 'any number of'} items, not ${before.maxItems ?? 'any number'}`
      changes.push({ breaking: use.startsWith('in') && !atLeast(after.maxItems, before.maxItems), message })
    }
  } else if (before.kind === 'enum' && after.kind === 'enum') {
    changes.push(...compareLabels(path, before.labels, after.labels, use))
  } else {
    if (isDeepStrictEqual(limitsOf(before), limitsOf(after)) && before.name === after.name) {
      return use === 'result' ? changes : [...changes, ...compareNotes(path, before.native, after.native)]
    }
    const message =
      before.name === after.name
        ? `${path} is still ${after.name}, but that type has changed`
        : `${path} changed from ${before.name} to ${after.name}`
    return [...changes, { breaking: !stillFits(before, after, use), message }]
  }
  // A call names a structured parameter's type, and an array's name follows from its element's.
  const named = before.kind !== 'array' || before.element.name === (after as typeof before).element.name
  if (before.name !== after.name && named) {
    changes.push({ breaking: use !== 'result', message: `${path} changed from ${before.name} to ${after.name}` })
  }
  return changes
}

/** A parameter's fields are bound by position, so none may come, go or move. A result's are read by name. */
export function compareFields(prefix: string, before: readonly Field[], after: readonly Field[], use: Use): Change[] {
  const changes: Change[] = []
  const added = [...after]
  const kept: number[] = []
  for (const field of before) {
    const path = prefix + (field.name || '(unnamed)')
    const index = added.findIndex(({ name }) => name === field.name)
    const [now] = index < 0 ? [] : added.splice(index, 1)
    if (!now) {
      changes.push(breaking(`${path} was removed`))
      continue
    }
    kept.push(after.indexOf(now))
    changes.push(...compareTypes(path, field.type, now.type, use))
    const nullable = now.nullable !== false
    if (nullable !== (field.nullable !== false)) changes.push(nullChange(path, nullable, use))
    if (!use.startsWith('in')) continue
    if (Boolean(field.generated) !== Boolean(now.generated)) {
      changes.push(breaking(`${path} is ${now.generated ? 'now' : 'no longer'} filled in by the server`))
    }
    if (field.hasDefault && !now.hasDefault) changes.push(breaking(`${path} lost its default`))
    if (!field.hasDefault && now.hasDefault) changes.push(compatible(`${path} has a default now`))
  }
  const byPosition = use !== 'result'
  for (const { name } of added) changes.push({ breaking: byPosition, message: `${prefix}${name} was added` })
  if (!ascending(kept)) changes.push({ breaking: byPosition, message: `${prefix}* changed order` })
  return changes
}

export function ascending(positions: readonly number[]): boolean {
  return positions.every((position, index) => position > (positions[index - 1] ?? -1))
}

/** Whether one limit is no lower than another. `undefined` is no limit. Text is a decimal, compared exactly. */
export function atLeast(limit: number | string | undefined, other: number | string | undefined): boolean {
  return limit === undefined || (other !== undefined && compareNumbers(limit, other) >= 0)
}

export function atMost(limit: number | string | undefined, other: number | string | undefined): boolean {
  return limit === undefined || (other !== undefined && compareNumbers(limit, other) <= 0)
}

function compareNumbers(a: number | string, b: number | string): number {
  const [first, second] = [parseDecimal(String(a)), parseDecimal(String(b))]
  return first && second ? compareDecimals(first, second) : Number(a) - Number(b)
}

function nullChange(path: string, nullable: boolean, use: Use): Change {
  if (nullable) return { breaking: use !== 'in', message: `${path} may now be null` }
  return { breaking: use.startsWith('in'), message: `${path} may no longer be null` }
}

function compareLabels(path: string, before: readonly string[], after: readonly string[], use: Use): Change[] {
  return [
    ...before
      .filter((label) => !after.includes(label))
      .map((label) => ({ breaking: use.startsWith('in'), message: `${path} lost the label '${label}'` })),
    ...after
      .filter((label) => !before.includes(label))
      .map((label) => ({ breaking: use !== 'in', message: `${path} gained the label '${label}'` })),
  ]
}

/** An older snapshot lacks `variant` and a time's `max`, which both follow from the type's name. */
function limitsOf(type: SqlType & { readonly variant?: boolean }): object {
  const { name: _name, native: _native, notNull: _notNull, variant: _variant, ...limits } = type
  return type.kind === 'time' ? { ...limits, max: undefined } : limits
}

function stillFits(before: SqlType, after: SqlType, use: Use): boolean {
  const sameInJavaScript = before.kind === after.kind && isShortDecimal(before) === isShortDecimal(after)
  if (use === 'in') return holds(after, before)
  if (use === 'result') return sameInJavaScript
  return sameInJavaScript && holds(before, after) && (use === 'out' || holds(after, before))
}

function isShortDecimal(type: SqlType): boolean {
  return type.kind === 'decimal' && type.asNumber === true
}

/** Whether every value of `narrow` is a value of `wide`. When in doubt, it is not. */
function holds(wide: SqlType, narrow: SqlType): boolean {
  if ('nonFinite' in narrow && narrow.nonFinite && !('nonFinite' in wide && wide.nonFinite)) return false
  const [outer, inner] = [exactRange(wide), exactRange(narrow)]
  if (outer && inner) {
    return atMost(outer.min, inner.min) && atLeast(outer.max, inner.max) && atLeast(outer.scale, inner.scale)
  }
  switch (wide.kind) {
    case 'float':
      return narrow.kind === 'float' && wide.bits >= narrow.bits
    case 'binary':
      return narrow.kind === 'binary' && atLeast(wide.length, narrow.length)
    case 'text':
      // Another unit means another character set, unless the new one is UTF-16, which has every letter.
      return (
        narrow.kind === 'text' &&
        (wide.unit === narrow.unit || wide.unit === 'utf16') &&
        atLeast(wide.length, narrow.length)
      )
    case 'date':
    case 'time':
    case 'timestamp':
    case 'timestamptz':
      return (
        narrow.kind === wide.kind &&
        atLeast(wide.precision, narrow.precision) &&
        (wide.min ?? '') <= (narrow.min ?? '') &&
        (wide.max ?? '~') >= (narrow.max ?? '~')
      )
    default:
      return wide.kind === narrow.kind && wide.kind !== 'other'
  }
}

interface ExactRange {
  readonly min: number | string | undefined
  readonly max: number | string | undefined
  readonly scale: number | undefined
}

function exactRange(type: SqlType): ExactRange | undefined {
  if (type.kind === 'integer') return { min: type.min, max: type.max, scale: 0 }
  if (type.kind === 'bigint') {
    return { min: type.min ?? '-9223372036854775808', max: type.max ?? '9223372036854775807', scale: 0 }
  }
  if (type.kind !== 'decimal') return undefined
  const { precision, scale = precision === undefined ? undefined : 0 } = type
  const nines = (count: number): string => '9'.repeat(Math.max(count, 0))
  const most = precision === undefined ? undefined : `0${nines(precision - (scale ?? 0))}.${nines(scale ?? 0)}`
  return { min: type.min ?? (most && `-${most}`), max: type.max ?? most, scale }
}

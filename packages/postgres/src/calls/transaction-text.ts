import { UsageError } from '@ezado/core'
import type { IsolationLevel, TransactionSettings, TransactionStep } from '@ezado/core/dialect'

/** PostgreSQL's repeatable read is snapshot isolation. */
const LEVELS: ReadonlyMap<IsolationLevel, string> = new Map([
  ['read uncommitted', 'read uncommitted'],
  ['read committed', 'read committed'],
  ['repeatable read', 'repeatable read'],
  ['snapshot', 'repeatable read'],
  ['serializable', 'serializable'],
])

export function beginText({ isolation, readOnly }: TransactionSettings): string {
  const level = isolation && LEVELS.get(isolation)
  if (isolation && !level) throw new UsageError(`isolation must be one of ${[...LEVELS.keys()].join(', ')}`)
  return `begin${level ? ` isolation level ${level}` : ''}${readOnly ? ' read only' : ''}`
}

export function stepText(step: TransactionStep): string {
  if (!('name' in step)) return step.kind
  return `${step.kind === 'rollback-to' ? 'rollback to' : step.kind} ${step.name}`
}

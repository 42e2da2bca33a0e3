import { type Dialect, UsageError } from '@ezado/core'
import type { Plan } from './plan.js'

function refuse(): never {
  throw new UsageError('This command has a snapshot and no connection')
}

const UNCONNECTED: Dialect = {
  name: 'snapshot',
  get syntax(): never {
    return refuse()
  },
  introspect: refuse,
  execute: refuse,
  stream: refuse,
  begin: refuse,
  close: async () => {},
}

/** Lets a factory describe a snapshot's routines where there is no database and no driver, as in a build. */
export function unconnectedPlans(schemas: readonly string[]): Plan[] {
  return schemas.map((name) => ({ name, dialect: UNCONNECTED }))
}

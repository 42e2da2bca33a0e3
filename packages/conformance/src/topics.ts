import type { Check } from './setup.js'
import { annotations } from './topics/annotations.js'
import { bulkInsert } from './topics/bulk-insert.js'
import { callMany } from './topics/call-many.js'
import { calls } from './topics/calls.js'
import { cancellation } from './topics/cancellation.js'
import { catalog } from './topics/catalog.js'
import { closing } from './topics/closing.js'
import { conflicts } from './topics/conflicts.js'
import { contexts } from './topics/contexts.js'
import { conventions } from './topics/conventions.js'
import { errors } from './topics/errors.js'
import { executeMethods } from './topics/execute-methods.js'
import { factory } from './topics/factory.js'
import { guards } from './topics/guards.js'
import { isolation } from './topics/isolation.js'
import { loaders } from './topics/loaders.js'
import { memory } from './topics/memory.js'
import { names } from './topics/names.js'
import { ordinaryValues } from './topics/ordinary-values.js'
import { results } from './topics/results.js'
import { savepoints } from './topics/savepoints.js'
import { sessions } from './topics/sessions.js'
import { shapes } from './topics/shapes.js'
import { signatures } from './topics/signatures.js'
import { sqlText } from './topics/sql-text.js'
import { streams } from './topics/streams.js'
import { structures } from './topics/structures.js'
import { transactionStreams } from './topics/transaction-streams.js'
import { transactions } from './topics/transactions.js'
import { typeLimits } from './topics/type-limits.js'
import { validators } from './topics/validators.js'
import { values } from './topics/values.js'

export const TOPICS: Readonly<Record<string, (check: Check) => void>> = {
  calls,
  callMany,
  bulkInsert,
  results,
  'setters and loaders': loaders,
  'execute methods': executeMethods,
  names,
  annotations,
  conventions,
  guards,
  validators,
  values,
  'ordinary values': ordinaryValues,
  'limits of types': typeLimits,
  'structured values': structures,
  'defaults and overloads': signatures,
  shapes,
  errors,
  memory,
  'timeouts and aborts': cancellation,
  catalog,
  factory,
  closing,
  transactions,
  savepoints,
  conflicts,
  sessions,
  isolation(check) {
    isolation(check)
    contexts(check)
  },
  streams,
  'streams in transactions': transactionStreams,
  'SQL text': sqlText,
}

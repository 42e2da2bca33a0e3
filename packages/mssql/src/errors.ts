import {
  type ConnectionError,
  DatabaseError,
  type DatabaseErrorKind,
  type EzAdoError,
  type ProcedureDefinition,
  ValidationError,
} from '@ezado/core'
import { type ConnectionErrors, connectionErrors } from '@ezado/core/dialect'
import type { ServerMessage } from './wire/metadata.js'

const range = (first: number, last: number): number[] => Array.from({ length: last - first + 1 }, (_, at) => first + at)

const NUMBERS: Readonly<Partial<Record<DatabaseErrorKind, readonly number[]>>> = {
  'unique-violation': [2601, 2627],
  'not-null-violation': [515],
  // A view's WITH CHECK OPTION.
  'check-violation': [550],
  'invalid-value': [
    // Overflow, failed conversions, division by zero, truncation, and text that is no JSON.
    ...[220, 232, 235, 241, 242, 244, 245, 248, 293, 295, 296, 517, 2628, 8023, 8114, 8115, 8134, 8152, 8169, 13609],
    // XML that does not parse, and XML that its schema collection refuses.
    ...range(9400, 9465),
    ...[6901, ...range(6904, 6909), ...range(6911, 6915), ...range(6917, 6919), ...range(6921, 6924), 6926, 6927, 6965],
  ],
  // The last is a block predicate of row-level security.
  'permission-denied': [229, 230, 262, 297, 300, 916, 15247, 33504],
  deadlock: [1205],
  // Under snapshot isolation, and in memory-optimized tables.
  serialization: [3960, 3961, 41301, 41302, 41305, 41325],
}

const KINDS: ReadonlyMap<number, DatabaseErrorKind> = new Map(
  Object.entries(NUMBERS).flatMap(([kind, numbers]) => numbers.map((number) => [number, kind as DatabaseErrorKind])),
)

export const CONNECTION: ConnectionErrors = connectionErrors('SQL Server')

/** The errors after which the session is of no more use, but a new login may work. */
const SPOILING: ReadonlySet<number> = new Set([
  // The Entra ID token has expired.
  ...[18456, 37396],
  // The availability replica has changed its role.
  ...[976, 978, 983],
  // The client and the server disagree about which transaction is open.
  ...[3971, 3989],
  // Azure is moving, pausing or throttling the database.
  ...[4060, 4221, 10928, 10929, 40143, 40197, 40501, 40540, 40613, 42108, 42109, 49918, 49919, 49920],
])
const READ_ONLY_DATABASE = 3906

/** Advice for the errors that a first connection most often meets, found by their text. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [
    /self.signed|unable to (verify|get local issuer)/i,
    'Trust the certificate with NODE_EXTRA_CA_CERTS. Or, on a network that you trust and without Encrypt=Strict, write ' +
      'TrustServerCertificate=True (in a config, options.trustServerCertificate)',
  ],
  [
    /does not match certificate/,
    'Write the name that the certificate has as HostNameInCertificate (in a config, options.serverName)',
  ],
  [/did not negotiate encryption/, 'To connect without TLS, write Encrypt=False (in a config, options.encrypt)'],
]
/** Our advice replaces that of tedious and Node, which names options that a connection string does not have. */
const DRIVERS_ADVICE = /(, but the '|; if the root).*/

const MISSING_ARGUMENT = 201
const CONSTRAINT_CONFLICT = 547
const DUPLICATE_IN_INDEX = 2601
/** A shorter secret can occur inside ordinary words, and masking it there would reveal it. */
const SHORTEST_MASKED = 5
const FIRST_USER_ERROR = 50_000
/** From this severity on, the server ends the session. */
export const FATAL_SEVERITY = 20
/** How many errors of one request are kept. */
export const MOST_ERRORS = 100

/** Makes one error from all that the server sent for a request. The first is usually the cause of the others. */
export function commandError(
  errors: readonly [ServerMessage, ...ServerMessage[]],
  routine?: ProcedureDefinition,
  ownKindOf?: (error: ServerMessage) => DatabaseErrorKind | undefined,
): EzAdoError {
  const kindOf = (error: ServerMessage): DatabaseErrorKind => ownKindOf?.(error) ?? usualKindOf(error)
  const [first] = errors
  const cause = Object.assign(new Error(first.message), first, { errors })
  if (errors.some(({ severity }) => severity >= FATAL_SEVERITY)) return CONNECTION.lost(cause)
  const missing = first.number === MISSING_ARGUMENT && routine && missingArgument(first.message, routine, cause)
  if (missing) return missing
  // A deadlock or a serialization failure is reported even if another error came first. It has ended the transaction,
  // and the caller can retry.
  const decisive = errors.find((error) => kindOf(error) === 'deadlock' || kindOf(error) === 'serialization') ?? first
  return new DatabaseError(decisive.message, {
    kind: kindOf(decisive),
    nativeCode: decisive.number,
    constraint: constraintOf(decisive),
    cause,
  })
}

/**
 * Finds the constraint's name in a message. In every language, SQL Server quotes names before any value. Babelfish uses
 * PostgreSQL's wording.
 */
function constraintOf({ number, message }: ServerMessage): string | undefined {
  if (KINDS.get(number) !== 'unique-violation' && number !== CONSTRAINT_CONFLICT) return undefined
  const babelfish = / violates [a-z ]+ constraint "([^"]+)"(?: on table "[^"]+")?$/.exec(message)
  const quoted = [...message.matchAll(/(?<!\p{L})(?:'([^']+)'|"([^"]+)")/gu)]
  // This error names the table first, and then its index.
  return (babelfish ?? quoted[number === DUPLICATE_IN_INDEX ? 1 : 0])?.slice(1).find(Boolean)
}

/** After a failover the session may be on a server that is now read-only. That is fine if the login asked for one. */
export function spoilsSession(number: number, readOnlyIntent: boolean): boolean {
  return SPOILING.has(number) || (number === READ_ONLY_DATABASE && !readOnlyIntent)
}

function usualKindOf({ number, message }: ServerMessage): DatabaseErrorKind {
  if (number >= FIRST_USER_ERROR) return 'raised'
  if (number !== CONSTRAINT_CONFLICT) return KINDS.get(number) ?? 'other'
  // The kind of constraint is a keyword, so it reads the same in every language.
  const constraint = /\b(CHECK|FOREIGN KEY|REFERENCE)\b/i.exec(message.replace(/"[^"]*"/g, ''))?.[1]
  return constraint?.toUpperCase() === 'CHECK' ? 'check-violation' : 'foreign-key-violation'
}

/**
 * If a routine's source is hidden, we learn that a parameter is required only from the server's error. That error
 * quotes the routine's name and the parameter's.
 */
function missingArgument(message: string, routine: ProcedureDefinition, cause: Error): ValidationError | undefined {
  const quotes = (name: string): boolean =>
    ["''", '""'].some(([open, close]) => message.toLowerCase().includes(`${open}${name.toLowerCase()}${close}`))
  const parameter = routine.parameters.find((each) => each.default === 'unknown' && quotes(each.name))
  if (!parameter || !quotes(routine.name)) return undefined
  const issue = { path: parameter.key, code: 'required', message: `${parameter.key} is required` }
  return new ValidationError(`${routine.databaseSchema}.${routine.name}`, [issue], { cause })
}

/** A server and its failover partner have both failed. `errors` has the error of each, in the order that they were tried. */
export class FailoverError extends AggregateError {}

/**
 * The cause is a copy that has only the message and the code. The original may hold secrets: an identity provider's
 * error keeps the whole request that failed.
 */
export function connectError(error: unknown, secrets: readonly string[]): ConnectionError {
  const attempts = (error instanceof FailoverError ? error.errors : [error]).map(partsOf)
  const long = secrets.filter((secret) => secret.length >= SHORTEST_MASKED)
  const advice = new Set<string>()
  const reasons = attempts.map((errors, attempt) => {
    const text = errors.map((each) => (each instanceof Error ? each.message : String(each))).join(' ')
    const masked = long.reduce((rest, secret) => rest.replaceAll(secret, '***'), text)
    const [, ours] = ADVICE.find(([pattern]) => pattern.test(masked)) ?? []
    if (ours) advice.add(ours)
    const reason = ours ? masked.replace(DRIVERS_ADVICE, '') : masked
    return attempt === 0 ? reason : `The failover partner failed too: ${reason}`
  })
  const message = [...reasons, ...advice].reduce((start, next) => `${start.trimEnd().replace(/\.$/, '')}. ${next}`)
  const code = (attempts[0]?.[0] as { code?: unknown } | undefined)?.code
  return CONNECTION.connect(Object.assign(new Error(message), { code }))
}

function partsOf(error: unknown): unknown[] {
  return error instanceof AggregateError ? error.errors : Array.isArray(error) ? error : [error]
}

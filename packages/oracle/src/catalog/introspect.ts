import { DatabaseError } from '@ezado/core'
import { type Catalog, catalogQuery, type ExecuteOptions, type Executor, findName, foldName } from '@ezado/core/dialect'
import { ORACLE_SCHEMAS, quoteName, SYNTAX } from '../syntax.js'
import type { CharacterSet } from '../types/type-map.js'
import { readCallableObjects } from './callable-objects.js'
import { readReach } from './dependencies.js'
import { Dictionary } from './dictionary.js'
import type { RoutineNotes } from './notes.js'
import {
  argumentsQuery,
  DBA_VIEWS_ASKED_FOR,
  ENVIRONMENT,
  objectsQuery,
  REPERTOIRE,
  SCHEMAS,
  sourceQuery,
  type Views,
  validatorsQuery,
} from './queries.js'
import { RoutineReader } from './routine.js'
import type { Query, Row } from './rows.js'
import { TypeTable } from './type-table.js'

const VALIDATORS = 'EZ_ADO_VALIDATORS'
/** The errors for a view that the login may not read. */
const NOT_GRANTED: readonly unknown[] = [942, 1031, 41900]

interface CatalogOptions {
  /** `name` or `owner.name`. */
  readonly packageName: string | undefined
  readonly reuseSessions: boolean
  /** The login is a pool with a `sessionCallback`. */
  readonly setsUpSessions: boolean
}

export async function readCatalog(
  executor: Executor,
  key: string,
  options: CatalogOptions,
  control: ExecuteOptions,
): Promise<Catalog> {
  const query: Query = catalogQuery(executor, SYNTAX, control)
  const [environment = {}] = await query(ENVIRONMENT)
  const read = (views: Views): Promise<Catalog> =>
    readSchema(new Dictionary(query, views, String(environment.login)), environment, key, options)
  if (Number(environment.dbaViews) !== DBA_VIEWS_ASKED_FOR) return read('all')
  try {
    return await read('dba')
  } catch (error) {
    if (!(error instanceof DatabaseError && NOT_GRANTED.includes(error.nativeCode))) throw error
    const catalog = await read('all')
    const message = 'This login may read only some of the DBA views, so it sees only the routines that it may call'
    const finding = { code: 'catalog-not-readable', message, fix: 'GRANT SELECT_CATALOG_ROLE TO <login>' }
    return { ...catalog, diagnostics: [finding, ...(catalog.diagnostics ?? [])] }
  }
}

async function readSchema(
  dictionary: Dictionary,
  environment: Row,
  key: string,
  { packageName, reuseSessions, setsUpSessions }: CatalogOptions,
): Promise<Catalog> {
  const { query, views } = dictionary
  const [wantedPackage, wantedOwner] = packageName?.split('.').reverse() ?? []
  // With the `package` option the key need not name a user. We then look in the session's own schema.
  const fallback = wantedPackage && !wantedOwner ? String(environment.currentSchema) : undefined
  const users = await query(SCHEMAS)
  const owner = findName(namesOf(users), wantedOwner ?? key) ?? fallback
  if (!owner) return { schema: null, routines: [] }

  const objects = await query(objectsQuery(views), { owner })
  const called = wantedPackage === undefined ? undefined : findName(namesOf(objects), wantedPackage)
  const targets = called || !wantedPackage ? await readCallableObjects(dictionary, owner, called) : []
  if (wantedPackage && !targets[0]?.isPackage) {
    const message = `${owner} has no package ${wantedPackage} that this login may see`
    const fix = `GRANT EXECUTE ON ${owner}.${wantedPackage} TO <login>`
    return { schema: owner, routines: [], diagnostics: [{ code: 'package-not-found', message, fix }] }
  }

  const named = targets.map(({ object }) => object).filter(([objectOwner]) => called || objectOwner !== owner)
  const aboutTargets = async (text: typeof sourceQuery): Promise<Row[]> =>
    (called ? [] : await dictionary.about(owner, text)).concat(await dictionary.about(named, text))
  const args = await aboutTargets(argumentsQuery)
  const characterSet = await readCharacterSet(query, String(environment.characterSet))
  const types = await TypeTable.read(dictionary, args, characterSet)
  const reader = new RoutineReader(types, args, await aboutTargets(sourceQuery), Boolean(called))
  const { routines, diagnostics } = reader
  if (setsUpSessions) {
    const message = "What the pool's sessionCallback sets holds for every call, except for package variables"
    diagnostics.push({ code: 'package-state-not-kept', message, fix: 'Keep such values in an application context' })
  }
  const oracleUsers = new Set(namesOf(users.filter(isOraclesOwn)))
  const unfollowed = new Set([...oracleUsers].filter((name) => name !== owner))
  const reachOf = await readReach(dictionary, targets, unfollowed).catch((error: unknown) => {
    if (!(error instanceof DatabaseError)) throw error
    const message = `What routines leave in a session is unknown: ${error.message}`
    diagnostics.push({ code: 'catalog-not-readable', message, fix: 'GRANT SELECT_CATALOG_ROLE TO <login>' })
    return undefined
  })
  const shadowed = namesOf(objects).includes(owner)
  for (const target of targets) {
    const { sessionState, implicitResults, hidden = true } = reachOf?.(target) ?? {}
    const notes: RoutineNotes = {
      ...(shadowed && { shadowed }),
      ...(hidden && { hidden }),
      ...(implicitResults !== undefined && { implicitResults }),
    }
    // A package that the `package` option names is wanted, even if it is one of Oracle's own.
    const isSystem = oracleUsers.has(target.object[0]) && !called
    reader.read(target, { notes, isSystem, sessionState: reuseSessions ? undefined : sessionState })
  }
  if (!namesOf(objects).includes(VALIDATORS)) return { schema: owner, routines, diagnostics }

  const table = quoteName(owner, VALIDATORS)
  try {
    const rows = await query(validatorsQuery(table))
    return { schema: owner, routines, diagnostics, validators: called ? rulesOfPackage(rows, called) : rows }
  } catch (error) {
    if (!(error instanceof DatabaseError)) throw error
    const message = `${VALIDATORS} could not be read, so its rules are not applied: ${error.message}`
    diagnostics.push({ code: 'validators-not-readable', message, fix: `GRANT SELECT ON ${table} TO <login>` })
    return { schema: owner, routines, diagnostics }
  }
}

/** ORACLE_MAINTAINED is not enough, since any user that was created under `_ORACLE_SCRIPT` has it too. */
function isOraclesOwn({ name, oracleMaintained }: Row): boolean {
  return oracleMaintained === 'Y' && ORACLE_SCHEMAS.test(String(name))
}

function namesOf(rows: readonly Row[]): string[] {
  return rows.map((row) => String(row.name))
}

/** A character set's name has its bits per character after the region, as in WE8MSWIN1252 and US7ASCII. */
export async function readCharacterSet(query: Query, name: string): Promise<CharacterSet> {
  const bits = /^[A-Z]+([78])[A-Z]/.exec(name)?.[1]
  if (!bits) return { utf8: name === 'AL32UTF8' }
  const letters = await query(REPERTOIRE, { last: 2 ** Number(bits) - 1 })
  return {
    utf8: false,
    repertoire: letters
      .map((row) => row.letter)
      .join('')
      .replaceAll('\ufffd', ''),
  }
}

/** Keeps the rules of one package, and shortens each `package.member` in them to the member's name. */
function rulesOfPackage(rows: readonly Row[], packageName: string): Row[] {
  return rows.flatMap((row) => {
    const [container = '', member] = String(row.specificName).split('.')
    return member && foldName(container) === foldName(packageName) ? [{ ...row, specificName: member }] : []
  })
}

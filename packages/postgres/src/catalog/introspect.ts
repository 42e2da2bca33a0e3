import { DatabaseError, UsageError } from '@ezado/core'
import {
  type Catalog,
  type CatalogRoutine,
  type ConnectionPool,
  catalogQuery,
  type ExecuteOptions,
  findName,
  groupBy,
  quoteName,
} from '@ezado/core/dialect'
import { refusesTransactions } from '../errors.js'
import { SYNTAX } from '../syntax.js'
import { moneyFormat } from '../types/built-in.js'
import { forgetLayouts } from '../types/set-decoder.js'
import { TypeMap, typesQuery } from '../types/type-map.js'
import {
  MUTABLES_QUERY,
  ROUTINES_QUERY,
  type RoutineRow,
  SCHEMAS_QUERY,
  VALIDATOR_TABLES_QUERY,
  WRITERS_QUERY,
} from './queries.js'
import { findCallers, findReadOnly } from './read-only.js'
import { areContested, describeRoutine, schemasCastTo, unsupportedIn } from './routine.js'
import { CatalogTexts } from './texts.js'

type Diagnostics = NonNullable<Catalog['diagnostics']>[number][]

const NO_EQUIVALENT = '22P05'
const MOST_UNREADABLE = 100

/** Reads one schema. `isCaller` says that this login also makes the calls. */
export async function readCatalog(
  pool: ConnectionPool,
  wanted: string,
  options: ExecuteOptions,
  isCaller: boolean,
): Promise<Catalog> {
  forgetLayouts()
  const unreadable: string[] = []
  for (let inTransaction = true; ; ) {
    // A transaction gives all the queries one snapshot of the database.
    const transaction = inTransaction && (await pool.begin({ isolation: 'repeatable read', readOnly: true }, options))
    try {
      return await new CatalogReader(new CatalogTexts(transaction || pool, options, unreadable)).read(wanted, isCaller)
    } catch (error) {
      const bytes = unreadableBytesIn(error)
      if (inTransaction && error instanceof UsageError && refusesTransactions(error.cause)) inTransaction = false
      else if (bytes && !unreadable.includes(bytes) && unreadable.length < MOST_UNREADABLE) unreadable.push(bytes)
      else throw error
    } finally {
      if (transaction) await transaction.step({ kind: 'rollback' }, options)
    }
  }
}

/** The hex of a character that the database's encoding allows and does not define. Only the message tells which. */
function unreadableBytesIn(error: unknown): string | undefined {
  if (!(error instanceof DatabaseError) || error.nativeCode !== NO_EQUIVALENT) return undefined
  return error.message.match(/(?<=0x)[0-9a-f]{2}/g)?.join('')
}

class CatalogReader {
  readonly #texts: CatalogTexts
  readonly #diagnostics: Diagnostics = []

  constructor(texts: CatalogTexts) {
    this.#texts = texts
  }

  async read(wanted: string, isCaller: boolean): Promise<Catalog> {
    const zero = await this.#texts.start()
    const schemas = await this.#documents<[name: string, usable: boolean, login: string]>(SCHEMAS_QUERY)
    const names = schemas.map(([name]) => name)
    const [schema, usable, login = ''] = schemas[names.indexOf(findName(names, wanted) ?? '')] ?? []
    if (schema === undefined) return { schema: null, routines: [] }
    if (isCaller && !usable) this.#lacksUsage(login, schema)
    const routines = await this.#routines(schema, zero)
    const closed = new Set(schemas.flatMap(([name, open]) => (isCaller && !open && name !== schema ? name : [])))
    for (const routine of closed.size > 0 ? routines : []) {
      for (const other of schemasCastTo(routine)) {
        if (closed.delete(other))
          this.#lacksUsage(login, other, `, whose types tell overloads such as ${routine.name} apart`)
      }
    }
    return { schema, routines, validators: await this.#validators(schema), diagnostics: this.#diagnostics }
  }

  #lacksUsage(login: string, schema: string, need = ''): void {
    const fix = `grant usage on schema ${quoteName(SYNTAX, schema)} to ${quoteName(SYNTAX, login)}`
    const message = `${login} may not use the schema ${schema}${need}`
    this.#diagnostics.push({ code: 'permission-denied', message, fix })
  }

  async #routines(schema: string, zero: string): Promise<CatalogRoutine[]> {
    const rows = await this.#documents<RoutineRow>(ROUTINES_QUERY, schema)
    const oids = new Set(rows.flatMap((row) => [row.result, ...row.types]))
    const types = new TypeMap(await this.#texts.read(typesQuery(true), `{${[...oids].join(',')}}`), moneyFormat(zero))
    const [writers = []] = await this.#documents<string[]>(WRITERS_QUERY, schema)
    const readOnly = findReadOnly(rows, writers)
    const [mutables = []] = await this.#documents<string[]>(MUTABLES_QUERY)
    // Only the body of a SQL function becomes part of its caller's plan.
    const inlined = mutables.length > 0 ? rows.filter(({ language }) => language === 'sql') : []
    const replanned = findCallers(inlined, (name) => mutables.includes(name))
    const overloads = groupBy(rows, ({ name }) => name)
    return rows.flatMap((row) => {
      const garbled = this.#texts.lossy && [row.name, row.names, row.defaults].join().includes('\ufffd')
      const problem = garbled ? 'its names or defaults are not UTF-8' : unsupportedIn(row, types)
      if (problem) {
        const message = `${row.name} was skipped: ${problem}`
        const fix = garbled
          ? 'Create it again in UTF-8'
          : 'Call it with db.sql(), or from a routine whose parameters and result have concrete types'
        this.#diagnostics.push({
          routine: row.name,
          code: 'unsupported-type',
          message,
          fix,
          ...(row.origin && { origin: row.origin }),
        })
        return []
      }
      const contested = areContested(overloads.get(row.name) ?? [])
      return describeRoutine(row, { schema, types, contested, readOnly: readOnly.has(row), replan: replanned.has(row) })
    })
  }

  async #validators(schema: string): Promise<Record<string, unknown>[]> {
    const tables = await this.#documents<[string, string, boolean, string]>(VALIDATOR_TABLES_QUERY, schema)
    const query = catalogQuery(this.#texts.executor, SYNTAX, this.#texts.options)
    const rows: Record<string, unknown>[][] = []
    for (const [owner, name, readable, login] of tables) {
      const table = quoteName(SYNTAX, owner, name)
      if (readable) rows.push(await query(`select * from ${table}`))
      else {
        const message = `${login} may not read ${owner}.${name}, so its rules are not applied`
        const to = `to ${quoteName(SYNTAX, login)}`
        const fix = `grant usage on schema ${quoteName(SYNTAX, owner)} ${to}; grant select on ${table} ${to}`
        this.#diagnostics.push({ code: 'validators-not-readable', message, fix })
      }
    }
    return rows.flat()
  }

  async #documents<T>(query: string, value?: string): Promise<T[]> {
    return (await this.#texts.read(query, value)).map((document): T => JSON.parse(document))
  }
}

// PL/SQL looks for the first part of a name among the session's own objects, then among the public synonyms, and only
// then among the schemas. So a synonym LOGGER shadows the schema LOGGER, and "LOGGER"."LOGGER"."LOG" does not compile.
// Which schemas are shadowed depends on the login that calls, so neither the catalog nor a snapshot can list them all.

import { type ProcedureDefinition, UsageError } from '@ezado/core'
import type { ExecuteOptions } from '@ezado/core/dialect'
import { Reply } from '../calls/reply.js'
import type { Request } from '../calls/request.js'
import { routineNotes } from '../catalog/notes.js'
import { keyOf } from '../catalog/rows.js'
import { isUnresolvedName } from '../errors.js'
import type { Link } from '../link.js'
import { quoteName } from '../syntax.js'

const PATH = /"([^"]*)"(?:\."([^"]*)")?((?:\."[^"]*")*)/g
const NAMESPACE = "('TABLE', 'VIEW', 'SEQUENCE', 'SYNONYM', 'PROCEDURE', 'FUNCTION', 'PACKAGE', 'TYPE')"

function bindList(count: number): string {
  return Array.from({ length: count }, (_, at) => `:b${at + 1}`).join(', ')
}

function shadowedQuery(count: number): string {
  return `
  select object_name as hidden_name from sys.all_objects
  where owner in (:b0, 'PUBLIC') and object_name in (${bindList(count)}) and object_type in ${NAMESPACE}`
}

function aliasesQuery(count: number): string {
  return `
  select y.synonym_name, y.table_owner, y.table_name from sys.all_synonyms y
  where y.owner in (:b0, 'PUBLIC') and y.table_owner in (${bindList(count)}) and y.db_link is null
    and (y.owner <> 'PUBLIC' or y.synonym_name not in (
      select object_name from sys.all_objects where owner = :b0 and object_type in ${NAMESPACE}
    ))
  order by y.synonym_name`
}

export async function currentSchema(link: Link): Promise<string> {
  return (await link.select("select sys_context('userenv', 'current_schema') from sys.dual", {}))[0]?.[0] ?? ''
}

/** The schemas that are shadowed in sessions with one current schema, and the synonyms to use instead. */
export class ShadowedNames {
  #schema: string | undefined
  readonly #shadowed = new Set<string>()
  readonly #aliases = new Map<string, string>()

  /** With no `schema`, the server is asked for it if a block fails to compile. */
  constructor(schema: string | undefined) {
    this.#schema = schema
  }

  /** Call this before each routine. If the catalog says that its schema is shadowed, the first try avoids it. */
  expect(routine: ProcedureDefinition): void {
    if (routineNotes(routine).shadowed && routine.databaseSchema === this.#schema)
      this.#shadowed.add(routine.databaseSchema)
  }

  /** If a shadowed schema stops the block from compiling, none of it has run. It is then sent with synonyms. */
  async send(request: Request, link: Link, options: ExecuteOptions): Promise<Reply> {
    const text = this.#spell(request.text)
    try {
      return await Reply.to({ ...request, text }, link, options)
    } catch (error) {
      if (!isUnresolvedName(error)) throw error
      await this.#learn(request.text, link, error)
      if (options.cancelled) throw options.reason
      const respelled = this.#spell(request.text)
      if (respelled === text) throw error
      return Reply.to({ ...request, text: respelled }, link, options)
    }
  }

  /** Rewrites the block's names that start with a shadowed schema. */
  #spell(block: string): string {
    if (this.#shadowed.size === 0) return block
    return block.replace(PATH, (path, owner: string, name: string | undefined, rest: string) => {
      const alias = name !== undefined && this.#shadowed.has(owner) ? this.#aliasOf(owner, name) : undefined
      return alias === undefined ? path : quoteName(alias) + rest
    })
  }

  /** Asks which of a block's schemas are shadowed. Throws if the block needs an object in one that no synonym names. */
  async #learn(block: string, link: Link, cause: unknown): Promise<void> {
    this.#schema ??= await currentSchema(link)
    const objects = Array.from(block.matchAll(PATH)).flatMap(([, owner = '', name]) => (name ? [{ owner, name }] : []))
    const owners = [...new Set(objects.map(({ owner }) => owner))]
    const ask = (text: (count: number) => string, names: readonly string[]): Promise<string[][]> =>
      link.select(text(names.length), Object.fromEntries([this.#schema, ...names].map((name, at) => [`b${at}`, name])))
    const shadowed = new Set((await ask(shadowedQuery, owners)).flat())
    const others = [...shadowed].filter((owner) => owner !== this.#schema)
    const synonyms = others.length > 0 ? await ask(aliasesQuery, others) : []

    for (const owner of owners) this.#shadowed[shadowed.has(owner) ? 'add' : 'delete'](owner)
    for (const { owner, name } of objects) this.#aliases.delete(keyOf(owner, name))
    for (const [alias = '', owner, name] of synonyms) this.#aliases.set(keyOf(owner, name), alias)
    const lost = objects.find(({ owner, name }) => shadowed.has(owner) && this.#aliasOf(owner, name) === undefined)
    if (!lost) return
    const target = quoteName(lost.owner, lost.name)
    const fault = `PL/SQL cannot name ${target}, since an object or a public synonym called ${lost.owner} hides that schema`
    throw new UsageError(`${fault}. As the login that calls, CREATE SYNONYM <any name> FOR ${target}`, { cause })
  }

  #aliasOf(owner: string, name: string): string | undefined {
    return owner === this.#schema ? name : this.#aliases.get(keyOf(owner, name))
  }
}

import { groupBy } from '@ezado/core/dialect'
import type { CallableObject } from './callable-objects.js'
import type { Dictionary, SchemaObject } from './dictionary.js'
import { anySourceQuery, dependenciesQuery } from './queries.js'
import { keyOf } from './rows.js'
import { withoutComments } from './source.js'

/** What a routine or package can do, itself or through whatever it uses. */
export interface Reach {
  /** If it can leave session state that no reset undoes, the cause, such as a temporary table. */
  readonly sessionState: string | undefined
  /** Whether it can return implicit results. Unset where some of its code cannot be seen. */
  readonly implicitResults: boolean | undefined
  /** It reaches code or a table that the catalog does not show, so it may leave a lock or temporary rows. */
  readonly hidden: boolean
}

/** Oracle's own packages whose locks and registrations last as long as the session. */
const HOLDERS = new Set(['DBMS_LOCK', 'DBMS_ALERT'])
const CALLABLE = new Set(['PROCEDURE', 'FUNCTION', 'PACKAGE'])
/** The ALL views list these only for a login that has a privilege on them. */
const NEEDS_PRIVILEGE = new Set(['TABLE', 'VIEW', 'TRIGGER'])
const ALTERS_SESSION = /alter\s+session|private\s+temporary/i

/** Follows what the targets use, with one query for each level. It does not look into the code of `oracleUsers`. */
export async function readReach(
  dictionary: Dictionary,
  targets: readonly CallableObject[],
  oracleUsers: ReadonlySet<string>,
): Promise<(target: CallableObject) => Reach> {
  const causes = new Map<string, string>()
  const returning = new Map<string, true>()
  const unseen = new Map<string, true>()
  const unlisted = new Map<string, true>()
  const isShown = (owner: string): boolean => oracleUsers.has(owner) || dictionary.showsAllOf(owner)
  const suspects: SchemaObject[] = []
  const dependents = new Map<string, string[]>()
  const pending: { readonly object: SchemaObject; readonly type: unknown }[] = []
  const use = (dependent: string | undefined, object: SchemaObject, type: unknown): void => {
    const [key, [owner, name]] = [keyOf(...object), object]
    if (!dependents.has(key)) {
      dependents.set(key, [])
      const isSupplied = owner === 'SYS' || owner === 'PUBLIC'
      if (isSupplied && HOLDERS.has(name)) causes.set(key, name)
      else if (isSupplied && name === 'DBMS_SQL') returning.set(key, true)
      else pending.push({ object, type })
      if (!isShown(owner) && CALLABLE.has(String(type))) unseen.set(key, true)
    }
    if (dependent !== undefined) dependents.get(key)?.push(dependent)
  }
  // A login with only EXECUTE sees all of a standalone routine, but not a package's body.
  for (const { object, isPackage } of targets) use(undefined, object, isPackage ? 'PACKAGE' : undefined)

  while (pending.length > 0) {
    const level = pending.splice(0)
    const rows = await dictionary.about(
      level.map(({ object }) => object),
      dependenciesQuery,
    )
    for (const { owner, name, fact, usedOwner, usedName, usedType } of rows) {
      const key = keyOf(owner, name)
      if (fact === 'rows') causes.set(key, `the temporary table ${owner}.${name}`)
      // Nearly all of Oracle's own packages reach some lock or setting, but they clean up after themselves.
      else if (fact === 'table' || oracleUsers.has(String(owner))) continue
      else if (fact === 'statement') suspects.push([String(owner), String(name)])
      else if (fact === 'dynamic') unseen.set(key, true)
      else use(key, [String(usedOwner), String(usedName)], usedType)
    }
    const answered = new Set(rows.map((row) => keyOf(row.owner, row.name)))
    const unanswered = level.filter(({ object }) => !answered.has(keyOf(...object)))
    for (const { object, type } of unanswered) {
      if (NEEDS_PRIVILEGE.has(String(type)) && !isShown(object[0])) unlisted.set(keyOf(...object), true)
    }
    const unresolved = unanswered.filter(({ type }) => type === 'SYNONYM')
    const synonyms = await dictionary.synonyms(unresolved.map(({ object }) => object))
    for (const { object } of unresolved) {
      const key = keyOf(...object)
      const target = synonyms.get(key)?.target
      // Its target may be another synonym, or code.
      if (target) use(key, target, 'SYNONYM')
      else if (!isShown(object[0])) unseen.set(key, true)
    }
  }

  const lines = groupBy(await dictionary.about(suspects, anySourceQuery), (row) => keyOf(row.owner, row.name))
  for (const [owner, name] of suspects) {
    const source = lines
      .get(keyOf(owner, name))
      ?.map((line) => line.text ?? '')
      .join('')
    if (source !== undefined && !ALTERS_SESSION.test(withoutComments(source))) continue
    causes.set(keyOf(owner, name), `ALTER SESSION or a private temporary table in ${owner}.${name}`)
  }

  for (const marks of [causes, returning, unseen, unlisted]) passToDependents<unknown>(marks, dependents)
  return ({ object }) => {
    const key = keyOf(...object)
    return {
      sessionState: causes.get(key),
      implicitResults: returning.get(key) ?? (unseen.has(key) ? undefined : false),
      hidden: unseen.has(key) || unlisted.has(key),
    }
  }
}

function passToDependents<Mark>(marks: Map<string, Mark>, dependents: ReadonlyMap<string, readonly string[]>): void {
  // The loop also visits the entries that it adds.
  for (const [key, mark] of marks) {
    for (const dependent of dependents.get(key) ?? []) if (!marks.has(dependent)) marks.set(dependent, mark)
  }
}

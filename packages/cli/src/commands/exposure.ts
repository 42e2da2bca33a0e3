import { UsageError } from '@ezado/core'
import { findName, optionEntries } from '@ezado/core/dialect'
import type { RestOptions, RestRule } from '@ezado/rest'
import { requirePackage } from '../connections/optional-package.js'
import { noConnections, type Project } from '../connections/project.js'

export interface ExposureFlags {
  readonly public?: readonly string[]
  readonly rpc?: readonly string[]
}

type Rule = RestRule | 'public'

/** The config's REST options, with what `--public` and `--rpc` add. Nothing is exposed unless it was named. */
export function restOptions({ config }: Project, flags: ExposureFlags): RestOptions {
  const expose = new Map(optionEntries(config.rest?.expose ?? {}))
  const change = (flag: string, name: string, changed: (rule: Rule | undefined, key: string) => Rule): void => {
    const key = findName([...expose.keys()], name) ?? name
    if (expose.has(key) && !expose.get(key)) throw new UsageError(`rest.expose.${key} is empty. Give it a rule`)
    const rule = expose.get(key)
    if (Array.isArray(rule)) {
      throw new UsageError(
        `${flag} ${name} cannot tell which rule of rest.expose.${key} to change. Edit the config instead`,
      )
    }
    expose.set(key, changed(rule as Rule | undefined, key))
  }
  for (const name of flags.public ?? []) {
    change('--public', name, (rule = 'public', key) => {
      if (rule === 'public') return rule
      if (rule.auth === 'public') return amend(rule, { conventions: true })
      throw new UsageError(`--public ${name} would remove the authentication that rest.expose.${key} sets. Keep one`)
    })
  }
  for (const name of flags.rpc ?? []) change('--rpc', name, withRpc)
  return amend(config.rest ?? {}, { expose: Object.fromEntries(expose) })
}

/**
 * `{ ...options, ...changes }` for an object from the config. A spread would lose the methods of a class instance, such
 * as `authorize`. They are copied as hidden members, so that a helper method is still not taken for an unknown option.
 */
export function amend<Options extends object, Changes extends object>(
  options: Options,
  changes: Changes,
): Options & Changes {
  const copy = {}
  for (const [name, value] of optionEntries(options as Record<string, unknown>)) {
    const enumerable = typeof value !== 'function' || Object.keys(options).includes(name)
    Object.defineProperty(copy, name, { value, enumerable, writable: true })
  }
  return Object.assign(copy as Options, changes)
}

/** Adds RPC to a schema's rule, which keeps its authentication and its other endpoints. With no rule, RPC is public. */
function withRpc(rule: Rule | undefined, key: string): Rule {
  if (rule === undefined) return { auth: 'public', rpc: true }
  if (rule === 'public') return { auth: 'public', rpc: true, conventions: true }
  if (Array.isArray(rule.rpc)) {
    throw new UsageError(`--rpc ${key} would serve more than the routines that rest.expose.${key}.rpc lists. Keep one`)
  }
  return amend(rule, { rpc: true, conventions: rule.conventions ?? (!rule.routes && !rule.rpc) })
}

export function nothingExposed({ plans, unnamed, snapshot }: Project): UsageError {
  const schema = plans[0]?.name ?? Object.keys(snapshot?.schemas ?? {})[0] ?? (unnamed && 'SCHEMA')
  if (schema === undefined) return noConnections()
  return new UsageError(
    `No schema is exposed. Add --public ${schema} or --rpc ${schema} to serve it to anyone who can reach the port, ` +
      'or set rest.expose in ezado.config.ts to choose routes and ask for a token',
  )
}

export function loadRest({ folders }: Project): Promise<typeof import('@ezado/rest')> {
  return requirePackage('@ezado/rest', folders)
}

export function loadRestInternals({ folders }: Project): Promise<typeof import('@ezado/rest/internal')> {
  return requirePackage('@ezado/rest/internal', folders)
}

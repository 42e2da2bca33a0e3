import { type ProcedureDefinition, type ProcedureFactory, UsageError } from '@ezado/core'
import { groupBy } from '@ezado/core/dialect'
import { overloadName } from '@ezado/core/internal'
import { type Grant, grantAll, selectRoutines } from '@ezado/rest/internal'
import type { McpLogEntry, McpTool } from '../options.js'
import type { Exposure, Settings } from '../settings.js'
import { type PortableInput, portableInput } from './argument-keys.js'
import { describeTool, inputSchema } from './describe-tool.js'
import { FORMER_LONGEST, longestName, toolNames } from './tool-names.js'

/** One overload of a routine. Its grant reaches no other. */
export interface Tool extends Omit<PortableInput, 'schema'> {
  /** A longer name that calls it too, and is not listed. Most tools have their own name here. */
  readonly formerName: string
  readonly description: McpTool
  readonly definition: ProcedureDefinition
  readonly grant: Grant
}

interface Warning {
  readonly code: NonNullable<McpLogEntry['code']>
  readonly message: string
}

/** Some clients refuse a server that has more. */
const MOST_TOOLS = 128
const WATCH_MS = 1000

/** The tools of the factory's current catalog, worked out once for each reload. */
export class ToolList {
  readonly #db: ProcedureFactory
  readonly #settings: Settings
  readonly #warned = new Set<string>()
  #tools: ReadonlyMap<string, Tool> = new Map()
  #sources: readonly [procedures: unknown, shapes: unknown] | undefined

  /** Throws when a rule names something that is not there. After a reload, that is logged instead. */
  constructor(db: ProcedureFactory, settings: Settings) {
    this.#db = db
    this.#settings = settings
    this.#refresh()
  }

  /** By name. */
  get current(): ReadonlyMap<string, Tool> {
    this.#refresh()
    return this.#tools
  }

  find(name: string): Tool | undefined {
    return this.current.get(name) ?? [...this.#tools.values()].find(({ formerName }) => formerName === name)
  }

  /** Calls `changed` soon after a reload has changed the list. Gives the function that stops it. */
  watch(changed: () => void): () => void {
    let seen = this.current
    const described = (tools: typeof seen): string =>
      JSON.stringify([...tools.values()].map((tool) => tool.description))
    const timer = setInterval(() => {
      const before = seen
      seen = this.current
      if (seen !== before && described(seen) !== described(before)) changed()
    }, WATCH_MS).unref()
    return () => clearInterval(timer)
  }

  #refresh(): void {
    const db = this.#db
    const sources = [db.procedures, db.shapes()] as const
    if (this.#sources?.every((source, at) => source === sources[at])) return

    const warnings: Warning[] = []
    const asked = this.#settings.exposures.flatMap((exposure) => grantTools(db, exposure, warnings))
    const grants = withoutContested(asked, warnings)
    if (!this.#sources && warnings.some(({ code }) => code === 'closed-tool')) {
      // A warning may explain a fault, as when a pattern has passed over the only routine with a bound parameter.
      throw new UsageError(warnings.map(({ message }) => message).join('\n'))
    }
    this.#tools = nameTools(db, grants, longestName(this.#settings.info.name))
    this.#sources = sources

    if (this.#tools.size > MOST_TOOLS) {
      const message = `There are ${this.#tools.size} tools, and some clients take no more than ${MOST_TOOLS}. Name fewer`
      warnings.push({ code: 'too-many-tools', message })
    }
    for (const warning of warnings.filter(({ message }) => !this.#warned.has(message))) {
      this.#warned.add(warning.message)
      this.#settings.log({ requestId: '', method: '', path: '', status: 0, ...warning })
    }
  }
}

/** The grants that are open. What a rule asks for in vain is added to `warnings`. */
function grantTools(db: ProcedureFactory, { access, tools }: Exposure, warnings: Warning[]): Grant[] {
  const { where } = access
  const list = (code: Warning['code'], finding: string, names: readonly string[], advice: string): void => {
    if (names.length > 0) warnings.push({ code, message: `${finding}: ${[...new Set(names)].join(', ')}. ${advice}` })
  }
  const { named, matched, faults, unmatched } = selectRoutines(db, access.schema, tools)
  const reads = matched.map((overloads) => overloads.filter(({ readOnly }) => readOnly))
  const offers = [...named, ...reads].flatMap((overloads) => (overloads[0] ? { id: overloads[0].key, overloads } : []))
  const granted = grantAll(db, access, offers)
  const open = granted.grants.filter(({ closed }) => !closed)

  const unlisted = granted.grants.filter(({ overloads }) => overloads.length === 0)
  const closed = granted.grants
    .filter((grant) => !unlisted.includes(grant))
    .flatMap((grant) => grant.closed?.parts.log ?? [])
  for (const message of new Set([...faults.map((fault) => `${where}.tools: ${fault}`), ...granted.faults, ...closed])) {
    warnings.push({ code: 'closed-tool', message })
  }
  list('unused-setting', `${where}.tools has patterns that match no routine`, unmatched, 'Check their spelling')
  const writers = matched.flat().filter(({ readOnly }) => !readOnly)
  list(
    'may-write',
    `${where}.tools passes over these, which may write`,
    keysOf(writers),
    'Name in full each one that you want',
  )
  list(
    'unbound',
    `These have no bound parameter, so ${where} closes them`,
    keysOf(unlisted),
    'List under unbound those that need none',
  )
  if (access.bind.length > 0 && !access.unbound) {
    const free = keysOf(open.flatMap(({ unboundOverloads }) => unboundOverloads))
    list(
      'unbound',
      `${where}.bind fills no parameter of these tools`,
      free,
      'List those that need none under unbound, which closes the rest',
    )
  }
  return open
}

/** A tool that two rules claim is closed, since either rule could be a way around the other. */
function withoutContested(grants: readonly Grant[], warnings: Warning[]): Grant[] {
  const owners = new Map<ProcedureDefinition, Grant>()
  const contested = new Set<ProcedureDefinition>()
  for (const grant of grants) {
    for (const definition of grant.overloads) {
      const owner = owners.get(definition) ?? grant
      owners.set(definition, owner)
      if (owner === grant) continue
      contested.add(definition)
      const message = `${owner.access.where} and ${grant.access.where} both serve ${grant.key}. Take it out of one, as with '!${grant.routine}'`
      warnings.push({ code: 'closed-tool', message })
    }
  }
  return grants.map((grant) => ({ ...grant, overloads: grant.overloads.filter((each) => !contested.has(each)) }))
}

function nameTools(db: ProcedureFactory, grants: readonly Grant[], longest: number): Map<string, Tool> {
  // Overloads that are not served count too, so that serving one more renames none.
  const routines = groupBy(db.procedures, ({ key }) => key)
  const served = grants.flatMap((grant) =>
    grant.overloads.map((definition) => ({
      title: overloadName(definition, routines.get(definition.key) ?? []),
      definition,
      grant: { ...grant, overloads: [definition] },
    })),
  )
  const nameOf = toolNames(served.map(({ title }) => title))
  const tools = served.map(({ title, definition, grant }): [string, Tool] => {
    const name = nameOf(title, longest)
    const { schema: input, ...keys } = portableInput(inputSchema(db, grant, definition), definition)
    const description = describeTool(db, definition, { name, title, input })
    return [name, { description, definition, grant, ...keys, formerName: nameOf(title, FORMER_LONGEST) }]
  })
  return new Map(tools.sort(([one], [other]) => (one < other ? -1 : 1)))
}

function keysOf(routines: readonly { readonly key: string }[]): string[] {
  return routines.map(({ key }) => key)
}

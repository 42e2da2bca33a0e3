import type { ProcedureDefinition } from '../model/definition.js'
import type { NameIndex } from '../names/name-index.js'
import { memberName, overloadName, pickOverloads, splitOverloadName } from '../names/overload-name.js'
import { unquoteName } from '../names/quote-name.js'
import { didYouMean, nearestName } from '../names/suggestion.js'
import { indexOverloads, splitAtSchema } from './routine-names.js'

export interface Found {
  readonly schema: string
  readonly routine?: string
  readonly overloads: readonly ProcedureDefinition[]
  /** Why there are no overloads, worded to follow the setting that has the name. */
  readonly problem?: string
}

/** Indexing the names takes about as long as this many searches through them. */
const FEW = 20

/** Finds the routine that a setting names, in any way that a call could name it. */
export class RoutineFinder {
  readonly #schemas: readonly string[]
  readonly #definitions: readonly ProcedureDefinition[]
  readonly #indexes = new Map<string, NameIndex<readonly ProcedureDefinition[]>>()
  #searches = 0

  constructor(schemas: readonly string[], definitions: readonly ProcedureDefinition[]) {
    this.#schemas = schemas
    this.#definitions = definitions
  }

  find(name: string): Found {
    const split = splitAtSchema(name, this.#schemas)
    return split
      ? this.findIn(...split)
      : { schema: name.split('.')[0] ?? '', overloads: [], problem: 'names no schema' }
  }

  findIn(schema: string, routine: string): Found {
    const failed = (problem: string): Found => ({ schema, routine, overloads: [], problem })
    const own = (): ProcedureDefinition[] => this.#definitions.filter((one) => one.schema === schema)
    // An exact spelling always wins, and finding it needs no index of all the names.
    const exact =
      this.#indexes.has(schema) || this.#searches++ >= FEW ? [] : own().filter((one) => memberName(one) === routine)
    if (exact.length > 0) return { schema, routine, overloads: exact }
    const index = this.#indexes.get(schema) ?? indexOverloads(own())
    this.#indexes.set(schema, index)
    const { found, choice } = lookUp(index, routine)
    const [all, another] = found
    if (another) return failed('could mean several routines; use the exact spelling')
    if (!all) return failed(`names no routine${didYouMean(nearestName(routine, own().map(memberName)))}`)
    const overloads = choice === undefined ? all : pickOverloads(all, choice)
    if (overloads.length > 0) return { schema, routine, overloads }
    return failed(`names no overload; there are ${all.map((one) => overloadName(one, all)).join(', ')}`)
  }
}

/** A name as it stands comes first, since a routine's own name may have quotes or brackets in it. */
export function lookUp<T>(index: NameIndex<T>, name: string): { found: readonly T[]; choice?: string | undefined } {
  for (const spelling of [name, unquoteName(name)]) {
    const found = index.find(spelling)
    if (found.length > 0) return { found }
  }
  const [routine, choice] = splitOverloadName(name)
  return { found: index.find(unquoteName(routine)), choice }
}

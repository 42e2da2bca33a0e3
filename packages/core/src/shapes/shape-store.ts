import type { Diagnostic } from '../model/catalog.js'
import type { ProcedureDefinition } from '../model/definition.js'
import type { RawResult } from '../model/dialect.js'
import { overloadName } from '../names/overload-name.js'
import { didYouMean, nearestName, showName } from '../names/suggestion.js'
import type { ResultLearner } from '../results/result-reader.js'
import { frozenCopy } from '../values/frozen-copy.js'
import { groupBy } from '../values/group-by.js'
import { compareRoutineShapes } from './compare-shapes.js'
import { misspeltJsonNames } from './json-names.js'
import { mergeRoutine } from './merge.js'
import { Observer } from './observe.js'
import { ownValue, type RoutineShape, type Shapes } from './shapes.js'

const CHANGES_IN_MESSAGE = 5

/** A factory's shapes: those that it was given, widened by what it learns. They outlast a reload. */
export class ShapeStore {
  readonly #given: Shapes
  readonly #learns: boolean
  readonly #routines: Map<string, RoutineShape>
  #shapes: Shapes | undefined

  constructor(given: Shapes, learns: boolean) {
    this.#given = given
    this.#learns = learns
    this.#routines = new Map(Object.entries(given.routines))
  }

  /** The same object until something new is learned. */
  get shapes(): Shapes {
    this.#shapes ??= frozenCopy({
      ...this.#given,
      routines: Object.fromEntries([...this.#routines].sort(([a], [b]) => (a < b ? -1 : 1))),
    })
    return this.#shapes
  }

  /** `undefined` when learning is off, so that a call pays nothing for it. */
  learner(definition: ProcedureDefinition, overloads: readonly ProcedureDefinition[]): ResultLearner | undefined {
    if (!this.#learns) return undefined
    const name = overloadName(definition, overloads)
    const observer = new Observer(definition, ownValue(this.#given.routines, name))
    // A `Procedure` reports each result, and so does the reader that it may then hand it to.
    const seen = new WeakSet<RawResult>()
    return {
      result: (raw, reader) => {
        if (!seen.has(raw)) this.#learn(name, () => observer.result(raw, reader))
        seen.add(raw)
      },
      batch: (batch) => this.#learn(name, () => observer.batch(batch)),
      outcome: (raw) => this.#learn(name, () => observer.outcome(raw)),
    }
  }

  diagnostics(schemas: readonly string[], definitions: readonly ProcedureDefinition[]): Diagnostic[] {
    return [...this.#outdated(schemas, definitions), ...misspeltJsonNames(definitions, this.shapes)]
  }

  /** The given shapes that a result has widened, and those of `schemas` that name no routine. */
  #outdated(schemas: readonly string[], definitions: readonly ProcedureDefinition[]): Diagnostic[] {
    const given = Object.entries(this.#given.routines)
    const groups = given.length === 0 ? [] : [...groupBy(definitions, ({ key }) => key).values()]
    const known = new Map(groups.flatMap((all) => all.map((one) => [overloadName(one, all), one] as const)))
    return given.flatMap(([name, before]): Diagnostic | [] => {
      const definition = known.get(name)
      if (!definition) {
        const schema = schemas.find((key) => name.startsWith(`${key}.`))
        if (schema === undefined) return []
        const message = `The shape of ${showName(name)} names no routine${didYouMean(nearestName(name, known.keys()))}`
        return { schema, code: 'unknown-shape', message, fix: 'Rename or remove it in the shapes file' }
      }
      const after = this.#routines.get(name) ?? before
      const changes = after === before ? [] : compareRoutineShapes(before, after).map(({ message }) => message)
      if (changes.length === 0) return []
      const shown = changes.slice(0, CHANGES_IN_MESSAGE)
      if (changes.length > shown.length) shown.push(`and ${changes.length - shown.length} more`)
      return {
        schema: definition.schema,
        routine: definition.name,
        code: 'shape-widened',
        message: `A result of ${name} has widened its shape: ${shown.join('; ')}`,
        fix: 'Save db.shapes() as the shapes file, and generate the types again',
      }
    })
  }

  #learn(name: string, observe: () => RoutineShape): void {
    const before = this.#routines.get(name)
    let after: RoutineShape
    try {
      after = mergeRoutine(before ?? {}, observe())
    } catch {
      // A result that cannot be read fails its call in the reader, if at all. Learning never does.
      return
    }
    if (JSON.stringify(after) === JSON.stringify(before ?? {})) return
    this.#routines.set(name, after)
    this.#shapes = undefined
  }
}

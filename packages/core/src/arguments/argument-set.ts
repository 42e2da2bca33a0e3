import type { MissingArguments, ParameterDefinition, ProcedureDefinition } from '../model/definition.js'
import { UsageError } from '../model/errors.js'
import { didYouMean, nearestName, showName } from '../names/suggestion.js'
import type { Entry } from './entries.js'
import { type Binding, bind } from './overloads.js'
import { Reading } from './reading.js'
import type { Signature } from './signature.js'

/** The parts of a request that the server sets, and the client cannot. */
interface RequestTerms {
  readonly bound: readonly Entry[]
  readonly missing: 'refuse' | 'strict' | undefined
  readonly overloads: readonly ProcedureDefinition[] | undefined
}

/** The arguments that a `Procedure` has been given so far. If it refuses new ones, it keeps the old. */
export class ArgumentSet {
  #signatures: readonly Signature[]
  #entries: readonly Entry[] = []
  #binding: Binding
  #missing: MissingArguments | undefined

  constructor(signatures: readonly Signature[], missing: MissingArguments | undefined) {
    this.#missing = missing
    this.#signatures = signatures
    this.#binding = { signature: signatures[0] as Signature, values: [] }
  }

  /** The overload that fits best so far. */
  get signature(): Signature {
    return this.#binding.signature
  }

  has(name: string): boolean {
    return this.#signatures.some((signature) => signature.positionOf(name) !== undefined)
  }

  /** Each entry takes the place of an earlier one for the same parameter. A value of `undefined` clears it. */
  add(entries: readonly Entry[], reading?: Reading): void {
    const kept = this.#entries.filter((old) => !entries.some((entry) => this.#same(old.name, entry.name)))
    if (this.#signatures.length > 1)
      this.#binding = bind(this.#signatures, [...kept, ...entries], { partial: true, reading })
    else {
      // Earlier values are not validated again, since one may be a large table.
      const { signature, values } = bind(this.#signatures, entries, { partial: true, reading })
      for (const { name } of entries) {
        const position = signature.positionOf(name)
        if (position !== undefined) this.#binding.values[position] = values[position]
      }
    }
    this.#entries = [...kept, ...entries]
  }

  /** Takes a whole set of arguments at once, and settles the overload. */
  replace(entries: readonly Entry[], reading: Reading, { bound, missing, overloads }: RequestTerms): void {
    const allowed = overloads ? this.#signatures.filter((one) => overloads.includes(one.definition)) : this.#signatures
    if (allowed.length === 0)
      throw new UsageError(`${this.signature.subject} has none of the overloads that were given`)
    if (missing === 'strict' || (missing === 'refuse' && this.#missing !== 'strict')) this.#missing = missing
    this.#binding = bind(allowed, entries, { reading, bound, missing: this.#missing })
    if (this.#signatures.length > 1) this.#signatures = [this.#binding.signature]
    this.#entries = []
  }

  /** The final choice of overload, and its values. Throws if a required one is missing. */
  settle(): Binding {
    if (this.#signatures.length > 1) {
      this.#binding = bind(this.#signatures, this.#entries, { missing: this.#missing })
      return this.#binding
    }
    const { signature, values } = this.#binding
    const reading = new Reading()
    const complete = signature.complete(
      signature.definition.parameters.map((_, position) => values[position]),
      reading,
      this.#missing,
    )
    reading.throwIfRefused(signature.subject)
    return { signature, values: complete }
  }

  /** `given` is the JavaScript value that was set, and `sent` the form in which the dialect gets it. */
  find(name: string): { parameter: ParameterDefinition; given: unknown; sent: unknown } | undefined {
    const { signature, values } = this.#binding
    const position = signature.positionOf(name) ?? -1
    const parameter = signature.definition.parameters[position]
    if (parameter) {
      const entry = this.#entries.find((one) => one.mode === 'strict' && signature.positionOf(one.name) === position)
      return { parameter, given: values[position] === undefined ? undefined : entry?.value, sent: values[position] }
    }
    if (this.has(name)) return undefined
    const known = this.#signatures.flatMap(({ definition }) => definition.parameters.map(({ key }) => key))
    const suggestion = nearestName(name, known)
    throw new UsageError(`${signature.subject} has no parameter ${showName(name)}${didYouMean(suggestion)}`, {
      suggestion,
    })
  }

  #same(a: Entry['name'], b: Entry['name']): boolean {
    return this.#signatures.some((signature) => (signature.positionOf(a) ?? -1) === signature.positionOf(b))
  }
}

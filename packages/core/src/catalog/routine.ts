import { Signature, subjectOf } from '../arguments/signature.js'
import type { Login } from '../execution/scope.js'
import type { MissingArguments, ProcedureDefinition } from '../model/definition.js'
import { ProcedureNotFoundError } from '../model/errors.js'
import { overloadName, pickOverloads } from '../names/overload-name.js'
import { remembering } from '../names/remembering.js'
import { showName } from '../names/suggestion.js'
import { ResultReader } from '../results/result-reader.js'
import type { SetReader } from '../results/set-reader.js'
import type { ShapeStore } from '../shapes/shape-store.js'

/** What all the routines of a factory share. */
export interface RoutineSettings {
  readonly sets: SetReader
  readonly missingArguments: MissingArguments | undefined
  readonly shapes: ShapeStore
}

const MOST_CHOICES = 200

/** A name that can be called, with its overloads. Its checks and readers are compiled on first use. */
export class Routine {
  readonly login: Login
  readonly overloads: readonly [ProcedureDefinition, ...ProcedureDefinition[]]
  readonly subject: string
  readonly sets: SetReader
  readonly missingArguments: MissingArguments | undefined
  readonly #settings: RoutineSettings
  readonly #whole: Routine | undefined
  #picked: ((choice: string) => Routine) | undefined
  #signatures: readonly Signature[] | undefined
  readonly #readers: ResultReader[] = []

  /** `whole` is the routine with all its overloads, where this one has only those that a name has picked. */
  constructor(login: Login, overloads: Routine['overloads'], settings: RoutineSettings, whole?: Routine) {
    const { sets, missingArguments } = settings
    this.#settings = settings
    this.#whole = whole
    this.login = login
    this.overloads = overloads
    this.subject = subjectOf(overloads[0])
    this.sets = sets
    this.missingArguments = missingArguments
  }

  get signatures(): readonly Signature[] {
    this.#signatures ??= this.#whole
      ? this.#whole.signatures.filter(({ definition }) => this.overloads.includes(definition))
      : this.overloads.map((one) => new Signature(one, this.login.dialect, overloadName(one, this.overloads)))
    return this.#signatures
  }

  /** The overloads that fit a choice such as `(uuid)`. */
  pick(choice: string): Routine {
    this.#picked ??= remembering(MOST_CHOICES, (wanted) => this.#pick(wanted))
    return this.#picked(choice)
  }

  reader(definition: ProcedureDefinition): ResultReader {
    if (this.#whole) return this.#whole.reader(definition)
    const at = this.overloads.indexOf(definition)
    this.#readers[at] ??= new ResultReader(
      definition,
      this.sets,
      this.#settings.shapes.learner(definition, this.overloads),
    )
    return this.#readers[at]
  }

  #pick(choice: string): Routine {
    const [first, ...others] = pickOverloads(this.overloads, choice)
    if (first) return new Routine(this.login, [first, ...others], this.#settings, this)
    const names = this.signatures.map(({ name }) => name)
    const message = `${this.subject} has no overload ${showName(choice)}; call ${names.join(' or ')}`
    throw new ProcedureNotFoundError(message, { suggestion: names[0] })
  }
}

import type { Binding } from '../arguments/overloads.js'
import { storedDefinition } from '../catalog/conventions.js'
import type { Routine } from '../catalog/routine.js'
import type { Job } from '../execution/job.js'
import type { StreamReader } from '../execution/runner.js'
import type { Login } from '../execution/scope.js'
import type { ProcedureDefinition } from '../model/definition.js'
import type { Command, RawBatch, RawResultSet } from '../model/dialect.js'
import type { CallOutcome } from '../results/call-result.js'
import { checkMethod, type Method } from '../results/methods.js'
import { rowCount } from '../results/packed-set.js'
import type { Mapper, ResultReader } from '../results/result-reader.js'

/** One call of a routine. Its arguments are validated at once, and a refusal is kept for the interceptors to see. */
export class RoutineJob implements Job {
  readonly login: Login
  readonly subject: string
  readonly definition: ProcedureDefinition
  readonly reader: ResultReader
  readonly #values: readonly unknown[] | undefined
  readonly #refusal: unknown

  constructor(routine: Routine, bind: () => Binding, method?: Method) {
    this.login = routine.login
    this.subject = routine.subject
    this.definition = routine.overloads[0]
    try {
      // The wrong method is the greater mistake, so it is reported first where that is possible.
      if (method && routine.overloads.length === 1) checkMethod(this.definition, method)
      const { signature, values } = bind()
      this.definition = signature.definition
      if (method && routine.overloads.length > 1) checkMethod(this.definition, method)
      this.#values = values
    } catch (error) {
      this.#refusal = error
    }
    this.reader = routine.reader(this.definition)
  }

  command(): Command {
    if (!this.#values) throw this.#refusal
    const routine = this.definition.conventions ? storedDefinition(this.definition) : this.definition
    return { kind: 'routine', routine, values: this.#values }
  }

  describe(): ReturnType<Job['describe']> {
    return { name: this.definition.key, definition: this.definition }
  }

  streamReader(
    map: Mapper | undefined,
    ended?: (outcome: CallOutcome) => void,
    inBatches = false,
  ): StreamReader<unknown, CallOutcome> {
    const isScalar = this.definition.returns.kind === 'value'
    let first: RawResultSet | undefined
    let count = 0
    return {
      rows: (received) => {
        const batch = this.reader.retype?.(received, (received as RawBatch).set) ?? received
        this.reader.learner?.batch(batch as RawBatch)
        if (isScalar) first ??= batch
        count += rowCount(batch)
        if (count > 1 && this.definition.annotations.singleResult) throw this.reader.severalRows()
        if (inBatches) return [this.reader.batch(batch)]
        const items = this.reader.items(batch)
        return map ? items.map((item) => map(item as never)) : items
      },
      end: (raw) => {
        this.reader.learner?.outcome(raw)
        const outcome = this.reader.outcome(raw, first)
        ended?.(outcome)
        return outcome
      },
    }
  }
}

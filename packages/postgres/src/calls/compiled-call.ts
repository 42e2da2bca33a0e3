import type { ParameterDefinition, ProcedureDefinition } from '@ezado/core'
import { quoteName } from '@ezado/core/dialect'
import type { ParameterNotes, RoutineNotes } from '../catalog/notes.js'
import { SYNTAX } from '../syntax.js'
import type { MoneyFormat } from '../types/built-in.js'
import { type Encoder, encoderFor } from '../types/encode.js'
import type { Description } from '../wire/description.js'
import type { WireValue } from '../wire/message-writer.js'
import { recordsQuery } from './records.js'

/** A command as the server takes it. */
export interface Request {
  readonly text: string
  readonly types?: readonly number[]
  /** Unset for SQL text. */
  readonly call?: CompiledCall
  /** It is safe to prepare it once and let the server reuse its plan. */
  readonly keepsPlan?: boolean
  /** For COPY FROM STDIN: the messages with its rows. */
  readonly copyData?: Buffer | undefined
  values(money: MoneyFormat): WireValue[]
}

/** The statement for one choice of omitted arguments. */
interface Form {
  readonly text: string
  readonly keepsPlan: boolean
  readonly binds: readonly { readonly index: number; readonly encode: Encoder }[]
}

const MOST_FORMS = 256

const calls: WeakMap<ProcedureDefinition, CompiledCall> = new WeakMap()

export function compiledCall(routine: ProcedureDefinition): CompiledCall {
  let call = calls.get(routine)
  if (!call) {
    call = new CompiledCall(routine)
    calls.set(routine, call)
  }
  return call
}

/** How to call one routine, worked out once from its definition. */
export class CompiledCall {
  readonly routine: ProcedureDefinition
  /** What the statement's own rows are: the caller's, the OUT values, the names of cursors, or nothing. */
  readonly yields: 'rows' | 'outputs' | 'cursors' | 'nothing'
  readonly hasCursors: boolean
  /** Its rows, or its value, are records that the catalog cannot describe. */
  readonly records: 'one' | 'many' | undefined
  /**
   * Whether its columns can be cached. The server reports changed columns for a query, but older ones do not for a
   * CALL.
   */
  readonly keepsColumns: boolean
  /** The positions of the OUT and INOUT parameters. */
  readonly outputs: readonly number[]
  /** Quick runs that it must still make before it shares a connection. */
  quickRunsDue = 1
  /** It counts as read-only, but was seen to write. */
  writes = false
  /** The columns that it gave last. */
  description: Description | undefined
  readonly #notes: RoutineNotes
  readonly #optional: readonly number[]
  readonly #forms: Map<string, Form> = new Map()

  constructor(routine: ProcedureDefinition) {
    const { parameters, returns } = routine
    this.routine = routine
    this.#notes = (routine.native ?? {}) as RoutineNotes
    this.records = this.#notes.records && (returns.kind === 'value' ? 'one' : 'many')
    this.keepsColumns = routine.kind === 'function'
    this.outputs = parameters.flatMap(({ direction }, index) => (direction === 'in' ? [] : index))
    this.#optional = parameters.flatMap((parameter, index) => (parameter.default === 'none' ? [] : index))
    if (this.#notes.cursors) this.yields = 'cursors'
    else if (this.outputs.length > 0) this.yields = 'outputs'
    else this.yields = returns.kind === 'nothing' ? 'nothing' : 'rows'
    this.hasCursors = this.yields === 'cursors' || parameters.some(({ type }) => type.kind === 'cursor')
  }

  request(values: readonly unknown[]): Request {
    let key = ''
    for (const index of this.#optional) key += values[index] === undefined ? '0' : '1'
    let form = this.#forms.get(key)
    if (!form) {
      if (this.#forms.size >= MOST_FORMS) this.#forms.clear()
      form = this.#compile(values)
      this.#forms.set(key, form)
    }
    const { text, keepsPlan, binds } = form
    return {
      text,
      call: this,
      keepsPlan,
      values: (money) => binds.map(({ index, encode }) => encode(values[index], money)),
    }
  }

  #compile(values: readonly unknown[]): Form {
    const { parameters, kind, databaseSchema, name, returns } = this.routine
    // A function's OUT parameters are its result, and have no place in the call.
    const slots = [...parameters.entries()].filter(([, { direction }]) => kind === 'procedure' || direction !== 'out')
    const omitted = ([index, parameter]: [number, ParameterDefinition]): boolean =>
      parameter.default !== 'none' && parameter.type.kind !== 'cursor' && values[index] === undefined
    // Named notation cannot reach an unnamed parameter, nor leave anything out of a variadic routine.
    const variadic = parameters.some((parameter) => parameterNotes(parameter).variadic)
    const lastPositional = slots.findLastIndex((slot) => !omitted(slot) && (variadic || slot[1].name === ''))
    const binds: Form['binds'][number][] = []
    const list = slots.flatMap((slot, place) => {
      const [index, parameter] = slot
      const notes = parameterNotes(parameter)
      if (omitted(slot)) return place < lastPositional ? `(${notes.expression})` : []
      const valueless = parameter.direction === 'out' || parameter.type.kind === 'cursor'
      const value = valueless ? 'null' : `$${binds.push({ index, encode: encoderFor(parameter.type) })}`
      const label = place > lastPositional ? `${quoteName(SYNTAX, parameter.name)} => ` : ''
      const cast = notes.type ? `::${quoteName(SYNTAX, ...notes.type)}` : ''
      return `${notes.variadic ? 'variadic ' : ''}${label}${value}${cast}`
    })
    const target = `${quoteName(SYNTAX, databaseSchema, name)}(${list.join(', ')})`
    // If an IMMUTABLE function has only constant arguments, the planner runs it, and a kept plan would repeat that
    // result.
    const constant = kind === 'function' && binds.length === 0 && returns.kind !== 'rows' && returns.kind !== 'values'
    const text = this.records ? recordsQuery(target) : `${this.#verb()} ${target}`
    return { text, keepsPlan: !constant && !this.#notes.replan, binds }
  }

  /** `select * from` would spread a lone composite value over columns, and turn NULL into a row of NULLs. */
  #verb(): string {
    const { kind, returns } = this.routine
    if (kind === 'procedure') return 'call'
    return returns.kind === 'rows' || returns.kind === 'values' || this.outputs.length > 1 ? 'select * from' : 'select'
  }
}

function parameterNotes({ native }: ParameterDefinition): ParameterNotes {
  return (native ?? {}) as ParameterNotes
}

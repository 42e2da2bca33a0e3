import type { ProcedureDefinition } from '@ezado/core'
import type { RoutineCommand, SqlType } from '@ezado/core/dialect'
import { routineNotes } from '../catalog/notes.js'
import { quoteName } from '../syntax.js'
import { typeNotes } from '../types/notes.js'
import { scalarOf } from '../types/scalars.js'
import { CURSOR } from '../types/type-map.js'
import {
  type BlockParts,
  COLLECT_MESSAGES,
  type Frame,
  framed,
  MESSAGE_VARIABLES,
  PACKED_INPUT,
  SEND_MESSAGES,
  SEND_PACKED_OUTPUT,
  startMessages,
} from './block.js'
import { isStructure, StructureCode, variableType } from './structures.js'

/** One value that a call takes or gives. A structure has no bind of its own: it is packed with the others. */
export interface Slot {
  readonly bind: string
  /** The parameter's index, or `RESULT`. */
  readonly index: number
  readonly type: SqlType
  /** Oracle reads empty text as NULL. So an IN OUT LOB has this second bind, which says that its value is empty. */
  readonly emptyBind?: string
}

export const RESULT = -1
/** If a routine leaves a cursor unopened, the block opens an empty one with this column. */
export const UNOPENED = 'ez$unopened'

/** Each choice of omitted parameters needs its own statement, so the cache of a routine's statements is bounded. */
const MOST_VARIANTS = 64
const compiled = new WeakMap<ProcedureDefinition, Map<string, CompiledCall>>()

/** Compiles the command's call, or finds it in the cache. Parameters that take their default are left out of it. */
export function compiledCall({ routine, values }: RoutineCommand): CompiledCall {
  const passed = routine.parameters.map(({ direction }, index) => direction !== 'in' || values[index] !== undefined)
  const key = passed.map(Number).join('')
  const variants = compiled.get(routine) ?? new Map<string, CompiledCall>()
  let call = variants.get(key)
  if (!call) {
    if (variants.size === MOST_VARIANTS) variants.clear()
    call = new CompiledCall(routine, passed)
    compiled.set(routine, variants.set(key, call))
  }
  return call
}

/**
 * One call of a routine, as PL/SQL. The block copies each argument into a variable of the parameter's type, so that
 * Oracle picks the right overload and the block controls the conversion.
 */
export class CompiledCall {
  readonly routine: ProcedureDefinition
  readonly inputs: Slot[] = []
  /** The function's result comes first. */
  readonly outputs: Slot[] = []
  readonly variables: string[] = []
  readonly statement: string
  /** The call leaves no cursor or LOB to fetch. Only then can it commit at once: a commit may invalidate those. */
  readonly endsInOneReply: boolean
  readonly #blocks = new Map<string, string>()

  constructor(routine: ProcedureDefinition, passed: readonly boolean[]) {
    this.routine = routine
    const args: string[] = []
    if (routine.kind === 'function') {
      const type = routine.returns.kind === 'value' ? routine.returns.type : CURSOR
      this.variables.push(`${variableOf(RESULT)} ${variableType(type)};`)
      this.outputs.push({ bind: 'o0', index: RESULT, type })
    }
    for (const [index, { name, direction, type }] of routine.parameters.entries()) {
      if (!passed[index]) continue
      // A NOT NULL subtype refuses a NULL variable even for an OUT parameter.
      this.variables.push(`${variableOf(index)} ${variableType(type)}${type.notNull ? ' := 1' : ''};`)
      args.push(`${quoteName(name)} => ${variableOf(index)}`)
      const empty = typeNotes(type).keepsEmpty && { emptyBind: `e${index + 1}` }
      if (direction !== 'out') this.inputs.push({ bind: `i${index + 1}`, index, type, ...empty })
      if (direction !== 'in') this.outputs.push({ bind: `o${index + 1}`, index, type })
    }
    this.statement = callStatement(routine, args)
    const mayReturnResults = routineNotes(routine).implicitResults ?? routine.kind === 'procedure'
    this.endsInOneReply =
      !this.outputs.some(({ type }) => isFetchedLater(type)) &&
      (!mayReturnResults || routine.declared.includes('nonQuery'))
  }

  /** The anonymous block that makes this call once. */
  block(frame: Frame, wantsMessages: boolean): string {
    const key = `${frame.key} ${wantsMessages}`
    const text = this.#blocks.get(key) ?? framed(frame, this.#parts(wantsMessages, frame))
    this.#blocks.set(key, text)
    return text
  }

  #parts(wantsMessages: boolean, { keepsOutput }: Frame): BlockParts {
    const structures = new StructureCode()
    const variables = [...this.variables]
    const before = this.inputs.flatMap((slot) => inputStatements(slot, structures))
    const after = this.outputs.flatMap((slot) => outputStatements(slot, structures))
    if (this.inputs.some(({ type }) => isStructure(type))) {
      variables.push('ez$input blob;', 'ez$at integer := 1;')
      before.unshift(`ez$input := :${PACKED_INPUT};`)
    }
    if (this.outputs.some(({ type }) => isStructure(type))) {
      variables.push('ez$output blob;')
      after.unshift('sys.dbms_lob.createtemporary(ez$output, true);')
      after.push(...SEND_PACKED_OUTPUT)
    }
    if (wantsMessages) {
      variables.push(...MESSAGE_VARIABLES)
      after.push(...COLLECT_MESSAGES, ...SEND_MESSAGES)
    }
    const statements = [...(keepsOutput ? [] : startMessages(wantsMessages)), ...before, this.statement, ...after]
    return { variables, procedures: structures.procedures, statements }
  }
}

function isFetchedLater(type: SqlType): boolean {
  return type.kind === 'cursor' || (!isStructure(type) && scalarOf(type).carrier.endsWith('lob'))
}

export function variableOf(index: number): string {
  return index === RESULT ? 'ez$result' : `ez$${index + 1}`
}

function callStatement(routine: ProcedureDefinition, args: readonly string[]): string {
  const notes = routineNotes(routine)
  const path = [routine.databaseSchema, notes.package, routine.name].filter((part) => part !== undefined)
  const call = `${quoteName(...path)}(${args.join(', ')})`
  if (notes.result === 'pipelined') return `open ${variableOf(RESULT)} for select * from table(${call});`
  return routine.kind === 'function' ? `${variableOf(RESULT)} := ${call};` : `${call};`
}

function inputStatements({ bind, index, type, emptyBind }: Slot, structures: StructureCode): string[] {
  const variable = variableOf(index)
  if (isStructure(type)) return [structures.take(type, variable)]
  const assignment = `${variable} := ${scalarOf(type).unpack(`:${bind}`)};`
  if (!emptyBind) return [assignment]
  return [assignment, `if :${emptyBind} is not null then sys.dbms_lob.createtemporary(${variable}, true); end if;`]
}

function outputStatements({ bind, index, type }: Slot, structures: StructureCode): string[] {
  const variable = variableOf(index)
  if (isStructure(type)) return [structures.put(type, variable)]
  if (type.kind !== 'cursor') return [`:${bind} := ${scalarOf(type).pack(variable)};`]
  // If a routine leaves a cursor unopened, the driver fails the call after it has run, and loses the other outputs. So
  // the block opens the cursor itself.
  return [
    `if not ${variable}%isopen then`,
    `  open ${variable} for select 0 as "${UNOPENED}" from sys.dual where 1 = 0;`,
    'end if;',
    `:${bind} := ${variable};`,
  ]
}

// The driver's own `executeMany` loses every output when a row fails, and cannot stop when a call ends the transaction.
// So a batch is one PL/SQL block with a loop, which unpacks each call's arguments and packs its outputs.

import { UsageError } from '@ezado/core'
import type { RawResult, RawResultSet, RoutineCommand, SqlType } from '@ezado/core/dialect'
import type { Link } from '../link.js'
import { CONTEXT_NAMESPACE } from '../syntax.js'
import { builtInType } from '../types/type-map.js'
import {
  blockOf,
  COLLECT_MESSAGES,
  type Frame,
  framed,
  indent,
  MESSAGE_VARIABLES,
  MOST_BIND_BYTES,
  PACKED_INPUT,
  SEND_MESSAGES,
  SEND_PACKED_OUTPUT,
  startMessages,
} from './block.js'
import { type CompiledCall, compiledCall, RESULT, variableOf } from './compiled-call.js'
import { resultSetOf } from './outcome.js'
import { ValuePacker } from './packed-values.js'
import { linesOf, type Reply } from './reply.js'
import { frameBinds, input, MESSAGE_BINDS, PACKED_OUTPUT_BINDS, type Request } from './request.js'
import { StructureCode } from './structures.js'

/** The arguments go in several strings, since a LOB would take three round trips to make. */
const MOST_INPUT_BYTES = 32 * MOST_BIND_BYTES
const MOST_OUTPUT_BYTES = 4 << 20
const MOST_VARIANTS = 16
const MS_PER_CLOCK_TICK = 10
/** A cancel loses the block's outputs, but Oracle keeps the context. So the block counts its calls there. */
const PROGRESS = `'${CONTEXT_NAMESPACE}', 'ez$done'`
const PRINTED = builtInType({ name: 'CLOB' }) as SqlType

/** How many calls of the last batch had ended when it was stopped. */
export async function callsEnded(link: Link): Promise<number> {
  const block = `begin :done := sys_context(${PROGRESS}); sys.dbms_session.set_context(${PROGRESS}, '0'); end;`
  const { done } = await link.ask(block, frameBinds({ outputs: ['done'] }))
  return Number(done)
}

/** The first commands of a list: as many as fit in one request. */
export class Batch {
  readonly #calls: CompiledCall[] = []
  /** The distinct statements among the calls. Calls can differ in their overload, or in which defaults they take. */
  readonly #variants: CompiledCall[] = []
  readonly #input: Buffer
  readonly #wantsMessages: boolean

  constructor(commands: readonly RoutineCommand[], wantsMessages: boolean) {
    this.#wantsMessages = wantsMessages
    const packer = new ValuePacker()
    let length = 0
    for (const command of commands) {
      const call = compiledCall(command)
      const known = this.#variants.indexOf(call)
      if (known < 0 && (this.#variants.length === MOST_VARIANTS || !call.endsInOneReply)) break
      packer.size(known < 0 ? this.#variants.length : known)
      for (const { index, type } of call.inputs) packer.write(type, command.values[index] ?? null)
      if (packer.bytes.length > MOST_INPUT_BYTES) break
      length = packer.bytes.length
      this.#calls.push(call)
      if (known < 0) this.#variants.push(call)
    }
    this.#input = packer.bytes.subarray(0, length)
  }

  get size(): number {
    return this.#calls.length
  }

  /** The block runs inside the transaction's `frame`. It stops starting calls once `quietMs` has passed. */
  request(frame: Frame, quietMs: number): Request {
    const inputs = { ...frame.inputs, calls: `${this.size}`, ticks: `${Math.floor(quietMs / MS_PER_CLOCK_TICK)}` }
    const outputs = [...(frame.outputs ?? []), 'done', 'failure']
    const binds = { ...frameBinds({ inputs, outputs }), ...PACKED_OUTPUT_BINDS, ...MESSAGE_BINDS }
    const appends: string[] = []
    for (let at = 0; at < this.#input.length; at += MOST_BIND_BYTES) {
      const bind = `${PACKED_INPUT}_${appends.length + 1}`
      binds[bind] = input('raw', this.#input.subarray(at, at + MOST_BIND_BYTES))
      appends.push(`sys.dbms_lob.writeappend(ez$input, sys.utl_raw.length(:${bind}), :${bind});`)
    }
    const structures = new StructureCode()
    const statements = [
      'sys.dbms_lob.createtemporary(ez$input, true);',
      'sys.dbms_lob.createtemporary(ez$output, true);',
      ...appends,
      // The block catches a call's error, so that it can send the earlier results. It passes on a cancel (-1013).
      blockOf([], this.#loop(structures), [
        'if sqlcode = -1013 then raise; end if;',
        'ez$failure := sys.dbms_utility.format_error_stack || sys.dbms_utility.format_error_backtrace;',
        ...(this.#wantsMessages ? COLLECT_MESSAGES : []),
      ]),
      // Clear the count. If the next batch is cancelled before it starts, it must not find this one's.
      `sys.dbms_session.set_context(${PROGRESS}, '0');`,
      ':done := ez$done;',
      ':failure := ez$failure;',
      ...SEND_PACKED_OUTPUT,
      ...SEND_MESSAGES,
    ]
    const variables = [
      'ez$input blob;',
      'ez$at integer := 1;',
      'ez$output blob;',
      'ez$done pls_integer := 0;',
      'ez$failure varchar2(32767);',
      'ez$started number := sys.dbms_utility.get_time;',
      ...MESSAGE_VARIABLES,
    ]
    return { text: framed(frame, { variables, procedures: structures.procedures, statements }), binds }
  }

  /** Gives the result of each call that ran, and returns the error stack of the one that failed, if one did. */
  async read(reply: Reply, done: (result: RawResult) => void): Promise<string | null> {
    if (reply.hasImplicitResults && !this.#variants.every(({ routine }) => routine.declared.includes('nonQuery'))) {
      throw new UsageError(
        'A function returned implicit results, which callMany cannot tell apart. Make each call alone',
      )
    }
    const unpacker = await reply.packedOutput()
    for (const call of this.#calls.slice(0, Number(reply.text('done')))) {
      const resultSets: RawResultSet[] = []
      const outputs: unknown[] = []
      for (const { index, type } of call.outputs) {
        if (index === RESULT) resultSets.push(resultSetOf(type, unpacker.read(type)))
        else outputs[index] = unpacker.read(type)
      }
      const messages = this.#wantsMessages ? linesOf(unpacker.read(PRINTED)) : []
      done({ resultSets, outputs, rowsAffected: null, messages })
    }
    return reply.text('failure')
  }

  #loop(structures: StructureCode): string[] {
    const variants = this.#variants.flatMap(({ variables, inputs, statement, outputs }, at) => {
      const takes = inputs.map(({ type, index }) => structures.take(type, variableOf(index)))
      const puts = outputs.map(({ type, index }) => structures.put(type, variableOf(index)))
      return [`when ${at} then`, ...indent([blockOf(variables, [...takes, statement, ...puts])])]
    })
    const once = [
      ...startMessages(this.#wantsMessages),
      'case ez$take_size',
      ...indent(variants),
      'end case;',
      ...(this.#wantsMessages ? [...COLLECT_MESSAGES, 'ez$put_clob(ez$messages);', 'ez$messages := null;'] : []),
      'ez$done := ez$done + 1;',
      `sys.dbms_session.set_context(${PROGRESS}, to_char(ez$done));`,
      'exit when ez$has_ended or ez$done >= to_number(:calls);',
      'exit when abs(sys.dbms_utility.get_time - ez$started) >= to_number(:ticks);',
      `exit when sys.dbms_lob.getlength(ez$output) > ${MOST_OUTPUT_BYTES};`,
    ]
    return ['loop', ...indent(once), 'end loop;']
  }
}

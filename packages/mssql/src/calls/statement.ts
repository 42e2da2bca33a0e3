import { type ProcedureDefinition, UsageError, ValidationError } from '@ezado/core'
import type { SqlCommand, SqlParameter } from '@ezado/core/dialect'
import { type Leftovers, leftoversOfText } from '../catalog/effects.js'
import { type Encoder, encoderFor, SHORT_TEXT, textEncoder } from '../types/encoders.js'
import { whyNotHeld } from '../types/type-map.js'
import { batchRequest, parameterStart, type Request, rpcRequest, rpcStart } from '../wire/request.js'
import { Writer } from '../wire/writer.js'
import type { Layout } from './reply.js'

/** What is known about a reply before it arrives. */
export interface ReplyPlan {
  readonly routine?: ProcedureDefinition
  /** Where each OUTPUT parameter's value belongs, by the name that it was sent with. */
  readonly outputs: ReadonlyMap<string, number | 'returnCode'>
  /** True if the request is an RPC of the routine itself, so that its status is the routine's RETURN code. */
  readonly returnsStatus: boolean
  readonly leftovers: Leftovers
  readonly layouts: Layout[]
}

export interface Call {
  readonly request: Request
  readonly plan: ReplyPlan
}

/** A command as T-SQL for `sp_executesql`, where other statements can stand beside it. */
export interface Statement {
  readonly text: string
  readonly variables: readonly Variable[]
  readonly plan: ReplyPlan
}

/** A T-SQL variable of a statement, sent as one parameter of `sp_executesql`. */
export interface Variable {
  readonly name: string
  readonly encoder: Encoder
  readonly output?: boolean
  readonly value: unknown
}

/** The parts of a variable that its declaration needs. */
export interface Declared extends Pick<Variable, 'name' | 'output'> {
  readonly encoder: Pick<Encoder, 'declaration'>
}

/** The encoders of the parameters that are encrypted, by position. */
export type EncryptingEncoders = readonly (Encoder | undefined)[]

const NO_OUTPUTS: ReplyPlan['outputs'] = new Map()
const EXECUTE_SQL = rpcStart()

export function planFor(leftovers: Leftovers, routine?: ProcedureDefinition): ReplyPlan {
  return { routine, outputs: NO_OUTPUTS, returnsStatus: false, leftovers, layouts: [] }
}

export function callOf({ text, variables, plan }: Statement): Call {
  return { request: executeSql(text, variables), plan }
}

export function sqlCall({ text, parameters }: SqlCommand, encrypting?: EncryptingEncoders): Call {
  const plan = planFor(leftoversOfText(text))
  if (parameters.length === 0) return { request: batchRequest(text), plan }
  return callOf({ text, variables: variablesOf(parameters, encrypting), plan })
}

/** Some statements, such as CREATE VIEW, must come first in their batch. So the text runs in a nested `sp_executesql`. */
export function sqlStatement({ text, parameters }: SqlCommand): Statement {
  const values = variablesOf(parameters)
  const own = [textVariable('@ezado_text', text)]
  if (values.length > 0) own.push(textVariable('@ezado_declarations', declarationsOf(values)))
  const list = [...own.map(({ name }) => name), ...values.map(({ name }) => `${name} = ${name}`)]
  return {
    text: `exec sp_executesql ${list.join(', ')}`,
    variables: [...own, ...values],
    plan: planFor(leftoversOfText(text)),
  }
}

function textVariable(name: string, value: string): Variable {
  return { name, encoder: textEncoder(value.length), value }
}

export function variablesOf(parameters: readonly SqlParameter[], encrypting?: EncryptingEncoders): Variable[] {
  return parameters.map((each, index) => ({
    name: each.placeholder,
    encoder: encrypting?.[index] ?? fitEncoder(each, `Bound value ${index + 1}`),
    value: each.value,
  }))
}

export function declarationsOf(variables: readonly Declared[]): string {
  return variables
    .map(({ name, encoder, output }) => `${name} ${encoder.declaration}${output ? ' output' : ''}`)
    .join(', ')
}

/**
 * Chooses how a value in SQL text is declared. The server caches a plan for each declared size, so text has only two
 * sizes. Only long text is declared as `max`, since that stops the server from using an index.
 */
function fitEncoder({ type, value }: SqlParameter, path: string): Encoder {
  if (value === null) return SHORT_TEXT
  if (type.kind === 'text' || type.kind === 'json') return textEncoder(String(value).length)
  if (type.kind === 'binary') return encoderFor({ ...type, length: (value as Uint8Array).length })
  if (type.kind === 'array') throw new UsageError('SQL text: SQL Server takes a list only inside IN (...)')
  const problem = whyNotHeld({ type, value })
  if (problem) throw new ValidationError('SQL text', [{ path, code: 'range', message: `${path} ${problem}` }])
  return encoderFor(type)
}

export function executeSql(text: string, variables: readonly Variable[]): Request {
  const own = (variables.length > 0 ? [text, declarationsOf(variables)] : [text]).map((value) =>
    textVariable('', value),
  )
  return rpc(EXECUTE_SQL, [...own, ...variables])
}

/** A call to one of the server's own procedures, with text arguments by position. */
export function systemCall(procedure: string, ...texts: readonly string[]): Request {
  return rpc(
    rpcStart(procedure),
    texts.map((text) => textVariable('', text)),
  )
}

function rpc(start: Buffer, variables: readonly Variable[]): Request {
  const out = new Writer()
  out.bytes(start)
  for (const { name, encoder, output = false, value } of variables) {
    out.bytes(parameterStart(name, encoder, output))
    encoder.write(out, value)
  }
  return rpcRequest(out)
}

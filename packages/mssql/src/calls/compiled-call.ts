import { type ParameterDefinition, type ProcedureDefinition, UsageError, ValidationError } from '@ezado/core'
import { type Command, columnKeys, quoteName, type RecordType } from '@ezado/core/dialect'
import { parameterNotes } from '../catalog/notes.js'
import { SYNTAX } from '../syntax.js'
import { type Encoder, INT } from '../types/encoders.js'
import { findStrayDefault, type TableRows } from '../types/table.js'
import { typeNotes } from '../types/type-map.js'
import { parameterStart, rpcRequest, rpcStart } from '../wire/request.js'
import { Writer } from '../wire/writer.js'
import type { CallTraits } from './call-traits.js'
import {
  type Call,
  callOf,
  type EncryptingEncoders,
  planFor,
  type ReplyPlan,
  type Statement,
  sqlCall,
  sqlStatement,
  type Variable,
} from './statement.js'

interface CompiledParameter {
  readonly definition: ParameterDefinition
  readonly index: number
  readonly encoder: Encoder
  readonly output: boolean
  /** The source text of an OUTPUT parameter's default. */
  readonly defaultText: string | undefined
}

interface CompiledCall {
  call(values: readonly unknown[]): Call
  statement(values: readonly unknown[]): Statement
}

const RETURN_CODE = '@ezado_return'

/** One definition may be called on both SQL Server and Babelfish, so each entry says which it was compiled for. */
const compiledCalls = new WeakMap<ProcedureDefinition, CompiledCall & { readonly server: CallTraits }>()

/** The command as a request of its own. */
export function callFor(command: Command, server: CallTraits): Call {
  return command.kind === 'sql' ? sqlCall(command) : compiledCall(command.routine, server).call(command.values)
}

export function statementFor(command: Command, server: CallTraits): Statement {
  return command.kind === 'sql'
    ? sqlStatement(command)
    : compiledCall(command.routine, server).statement(command.values)
}

/** A call that passes every parameter. Its variables are the routine's parameters, in their order. */
export function routineStatement(routine: ProcedureDefinition, server: CallTraits): Statement {
  const statement = compiledCall(routine, server).statement(routine.parameters.map(() => null))
  const text = statement.text.replace(`exec ${RETURN_CODE} = `, 'exec ')
  return { ...statement, text, variables: statement.variables.filter(({ name }) => name !== RETURN_CODE) }
}

function compiledCall(routine: ProcedureDefinition, server: CallTraits): CompiledCall {
  let known = compiledCalls.get(routine)
  if (known?.server !== server) {
    known = { server, ...compile(routine, server) }
    compiledCalls.set(routine, known)
  }
  return known
}

export function compile(
  routine: ProcedureDefinition,
  server: CallTraits,
  encrypting?: EncryptingEncoders,
): CompiledCall {
  const parameters = routine.parameters.map((definition, index): CompiledParameter => {
    const { type, direction } = definition
    const output = direction !== 'in'
    const encoder = encrypting?.[index] ?? server.parameterEncoder(type, output)
    return { definition, index, encoder, output, defaultText: parameterNotes(definition).defaultText }
  })
  const plan = planFor(server.leftoversOf(routine), routine)
  const name = quoteName(SYNTAX, routine.databaseSchema, routine.name)
  const { call, statement } = (routine.kind === 'function' ? functionCall : procedureCall)(name, parameters, plan)
  const checked = (values: readonly unknown[]): readonly unknown[] => {
    for (const [index, value] of values.entries()) {
      if (Array.isArray(value)) checkTable(routine, routine.parameters[index] as ParameterDefinition, value)
    }
    return values
  }
  return { call: (values) => call(checked(values)), statement: (values) => statement(checked(values)) }
}

/** A function takes its arguments by position. To get a parameter's default, the call must write DEFAULT in its place. */
function functionCall(name: string, parameters: readonly CompiledParameter[], plan: ReplyPlan): CompiledCall {
  const select = plan.routine?.returns.kind === 'value' ? 'select' : 'select * from'
  const statement = (values: readonly unknown[]): Statement => {
    const variables: Variable[] = []
    const list = parameters.map(({ definition, index, encoder }) => {
      if (values[index] === undefined && definition.type.kind !== 'array') return 'default'
      variables.push({ name: variable(index), encoder, value: values[index] })
      return variable(index)
    })
    return { text: `${select} ${name}(${list.join(', ')})`, variables, plan }
  }
  return { statement, call: (values) => callOf(statement(values)) }
}

function procedureCall(name: string, parameters: readonly CompiledParameter[], base: ReplyPlan): CompiledCall {
  const outputs = parameters.filter(({ output }) => output)
  const plan: ReplyPlan = {
    ...base,
    outputs: new Map(outputs.map(({ definition, index }) => [definition.name, index])),
    returnsStatus: true,
  }
  const start = rpcStart(name)
  const starts = parameters.map(({ definition, encoder, output }) => parameterStart(definition.name, encoder, output))
  const defaulted = outputs.filter(({ defaultText }) => defaultText !== undefined)
  const statement = (values: readonly unknown[]): Statement => execStatement(name, parameters, values, base)
  const call = (values: readonly unknown[]): Call => {
    // If an RPC leaves out an OUTPUT parameter, the server does not send its value back. So T-SQL sets a variable to
    // the default, and passes that.
    if (defaulted.some(({ index }) => values[index] === undefined)) return callOf(statement(values))
    const out = new Writer()
    out.bytes(start)
    for (const { index, encoder, output } of parameters) {
      if (values[index] === undefined && !output) continue
      out.bytes(starts[index] as Buffer)
      encoder.write(out, values[index])
    }
    return { request: rpcRequest(out), plan }
  }
  return { call, statement }
}

function execStatement(
  name: string,
  parameters: readonly CompiledParameter[],
  values: readonly unknown[],
  base: ReplyPlan,
): Statement {
  const outputs = new Map<string, number | 'returnCode'>([[RETURN_CODE, 'returnCode']])
  const variables: Variable[] = [{ name: RETURN_CODE, encoder: INT, output: true, value: null }]
  const list: string[] = []
  let defaults = ''
  for (const { definition, index, encoder, output, defaultText } of parameters) {
    const value = values[index]
    if (value === undefined && !output) continue
    if (value === undefined && defaultText !== undefined) defaults += `set ${variable(index)} = ${defaultText}; `
    if (output) outputs.set(variable(index), index)
    variables.push({ name: variable(index), encoder, output, value })
    list.push(`${definition.name} = ${variable(index)}${output ? ' output' : ''}`)
  }
  const text = `${defaults}exec ${RETURN_CODE} = ${name} ${list.join(', ')}`
  return { text, variables, plan: { ...base, outputs } }
}

function variable(index: number): string {
  return `@p${index + 1}`
}

function checkTable(routine: ProcedureDefinition, { type, key }: ParameterDefinition, rows: TableRows): void {
  const subject = `${routine.databaseSchema}.${routine.name}`
  const { encryptedColumn } = typeNotes(type)
  if (encryptedColumn !== undefined && rows.length > 0) {
    throw new UsageError(
      `${subject}: the column ${encryptedColumn} of ${key} is encrypted, and SQL Server takes no encrypted value in a table parameter`,
    )
  }
  const nullRow = rows.findIndex((cells) => !cells)
  if (nullRow >= 0) {
    const path = `${key}[${nullRow}]`
    const message = `${path} must not be null: a row of a table cannot be. For a row of NULLs, give an object`
    throw new ValidationError(subject, [{ path, code: 'null', message }])
  }
  const stray = type.kind === 'array' && findStrayDefault(type, rows)
  if (!stray) return
  const names = (type.element as RecordType).fields.map((field) => field.name)
  const path = `${key}[${stray.row}].${columnKeys(names)[stray.column]}`
  const message = `${path} is required: SQL Server applies a column's default to every row of a table or to none`
  throw new ValidationError(subject, [{ path, code: 'required', message }])
}

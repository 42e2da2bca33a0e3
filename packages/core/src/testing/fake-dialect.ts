import { isInput } from '../arguments/signature.js'
import type { ProcedureDefinition } from '../model/definition.js'
import type {
  BulkTable,
  Command,
  Dialect,
  DialectTransaction,
  ExecuteOptions,
  Executor,
  Loan,
  RawResult,
} from '../model/dialect.js'
import { UsageError } from '../model/errors.js'
import type { Syntax } from '../model/syntax.js'
import type { ColumnStyle } from '../names/spelling.js'
import type { ValueStyle } from '../results/decoder.js'
import { sentValue } from '../results/sent-value.js'
import { type FakeResult, FakeResultWriter } from './fake-result.js'

/** A call whose arguments were valid. */
export interface FakeCall {
  /** The routine's key, however the call spelt it. For the rows of a bulk insert it is `bulkInsert`. */
  readonly name: string
  /** What the database would have been sent, by key. An argument that was left to its default is absent. */
  readonly args: Readonly<Record<string, unknown>>
  /** Absent where the caller had none. */
  readonly context?: Readonly<Record<string, string>>
  /** What has become of its transaction. Absent outside one. */
  readonly transaction?: 'open' | 'committed' | 'rolled back'
}

type Recorded = { -readonly [Key in keyof FakeCall]: FakeCall[Key] }

export type AnyHandler = (args: FakeCall['args'], call: FakeCall) => unknown

export interface FakeServer {
  readonly handlers: ReadonlyMap<ProcedureDefinition, AnyHandler>
  /** Handlers work in callers' terms. This gives the callers' definition for the one that a command has. */
  readonly definitions: ReadonlyMap<ProcedureDefinition, ProcedureDefinition>
  readonly calls: FakeCall[]
  readonly values: ValueStyle
  readonly columns: ColumnStyle
}

/** Enough for SQL text to get as far as being refused. */
const SYNTAX: Syntax = {
  nameQuotes: [['"', '"']],
  atVariables: true,
  conditionals: 'begin-end',
  raise: [],
  placeholder: () => '?',
  maxParameters: Number.POSITIVE_INFINITY,
  emptyList: { in: '', notIn: '' },
  tablesQuery: '@schema',
  columnsQuery: '@schema @table',
}

export function fakeDialect(server: FakeServer): Dialect {
  return {
    name: 'fake',
    syntax: SYNTAX,
    introspect: () => Promise.reject(new UsageError('A fake factory has only its snapshot')),
    checkContext() {},
    async ping() {},
    bulkTable: async ({ name }) => fakeTable(name),
    ...executor(server),
    begin: async (_settings, { context }) => begin(server, context),
    join: () => ({ idle: true, take: async () => loan(server) }),
    async close() {},
  }
}

/** Any object passes for the application's connection. Its transaction stays open, since only the application ends it. */
function loan(server: FakeServer): Loan {
  const calls = executor(server, { context: undefined, calls: [] })
  return { ...calls, alive: true, transactionState: 'active', async step() {}, stop() {}, async close() {} }
}

/** A snapshot has no tables, so any rows are taken. Each batch becomes a call with the `table` and its `rows`. */
function fakeTable(table: string): BulkTable {
  return {
    columns: [],
    takesAnyColumn: true,
    commands({ columns, rows }) {
      const objects = rows.map((row) =>
        Object.fromEntries(columns.flatMap(({ name }, at) => (row[at] === undefined ? [] : [[name, row[at]]]))),
      )
      return [{ kind: 'sql', text: '', parameters: [], bulk: { table, rows: objects } }]
    },
  }
}

function begin(server: FakeServer, context: ExecuteOptions['context']): DialectTransaction {
  const calls: Recorded[] = []
  const savepoints = new Map<string, number>()
  const transaction: DialectTransaction & { state: DialectTransaction['state'] } = {
    state: 'active',
    ...executor(server, { context, calls }),
    async step(step) {
      if (step.kind === 'savepoint') savepoints.set(step.name, calls.length)
      else if (step.kind === 'rollback-to') {
        for (const call of calls.splice(savepoints.get(step.name) ?? 0)) call.transaction = 'rolled back'
      } else if (step.kind !== 'release') {
        for (const call of calls) call.transaction = step.kind === 'commit' ? 'committed' : 'rolled back'
        transaction.state = 'ended'
      }
    },
  }
  return transaction
}

function executor(
  server: FakeServer,
  transaction?: { context: ExecuteOptions['context']; calls: Recorded[] },
): Executor {
  const record = (name: string, args: FakeCall['args'], options: ExecuteOptions): Recorded => {
    const call: Recorded = { name, args }
    const context = transaction?.context ?? options.context
    if (context) call.context = Object.fromEntries(context)
    if (transaction) call.transaction = 'open'
    transaction?.calls.push(call)
    server.calls.push(call)
    return call
  }
  const execute = async (command: Command, options: ExecuteOptions): Promise<RawResult> => {
    if (options.cancelled) throw options.reason
    if (command.kind === 'sql' && command.bulk) {
      record('bulkInsert', command.bulk as FakeCall['args'], options)
      return { resultSets: [] }
    }
    if (command.kind === 'sql') throw new UsageError('A fake factory runs routines, and no SQL text')
    const { values } = command
    const routine = server.definitions.get(command.routine) ?? command.routine
    const args = routine.parameters.flatMap((one, at) =>
      isInput(one) && values[at] !== undefined
        ? [[one.key, sentValue(one.type, values[at], server.values, one.key)]]
        : [],
    )
    const call = record(routine.key, Object.fromEntries(args), options)
    const handler = server.handlers.get(routine)
    if (!handler) throw new UsageError(`The fake factory has no handler for ${routine.key}`)
    const result = await new Promise((resolve, reject) => {
      const stop = (): void => reject(options.reason)
      options.onCancel({ stop, abandon: stop })
      Promise.resolve(handler(call.args, call)).then(resolve, reject)
    }).finally(() => options.onCancel(undefined))
    return new FakeResultWriter(routine, server.columns).write((result ?? {}) as FakeResult)
  }
  return {
    async execute(command, options) {
      const result = await execute(command, options)
      if (result.resultSets.every(({ rows }) => options.keepRows(rows.length))) return result
      throw options.reason
    },
    async *stream(command, options) {
      const { resultSets, ...outcome } = await execute(command, options)
      for (const [set, rows] of resultSets.entries()) yield { set, ...rows }
      return outcome
    },
  }
}

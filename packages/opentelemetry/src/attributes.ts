import { DatabaseError, EzAdoError, type InterceptedCall } from '@ezado/core'
import type { Attributes } from '@opentelemetry/api'

/** The instrumentation scope of every span and metric. */
export const SCOPE = '@ezado/opentelemetry'

/** A call by the stable database conventions. SQL text is left out, since it may hold a value as a literal. */
export function describeCall(call: InterceptedCall): { name: string; attributes: Attributes } {
  const { definition, server } = call
  const system = server?.system ?? 'other_sql'
  const attributes: Attributes = { 'db.system.name': system }
  if (server?.database !== undefined) attributes['db.namespace'] = server.database
  if (server?.address !== undefined) attributes['server.address'] = server.address
  if (server?.port !== undefined) attributes['server.port'] = server.port
  if (call.table !== undefined) {
    attributes['db.operation.name'] = 'BULK INSERT'
    attributes['db.collection.name'] = call.table
    return { name: `BULK INSERT ${call.table}`, attributes }
  }
  if (!definition) return { name: server?.database ?? system, attributes }

  const verb = definition.kind === 'function' ? 'SELECT' : system === 'microsoft.sql_server' ? 'EXECUTE' : 'CALL'
  const operation = isBatch(call) ? `BATCH ${verb}` : verb
  const routine = [definition.databaseSchema, definition.package, definition.name].filter(Boolean).join('.')
  attributes['db.operation.name'] = operation
  attributes['db.stored_procedure.name'] = routine
  return { name: `${operation} ${routine}`, attributes }
}

/** The conventions count a list of one as a plain call. */
export function isBatch({ batchSize = 1 }: InterceptedCall): boolean {
  return batchSize > 1
}

/** Codes alone. A server's message often quotes the value that it refused. */
export function describeFailure(
  error: unknown,
  { server }: InterceptedCall,
): { summary: string; attributes: Attributes } {
  const name = (error as Error | undefined)?.name
  const type = typeof name === 'string' ? name : '_OTHER'
  if (!(error instanceof DatabaseError)) {
    return { summary: error instanceof EzAdoError ? error.code : type, attributes: { 'error.type': type } }
  }
  if (error.nativeCode === undefined) return { summary: error.kind, attributes: { 'error.type': type } }
  // The conventions write Oracle's numbers as Oracle prints them.
  const isOra = server?.system === 'oracle.db' && typeof error.nativeCode === 'number'
  const code = isOra ? `ORA-${String(error.nativeCode).padStart(5, '0')}` : String(error.nativeCode)
  return { summary: error.kind, attributes: { 'error.type': code, 'db.response.status_code': code } }
}

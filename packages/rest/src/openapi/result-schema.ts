import type { ParameterDefinition, ProcedureDefinition, ProcedureFactory } from '@ezado/core'
import {
  ANY_OBJECT,
  canReturnCode,
  describeResult,
  type JsonSchema,
  type Member,
  type Models,
  memberName,
  NULL,
  type ResultTypes,
  type ValueType,
  valueSchema,
} from '@ezado/core/internal'
import { rpcOutputs } from '../calls/rpc.js'
import { type Endpoint, shownOutputs } from '../routing/endpoint.js'
import { claimsType, pickedType, withoutNull } from './picked-type.js'

const ANY_SET: ValueType = { kind: 'array', items: ANY_OBJECT }

/** The JSON body of a success, or `undefined` when it has none. */
export function bodySchema(
  db: ProcedureFactory,
  endpoint: Endpoint,
  definition: ProcedureDefinition,
  models: Models,
): JsonSchema | undefined {
  if (endpoint.style === 'rpc') return rpcSchema(db, definition, models)
  const pick = endpoint.pickFor?.(definition)
  // A model would show the columns that `pick` leaves out.
  const options = { document: endpoint.style === 'declared', models: pick ? undefined : models }
  const types = typesOf(db, definition, options)
  const data = pick ? pickedType(types.data, pick) : types.data
  const { outputs, mayShowCode } = shownOutputs(endpoint, definition)
  const members = outputsOf(types, outputs)
  const claims = endpoint.declared?.session?.claims
  if (claims && pick) return valueSchema(claimsType(claims, pick, types.row, members), db.values)
  if (mayShowCode && canReturnCode(definition)) members.push(returnValueOf(definition, types, { kind: 'integer' }))
  // An empty Single Result is a 404 or a 204.
  if (members.length === 0)
    return data && valueSchema(definition.annotations.singleResult ? withoutNull(data) : data, db.values)
  const output = objectType(members)
  return valueSchema(
    data
      ? objectType([
          { key: 'data', type: data },
          { key: 'output', type: output },
        ])
      : output,
    db.values,
  )
}

/** RPC's answer. */
export function rpcSchema(
  db: ProcedureFactory,
  definition: ProcedureDefinition,

  models?: Models,
): JsonSchema {
  const types = typesOf(db, definition, { document: true, models })
  const items = (types.resultSets ?? [])
    .slice(types.firstOtherSet)
    .map(({ row, optional }) => ({ type: { kind: 'array', items: row } as const, optional }))
  const rest = types.moreSets ? ANY_SET : undefined
  const members: Member[] = [
    { key: 'data', type: types.data ?? NULL },
    { key: 'output', type: objectType(outputsOf(types, rpcOutputs(definition))) },
    returnValueOf(definition, types, { kind: 'union', of: [{ kind: 'integer' }, NULL] }),
  ]
  if (items.length > 0 || rest) {
    members.push({ key: 'otherSets', type: { kind: 'tuple', items, rest }, optional: items[0]?.optional ?? true })
  }
  return valueSchema(objectType(members), db.values)
}

function typesOf(
  db: ProcedureFactory,
  definition: ProcedureDefinition,
  options: { readonly document: boolean; readonly models: Models | undefined },
): ResultTypes {
  const { overloads } = db.getProcedure(definition.schema, memberName(definition))
  return describeResult(definition, { overloads, columns: db.columns, shapes: db.shapes(), ...options })
}

function outputsOf({ output }: ResultTypes, shown: readonly ParameterDefinition[]): Member[] {
  return output.filter((member) => shown.some(({ key }) => key === member.key))
}

/** `code` is its type where no `RETURN_VALUE` parameter gives it another. */
function returnValueOf({ parameters }: ProcedureDefinition, types: ResultTypes, code: ValueType): Member {
  const [parameter] = outputsOf(
    types,
    parameters.filter(({ role }) => role === 'returnValue'),
  )
  return { key: 'returnValue', type: parameter?.type ?? code }
}

function objectType(members: readonly Member[]): ValueType {
  return { kind: 'object', members }
}

import { type ParameterDefinition, type Procedure, type ProcedureDefinition, toJson } from '@ezado/core'

type JsonResult = Awaited<ReturnType<Procedure['executeJsonResult']>>
type RunOptions = Parameters<Procedure['executeJsonResult']>[0]

export function runRpc(procedure: Procedure, options?: RunOptions): Promise<JsonResult> {
  return procedure.executeJsonResult({ ...options, document: true })
}

/** All that a call gave. A document stays as the database wrote it. */
export function rpcJson(definition: ProcedureDefinition, { json, output, returnValue, otherSets }: JsonResult): string {
  const shown = Object.fromEntries(rpcOutputs(definition).map(({ key }) => [key, output[key]]))
  const others = otherSets ? `,"otherSets":${toJson(otherSets)}` : ''
  return `{"data":${json ?? null},"output":${toJson(shown)},"returnValue":${toJson(returnValue)}${others}}`
}

/** No status is made of the return code here, so `MESSAGE_RESULT` has no other way to the client. */
export function rpcOutputs({ parameters, annotations }: ProcedureDefinition): ParameterDefinition[] {
  return parameters.filter(({ direction, role, type }) => {
    if (direction === 'in' || type.kind === 'cursor') return false
    return role === undefined || role === 'messageResult' || (role === 'jsonResult' && !annotations.returnsJson)
  })
}

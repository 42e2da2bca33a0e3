import type { ProcedureDefinition } from '@ezado/core'
import { canReturnCode } from '@ezado/core/internal'
import { isOwnOutput } from '../access/parameters.js'
import type { DeclaredRoute } from '../settings/declared-route.js'
import type { PickMapping } from './pick-mapping.js'

/** Whether the whole answer is one list of rows, with no output or return code beside it. */
export function answersWithList(
  declared: DeclaredRoute | undefined,
  definition: ProcedureDefinition,
  pick: PickMapping | undefined,
): boolean {
  const { annotations, parameters, returns, forJson, conventions } = definition
  const { returnsJson, singleResult, nonQuery, multipleResults } = annotations
  if (returnsJson || singleResult || nonQuery || multipleResults || returns.kind === 'value') return false
  if (parameters.some(isOwnOutput) || pick?.outputs.size) return false
  if (!declared) return true
  return !forJson && (declared.codeIsStatus || !canReturnCode(definition) || conventions?.errorCode === true)
}

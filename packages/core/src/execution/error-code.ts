import type { ParameterDefinition } from '../model/definition.js'
import type { Command, RawOutcome } from '../model/dialect.js'
import { DatabaseError } from '../model/errors.js'

/** The error of a call that is annotated `Error Code`, and has returned a code other than 0. */
export function errorOfCode(command: Command, { returnCode, outputs }: RawOutcome): DatabaseError | undefined {
  if (command.kind !== 'routine' || !command.routine.conventions?.errorCode) return undefined
  const { parameters, conventions } = command.routine
  const output = (test: (parameter: ParameterDefinition) => boolean): unknown => outputs?.[parameters.findIndex(test)]

  const status = returnCode || output(({ role, type }) => role === 'returnValue' && type.kind !== 'boolean')
  const nativeCode = Number(status)
  if (!nativeCode) return undefined
  const { errorMessage } = conventions
  const text = output(({ key, role }) => (errorMessage ? key === errorMessage : role === 'messageResult'))
  const message = (typeof text === 'string' && text.trimEnd()) || `The routine returned the error code ${nativeCode}`
  return new DatabaseError(message, { kind: 'raised', nativeCode })
}

export function throwErrorCode(command: Command, outcome: RawOutcome): void {
  const error = errorOfCode(command, outcome)
  if (error) throw error
}

import type { ProcedureDefinition } from '@ezado/core'
import { foldName } from '@ezado/core/dialect'
import { breaking, type Change, canReturnCode, compatible } from '@ezado/core/internal'

/** Compares the annotations that only the config can give. */
export function compareConventions(old: ProcedureDefinition, live: ProcedureDefinition): Change[] {
  const [before, after] = [old.conventions ?? {}, live.conventions ?? {}]
  const changes: Change[] = []
  if (before.errorCode !== after.errorCode && (canReturnCode(old) || canReturnCode(live))) {
    changes.push(breaking(`a return code other than 0 is ${after.errorCode ? 'now' : 'no longer'} an error`))
  }
  if (before.errorMessage !== after.errorMessage) {
    const [from = 'none', to = 'none'] = [before.errorMessage, after.errorMessage]
    changes.push(breaking(`its Error Message changed from ${from} to ${to}`))
  }
  for (const key of added(before.outputOnly, after.outputOnly))
    changes.push(breaking(`parameter ${key} is now Output Only`))
  // A call that gives its arguments as an array would now fill this one.
  for (const key of added(after.outputOnly, before.outputOnly))
    changes.push(breaking(`parameter ${key} is no longer Output Only, which may move the other inputs`))
  for (const name of added(before.json, after.json)) changes.push(breaking(`${name} is now JSON, and not text`))
  for (const name of added(after.json, before.json)) changes.push(breaking(`${name} is now text, and not JSON`))
  if (before.model !== after.model) {
    changes.push(
      before.model
        ? breaking(`its rows are no longer of the model ${before.model}`)
        : compatible(`its rows are now of the model ${after.model}`),
    )
  }
  return changes
}

function added(before: readonly string[] = [], after: readonly string[] = []): string[] {
  return after.filter((name) => !before.map(foldName).includes(foldName(name)))
}

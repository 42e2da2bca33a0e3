import { type Procedure, toJson, UsageError } from '@ezado/core'
import { CsvWriter, streamBatches } from '@ezado/core/internal'
import { note, printableLines } from './terminal.js'

/** Runs the routine and prints its rows as they arrive. Whatever else it gives goes to standard error. */
export async function printCsv(procedure: Procedure, options: Parameters<typeof streamBatches>[1]): Promise<void> {
  const { key, annotations } = procedure.definition
  if (annotations.returnsJson || annotations.nonQuery || annotations.multipleResults) {
    throw new UsageError(`--csv needs one list of rows, which ${key} does not give. Use --json`)
  }
  const batches = streamBatches(procedure, options)
  const writer = new CsvWriter()
  let hasWritten = false
  try {
    let step = await batches.next()
    for (; !step.done; step = await batches.next()) {
      hasWritten = true
      // If the reader has left, as `head` does, stop the call.
      if (!(await write(writer.write(step.value).toString())))
        return note('The output was closed, so the call was stopped')
    }
    const { output, returnValue, messages } = step.value
    for (const message of messages) note(`Message: ${message}`)
    if (Object.keys(output).length > 0) note(`Outputs: ${toJson(output)}`)
    if (returnValue && procedure.definition.returns.kind !== 'value') note(`Return value: ${toJson(returnValue)}`)
  } catch (error) {
    if (hasWritten) await write(writer.failure('ERROR: the rows above are incomplete.'))
    throw error
  } finally {
    await batches.return(undefined as never)
  }
}

/** Resolves once the text has left, to whether it could. A terminal would obey a control character, so it gets none. */
function write(text: string): Promise<boolean> {
  const shown = process.stdout.isTTY ? printableLines(text.replace(/^\ufeff|\r(?=\n)/g, '')) : text
  return new Promise((resolve) => process.stdout.write(shown, (error) => resolve(!error)))
}

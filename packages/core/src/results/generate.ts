/**
 * Runs `source` as the body of a function whose parameters are the keys of `scope`. Gives `undefined` if Node was
 * started with --disallow-code-generation-from-strings. A name from the database may enter `source` only as a JSON string.
 */
export function generate<Made>(source: string, scope: Readonly<Record<string, unknown>> = {}): Made | undefined {
  try {
    return new Function(...Object.keys(scope), source)(...Object.values(scope))
  } catch (error) {
    if (error instanceof EvalError) return undefined
    throw error
  }
}

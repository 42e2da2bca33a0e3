import type { CatalogRoutine } from '../model/catalog.js'

/** An Always Encrypted cell has a version, a tag, an IV and at least one block. */
const SHORTEST_CELL = 65

/**
 * Whether a procedure's description has a binary column that could be an encrypted one. Such a column has another type
 * once it is decrypted, and the description does not mark it. A function's columns come with their plain types.
 */
export function mayDescribeCiphertext({ kind, returns }: Pick<CatalogRoutine, 'kind' | 'returns'>): boolean {
  const columns = (kind === 'procedure' && returns.kind === 'rows' && returns.columns) || []
  return columns.some(({ type }) => type.kind === 'binary' && (type.length ?? Infinity) >= SHORTEST_CELL)
}

import type { ParameterRow, Read, RoutineRow } from './queries.js'
import type { DeclaredParameter } from './source.js'

/** How the servers that speak TDS differ in their catalogs. */
export interface CatalogTraits {
  /** The sys views have the column `encryption_type`. */
  readonly marksEncryption: boolean
  readRoutines(read: Read): Promise<RoutineRow[]>
  /** Chooses between a name as the catalog stores it and as the source writes it. */
  spelling(stored: string, written: string | undefined): string
  /** Corrects the catalog's row for a parameter, from how the source declares it. */
  parameterRow(row: ParameterRow, declared: DeclaredParameter | undefined): ParameterRow
}

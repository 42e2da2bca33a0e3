// For programs that call routines.

export type { ArgumentSchema } from './api/argument-schema.js'
export type { FactoryConfig } from './api/config.js'
export type { ConnectedDatabase, PoolStats } from './api/connected-database.js'
export type { CallOptions } from './api/database-types.js'
export type { PoolCaller } from './api/pool-caller.js'
export { Procedure } from './api/procedure.js'
export { ProcedureFactory } from './api/procedure-factory.js'
export type { ManualTransaction, Transaction } from './api/transaction.js'
export { readSnapshot, type Snapshot } from './catalog/snapshot.js'
export type { Validator, Validators } from './catalog/validators.js'
export type { Diagnostic, PoolOptions } from './dialect.js'
export type { InterceptedCall, Interceptor } from './execution/interceptors.js'
export type { Annotations, Conventions, ParameterDefinition, ProcedureDefinition, Rule } from './model/definition.js'
export {
  ConnectionError,
  DatabaseError,
  type DatabaseErrorKind,
  EzAdoError,
  ProcedureNotFoundError,
  TimeoutError,
  UsageError,
  ValidationError,
  type ValidationIssue,
} from './model/errors.js'
export type { CallOutcome, CallResult, ResultSet, Row, TryResult } from './results/call-result.js'
export type { Shapes } from './shapes/shapes.js'
export { readShapes } from './shapes/shapes-file.js'
export type { BulkInsertOptions } from './sql/bulk-insert.js'
export type { Sql } from './sql/sql.js'
export type { TransactionOptions } from './transactions/pool-scope.js'
export { toJson } from './values/json-output.js'

// The rest has moved to `@ezado/core/dialect`, and stays here for the programs that import it.

export type { Connection, DialectOptions, DialectParts, RowSink, RowSource, Syntax, Token } from './dialect.js'
export {
  /** @deprecated Moved to `@ezado/core/dialect`. */ ConnectionPool,
  /** @deprecated Moved to `@ezado/core/dialect`. */ catalogQuery,
  /** @deprecated Moved to `@ezado/core/dialect`. */ columnKeys,
  /** @deprecated Moved to `@ezado/core/dialect`. */ findName,
  /** @deprecated Moved to `@ezado/core/dialect`. */ foldName,
  /** @deprecated Moved to `@ezado/core/dialect`. */ pooledDialect,
  /** @deprecated Moved to `@ezado/core/dialect`. */ RowChannel,
  /** @deprecated Moved to `@ezado/core/dialect`. */ routeOf,
  /** @deprecated Moved to `@ezado/core/dialect`. */ tokenize,
} from './dialect.js'
export type { Catalog, CatalogParameter, CatalogRoutine, Returns } from './model/catalog.js'
export type * from './model/dialect.js'
export type * from './model/sql-type.js'

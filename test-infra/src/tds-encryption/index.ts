// Always Encrypted for the scripted TDS peer: keys, cells, and the tokens that carry them. Like the peer, it shares no
// code with @ezado/mssql.

export { ColumnKey, type MasterKey, masterKey, type Wrapping, wrap } from './keys.js'
export * from './tokens.js'

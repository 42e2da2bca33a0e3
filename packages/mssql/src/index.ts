export { type MssqlOptions, mssql } from './dialect.js'
export type { AlwaysEncryptedOptions } from './encrypted/options.js'
export type { MssqlLogin } from './settings/settings.js'

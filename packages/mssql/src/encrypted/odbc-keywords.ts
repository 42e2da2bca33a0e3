// `alwaysEncrypted` also takes the keywords of Microsoft's ODBC driver, and they mean what they mean there.

import { UsageError } from '@ezado/core'
import type { ConnectionConfiguration } from 'tedious'
import { lazily } from '../login/entra.js'
import { type Login, readSettings } from '../settings/settings.js'
import type { VaultCredential } from './keys/key-vault.js'

export type OdbcKeywords = Readonly<Record<string, string>>

/** The keywords that have no effect on the login. */
const NOT_OF_THE_LOGIN = /^(Driver|ColumnEncryption|KeyStore(Authentication|PrincipalId|Secret))$/i
/** The application under which Microsoft's SQL clients sign a user in. */
const SQL_CLIENT_ID = '2fd908ad-0664-4344-b9be-cd3e8b574c38'
/** The keywords name no tenant. The vault names one when it asks for a token, so any tenant is allowed. */
const VAULTS_TENANT = { additionallyAllowedTenants: ['*'] }

export function credentialFrom(keywords: OdbcKeywords): VaultCredential | undefined {
  const folded = new Map(Object.entries(keywords).map(([keyword, value]) => [keyword.toLowerCase(), value]))
  const principal = folded.get('keystoreprincipalid') ?? ''
  const secret = folded.get('keystoresecret') ?? ''
  switch (folded.get('keystoreauthentication')?.toLowerCase()) {
    case undefined:
      return undefined
    case 'keyvaultmanagedidentity':
      return lazily((azure) =>
        principal
          ? new azure.ManagedIdentityCredential({ objectId: principal })
          : new azure.ManagedIdentityCredential(),
      )
    case 'keyvaultclientsecret':
      return lazily((azure) => new azure.ClientSecretCredential('organizations', principal, secret, VAULTS_TENANT))
    case 'keyvaultpassword':
      return lazily(
        (azure) =>
          new azure.UsernamePasswordCredential('organizations', SQL_CLIENT_ID, principal, secret, VAULTS_TENANT),
      )
    case 'keyvaultinteractive':
      return lazily((azure) => new azure.InteractiveBrowserCredential({ loginHint: principal, ...VAULTS_TENANT }))
    default:
      throw new UsageError(
        'KeyStoreAuthentication must be KeyVaultManagedIdentity, KeyVaultClientSecret, KeyVaultPassword or KeyVaultInteractive',
      )
  }
}

/** Keywords such as `UID` give annotated routines a login of their own. `undefined` if there are none. */
export function loginFrom(keywords: OdbcKeywords, login: Login): (() => Login) | undefined {
  const changes = Object.entries(keywords).filter(([keyword]) => !NOT_OF_THE_LOGIN.test(keyword))
  if (changes.length === 0) return undefined
  return () => {
    if (changes.some(([keyword]) => !/^\w+$/.test(keyword))) throw new UsageError('An ODBC keyword is one word')
    // The last of a keyword wins.
    const pairs = [...Object.entries(keywordsOf(login.settings())), ...changes]
    return readSettings(
      pairs.flatMap(([keyword, value]) => (value ? `${keyword}="${value.replaceAll('"', '""')}"` : [])).join(';'),
    )
  }
}

function keywordsOf({ server, authentication, options = {} }: ConnectionConfiguration): Partial<OdbcKeywords> {
  const { encrypt = true, instanceName, port = 1433 } = options
  const { userName, password, clientId, clientSecret, tenantId } = (authentication?.options ??
    {}) as Partial<OdbcKeywords>
  return {
    Server: instanceName ? `${server}\\${instanceName}` : `${server},${port}`,
    Database: options.database,
    Authentication: MODES[authentication?.type ?? ''],
    UID: userName ?? clientId,
    PWD: password ?? clientSecret,
    TenantId: tenantId,
    Encrypt: String(encrypt),
    TrustServerCertificate: String(options.trustServerCertificate === true),
    HostnameInCertificate: options.serverName,
    APP: options.appName,
    ApplicationIntent: options.readOnlyIntent ? 'ReadOnly' : undefined,
    MultiSubnetFailover: String(options.multiSubnetFailover === true),
    Language: options.language ?? undefined,
  }
}

const MODES: Partial<OdbcKeywords> = {
  'azure-active-directory-password': 'ActiveDirectoryPassword',
  'azure-active-directory-service-principal-secret': 'ActiveDirectoryServicePrincipal',
  'azure-active-directory-msi-vm': 'ActiveDirectoryMsi',
  'azure-active-directory-msi-app-service': 'ActiveDirectoryMsi',
}

import type { TokenCredential } from '@azure/identity'
import type { ConnectionConfiguration } from 'tedious'

export type { TokenCredential }

type Identity = typeof import('@azure/identity')

/** The credential that tedious makes for a login of this type. A login that is given a finished token has none. */
export function credentialOf(authentication: ConnectionConfiguration['authentication']): TokenCredential | undefined {
  const options = (authentication?.options ?? {}) as Record<string, string> & { credential: TokenCredential }
  const { clientId = '', tenantId = 'common', clientSecret = '', userName = '', password = '' } = options
  switch (authentication?.type) {
    case 'token-credential':
      return options.credential
    case 'azure-active-directory-default':
      return lazily((azure) => new azure.DefaultAzureCredential(clientId ? { managedIdentityClientId: clientId } : {}))
    case 'azure-active-directory-msi-vm':
    case 'azure-active-directory-msi-app-service':
      return lazily((azure) => new azure.ManagedIdentityCredential(clientId ? { clientId } : {}))
    case 'azure-active-directory-service-principal-secret':
      return lazily((azure) => new azure.ClientSecretCredential(tenantId, clientId, clientSecret))
    case 'azure-active-directory-password':
      return lazily((azure) => new azure.UsernamePasswordCredential(tenantId, clientId, userName, password))
    default:
      return undefined
  }
}

/** Makes the credential when the first token is needed. It is kept, since it caches its tokens. */
export function lazily(make: (azure: Identity) => TokenCredential): TokenCredential {
  let credential: TokenCredential | undefined
  return {
    async getToken(scopes, options) {
      const azure = await import('@azure/identity')
      credential ??= make(azure)
      return credential.getToken(scopes, options)
    },
  }
}

/** Trades a pod's federated token for an Entra ID token. Kubernetes names the file and the rest in variables. */
export function workloadIdentity(clientId: string | undefined, tenantId: string | undefined): TokenCredential {
  // The cluster names the authority in AZURE_AUTHORITY_HOST, so there is no need to have the public cloud validate it.
  const options = { ...(clientId && { clientId }), ...(tenantId && { tenantId }), disableInstanceDiscovery: true }
  return lazily((azure) => new azure.WorkloadIdentityCredential(options))
}

import type { ProcedureFactory } from '@ezado/core'
import { createMcpServer, type McpServer } from '@ezado/mcp'
import { createRestApi, jwt, type RestApi } from '@ezado/rest'
import { SignJWT } from 'jose'

const AUDIENCE = 'people-and-orders'

/** The whole web application. It is the same on every engine. */
export function createSampleApi(db: ProcedureFactory, secret: Uint8Array): RestApi {
  return createRestApi(db, {
    expose: {
      open: 'public',
      trusted: { auth: jwt({ secret, audience: AUDIENCE }), bind: { personId: 'sub' } },
    },
    docs: true,
    info: {
      title: 'People and orders',
      description:
        'Each endpoint is a stored routine. Pick one and press **Try**. For `trusted`, first paste the token that `npm start` printed under **Authentication**.',
    },
  })
}

/** The same reads for an AI agent. A pattern matches only read-only routines. */
export function createSampleTools(db: ProcedureFactory, secret: Uint8Array): McpServer {
  return createMcpServer(db, {
    expose: {
      open: { tools: ['get*'], auth: 'public' },
      trusted: { tools: ['get*'], auth: jwt({ secret, audience: AUDIENCE }), bind: { personId: 'sub' } },
    },
    info: { name: 'people-and-orders' },
  })
}

/** Stands in for an identity provider. */
export function tokenFor(personId: number, secret: Uint8Array): Promise<string> {
  return new SignJWT()
    .setProtectedHeader({ alg: 'HS256' })
    .setSubject(`${personId}`)
    .setAudience(AUDIENCE)
    .setExpirationTime('12h')
    .sign(secret)
}

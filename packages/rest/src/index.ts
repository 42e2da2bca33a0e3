export { type JwtOptions, jwt } from './access/jwt.js'
export { type Session, type SessionOptions, session } from './access/session.js'
export { createRestApi, type RestApi } from './create-rest-api.js'
export type {
  AccessRule,
  Authenticator,
  Claims,
  DatabaseCall,
  ErrorAnswer,
  RestCall,
  RestLogEntry,
  RestOptions,
  RestRequest,
  RestRoute,
  RestRule,
  RouteFile,
  RouteOptions,
  ServedRoutines,
  SignOutRoute,
} from './model/options.js'
export type { OpenApiDocument } from './openapi/document.js'

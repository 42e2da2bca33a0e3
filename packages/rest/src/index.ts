export { type JwtOptions, jwt } from './access/jwt.js'
export { createRestApi, type RestApi } from './create-rest-api.js'
export type {
  AccessRule,
  Authenticator,
  Claims,
  RestCall,
  RestLogEntry,
  RestOptions,
  RestRequest,
  RestRoute,
  RouteFile,
  RouteOptions,
  ServedRoutines,
} from './model/options.js'
export type { OpenApiDocument } from './openapi/document.js'

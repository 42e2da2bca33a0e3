import type { ParameterDefinition, ProcedureFactory } from '@ezado/core'
import { groupBy } from '@ezado/core/dialect'
import { anyOf, argumentsSchema, isRequired, type JsonSchema, parameterSchema, plainColumn } from '@ezado/core/internal'
import { freeInputs } from '../access/grants.js'
import { findParameter } from '../access/parameters.js'
import type { Endpoint } from '../routing/endpoint.js'

type Missing = (ProcedureFactory | Endpoint)['missingArguments']
type Signatures = readonly (readonly ParameterDefinition[])[]

export const FILE: JsonSchema = { schema: { type: 'string', format: 'binary' } }
/** In OpenAPI 3.1 raw bytes have no `type`. With `string`, a generated client would refuse a Blob. */
const UPLOAD: JsonSchema = { schema: { format: 'binary' } }

/**
 * The server takes arguments from the query and the body alike. The document names the usual place for the method.
 * `shownNames` are those of the path's parameters, as the document writes the path.
 */
export function describeRequest(endpoint: Endpoint, shownNames: readonly string[], missing: Missing): JsonSchema {
  const { route, declared, file, body } = endpoint
  const isRead = route.method === 'GET'
  const all = endpoint.overloads.map((overload) => freeInputs(endpoint, overload))
  const inPath = (declared?.pathNames ?? []).map((name) => all.flatMap((inputs) => findParameter(inputs, name) ?? []))
  const upload = file?.direction === 'upload' ? file : undefined
  const isLeft = (input: ParameterDefinition): boolean =>
    !inPath.flat().includes(input) && ![upload?.content, upload?.type, body?.key].includes(input.key)
  const signatures = all.map((inputs) => inputs.filter(isLeft))

  const parameters = inPath.map((versions, at) =>
    describeParameter(shownNames[at] ?? '', 'path', versions, true, isRead),
  )
  let requestBody: JsonSchema | undefined
  if (upload || body || isRead || route.method === 'DELETE')
    parameters.push(...queryParameters(signatures, missing, isRead))
  else if (signatures.some((inputs) => inputs.length > 0)) {
    const schema = argumentsSchema(endpoint.overloads, {
      missingArguments: missing,
      omit: (input) => !signatures.flat().includes(input),
    })
    const required = signatures.every((inputs) => inputs.some((input) => isRequired(input, missing)))
    requestBody = { required, content: { 'application/json': { schema } } }
  }
  if (body) {
    const versions = all.flat().filter(({ key }) => key === body.key)
    // A text parameter is given the JSON as text, so any JSON will do.
    const schema = body.type.kind === 'text' ? {} : anyOf(versions.map(parameterSchema))
    const required = versions.every((version) => isRequired(version, missing))
    requestBody = { description: body.description, required, content: { 'application/json': { schema } } }
  }
  if (upload) {
    // Viewers offer a file picker for the first of these, and validators go by the second.
    const content = upload.fixedType
      ? { [upload.fixedType.essence]: UPLOAD }
      : { 'application/octet-stream': UPLOAD, '*/*': FILE }
    requestBody = { required: true, content }
  }
  return { parameters: parameters.length > 0 ? parameters : undefined, requestBody }
}

function queryParameters(signatures: Signatures, missing: Missing, isRead: boolean): JsonSchema[] {
  return [...groupBy(signatures.flat(), ({ key }) => key)].map(([name, versions]) => {
    const required = versions.filter((version) => isRequired(version, missing)).length === signatures.length
    return describeParameter(name, 'query', versions, required, isRead)
  })
}

function describeParameter(
  name: string,
  place: 'path' | 'query',
  versions: readonly ParameterDefinition[],
  required: boolean,
  isRead: boolean,
): JsonSchema {
  // A viewer fills an example in, which would replace the routine's default, or put a DELETE one click away.
  const schema = { ...anyOf(versions.map(addressSchema)), ...(!(required && isRead) && { examples: undefined }) }
  // A path has no repeated key, so a list is JSON there.
  const isJson = versions.every(
    (version) => isWrittenAsJson(version) || (place === 'path' && version.type.kind === 'array'),
  )
  return {
    name,
    in: place,
    description: versions.find(({ description }) => description)?.description,
    required,
    ...(isJson ? { content: { 'application/json': { schema } } } : { schema }),
  }
}

/** A table of one column is its plain values, which a repeated key can carry. */
function addressSchema(parameter: ParameterDefinition): JsonSchema {
  const { type } = parameter
  const column = type.kind === 'array' ? plainColumn(type) : undefined
  if (type.kind !== 'array' || !column) return parameterSchema(parameter)
  return parameterSchema({ ...parameter, type: { ...type, element: { ...column.type, notNull: true } } })
}

/** A list of plain values is a repeated key instead, which is OpenAPI's default. */
function isWrittenAsJson({ type }: ParameterDefinition): boolean {
  if (type.kind === 'array') return !plainColumn(type) && ['record', 'array'].includes(type.element.kind)
  return type.kind === 'record' || type.kind === 'json'
}

import type { ParameterDefinition, ProcedureDefinition, ProcedureFactory } from '@ezado/core'
import { argumentsSchema } from '@ezado/core/internal'
import { freeInputs, type Grant, rpcSchema, strictness } from '@ezado/rest/internal'
import type { McpTool } from '../options.js'
import { mapValues, plainSchema, type Schema, withoutNull } from './plain-schema.js'

const TRUNCATED: Schema = { type: 'string', description: 'Present when the result was cut. Says what is missing.' }

export function describeTool(
  db: ProcedureFactory,
  definition: ProcedureDefinition,
  { name, title, input }: Pick<McpTool, 'name' | 'title'> & { readonly input: Schema },
): McpTool {
  const { readOnly, description, kind } = definition
  const tool = {
    name,
    title,
    description: description ?? `Calls the database ${kind} ${title}.`,
    inputSchema: input,
    outputSchema: outputSchema(db, definition),
    annotations: { readOnlyHint: readOnly, destructiveHint: !readOnly, idempotentHint: readOnly, openWorldHint: false },
  }
  // This drops the members that are undefined.
  return JSON.parse(JSON.stringify(tool))
}

export function inputSchema(db: ProcedureFactory, grant: Grant, definition: ProcedureDefinition): Schema {
  const free = freeInputs(grant, definition)
  const omit = (parameter: ParameterDefinition): boolean => !free.includes(parameter)
  const schema = argumentsSchema([definition], { missingArguments: strictness(db, grant), omit }) as Schema
  // Where leaving an input out sends NULL, a model needs no second way to say so.
  const properties = mapValues(schema.properties ?? {}, (property, key) =>
    free.some((input) => input.key === key && isNullWhenLeftOut(input)) && !schema.required?.includes(key)
      ? withoutNull(property)
      : property,
  )
  return plainSchema({ ...schema, properties })
}

function isNullWhenLeftOut(input: ParameterDefinition): boolean {
  return input.default === 'null' || input.default === 'none'
}

/**
 * Each part is described, and may also be anything else. A client throws on a result that misses its schema, and by
 * then a write has committed. It may hold a list from before a reload, and a routine can outgrow its shapes.
 */
function outputSchema(db: ProcedureFactory, definition: ProcedureDefinition): Schema {
  const { properties = {} } = plainSchema(rpcSchema(db, definition) as Schema)
  const parts = mapValues(properties, (part) => ({ anyOf: [part, {}] }))
  return { type: 'object', properties: { ...parts, truncated: TRUNCATED } }
}

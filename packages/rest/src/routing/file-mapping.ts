import type { ProcedureDefinition } from '@ezado/core'
import type { Field, SqlType } from '@ezado/core/dialect'
import { findNamed } from '@ezado/core/internal'
import { findParameter, isInput, isOwnOutput } from '../access/parameters.js'
import { type MediaType, parseMediaType } from '../http/media-type.js'
import type { RouteFile } from '../model/options.js'

/** A route's `file`, fitted to its routine. An upload's names are the keys of parameters. */
export interface FileMapping {
  readonly direction: 'upload' | 'download'
  readonly content: string
  /** An upload goes into a text parameter. */
  readonly isText: boolean
  readonly type: string | undefined
  readonly fixedType: MediaType | undefined
  readonly name: string | undefined
}

const CONTENT_KINDS: readonly SqlType['kind'][] = ['binary', 'text', 'xml']

/** Gives the reason in words when the routine cannot carry the file. */
export function mapFile(file: RouteFile, definition: ProcedureDefinition): FileMapping | string {
  const inputs = definition.parameters.filter(isInput)
  // Every OUTPUT parameter of T-SQL is an input too, so only a plain input makes an upload.
  const isUpload =
    findParameter(inputs, file.content)?.direction === 'in' && !placeInResult(definition, file.content)?.type
  const fixedType = parseMediaType(file.type)
  const names = { content: file.content, type: fixedType ? undefined : file.type, name: file.name }
  let isText = false
  for (const member of ['content', 'type', 'name'] as const) {
    const name = names[member]
    if (name === undefined) continue
    const place = isUpload ? findParameter(inputs, name) : placeInResult(definition, name, member === 'content')
    if (!place) return `file.${member}: ${definition.key} has no ${isUpload ? 'input' : 'output or column'} ${name}`
    names[member] = place.key
    if (member !== 'content' || !place.type) continue
    if (!CONTENT_KINDS.includes(place.type.kind))
      return `file.content: ${name} is ${place.type.name}, and a file needs bytes or text`
    isText = place.type.kind !== 'binary'
  }
  return { direction: isUpload ? 'upload' : 'download', ...names, isText, fixedType }
}

/** It has no `type` where the catalog cannot describe the rows, which may then have any column. */
function placeInResult(
  { parameters, returns, annotations }: ProcedureDefinition,
  name: string,
  mayBeTheValue = false,
): { key: string; type?: SqlType } | undefined {
  const output = findParameter(parameters.filter(isOwnOutput), name)
  if (output) return output
  if (returns.kind === 'value' || returns.kind === 'values') {
    if (returns.type.kind === 'record') return columnOf(returns.type.fields, name)
    return mayBeTheValue ? { key: name, type: returns.type } : undefined
  }
  if (annotations.nonQuery || annotations.returnsJson) return undefined
  return returns.kind === 'rows' && returns.columns ? columnOf(returns.columns, name) : { key: name }
}

function columnOf(columns: readonly Field[], name: string): { key: string; type: SqlType } | undefined {
  const column = findNamed(columns, name, (each) => each.name)
  return column && { key: name, type: column.type }
}

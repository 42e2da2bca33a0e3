import type { CallResult, ProcedureDefinition } from '@ezado/core'
import { findName } from '@ezado/core/dialect'
import { create } from 'content-disposition'
import { type MediaType, parseMediaType, UNKNOWN_MEDIA } from '../http/media-type.js'
import { INTERNAL, Problem } from '../http/problem.js'
import { type Reply, reply } from '../http/reply.js'
import type { Endpoint } from '../routing/endpoint.js'
import type { FileMapping } from '../routing/file-mapping.js'
import { NOTHING_FOUND, successStatus } from './outcome.js'

/** A browser shows these without running anything that they hold. It would run a script in any XML, such as SVG. */
const HARMLESS = /^(?:image\/(?!svg|.*xml$)|application\/pdf$|text\/plain$)/

export function downloadReply(
  requestId: string,
  endpoint: Endpoint,
  file: FileMapping,
  definition: ProcedureDefinition,
  result: CallResult,
): Reply {
  const { output, resultSets } = result
  const { returns } = definition
  const isScalar = returns.kind === 'value'
  // A function's own result is the file, and no return code.
  const hasCode = !isScalar || definition.parameters.some(({ role }) => role === 'returnValue')
  const status = successStatus(endpoint, definition, { output, returnValue: hasCode ? result.returnValue : null })

  const read = (name: string): unknown => {
    if (Object.hasOwn(output, name)) return output[name]
    const [first, another] = isScalar ? [result.data] : (resultSets[0] ?? [])
    if (another) throw failure(definition, 'gave several rows, and a file is one')
    if (isScalar && returns.type.kind !== 'record') return first
    const row = first as Readonly<Record<string, unknown>> | null | undefined
    // A set of plain values has one column, whatever the route calls it.
    if (returns.kind === 'values') return row && Object.values(row)[0]
    if (!row) return null
    const key = findName(Object.keys(row), name)
    if (key === undefined) throw failure(definition, `gave no column ${name}`)
    return row[key]
  }
  const content = read(file.content)
  if (content === null || content === undefined) throw NOTHING_FOUND
  const isText = typeof content === 'string'
  if (!isText && !ArrayBuffer.isView(content))
    throw failure(definition, `gave neither bytes nor text as ${file.content}`)

  const type =
    file.fixedType ?? (file.type === undefined ? undefined : parseMediaType(read(file.type))) ?? UNKNOWN_MEDIA
  const answer = reply(
    requestId,
    status ?? 200,
    content as string | Uint8Array,
    isText ? `${type.essence}; charset=utf-8` : type.text,
  )
  answer.headers['content-disposition'] = disposition(type, file.name === undefined ? null : read(file.name))
  return answer
}

function disposition({ essence }: MediaType, stored: unknown): string {
  // Stored names often have the folders of whoever sent them. Control characters can disguise an extension.
  const name = `${stored ?? ''}`
    .replace(/^.*[/\\]/s, '')
    .replace(/\p{C}/gu, '')
    .trim()
  return create(name || undefined, { type: HARMLESS.test(essence) ? 'inline' : 'attachment' })
}

function failure({ key }: ProcedureDefinition, what: string): Problem {
  return new Problem(500, INTERNAL, { log: `${key} ${what}. Check the route's file` })
}

import { parse } from 'content-disposition'
import { declaredLength, decodeText, isCrossSite, refuseCompressed } from '../http/body.js'
import type { Incoming } from '../http/incoming.js'
import { type MediaType, parseMediaType, UNKNOWN_MEDIA } from '../http/media-type.js'
import { badRequest, Problem } from '../http/problem.js'
import type { FileMapping } from '../routing/file-mapping.js'

/** A page on another site can POST these, or no type at all, without the host's consent. */
const FORM_TYPES = /^\s*(?:$|text\/plain|application\/x-www-form-urlencoded|multipart\/)/i

/** The arguments that a file gives: its bytes, and its type and name where the route keeps them. */
export async function readUpload(
  request: Incoming,
  file: FileMapping,
  limit: number,
): Promise<Record<string, unknown>> {
  const type = mediaTypeOf(request, file)
  declaredLength(request, limit)
  const bytes = request.mayHaveBody ? await readBytes(request, limit) : undefined
  // A client that forgot the body must not erase the file.
  if (!bytes?.length)
    throw badRequest([{ path: '', code: 'required', message: 'The body must be the file, and is empty' }])
  const values: [string, unknown][] = [[file.content, file.isText ? decodeText(bytes, type.text) : bytes]]
  if (file.type !== undefined) values.push([file.type, file.isText ? type.essence : type.text])
  const name = file.name === undefined ? undefined : fileNameOf(request)
  if (file.name !== undefined && name) values.push([file.name, name])
  return Object.fromEntries(values)
}

function mediaTypeOf(request: Incoming, { fixedType }: FileMapping): MediaType {
  const header = request.headers.get('content-type') ?? ''
  if (request.method === 'POST' && FORM_TYPES.test(header) && isCrossSite(request)) {
    throw new Problem(415, 'From another site, send a bearer token, or a Content-Type that a form cannot send.')
  }
  if (/^\s*multipart\/form-data/i.test(header)) {
    throw new Problem(415, 'Send the file itself as the body, with its own Content-Type, and not in a form.')
  }
  const type = header === '' ? UNKNOWN_MEDIA : parseMediaType(header)
  if (!type) throw new Problem(415, 'Content-Type must be one media type, such as image/png.')
  if (fixedType && type.essence !== fixedType.essence) throw new Problem(415, `Send the file as ${fixedType.essence}.`)
  return type
}

async function readBytes(request: Incoming, limit: number): Promise<Uint8Array> {
  const read = await request.readBody(limit)
  if (ArrayBuffer.isView(read)) {
    refuseCompressed(request)
    return read
  }
  if ('bytes' in read) return read.bytes
  throw new Error("The host has parsed the file, and its bytes are lost. Mount the listener before the host's parser")
}

/** Folders are dropped, as RFC 6266 asks. */
function fileNameOf({ headers }: Incoming): string | undefined {
  // curl sends a name as UTF-8, and a host reads each byte of a header as a character.
  const header = headers.get('content-disposition') ?? ''
  const text = Buffer.from(header, 'latin1').toString()
  return parse(text.includes('\ufffd') ? header : text).parameters.filename?.replace(/^.*[/\\]/s, '')
}

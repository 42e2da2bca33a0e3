export interface MediaType {
  /** Such as `text/csv`, in lower case. */
  readonly essence: string
  /** With its parameters, and safe in a header. */
  readonly text: string
}

/** It takes no comma, even in quotes: a browser that is sent `image/png, text/html` believes the last. */
const MEDIA_TYPE = /^([\w!#$&^.+-]+\/[\w!#$&^.+-]+)(?: *; *[\w-]+=(?:[\w!#$&^.+-]+|"[\w !#$&^./:=+-]*"))*$/

/** `undefined` for anything but exactly one media type. */
export function parseMediaType(given: unknown): MediaType | undefined {
  const [text, essence] = (typeof given === 'string' && MEDIA_TYPE.exec(given.trim())) || []
  return text && essence ? { essence: essence.toLowerCase(), text } : undefined
}

export const UNKNOWN_MEDIA: MediaType = { essence: 'application/octet-stream', text: 'application/octet-stream' }

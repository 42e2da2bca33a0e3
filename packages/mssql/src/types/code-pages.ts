import iconv from 'iconv-lite'
import { UTF8 } from '../wire/collations.js'

/** The character set behind `char`, `varchar` and `text`. */
export interface CodePage {
  decode(bytes: Buffer, start: number, end: number): string
  /** The bytes that the text would take, or `undefined` if the code page lacks one of its characters. */
  sizeOf(text: string): number | undefined
  /** `undefined` if the code page lacks one of the text's characters. */
  encode(text: string): Buffer | undefined
}

const DOUBLE_BYTE = new Set([932, 936, 949, 950])
const NOT_ASCII = /[^\0-\x7f]/
const HIGH_BYTES = /[\x80-\xff]/g

const pages = new Map<number, CodePage>()

/** For an unknown code page only ASCII is accepted, since all code pages agree on it. */
export function codePage(number: number): CodePage {
  let page = pages.get(number)
  if (!page) {
    if (number === UTF8) page = utf8
    else if (!iconv.encodingExists(`cp${number}`)) page = ascii
    else page = DOUBLE_BYTE.has(number) ? doubleByte(`cp${number}`) : singleByte(`cp${number}`)
    pages.set(number, page)
  }
  return page
}

const utf8: CodePage = {
  decode: (bytes, start, end) => bytes.toString('utf8', start, end),
  sizeOf: (text) => Buffer.byteLength(text),
  encode: (text) => Buffer.from(text),
}

const ascii: CodePage = {
  decode(bytes, start, end) {
    const text = bytes.toString('latin1', start, end)
    if (NOT_ASCII.test(text))
      throw new Error('A value has a collation whose code page is not known. Cast it to nvarchar')
    return text
  },
  sizeOf: (text) => (NOT_ASCII.test(text) ? undefined : text.length),
  encode: (text) => (NOT_ASCII.test(text) ? undefined : Buffer.from(text)),
}

function doubleByte(encoding: string): CodePage {
  const encode = (text: string): Buffer | undefined => {
    const bytes = iconv.encode(text, encoding)
    return iconv.decode(bytes, encoding) === text ? bytes : undefined
  }
  return {
    decode: (bytes, start, end) => iconv.decode(bytes.subarray(start, end), encoding),
    sizeOf: (text) => encode(text)?.length,
    encode,
  }
}

function singleByte(encoding: string): CodePage {
  // Windows reads a byte that has no character, such as 0x81 in 1252, as the code point of that number.
  const characters = Array.from({ length: 256 }, (_, byte) =>
    iconv.decode(Buffer.of(byte), encoding).replace('\ufffd', String.fromCharCode(byte)),
  )
  const known = new Map(
    characters
      .map((character, byte) => [character, byte] as const)
      .filter(([character, byte]) => byte < 0xa0 || iconv.encode(character, encoding)[0] === byte),
  )
  const sizeOf = (text: string): number | undefined => {
    if (NOT_ASCII.test(text)) for (const character of text) if (!known.has(character)) return undefined
    return text.length
  }
  const toByte = (character: string): string => String.fromCharCode(known.get(character) as number)
  const translate = (byte: string): string => characters[byte.charCodeAt(0)] ?? byte
  return {
    decode: (bytes, start, end) => bytes.toString('latin1', start, end).replace(HIGH_BYTES, translate),
    sizeOf,
    encode: (text) =>
      sizeOf(text) === undefined ? undefined : Buffer.from(text.replace(/[^\0-\x7f]/g, toByte), 'latin1'),
  }
}

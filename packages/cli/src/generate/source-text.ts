import { printable, printableLines } from '../printable.js'

/** One property of an object type. */
export interface Member {
  readonly key: string
  readonly type: string
  readonly optional?: boolean
  readonly doc?: string | undefined
}

export function literal(text: string): string {
  return `'${printable(text.replace(/['\\]/g, '\\$&'))}'`
}

export function propertyName(key: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : literal(key)
}

export function union(types: readonly (string | false | undefined)[]): string {
  const distinct = [...new Set(types)].filter((type) => type && type !== 'never')
  return distinct.includes('unknown') ? 'unknown' : distinct.join(' | ') || 'never'
}

export function arrayOf(element: string): string {
  const plain = /^(\w+|Record<[\w, ]+>|Database\[.*\])(\[\])*$/.test(element)
  return plain ? `${element}[]` : `(${element})[]`
}

export function objectType(members: readonly Member[]): string {
  const lines = members.map(({ key, type, optional, doc }) =>
    indent(`${docComment(doc)}${propertyName(key)}${optional ? '?' : ''}: ${type}`),
  )
  return lines.length === 0 ? '{}' : `{\n${lines.join('\n')}\n}`
}

export function typeDoc(description: string | undefined, sqlName: string, note = ''): string {
  return `${description ?? ''}\n\n\`${sqlName}\`${note}`
}

/** Prose stays prose: it cannot end the comment, or start a tag such as `@ts-ignore` or `@internal`. */
function docComment(text: string | undefined): string {
  if (!text?.trim()) return ''
  const safe = printableLines(text.trim().replace(/\r\n?/g, '\n').replaceAll('\t', '  '))
    .replaceAll('*/', '*\\/')
    .replace(/(?<![\p{L}\p{N}])@|@(?=internal)/gu, '&#64;')
  if (!safe.includes('\n')) return `/** ${safe} */\n`
  return `/**\n${safe.replace(/^/gm, ' * ').replace(/ +$/gm, '')}\n */\n`
}

function indent(text: string): string {
  return text.replace(/^/gm, '  ')
}

import { parse } from 'dotenv'
import type { TextFile } from '../files/text-file.js'
import { type Fault, type NamedConnection, UNNAMED, withProviders } from './named-connection.js'

export const DATABASE_URL = 'DATABASE_URL'

const VARIABLE = /^EZADO_DB(?:_(.+))?$/i
const ASSIGNMENT = /^[^\S\n]*(?:export\s+)?([^\s=#]+)[^\S\n]*=(.*)$/gm
/** A bare `$NAME` is left alone, since passwords have dollar signs. */
const REFERENCE = /\$\{([a-z_]\w*)(?:(:?-)([^{}]*))?\}/gi
const UNSET: Fault = {
  code: 'invalid-connection',
  message: `Its value has a \${NAME} that neither the environment nor the file sets`,
  fix: 'Set that variable. If the text is part of a password, put the value in single quotes',
}

/** `EZADO_DB_OPEN` is the connection `open`. `EZADO_DB` is short for `EZADO_DB_EZADO`, the catalog login. */
export function readEnvironment(variables: Readonly<Record<string, string | undefined>>): NamedConnection[] {
  const connections = Object.entries(variables)
    .filter(([variable, text]) => VARIABLE.test(variable) || (variable === DATABASE_URL && text?.trim()))
    .map(([variable, text]) => ({ name: nameOf(variable), text: text ?? '', variable }))
  return withProviders(connections.sort((a, b) => (a.name < b.name ? -1 : 1)))
}

export function readEnvFile(file: TextFile): NamedConnection[] {
  const written = new Map([...file.text.matchAll(ASSIGNMENT)].map(([, key = '', value = '']) => [key, value.trim()]))
  const values = new Map(Object.entries(parse(file.text)))
  const faults = new Map<string | undefined, Fault>()
  const expanded = [...values.keys()]
    .filter((key) => VARIABLE.test(key) || key === DATABASE_URL)
    .map((key) => [key, expand([key], { written, values }, (fault) => faults.set(key, fault))])
  const connections = readEnvironment(Object.fromEntries(expanded)).map((connection) => ({
    ...connection,
    variable: undefined,
    fault: faults.get(connection.variable),
  }))
  // The parser passes over a line whose name has a letter outside ASCII.
  const passedOver = [...written.keys()].filter((key) => VARIABLE.test(key) && /[^\w.-]/.test(key)).map(nameOf)
  const message = 'A variable in a .env file can have only ASCII letters, digits, _, . and - in its name'
  const fault: Fault = { code: 'invalid-connection', message, fix: 'Give it with --db or in ezado.config.ts' }
  return [...connections, ...passedOver.map((name) => ({ name, text: '', fault }))]
}

/** A file's variables, as they were typed and as the parser read them. */
type Assignments = Readonly<Record<'written' | 'values', ReadonlyMap<string, string>>>

/**
 * The value of the first variable of `chain`, with each `${NAME}` filled in from the process, or else from the file.
 * The rest of `chain` are the variables that refer to it. A fault names no variable, since that text may be a password's.
 */
function expand(chain: readonly [string, ...string[]], file: Assignments, report: (fault: Fault) => void): string {
  const [written = '', value = ''] = [file.written.get(chain[0]), file.values.get(chain[0])]
  const misread = misreading(written, value)
  if (misread) report(misread)
  if (written.startsWith("'")) return value
  return value.replace(REFERENCE, (reference, name: string, operator?: string, fallback?: string) => {
    const inFile = file.values.has(name) && !chain.includes(name)
    const inProcess = Object.hasOwn(process.env, name) ? process.env[name] : undefined
    const found = inProcess ?? (inFile ? expand([name, ...chain], file, report) : undefined)
    const text = operator === ':-' ? found || fallback : (found ?? fallback)
    if (text === undefined) report(UNSET)
    return text ?? reference
  })
}

function nameOf(variable: string): string {
  if (variable.toUpperCase() === DATABASE_URL) return UNNAMED
  return (VARIABLE.exec(variable)?.[1] ?? 'ezado').toLowerCase()
}

/** Two rules of the format change a connection string in silence: `Password=a#b`, and `"Server=host\new"`. */
function misreading(written: string, value: string): Fault | undefined {
  const cut = written.startsWith(`${value}#`) && value !== ''
  const escaped = written.startsWith('"') && /\\[nr]/.test(written) && /[\n\r]/.test(value)
  if (!cut && !escaped) return undefined
  const message = cut ? 'A # in its value starts a comment' : 'Between double quotes, \\n and \\r are line breaks'
  return { code: 'invalid-connection', message, fix: 'Put the value in single quotes' }
}

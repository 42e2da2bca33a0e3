// What every anonymous block has in common. Each name in a block starts with `ez$`, so that none hides a schema.

import { subprogramsFor } from './subprograms.js'

/** The statements that a block runs before and after its own, to take part in a transaction. */
export interface Frame {
  /** A cache key. Frames with the same PL/SQL have the same key. */
  readonly key: string
  readonly variables?: readonly string[]
  readonly before?: readonly string[]
  readonly after?: readonly string[]
  /** Runs before an error is passed on. */
  readonly onError?: readonly string[]
  /** Its binds, which are all text. */
  readonly inputs?: Readonly<Record<string, string | null>>
  readonly outputs?: readonly string[]
  /** The server commits once the block has succeeded, in the same round trip. */
  readonly commits?: true
  /** The session's DBMS_OUTPUT is the application's, so the block neither empties it nor turns it on or off. */
  readonly keepsOutput?: true
}

export interface BlockParts {
  readonly variables?: readonly string[]
  /** Local procedures, each after those that it calls. */
  readonly procedures?: readonly string[]
  readonly statements?: readonly string[]
}

export const PACKED_INPUT = 'packed_input'
export const PACKED_OUTPUT = 'packed_output'
export const MESSAGES = 'messages'
export const MOST_BIND_BYTES = 32_767
/** A character takes up to four bytes. */
const MOST_BIND_CHARACTERS = 8000

/**
 * When a block fails, Oracle drops its OUT binds but keeps the buffer of DBMS_OUTPUT. So a block that must report
 * something even if it fails writes this line there. The next request looks for it.
 */
export const MARK = 'ez$mark'
export const WRITE_MARK = ['sys.dbms_output.enable(null);', `sys.dbms_output.put_line('${MARK}');`]

export const ALONE: Frame = { key: 'alone' }
/** The frame of a call in the application's own transaction. */
export const JOINED: Frame = { key: 'joined', keepsOutput: true }
/**
 * The frame of a call that commits in its own round trip. A cancel may reach the server just after the commit. So the
 * block writes the mark last: if the mark is missing, nothing was committed.
 */
export const COMMITTING: Frame = { key: 'committing', after: WRITE_MARK, commits: true }

export const MESSAGE_VARIABLES = ['ez$messages clob;', 'ez$line varchar2(32767);', 'ez$status integer;']
export const COLLECT_MESSAGES = [
  'loop',
  '  sys.dbms_output.get_line(ez$line, ez$status);',
  '  exit when ez$status <> 0;',
  '  ez$messages := ez$messages || ez$line || chr(0);',
  'end loop;',
]
export const SEND_MESSAGES = send(
  MESSAGES,
  'ez$messages',
  `length(ez$messages) > ${MOST_BIND_CHARACTERS}`,
  'ez$messages',
)
export const SEND_PACKED_OUTPUT = send(
  PACKED_OUTPUT,
  'ez$output',
  `sys.dbms_lob.getlength(ez$output) > ${MOST_BIND_BYTES}`,
  `sys.dbms_lob.substr(ez$output, ${MOST_BIND_BYTES}, 1)`,
)

/** Disabling DBMS_OUTPUT first drops the lines of earlier calls. */
export function startMessages(wanted: boolean): string[] {
  return ['sys.dbms_output.disable;', ...(wanted ? ['sys.dbms_output.enable(null);'] : [])]
}

/** The LOB bind that carries what is too long for `bind`. */
export function longBind(bind: string): string {
  return `long_${bind}`
}

/** A LOB takes a round trip to read, so one that is short enough comes back as a string. */
function send(bind: string, lob: string, isLong: string, short: string): string[] {
  return [
    `if ${isLong} then`,
    `  :${bind} := null;`,
    `  :${longBind(bind)} := ${lob};`,
    'else',
    `  :${bind} := ${short};`,
    `  :${longBind(bind)} := null;`,
    'end if;',
  ]
}

export function framed(frame: Frame, { variables = [], procedures = [], statements = [] }: BlockParts = {}): string {
  const body = [...(frame.before ?? []), ...statements, ...(frame.after ?? [])]
  const onError = frame.onError ? [...frame.onError, 'raise;'] : []
  const subprograms = subprogramsFor([...procedures, ...body, ...onError].join('\n'))
  return blockOf([...variables, ...(frame.variables ?? []), ...subprograms, ...procedures], body, onError)
}

export function blockOf(
  declarations: readonly string[],
  statements: readonly string[],
  onError: readonly string[] = [],
): string {
  const head = declarations.length > 0 ? ['declare', ...indent(declarations)] : []
  const handler = onError.length > 0 ? ['exception when others then', ...indent(onError)] : []
  return [...head, 'begin', ...indent(statements), ...handler, 'end;'].join('\n')
}

export function indent(lines: readonly string[]): string[] {
  return lines.flatMap((text) => text.split('\n')).map((line) => `  ${line}`)
}

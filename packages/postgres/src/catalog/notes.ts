// The `native` notes of a definition. Snapshots store them, so a key keeps its spelling and its meaning for ever.

/** What a call needs to know of a parameter beyond core's model. It holds no OID, so a snapshot fits any server. */
export type ParameterNotes = {
  /** The type to cast the argument to. */
  readonly type?: readonly [schema: string, name: string]
  readonly variadic?: true
  /** Its default, as SQL. A call writes this in its place when named notation cannot leave it out. */
  readonly expression?: string
}

export type RoutineNotes = {
  /** It returns the names of cursors. */
  readonly cursors?: true
  /** It returns `record` or `setof record`, with no OUT parameter to name the fields. */
  readonly records?: true
  /** Its plan could freeze the result of an IMMUTABLE function that reads a table or a setting. */
  readonly replan?: true
}

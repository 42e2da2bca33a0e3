/** The flags that say where the routines come from. Every command has most of them. */
export interface SourceFlags {
  readonly db?: readonly string[]
  readonly connections?: string
  readonly config?: string
  readonly schema?: readonly string[]
  readonly snapshot?: string
  readonly shapes?: readonly string[]
  /** Only `call` and `serve` have it. */
  readonly learn?: boolean
  readonly encoding?: string
  readonly json?: boolean
}

export interface AllFlag {
  /** Includes the routines of extensions and of the system. */
  readonly all?: boolean
}

export interface OutFlags extends SourceFlags {
  readonly out?: string
}

import type { FactoryConfig, Shapes } from '@ezado/core'
import { checkChoice } from '@ezado/core/dialect'
import { checkStyle, type Models, VALUE_KINDS } from '@ezado/core/internal'

/** The factory's settings that decide the types. */
export type ResultStyle = Pick<FactoryConfig, 'values' | 'columns' | 'missingArguments'> & {
  readonly shapes?: Shapes
  readonly models?: Models
}

export interface StyleFlags {
  /** Each is `kind=style`, or several with commas between them. */
  readonly values?: readonly string[]
  readonly columns?: string
}

/** The config's settings, with the flags over them. Core never sees the flags. */
export function resultStyle(config: Omit<ResultStyle, 'shapes'>, flags: StyleFlags): ResultStyle {
  const given = (flags.values ?? []).flatMap((flag) => flag.split(',')).map((pair) => pair.trim().split(/=(.*)/s))
  const values = { ...config.values, ...Object.fromEntries(given.map(([kind = '', style = '']) => [kind, style])) }
  for (const kind of Object.keys(values)) checkChoice('A key of values', kind, VALUE_KINDS)
  const style = {
    values,
    columns: flags.columns ?? config.columns,
    missingArguments: config.missingArguments,
  } as ResultStyle
  checkStyle(style)
  return style
}

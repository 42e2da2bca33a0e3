import type { FactoryConfig, Shapes } from '@ezado/core'
import { checkChoice } from '@ezado/core/dialect'
import type { Models } from '@ezado/core/internal'

/** The factory's settings that decide the types. */
export type ResultStyle = Pick<FactoryConfig, 'values' | 'columns' | 'missingArguments'> & {
  readonly shapes?: Shapes
  readonly models?: Models
}

type Values = NonNullable<ResultStyle['values']>

const VALUES: { readonly [Kind in keyof Values]-?: readonly Values[Kind][] } = {
  bigint: ['string', 'bigint', 'number'],
  decimal: ['string', 'number'],
  timestamp: ['string', 'date', 'utc'],
}
const COLUMNS: readonly ResultStyle['columns'][] = ['camelCase', 'preserve']

export interface StyleFlags {
  /** Each is `kind=style`, or several with commas between them. */
  readonly values?: readonly string[]
  readonly columns?: string
}

/** The config's settings, with the flags over them. Core never sees the flags. */
export function resultStyle(config: Omit<ResultStyle, 'shapes'>, flags: StyleFlags): ResultStyle {
  const given = (flags.values ?? []).flatMap((flag) => flag.split(',')).map((pair) => pair.trim().split(/=(.*)/s))
  const values = { ...config.values, ...Object.fromEntries(given.map(([kind = '', style = '']) => [kind, style])) }
  for (const [kind, style] of Object.entries(values)) {
    checkChoice('A key of values', kind, Object.keys(VALUES))
    checkChoice(`values.${kind}`, style, VALUES[kind as keyof Values])
  }
  const columns = flags.columns ?? config.columns
  checkChoice('columns', columns, COLUMNS)
  const { missingArguments } = config
  checkChoice('missingArguments', missingArguments, ['refuse', 'null', 'strict'])
  return { values, columns, missingArguments } as ResultStyle
}

import { isInput } from '../arguments/signature.js'
import type { ParameterDefinition, ProcedureDefinition } from '../model/definition.js'
import type { Field, SqlType } from '../model/sql-type.js'
import { indexParameters } from '../names/parameter-names.js'
import { foldName } from '../names/spelling.js'
import type { List } from './annotation-line.js'

/** Which parameters each list can name, and what an error calls them. */
export const TARGETS: Readonly<
  Record<Exclude<List, 'Model'>, { readonly noun: string; fits(parameter: ParameterDefinition): boolean }>
> = {
  Required: { noun: 'input', fits: isInput },
  Optional: { noun: 'input', fits: isInput },
  'Error Message': { noun: 'text output', fits: (one) => one.direction !== 'in' && one.type.kind === 'text' },
  'Output Only': { noun: 'output', fits: (one) => one.direction !== 'in' },
  Json: { noun: 'text parameter or column', fits: ({ type }) => type.kind === 'text' || type.kind === 'json' },
}

/** Finds what an annotation names. A pattern asks this of thousands of routines, so each name is folded only once. */
export class TargetFinder {
  readonly #folded = new Map<string, string>()

  same(a: string, b: string): boolean {
    return this.#fold(a) === this.#fold(b)
  }

  parameters(definition: ProcedureDefinition, list: keyof typeof TARGETS, name: string): ParameterDefinition[] {
    const wanted = this.#fold(name)
    const { fits } = TARGETS[list]
    const alike: ParameterDefinition[] = []
    for (const one of definition.parameters) {
      if (fits(one) && (this.#fold(one.key) === wanted || this.#fold(one.name) === wanted)) alike.push(one)
    }
    return alike.length > 1 ? parametersNamed(definition, name).filter(fits) : alike
  }

  /** A function gives one set. The catalog describes only a procedure's first set, so the others may have any column. */
  mayHoldJson(definition: ProcedureDefinition, name: string): boolean {
    const { kind, returns, annotations, parameters } = definition
    const columns = kind === 'function' && returns.kind === 'rows' ? returns.columns : undefined
    return (
      (!annotations.nonQuery &&
        returns.kind === 'rows' &&
        (columns?.some((one) => this.same(one.name, name)) ?? true)) ||
      this.parameters(definition, 'Json', name).length > 0 ||
      parameters.some(
        ({ type }) => type.kind === 'cursor' || tableColumns(type).some((column) => this.same(column.name, name)),
      )
    )
  }

  #fold(name: string): string {
    let folded = this.#folded.get(name)
    if (folded === undefined) {
      folded = foldName(name)
      this.#folded.set(name, folded)
    }
    return folded
  }
}

const NONE: readonly Field[] = []

function tableColumns(type: SqlType): readonly Field[] {
  return type.kind === 'array' && type.element.kind === 'record' ? type.element.fields : NONE
}

export function parametersNamed({ parameters }: ProcedureDefinition, name: string): ParameterDefinition[] {
  const keys = parameters.map(({ key }) => key)
  return indexParameters(parameters, keys)
    .find(name)
    .flatMap((position) => parameters[position] ?? [])
}

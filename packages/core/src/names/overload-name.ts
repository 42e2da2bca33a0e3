import type { ParameterDefinition, ProcedureDefinition } from '../model/definition.js'

/** The routine's name within its schema, as the database spells it. Overloads share it. */
export function memberName({ package: owner, name }: Pick<ProcedureDefinition, 'package' | 'name'>): string {
  return owner === undefined ? name : `${owner}.${name}`
}

/** `enrol(uuid)` is the routine `enrol` and the choice `(uuid)`. */
export function splitOverloadName(name: string): [routine: string, choice: string | undefined] {
  const open = name.indexOf('(')
  return open > 0 ? [name.slice(0, open).trimEnd(), name.slice(open)] : [name, undefined]
}

/** The key, with as much of the signature as it takes to tell this overload from the others. */
export function overloadName(definition: ProcedureDefinition, overloads: readonly ProcedureDefinition[]): string {
  if (overloads.length <= 1) return definition.key
  const own = choicesFor(definition)
  const alone = own.find((choice) => overloads.filter((other) => answersTo(other, choice, squeeze)).length === 1)
  return definition.key + (alone ?? own[0])
}

/** The overloads that fit a choice such as `(uuid)`. Sizes, as in `numeric(9,2)`, may be left out. */
export function pickOverloads(overloads: readonly ProcedureDefinition[], choice: string): ProcedureDefinition[] {
  const exact = overloads.filter((one) => answersTo(one, choice, squeeze))
  return exact.length > 0 ? exact : overloads.filter((one) => answersTo(one, choice, withoutSizes))
}

function answersTo(definition: ProcedureDefinition, choice: string, simplify: (text: string) => string): boolean {
  return choicesFor(definition).some((own) => simplify(own) === squeeze(choice))
}

/** From the shortest. Oracle lets overloads differ in nothing but an output, their kind, their result or a name. */
function choicesFor({ parameters, kind, returns }: ProcedureDefinition): string[] {
  const inputs = parameters.filter(({ direction }) => direction !== 'out')
  const typed = ({ direction, type }: ParameterDefinition): string => (direction === 'out' ? 'out ' : '') + type.name
  const named = (parameter: ParameterDefinition): string => `${parameter.key} ${typed(parameter)}`
  const lists = [inputs.map(typed), parameters.map(typed), inputs.map(named), parameters.map(named)]
  const endings = ['', ` ${kind}`, ...('type' in returns ? [` returns ${returns.type.name}`] : [])]
  return endings.flatMap((ending) => lists.map((list) => `(${list.join(', ')})${ending}`))
}

function squeeze(text: string): string {
  return text.replace(/\s+/g, '').toLowerCase()
}

function withoutSizes(text: string): string {
  return squeeze(text).replace(/(?<=\w)\((?:[\d,-]+(?:char|byte)?|max)\)/g, '')
}

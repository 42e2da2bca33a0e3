import type { ArrayType, RecordType, SqlType } from '@ezado/core/dialect'
import { quoteName } from '../syntax.js'
import { isPlainRecord, typeNotes } from '../types/notes.js'
import { scalarOf } from '../types/scalars.js'
import { blockOf, indent } from './block.js'

type Structure = ArrayType | RecordType

export function isStructure(type: SqlType): type is Structure {
  return type.kind === 'array' || type.kind === 'record'
}

/** The type as a variable's declaration writes it. */
export function variableType(type: SqlType): string {
  if (type.kind === 'cursor') return 'sys_refcursor'
  const { base, width, widthInBytes, form, path = [''] } = typeNotes(type)
  if (width)
    return base === 'NCHAR' ? `nchar(${Number(width)})` : `char(${Number(width)} ${widthInBytes ? 'byte' : 'char'})`
  if (!isStructure(type)) return scalarOf(type).variable
  return quoteName(...path) + (form === 'row' ? '%rowtype' : '')
}

/** Writes the PL/SQL that moves values between variables and packed bytes: a local procedure for each structure. */
export class StructureCode {
  /** Each comes after those that it calls. */
  readonly procedures: string[] = []
  readonly #names = new Map<string, string>()

  /** The statement that fills `target` from the packed input. */
  take(type: SqlType, target: string): string {
    if (isStructure(type)) return `${this.#procedure('take', type)}(${target});`
    const scalar = scalarOf(type)
    return `${target} := ${scalar.unpack(`ez$take_${scalar.carrier}`)};`
  }

  /** The statement that adds `source` to the packed output. */
  put(type: SqlType, source: string): string {
    if (isStructure(type)) return `${this.#procedure('put', type)}(${source});`
    const scalar = scalarOf(type)
    return `ez$put_${scalar.carrier}(${scalar.pack(source)});`
  }

  #procedure(verb: 'take' | 'put', type: Structure): string {
    const typeName = variableType(type)
    const known = this.#names.get(verb + typeName)
    if (known) return known
    const [variables, statements] = verb === 'take' ? this.#taking(type) : this.#putting(type)
    const name = `ez$${verb}_${this.#names.size + 1}`
    this.#names.set(verb + typeName, name)
    const heading = `procedure ${name}(ez$value ${verb === 'take' ? 'in out nocopy ' : ''}${typeName}) is`
    this.procedures.push([heading, ...indent(variables), 'begin', ...indent(statements), 'end;'].join('\n'))
    return name
  }

  #taking(type: Structure): [variables: string[], statements: string[]] {
    const { form } = typeNotes(type)
    if (type.kind === 'array') {
      const constructed = [
        'if ez$count < 0 then ez$value := null; return; end if;',
        `ez$value := ${variableType(type)}();`,
        'if ez$count > 0 then ez$value.extend(ez$count); end if;',
      ]
      // The variable is declared again for each element, so that a field which is left out has its default.
      const element = blockOf(
        [`ez$element ${variableType(type.element)};`],
        [this.take(type.element, 'ez$element'), 'ez$value(ez$index) := ez$element;'],
      )
      const loop = ['for ez$index in 1 .. ez$count loop', ...indent([element]), 'end loop;']
      return [
        ['ez$count pls_integer := ez$take_size;'],
        [...(form === 'associative' ? ['ez$value.delete;'] : constructed), ...loop],
      ]
    }
    if (form !== 'object') {
      const fields = type.fields.map((field) => {
        const take = this.take(field.type, `ez$value.${quoteName(field.name)}`)
        return isPlainRecord(field.type) ? take : `if ez$is_given then ${take} end if;`
      })
      return [[], fields]
    }
    // The type's constructor may check its arguments. So the block reads every attribute before it calls that.
    const attributes = type.fields.map((field, index) => ({ ...field, variable: `ez$attribute_${index + 1}` }))
    const args = attributes.map(({ name, variable }) => `${quoteName(name)} => ${variable}`)
    return [
      attributes.map((attribute) => `${attribute.variable} ${variableType(attribute.type)};`),
      [
        'if ez$take_size < 0 then ez$value := null; return; end if;',
        ...attributes.map((attribute) => this.take(attribute.type, attribute.variable)),
        `ez$value := ${variableType(type)}(${args.join(', ')});`,
      ],
    ]
  }

  #putting(type: Structure): [variables: string[], statements: string[]] {
    const { form } = typeNotes(type)
    // A record and an associative array are never NULL.
    const nullable = form === 'object' || form === 'table'
    const start = nullable ? ['if ez$value is null then ez$put_size(-1); return; end if;'] : []
    if (type.kind === 'record') {
      const fields = type.fields.map((field) => this.put(field.type, `ez$value.${quoteName(field.name)}`))
      return [[], [...start, ...(nullable ? ['ez$put_size(0);'] : []), ...fields]]
    }
    return [
      ['ez$index pls_integer;'],
      [
        ...start,
        'ez$put_size(ez$value.count);',
        'ez$index := ez$value.first;',
        'while ez$index is not null loop',
        ...indent([this.put(type.element, 'ez$value(ez$index)'), 'ez$index := ez$value.next(ez$index);']),
        'end loop;',
      ],
    ]
  }
}

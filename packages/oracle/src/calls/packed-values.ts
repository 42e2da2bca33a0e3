// The driver rounds the numbers in an object and moves its dates by the process's zone. So every structured argument
// of a call is packed into one string of bytes that the block unpacks, and the results come back the same way.
//
// Packed values have no names or tags, since both sides know the types:
//   size        four bytes, signed, big-endian
//   scalar      the size of its carrier's bytes, then those. Text is UTF-8. Oracle's NULL is the size 0
//   record      its fields in order, with the size -2 for one that is left to its default
//   object      the size 0 and its attributes in order, or the size -1 for NULL
//   collection  its count and its elements, or the size -1 for NULL

import type { SqlType } from '@ezado/core/dialect'
import { isPlainRecord, typeNotes } from '../types/notes.js'
import { type Carried, type Carrier, scalarOf } from '../types/scalars.js'

const SIZE_BYTES = 4
const NULL_SIZE = -1
export const OMITTED_SIZE = -2

export class ValuePacker {
  #bytes = Buffer.allocUnsafe(256)
  #length = 0

  get bytes(): Buffer {
    return this.#bytes.subarray(0, this.#length)
  }

  write(type: SqlType, value: unknown): void {
    const parts = (value ?? undefined) as readonly unknown[] | undefined
    if (value === undefined && !isPlainRecord(type)) this.size(OMITTED_SIZE)
    else if (type.kind === 'array') {
      this.size(parts?.length ?? NULL_SIZE)
      for (const element of parts ?? []) this.write(type.element, element ?? null)
    } else if (type.kind === 'record') {
      if (typeNotes(type).form === 'object') {
        this.size(parts ? 0 : NULL_SIZE)
        if (!parts) return
      }
      for (const [index, field] of type.fields.entries()) this.write(field.type, parts ? parts[index] : value)
    } else if (parts === undefined) this.size(0)
    else {
      const scalar = scalarOf(type)
      const bytes = toBytes(scalar.carrier, scalar.encode(value))
      this.size(bytes.length)
      const at = this.#reserve(bytes.length)
      bytes.copy(this.#bytes, at)
    }
  }

  size(size: number): void {
    const at = this.#reserve(SIZE_BYTES)
    this.#bytes.writeInt32BE(size, at)
  }

  #reserve(count: number): number {
    const at = this.#length
    this.#length += count
    if (this.#length > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], 2 * this.#length)
    return at
  }
}

export class ValueUnpacker {
  readonly #bytes: Buffer
  #at = 0

  constructor(bytes: Buffer) {
    this.#bytes = bytes
  }

  read(type: SqlType): unknown {
    if (type.kind === 'record') {
      if (typeNotes(type).form === 'object' && this.#size() < 0) return null
      return type.fields.map((field) => this.read(field.type))
    }
    const size = this.#size()
    if (type.kind === 'array') {
      return size < 0 ? null : Array.from({ length: size }, () => this.read(type.element))
    }
    if (size <= 0) return null
    const scalar = scalarOf(type)
    this.#at += size
    return scalar.decode(fromBytes(scalar.carrier, this.#bytes.subarray(this.#at - size, this.#at)), type)
  }

  #size(): number {
    this.#at += SIZE_BYTES
    return this.#bytes.readInt32BE(this.#at - SIZE_BYTES)
  }
}

function toBytes(carrier: Carrier, carried: Carried): Buffer {
  if (typeof carried !== 'number') return typeof carried === 'string' ? Buffer.from(carried) : carried
  const bytes = Buffer.allocUnsafe(carrier === 'float' ? 4 : 8)
  if (carrier === 'float') bytes.writeFloatBE(carried)
  else bytes.writeDoubleBE(carried)
  return bytes
}

function fromBytes(carrier: Carrier, bytes: Buffer): Carried {
  if (carrier === 'raw' || carrier === 'blob') return Buffer.from(bytes)
  if (carrier === 'float') return bytes.readFloatBE()
  return carrier === 'double' ? bytes.readDoubleBE() : bytes.toString()
}

import type { Writer } from '../wire/writer.js'

// decimal and money travel as whole numbers of their smallest unit. No value here passes through a double.

const MONEY_SCALE = 4
export const DECIMAL_SIZE = 17

/** Core has checked that the text has at most `scale` digits after its point. */
function unitsOf(text: string, scale: number): bigint {
  const [whole = '', fraction = ''] = text.split('.')
  return BigInt(whole + fraction.padEnd(scale, '0'))
}

function textOf(units: bigint | number, scale: number): string {
  const digits = String(units < 0 ? -units : units).padStart(scale + 1, '0')
  const text = scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`
  return units < 0 ? `-${text}` : text
}

/** The length, a sign (1 is positive), and a 128-bit magnitude. */
export function writeDecimal(out: Writer, text: string, scale: number): void {
  const units = unitsOf(text, scale)
  const magnitude = units < 0n ? -units : units
  out.uint8(DECIMAL_SIZE)
  out.uint8(units < 0n ? 0 : 1)
  out.int64(magnitude)
  out.int64(magnitude >> 64n)
}

export function readDecimal(bytes: Buffer, at: number, size: number, scale: number): string {
  let magnitude = 0n
  for (let end = at + size; end > at + 1; end -= 4) {
    const width = Math.min(4, end - at - 1)
    magnitude = (magnitude << BigInt(8 * width)) | BigInt(bytes.readUIntLE(end - width, width))
  }
  return textOf(bytes[at] === 0 ? -magnitude : magnitude, scale)
}

/** The length, the high half, and the low half. */
export function writeMoney(out: Writer, text: string): void {
  const units = unitsOf(text, MONEY_SCALE)
  out.uint8(8)
  out.int(Number(units >> 32n), 4)
  out.uint(Number(BigInt.asUintN(32, units)), 4)
}

export function writeSmallMoney(out: Writer, text: string): void {
  out.uint8(4)
  out.int(Number(unitsOf(text, MONEY_SCALE)), 4)
}

export function readMoney(bytes: Buffer, at: number, size: number): string {
  const first = bytes.readInt32LE(at)
  return textOf(size === 4 ? first : (BigInt(first) << 32n) + BigInt(bytes.readUInt32LE(at + 4)), MONEY_SCALE)
}

import { readFileSync } from 'node:fs'
import { readShapes, UsageError } from '@ezado/core'
import { writeShapes } from '@ezado/core/internal'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { SEEDED } from './scripted-dialect.js'

// The fixture is version 1 as it was first written, with every keyword. It is never edited.
const saved = readFileSync(new URL('./fixtures/version-1.shapes', import.meta.url), 'utf8').replaceAll('\r', '')
const utf16 = (text) => Buffer.from(text, 'utf16le')
const lineOf = (text, part) => text.slice(0, text.indexOf(part)).split('\n').length

test('a version 1 file opens whole, and is written as it was', () => {
  expect(readShapes(saved)).toEqual(JSON.parse(saved))
  expect(writeShapes(readShapes(JSON.parse(saved)))).toBe(saved)
})

test.each([
  ['a byte-order mark', `\uFEFF${saved}`],
  ['a byte-order mark, as bytes', Buffer.from(`\uFEFF${saved}`)],
  ['UTF-16', utf16(`\uFEFF${saved}`)],
  ['big-endian UTF-16', utf16(`\uFEFF${saved}`).swap16()],
  ['UTF-16 with no mark', utf16(saved)],
  ['CRLF', saved.replaceAll('\n', '\r\n')],
  [
    'CR and comments',
    `// it's learned\n${saved.replace('"version"', '/* "x": */ "version"')}// end`.replaceAll('\n', '\r'),
  ],
  ['trailing commas', saved.replace(/([\]}])(\s*[\]}])/g, '$1, // last\n$2')],
])('it reads the same with %s', (_, source) => {
  expect(readShapes(source)).toEqual(JSON.parse(saved))
})

test.each([
  ['"decimal"', '"money"', 'routines["dbo.getPage"].resultSets[0].branches[1][1].type is money, but must be one of'],
  ['"nullable"', '"nulable"', 'branches[1][0].nulable is not known; did you mean nullable?'],
  ['"nullable": false', '"nullable": "no"', 'nullable is no, but must be one of true, false'],
  ['["items", "orderId"]', '["items", "orderID"]', 'document.items.required[1] is not one of the properties'],
  ['{ "type": "integer" }', '{ "type": "integer", "items": {} }', 'orderId.items needs "type": "array" beside it'],
  ['"branches": "any"', '"branches": "all"', 'must be a list, or "any"'],
  ['"name": "Total",', '"name": "Total"', 'it is not valid JSON: expected a comma or }'],
  ['"name": "Total",', '"name": "Total", "name": "Sum",', 'it repeats the key name'],
  ['"version": 1,', '<<<<<<< HEAD', 'it is not valid JSON'],
])('%s edited to %s is named with its place', (right, wrong, words) => {
  const read = () => readShapes(saved.replace(right, wrong).replaceAll('\n', '\r\n'), 'my.json')
  expect(read).toThrow(`my.json, line ${lineOf(saved, right)}: `)
  expect(read).toThrow(words)
})

test.each([
  ['\n', 'is empty'],
  ['ezado.shapes.json', 'not as its path'],
  [{ format: 'ezado-snapshot', version: 1 }, 'does not have "format": "ezado-shapes"'],
  [{ format: 'ezado-shapes', version: 2 }, 'needs a newer EzAdo'],
  [{ format: 'ezado-shapes', version: 1 }, 'The shapes file: routines must be an object'],
  [Buffer.from(saved, 'latin1'), 'save it as UTF-8'],
])('what is no shapes file is refused: %#', (source, words) => {
  expect(() => readShapes(source)).toThrow(words)
})

test('any edit is read or refused, and what is read can be written and read again', () => {
  const pieces = fc.constantFrom('', '{}', '[]', 'null', '1', '"any"', '"', ',', '/*', '"object"', '"type": "array",')
  const tokens = saved.match(/"[^"]*"|\w+|[^"\w]/g)
  fc.assert(
    fc.property(fc.nat(tokens.length - 1), fc.nat(12), pieces, (at, count, piece) => {
      let shapes
      try {
        shapes = readShapes(tokens.toSpliced(at, count, piece).join(''))
      } catch (error) {
        return void expect(error).toBeInstanceOf(UsageError)
      }
      expect(readShapes(writeShapes(shapes))).toEqual(shapes)
    }),
    { ...SEEDED, numRuns: 1000 },
  )
})

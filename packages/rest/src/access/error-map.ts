import { UsageError } from '@ezado/core'
import { checkKeys, foldName, optionEntries } from '@ezado/core/dialect'
import { DATABASE_ERROR_KINDS, isRecord } from '@ezado/core/internal'
import type { ErrorMap } from '../http/problem.js'
import type { ErrorAnswer, ErrorAnswers } from '../model/options.js'

/** Reads the `errors` of a rule or a route. An entry replaces the one of `inherited` that has its key. */
export function readErrors(where: string, given: ErrorAnswers | undefined, inherited: ErrorMap = new Map()): ErrorMap {
  if (given === undefined) return inherited
  if (!isRecord(given)) throw new UsageError(`${where} must be an object such as { 'unique-violation': 409 }`)
  const own = new Map<string, ErrorAnswer>()
  for (const [name, answer] of optionEntries(given)) {
    const key = name.toLowerCase()
    // Any other key may be a constraint's name, so a misspelt kind would pass for one.
    const meant = DATABASE_ERROR_KINDS.find((kind) => kind !== key && foldName(kind) === foldName(key))
    if (meant) throw new UsageError(`${where}.${name}: write the kind as '${meant}'`)
    if (own.has(key)) throw new UsageError(`${where} has ${name} in two spellings. Keep one`)
    own.set(key, readAnswer(`${where}['${name}']`, typeof answer === 'object' ? answer : { status: answer }))
  }
  return new Map([...inherited, ...own])
}

function readAnswer(where: string, given: ErrorAnswer): ErrorAnswer {
  const { status, path, message } = checkKeys(where, given, ['status', 'path', 'message'])
  if (!Number.isInteger(status) || status < 400 || status > 599) {
    throw new UsageError(`${where} must be a status from 400 to 599, or { status, path, message }`)
  }
  for (const [member, text] of Object.entries({ path, message })) {
    if (text === undefined) continue
    if (typeof text !== 'string' || text === '') throw new UsageError(`${where}.${member} must be text, or be left out`)
    if (status >= 500) throw new UsageError(`${where}.${member} would never be sent, since a 5xx shows no text`)
  }
  return { status, path, message }
}

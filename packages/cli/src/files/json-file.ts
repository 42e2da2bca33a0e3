import { UsageError } from '@ezado/core'
import { parseCommentedJson, writeJsonArgument } from '@ezado/core/internal'
import { syntaxError, type TextFile } from './text-file.js'

/** Reads JSON as .NET's configuration does: comments and trailing commas pass, and a repeated key does not. */
export function parseJsonFile(file: TextFile): unknown {
  return JSON.parse(strictJsonText(file))
}

/** The file as strict JSON, in which each number has all its digits. */
export function strictJsonText(file: TextFile): string {
  try {
    return writeJsonArgument(parseCommentedJson(file.text, file.path).data)
  } catch (error) {
    throw error instanceof UsageError ? syntaxError(file, error.message) : error
  }
}

export function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

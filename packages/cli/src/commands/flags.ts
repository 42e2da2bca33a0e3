import { type Command, InvalidArgumentError, Option } from 'commander'
import type { SourceFlags } from '../source-flags.js'

export type { AllFlag, OutFlags, SourceFlags } from '../source-flags.js'

export function withSourceFlags(command: Command, lacking: readonly (keyof SourceFlags)[]): Command {
  if (!lacking.includes('json')) command.option('--json', 'print JSON, errors included, for scripts')
  command
    .optionsGroup('Connections:')
    .option(
      '--db <[schema=]connection>',
      "a URL or ADO.NET string, for a schema or the login's default (repeatable)",
      repeated,
    )
    .option('--connections <file>', 'a web.config, app.config, appsettings.json or .env file')
    .option(
      '--schema <name[=source]>',
      'use only this schema, from the connection of its own name or of another (repeatable)',
      repeated,
    )
  if (!lacking.includes('config'))
    command.option('--config <file>', 'the config file (default: ezado.config.ts, .js or .json)')
  if (!lacking.includes('snapshot'))
    command.option('--snapshot <file>', 'take the routines from a snapshot, not from the catalog')
  if (!lacking.includes('shapes'))
    command.option('--shapes <file>', 'the shapes of results (default: ezado.shapes.json; repeatable)', repeated)
  return command.option('--encoding <name>', 'the code page of files that are not Unicode, such as windows-1251')
}

export function outFlag(example: string): Option {
  return new Option('-o, --out <file>', `the file to write, such as ${example} (default: standard output)`)
}

export function publicFlag(): Option {
  const help = "expose this schema's conventional endpoints with no authentication (repeatable)"
  return new Option('--public <schema>', help).argParser(repeated)
}

export function rpcFlag(): Option {
  const help = "expose every routine of this schema by POST, under the config's rule or else to anyone (repeatable)"
  return new Option('--rpc <schema>', help).argParser(repeated)
}

export function learnFlag(): Option {
  return new Option('--learn', "merge each result's shape into ezado.shapes.json, or the first --shapes file")
}

export function allFlag(): Option {
  return new Option('--all', 'include the routines of extensions and of the system')
}

export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value]
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text)
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`)
  }
}

const DAY = 86_400

export function seconds(least: number): (text: string) => number {
  return (text) => {
    if (/^\d*\.?\d+$/.test(text) && Number(text) >= least && Number(text) <= DAY) return Number(text)
    throw new InvalidArgumentError(`Give a number of seconds from ${least} to ${DAY}.`)
  }
}

/** Browsers compare origins letter for letter, so one with a path or a trailing slash would never match. */
export function origins(text: string, earlier?: readonly string[]): string[] {
  const origin = text === '*' ? text : URL.parse(text)?.origin
  if (origin === '*' || origin === text.replace(/\/$/, '').toLowerCase()) return repeated(origin, earlier)
  throw new InvalidArgumentError('Give an origin such as https://app.example.com, with no path, or *.')
}

import { createRequire } from 'node:module'
import { UsageError } from '@ezado/core'
import { Command, Option } from 'commander'
import { reportFailure } from '../output/failure.js'
import {
  allFlag,
  learnFlag,
  origins,
  outFlag,
  publicFlag,
  repeated,
  rpcFlag,
  type SourceFlags,
  seconds,
  wholeNumber,
  withSourceFlags,
} from './flags.js'

const FIRST_STEPS = `
First steps:
  ezado init --db postgres://user:password@localhost/shop
  ezado inspect --connections web.config --schema dbo=DefaultConnection
  ezado serve --public dbo --docs --connections .env

Options go after the command. Connections come from --db, --connections,
EZADO_DB_<SCHEMA> variables, ezado.config.ts, .js or .json, and DATABASE_URL.
A connection's name is its database schema. With no name, it is for the login's
default schema.

Exit codes: 0 done, 1 failed, 2 wrong usage.`

const LACKING: Readonly<Record<string, readonly (keyof SourceFlags)[]>> = {
  init: ['config', 'snapshot', 'shapes'],
  snapshot: ['snapshot', 'shapes'],
  check: ['snapshot'],
  mcp: ['json'],
}

/** Runs a command line. If it fails, this prints why and sets `process.exitCode`. */
export async function runCommand(args: readonly string[]): Promise<void> {
  try {
    refuseStrayConnections(args)
    refuseEarlyOptions(args)
    await createProgram().parseAsync(args, { from: 'user' })
  } catch (error) {
    process.exitCode = reportFailure(error, args.includes('--json'))
  }
}

/** Each action loads its own module, so that only `serve` pays for a web server. */
function createProgram(): Command {
  const { version }: { version: string } = createRequire(import.meta.url)('../../package.json')
  const program = new Command('ezado')
    .description('Inspect, call, serve and generate types for stored procedures.')
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: () => {} })
    .addHelpText('after', FIRST_STEPS)
  const add = (usage: string, summary: string, details: string, examples: readonly string[]): Command =>
    program
      .command(usage)
      .summary(summary)
      .description(details)
      .addHelpText('after', `\nExamples:\n${examples.map((example) => `  ezado ${example}`).join('\n')}`)

  add(
    'init',
    'write a config and types',
    'Write ezado.config.ts and the types. It exposes nothing and stores no password.',
    [
      'init --db postgres://user:password@localhost/shop',
      'init --connections web.config --schema dbo=DefaultConnection',
    ],
  )
    .option('-o, --out <file>', 'the file for the types', 'db.ts')
    .action(async (flags) => (await import('./init.js')).init(flags))

  add(
    'inspect',
    'list routines, or show one in full',
    'List the routines with their parameters, annotations and routes, and what could not be read.',
    ['inspect --db postgres://user:password@localhost/shop', 'inspect open.getPerson'],
  )
    .argument('[name]', 'a schema to list, or a routine to show in full')
    .addOption(publicFlag())
    .addOption(rpcFlag())
    .addOption(allFlag())
    .action(async (name, flags) => (await import('./inspect.js')).inspect(name, flags))

  add('call', 'call a routine', 'Call a routine, and print its rows, outputs and return value.', [
    'call open.getPerson personId=1',
    `call open.postPerson --args '{"firstName": "Ada", "email": null}'`,
    'call trusted.postOrder personId=1 --args @order.json',
    'call open.getPeople --csv > people.csv',
  ])
    .argument('<routine>', 'schema.routine, in any spelling')
    .argument('[name=value...]', 'arguments, which win over --args; a repeated name fills a list')
    .option('--args <json>', 'arguments as a JSON object, or @file, or @- for standard input')
    .addOption(new Option('--csv', 'print the rows as CSV, as they arrive').conflicts('json'))
    .option('--timeout <seconds>', 'cancel the call after this long (default: 30)', seconds(0.001))
    .addOption(learnFlag())
    .action(async (name, pairs, flags) => (await import('./call.js')).call(name, pairs, flags))

  add(
    'serve',
    'serve routines as a REST API',
    'Serve routines over HTTP: open.GET_PERSON is GET /api/open/person. SIGHUP rereads the catalog. SIGTERM finishes the accepted requests, then exits.',
    ['serve --public open --docs --watch', 'serve --rpc dbo', 'serve --host 0.0.0.0 --workers 4 --drain-delay 10'],
  )
    .addOption(publicFlag())
    .addOption(rpcFlag())
    .addOption(
      new Option('--port <number>', 'the port; 0 takes a free one')
        .env('PORT')
        .default(3000)
        .argParser(wholeNumber(0, 65_535)),
    )
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--docs', 'serve /api/docs and /api/openapi.json')
    .addOption(
      new Option('--watch [seconds]', 'reread the catalog this often')
        .preset('2')
        .argParser(seconds(0.05))
        .conflicts('snapshot'),
    )
    .addOption(learnFlag())
    .option('--workers <count>', 'processes that share the port', wholeNumber(1, 256), 1)
    .option('--cors <origin>', 'let pages from this origin call the API (repeatable)', origins)
    .option('--cors-credentials', 'let those pages send the session cookie')
    .option('--compress', 'compress responses of 1 KiB or more')
    .option('--rate-limit <count>', 'requests a minute for each client address', wholeNumber(1, 1e9))
    .option('--trust-proxy <address>', 'believe X-Forwarded-For and X-Request-Id from here (repeatable)', repeated)
    .option(
      '--drain-delay <seconds>',
      'on SIGTERM, fail /health and /ready but go on serving for this long',
      seconds(0),
      0,
    )
    .option('--drain-timeout <seconds>', 'then wait this long for running requests', seconds(0), 35)
    .option('--quiet', 'do not log each request')
    .action(async (flags) => (await import('./serve.js')).serve(flags))

  add(
    'mcp',
    'serve routines as MCP tools',
    "Serve routines as MCP tools on standard input and output. EZADO_MCP_TOKEN is the token for a rule's auth.",
    ["mcp --tool dbo.usp_GetMember --tool 'dbo.usp_Report*'"],
  )
    .option(
      '--tool <schema.routine>',
      "a routine or a pattern, in place of the config's mcp lists (repeatable)",
      repeated,
    )
    .action(async (flags) => (await import('./mcp.js')).mcp(flags))

  add('generate', 'write TypeScript types', 'Write a Database type for ProcedureFactory.connect<Database>.', [
    'generate --out db.ts',
    'generate --out db.ts --snapshot ezado.snapshot.json',
  ])
    .addOption(outFlag('db.ts'))
    .addOption(allFlag())
    .option(
      '--values <kind=style>',
      "the program's values option: bigint=bigint or number, decimal=number, timestamp=utc or date (repeatable)",
      repeated,
    )
    .option('--columns <style>', "the program's columns option: camelCase or preserve")
    .action(async (flags) => (await import('./generate.js')).generate(flags))

  add(
    'learn',
    'learn the shapes of results',
    'Call each read-only routine, with made-up arguments, in a transaction that is rolled back, and merge the shapes into ezado.shapes.json. Use it on a development database.',
    ['learn', 'learn "dbo.*_Read*" "!dbo.Report_*"'],
  )
    .argument('[pattern...]', 'only these routines; one that starts with ! is left out')
    .option('--timeout <seconds>', 'the time limit for each routine', seconds(0.001), 5)
    .action(async (patterns, flags) => (await import('./learn.js')).learn(patterns, flags))

  add(
    'snapshot',
    'save the definitions',
    "Save the routines' definitions. The file holds no connection string and no routine's body.",
    ['snapshot --out ezado.snapshot.json'],
  )
    .addOption(outFlag('ezado.snapshot.json'))
    .action(async (flags) => (await import('./snapshot.js')).snapshot(flags))

  add(
    'check',
    'compare a snapshot with the database, or two shapes files',
    'List what has changed since a snapshot or a shapes file, and exit with 1 if a change is breaking.',
    ['check ezado.snapshot.json', 'check released.shapes.json ezado.shapes.json'],
  )
    .argument('[file]', 'the older snapshot or shapes file', 'ezado.snapshot.json')
    .argument('[newer]', 'a file of the same kind (default: the database, or the shapes in use)')
    .addOption(allFlag())
    .action(async (file, newer, flags) => (await import('./check.js')).check(file, newer, flags))

  add('openapi', 'write the OpenAPI document', 'Write the OpenAPI 3.1 document of what serve would expose.', [
    'openapi --public open --out openapi.json',
  ])
    .addOption(publicFlag())
    .addOption(rpcFlag())
    .addOption(outFlag('openapi.json'))
    .action(async (flags) => (await import('./openapi.js')).openapi(flags))

  for (const command of program.commands) withSourceFlags(command, LACKING[command.name()] ?? [])
  return program
}

const CONNECTION = /\b(postgres(ql)?|mssql|sqlserver|oracle):\/\/|\b(password|pwd)\s*=/i

/** Errors name the routine, file or flag that they are about, so a connection string must never be taken for one. */
function refuseStrayConnections(args: readonly string[]): void {
  const stray = args.findIndex((arg, index) => {
    const before = args[index - 1] ?? ''
    if (/^--(db|args)$/.test(before) || /^--(db|args)=/.test(arg)) return false
    const isArgument =
      args[0] === 'call' && index > 1 && !/^--(?!json$|csv$|learn$)[^=]+$/.test(before) && /^[^-:=][^:=]*=/.test(arg)
    return !isArgument && CONNECTION.test(arg)
  })
  if (stray < 0) return
  throw new UsageError(
    `Argument ${stray + 1} looks like a connection string. Give it in quotes after --db, as in --db "Server=...;Database=..."`,
  )
}

/** Commander would call `--db` an unknown option there, although every command has it. */
function refuseEarlyOptions([first = '']: readonly string[]): void {
  const option = /^--(json|db|connections|config|schema|snapshot|shapes|encoding)(?==|$)/.exec(first)?.[0]
  if (option) throw new UsageError(`Options go after the command, as in ezado inspect ${option}`)
}

import { type ProcedureDefinition, UsageError } from '@ezado/core'
import type { Command, Executor } from '@ezado/core/dialect'
import { outputTarget } from '../calls/outcome.js'
import type { Decryption } from '../calls/reply.js'
import type { ReplyPlan } from '../calls/statement.js'
import type { ServerMessage } from '../wire/metadata.js'
import { Cache } from './cache.js'
import type { Keyring } from './keys/keyring.js'
import {
  type Describer,
  type Description,
  describeRoutine,
  describeText,
  NOTHING_ENCRYPTED,
  TYPE_CLASHES,
} from './parameters.js'
import { ReplyDecryption } from './reply-decryption.js'

/** The server's error for a parameter whose key, or kind of encryption, is no longer its column's. */
export const STALE_ENCRYPTION = 33_514

/** Commands that never touch an encrypted column, and so need no description. */
const exempt: WeakSet<Command> = new WeakSet()

/** The executor for our own queries of the catalog. */
export function withoutEncryption(executor: Pick<Executor, 'execute'>): Pick<Executor, 'execute'> {
  return {
    execute(command, options) {
      exempt.add(command)
      return executor.execute(command, options)
    },
  }
}

export function unsupportedServer(): UsageError {
  return new UsageError(
    'The server did not acknowledge Always Encrypted, so no value was sent. It needs SQL Server 2016 or later, or Azure SQL',
  )
}

/** Always Encrypted for one pool: which commands use it, and what the server has said of their parameters. */
export class ColumnEncryption {
  readonly #keyring: Keyring
  readonly #forEveryCommand: boolean
  readonly #descriptions = new Cache<Description, ProcedureDefinition | string>()

  constructor(keyring: Keyring, forEveryCommand: boolean) {
    this.#keyring = keyring
    this.#forEveryCommand = forEveryCommand
  }

  covers(command: Command): boolean {
    return this.#forEveryCommand ? !exempt.has(command) : isAnnotated(command)
  }

  /** `undefined` if the server has to be asked. */
  known(command: Command): Description | undefined {
    const { parameters } = command.kind === 'sql' ? command : command.routine
    return parameters.length === 0 ? NOTHING_ENCRYPTED : this.#descriptions.get(keyOf(command))
  }

  async describe(command: Command, describer: Describer): Promise<Description> {
    const description = await (command.kind === 'sql'
      ? describeText(command, describer, this.#keyring)
      : describeRoutine(command.routine, describer, this.#keyring))
    this.#descriptions.set(keyOf(command), description)
    return description
  }

  /** If the errors suggest that a column's encryption has changed, the next call asks the server again. */
  noteErrors(command: Command, errors: readonly ServerMessage[]): void {
    if (errors.some(({ number }) => number === STALE_ENCRYPTION || TYPE_CLASHES.has(number))) {
      this.#descriptions.delete(keyOf(command))
    }
  }

  decryptionOf({ ciphers }: Description, plan: ReplyPlan): Decryption {
    return new ReplyDecryption(this.#keyring, (name) => {
      const target = outputTarget(plan, name)
      return typeof target === 'number' ? ciphers[target] : undefined
    })
  }
}

export function isAnnotated(command: Command): boolean {
  return command.kind === 'routine' && command.routine.annotations.alwaysEncrypted
}

function keyOf(command: Command): ProcedureDefinition | string {
  if (command.kind === 'routine') return command.routine
  return `${command.parameters.map(({ placeholder }) => placeholder)} ${command.text}`
}

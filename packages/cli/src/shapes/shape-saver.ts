import { existsSync } from 'node:fs'
import { mkdir, realpath } from 'node:fs/promises'
import { dirname } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { type ProcedureFactory, readShapes, type Shapes, UsageError } from '@ezado/core'
import { mergeShapes, writeShapes } from '@ezado/core/internal'
import { replaceFile } from '../files/output-file.js'
import { fileFault, readExactText } from '../files/text-file.js'
import { keepComments } from './comments.js'

/** A process that was killed while it held the lock delays the others for `stale` ms, and they wait for longer. */
const LOCK = { realpath: false, stale: 5000, retries: { retries: 200, factor: 1, minTimeout: 50, randomize: true } }

/**
 * Merges what a factory learns into a shapes file. The file is read again under a lock, so that what another process or
 * a person has added since is kept, and it is replaced in one step, so that a kill leaves it whole.
 */
export class ShapeSaver {
  readonly path: string
  readonly #db: ProcedureFactory
  readonly #encoding: string | undefined
  #saved: Shapes
  #queue: Promise<unknown> = Promise.resolve()

  constructor(db: ProcedureFactory, path: string, encoding: string | undefined) {
    this.path = path
    this.#db = db
    this.#encoding = encoding
    this.#saved = db.shapes()
  }

  /** The shapes that the factory was given, with all that has been saved since. */
  get saved(): Shapes {
    return this.#saved
  }

  /** Gives the `wanted` routines that were learned from since the last save. After a failure, the next save has them too. */
  save(wanted: (name: string) => boolean = () => true): Promise<string[]> {
    const saving = this.#queue.then(() => this.#save(wanted))
    this.#queue = saving.catch(() => {})
    return saving
  }

  async #save(wanted: (name: string) => boolean): Promise<string[]> {
    const shapes = this.#db.shapes()
    if (shapes === this.#saved) return []
    // The others may have come from another file.
    const changed = Object.entries(shapes.routines).filter(
      ([name, shape]) => !isDeepStrictEqual(shape, this.#saved.routines[name]),
    )
    const learned = changed.filter(([name]) => wanted(name))
    if (learned.length > 0) {
      await this.#merge({ ...shapes, routines: Object.fromEntries(learned) }).catch((error: unknown) => {
        throw error instanceof UsageError ? error : new UsageError(`Cannot write ${this.path}: ${fileFault(error)}`)
      })
    }
    const routines = { ...this.#saved.routines, ...Object.fromEntries(learned) }
    this.#saved = learned.length === changed.length ? shapes : { ...shapes, routines }
    return learned.map(([name]) => name)
  }

  async #merge(learned: Shapes): Promise<void> {
    // It listens for signals once it is loaded.
    const { lock } = (await import('proper-lockfile')).default
    await mkdir(dirname(this.path), { recursive: true })
    const path = await realpath(this.path).catch(() => this.path)
    // When the lock has been lost, `release` says so.
    const release = await lock(path, { ...LOCK, onCompromised: () => {} })
    try {
      const old = existsSync(path) ? (await readExactText(this.path, this.#encoding)).text : undefined
      const text = writeShapes(mergeShapes(old === undefined ? [learned] : [readShapes(old, this.path), learned]))
      await replaceFile(path, old === undefined ? text : keepComments(old, text))
    } finally {
      await release()
    }
  }
}

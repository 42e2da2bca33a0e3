import { mkdir, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { UsageError } from '@ezado/core'
import { fileFault } from './text-file.js'

const LOCKED: readonly unknown[] = ['EACCES', 'EBUSY', 'EPERM']
const LOCK_WAIT_MS = 3000

/** Replaces a file only if it has `mark`, as every file of this kind does: `db.ts` may well be the user's own. */
export async function writeOutputFile(path: string, text: string, mark: string): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined)
    // Renaming would put a file in the place of a device or a pipe.
    if (existing && !existing.isFile()) return await writeFile(path, text)
    // Without its NULs, UTF-16 shows the mark too.
    const old = existing ? (await readFile(path, 'latin1')).replaceAll('\0', '') : ''
    if (/\w/.test(old) && !old.includes(mark)) {
      throw new UsageError(`${path} was not written by this command. Delete it first, or choose another --out`)
    }
    await replaceFile(existing ? await realpath(path) : path, text)
  } catch (error) {
    throw error instanceof UsageError ? error : new UsageError(`Cannot write ${path}: ${fileFault(error)}`)
  }
}

/** Makes the files only if none is there, and leaves none behind if one cannot be made. */
export async function createFiles(files: readonly (readonly [path: string, text: string])[]): Promise<void> {
  const made: string[] = []
  for (const [path, text] of files) {
    try {
      await mkdir(dirname(path), { recursive: true })
      await writeFile(path, text, { flag: 'wx' })
      made.push(path)
    } catch (error) {
      await Promise.all(made.map((each) => rm(each)))
      throw new UsageError(`Cannot write ${path}: ${fileFault(error)}`)
    }
  }
}

/** In one step, so that a failure leaves the old file whole. */
export async function replaceFile(path: string, text: string): Promise<void> {
  const draft = `${path}.${process.pid}.tmp`
  await mkdir(dirname(path), { recursive: true })
  try {
    await writeFile(draft, text, { flush: true })
    await renameWhenFree(draft, path)
  } finally {
    await rm(draft, { force: true })
  }
}

/** Windows refuses to replace a file while an editor, a virus scanner or another command has it open. */
async function renameWhenFree(from: string, to: string): Promise<void> {
  const deadline = Date.now() + (process.platform === 'win32' ? LOCK_WAIT_MS : 0)
  for (;;) {
    try {
      return await rename(from, to)
    } catch (error) {
      if (!LOCKED.includes((error as NodeJS.ErrnoException).code) || Date.now() >= deadline) throw error
      await sleep(50)
    }
  }
}

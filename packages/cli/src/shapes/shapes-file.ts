import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { readShapes, type Shapes } from '@ezado/core'
import { readExactText } from '../files/text-file.js'
import type { SourceFlags } from '../source-flags.js'

const SHAPES_FILE = 'ezado.shapes.json'

export interface ShapeFiles {
  readonly given: readonly Shapes[]
  /** Where `--learn` saves. */
  readonly path: string
}

/** Reads what `--shapes` names, or else the ezado.shapes.json of `folder`. The file to learn into need not be there yet. */
export async function readShapeFiles({ shapes, learn, encoding }: SourceFlags, folder: string): Promise<ShapeFiles> {
  const [path = join(folder, SHAPES_FILE), ...others] = shapes ?? []
  const paths = (shapes && !learn) || existsSync(path) ? [path, ...others] : others
  const files = await Promise.all(paths.map((each) => readExactText(each, encoding)))
  return { given: files.map((file) => readShapes(file.text, file.path)), path }
}

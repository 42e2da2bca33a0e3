import { isPlaceholder } from '../settings/declared-route.js'

interface Node<T> {
  readonly literals: Map<string, Node<T>>
  parameter?: Node<T>
  readonly byMethod: Map<string, T>
}

export interface PathMatch<T> {
  readonly item: T
  /** The segments that its parameters stand for, still percent-encoded. */
  readonly values: readonly string[]
}

/** Fetch hosts resolve these before we see the path, so no host takes them for a value. */
const DOT_SEGMENT = /^(?:\.|%2E){0,2}$/

/** Finds the declared route for a path. From left to right, a literal segment beats a parameter. */
export class PathTree<T> {
  #root: Node<T> | undefined

  /** Gives the item that has this method and this form of path already, if one has. */
  add(method: string, path: string, item: T): T | undefined {
    this.#root ??= emptyNode()
    let node = this.#root
    for (const segment of path.split('/')) {
      const next = (isPlaceholder(segment) ? node.parameter : node.literals.get(segment)) ?? emptyNode()
      if (isPlaceholder(segment)) node.parameter = next
      else node.literals.set(segment, next)
      node = next
    }
    const rival = node.byMethod.get(method)
    if (!rival) node.byMethod.set(method, item)
    return rival
  }

  find(method: string, path: string): PathMatch<T> | undefined {
    if (!this.#root) return undefined
    const usual = path.includes('%') ? path.replace(/%[\da-f]{2}/gi, (each) => each.toUpperCase()) : path
    const values: string[] = []
    const item = search(this.#root, method, usual.split('/'), 0, values)
    return item && { item, values }
  }

  /** Keeps the start of a path for as long as it follows the literal segments of a route, and hides the rest. */
  knownStart(path: string): string {
    const segments = path.split('/')
    let node = this.#root
    const end = segments.findIndex((segment) => {
      node = node?.literals.get(segment)
      return !node
    })
    return end < 0 ? path : [...segments.slice(0, end), '*'].join('/')
  }
}

function emptyNode<T>(): Node<T> {
  return { literals: new Map(), byMethod: new Map() }
}

function search<T>(node: Node<T>, method: string, segments: string[], at: number, values: string[]): T | undefined {
  const segment = segments[at]
  if (segment === undefined) return node.byMethod.get(method)
  const literal = node.literals.get(segment)
  const exact = literal && search(literal, method, segments, at + 1, values)
  if (exact || !node.parameter || DOT_SEGMENT.test(segment)) return exact
  values.push(segment)
  const found = search(node.parameter, method, segments, at + 1, values)
  if (!found) values.pop()
  return found
}

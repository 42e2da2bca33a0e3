import { type Among, OWN_SYNONYMS, synonymsQuery, type Views } from './queries.js'
import { keyOf, type Query, type Row } from './rows.js'

export type SchemaObject = readonly [owner: string, name: string]

/** Before release 23, Oracle takes at most 1,000 items in an IN list. */
const OBJECTS_PER_QUERY = 500

/** The data dictionary, as one login sees it. */
export class Dictionary {
  readonly query: Query
  readonly views: Views
  readonly login: string

  constructor(query: Query, views: Views, login: string) {
    this.query = query
    this.views = views
    this.login = login
  }

  /** The rows of a query for some objects, or for every object of one owner. */
  async about(objects: string | readonly SchemaObject[], text: (views: Views, among: Among) => string): Promise<Row[]> {
    if (typeof objects === 'string')
      return this.query(
        text(this.views, (owner) => `${owner} = ?`),
        [objects],
      )
    const distinct = [...new Map(objects.map((object) => [keyOf(...object), object])).values()]
    const batches: Row[][] = []
    while (distinct.length > 0) {
      const batch = distinct.splice(0, OBJECTS_PER_QUERY)
      const among: Among = (owner, name) => `(${owner}, ${name}) in (${batch.map(() => '(?, ?)').join(', ')})`
      batches.push(await this.query(text(this.views, among), batch.flat()))
    }
    return batches.flat()
  }

  /** What each of these synonyms, or each of one owner, stands for. The keys are `keyOf(owner, name)`. */
  async synonyms(objects: string | readonly SchemaObject[]): Promise<Map<string, Synonym>> {
    const rows = await (objects === this.login ? this.query(OWN_SYNONYMS) : this.about(objects, synonymsQuery))
    return new Map(
      rows.map(({ owner = this.login, synonymName, tableOwner, tableName }) => [
        keyOf(owner, synonymName),
        { name: String(synonymName), target: [String(tableOwner), String(tableName)] },
      ]),
    )
  }

  /** With only EXECUTE, the ALL views show neither a package's body nor what a routine calls in turn. */
  showsAllOf(owner: string): boolean {
    return this.views === 'dba' || owner === this.login
  }
}

export interface Synonym {
  readonly name: string
  readonly target: SchemaObject
}

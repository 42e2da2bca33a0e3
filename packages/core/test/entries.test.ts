import { expect, test } from 'vitest'
import * as dialect from '../src/dialect.js'
import * as main from '../src/index.js'

test('the main entry still has what moved to the dialect entry', () => {
  const moved = 'ConnectionPool RowChannel pooledDialect findName routeOf columnKeys foldName tokenize catalogQuery'
  const kept = Object.entries(dialect).filter(([name]) => moved.split(' ').includes(name))
  expect(kept).toHaveLength(9)
  expect({ ...main }).toMatchObject(Object.fromEntries(kept))
})

import { describeModels } from '@ezado/core/internal'
import { expect, test } from 'vitest'
import { open, routine, set, TEXT } from './scripted-dialect.js'

test.for(['a', 'b'])("a model's JSON column keeps its type when the routine %s has given no row", async (empty) => {
  const answer = ({ routine }) => ({
    resultSets: [set({ Notes: TEXT }, ...(routine.name === empty ? [] : [['true']]))],
  })
  const config = { annotations: { 's.*': ['Json notes', 'Model Group'] }, learnShapes: true }
  const { db } = await open({ routines: [routine('a', []), routine('b', [])], answer }, config)
  await Promise.all([db.call('s.a'), db.call('s.b')])
  const { rows } = describeModels(db.procedures, { shapes: db.shapes() })
  expect(rows.get('Group').members[0].type).toEqual({ kind: 'union', of: [{ kind: 'boolean' }, { kind: 'null' }] })
})

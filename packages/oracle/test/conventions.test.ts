import { expect, test } from 'vitest'
import { arg, inOut, out, routine } from './support/dictionary.js'
import { connectToPeer } from './support/rig.js'

const objects = [
  routine('SAVE', [
    arg('DOC', 'VARCHAR2'),
    inOut('NOTE', 'VARCHAR2'),
    out('ERR_MSG', 'VARCHAR2'),
    out('RETURN_VALUE', 'NUMBER'),
  ]),
]
const connect = (code, annotations) =>
  connectToPeer({
    objects,
    answer: ({ binds }) => ({ out: { o2: binds.i1, o3: 'No room.', o4: code } }),
    config: { annotations: { 'hr.*': annotations } },
  })

test('Json and Output Only reach the block as the text and the NULL that it declares', async () => {
  const { db, statements } = await connect('0', ['Error Code', 'Json doc, note', 'Output Only note'])
  expect((await db.call('hr.save', { doc: { a: [1] } })).output.note).toEqual({ a: [1] })
  expect(statements[0].binds).toMatchObject({ i1: '{"a":[1]}', i2: null })
})

test('an Error Code in RETURN_VALUE rolls its transaction back', async () => {
  const { db, settled } = await connect('-99', ['Error Code', 'Error Message errMsg'])
  await expect(db.transaction('hr', (tx) => tx.call('hr.save', ['a']))).rejects.toMatchObject({
    nativeCode: -99,
    message: 'No room.',
  })
  const { log } = await settled()
  expect([log.includes('rollback'), log.includes('commit')]).toEqual([true, false])
})

test('Read Only changes nothing that is sent', async () => {
  const sent = async (annotations) => {
    const { db, settled, statements } = await connect('0', annotations)
    await db.call('hr.save', ['a'])
    return [(await settled()).log, statements.map(({ sql }) => sql)]
  }
  expect(await sent(['Read Only'])).toEqual(await sent([]))
})

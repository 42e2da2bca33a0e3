import { expect, test } from 'vitest'
import { reachOf } from '../src/babelfish/reach.js'

const LONG = 'recalculate_quarterly_commission_for_every_regional_sales_manager'
const MODULES = [
  { name: 'reads', body: 'SELECT CONTEXT_INFO() FROM audited' },
  { name: 'writes', body: 'INSERT INTO plain VALUES (1)' },
  { name: 'marks', body: "EXEC sys.[sp_set_session_context] N'a', 1" },
  { name: 'audit', body: 'EXEC marks' },
  { name: 'ping', body: 'EXEC pong' },
  { name: 'pong', body: 'EXEC ping SET TRANSACTION ISOLATION LEVEL SNAPSHOT' },
  { name: `${LONG.slice(0, 31)}${'0'.repeat(32)}`, body: 'EXEC writes' },
]
const EFFECTS = [
  { source: 'audited', target: 'audit' },
  { source: 'parent', target: 'audited' },
]

test.each([
  ['EXEC dbo.READS', []],
  ['EXECUTE @code = [shop]..[Reads] 1', []],
  ["SELECT 'EXEC marks' -- EXEC marks", []],
  ['EXEC writes', ['state']],
  [`EXEC ${LONG}`, ['state']],
  ['EXEC ping', ['settings']],
  ['EXEC audit', ['context']],
  ['SET CONTEXT_INFO 0x1', ['context']],
  ['UPDATE audited SET a = 1', ['state', 'context']],
  ['DELETE dbo.[Parent]', ['state', 'context']],
  ...['EXEC unknown', "EXEC ('reads')", 'EXEC @reads', 'EXEC sp_executesql @text', 'EXEC'].map((body) => [
    body,
    ['context'],
  ]),
])('%s leaves %j', (body, expected) => {
  expect(reachOf([...MODULES, { name: 'p', body }], EFFECTS)('P')).toEqual(expected)
})

test('a routine whose source is missing may leave anything', () => {
  expect(reachOf(MODULES, EFFECTS)('p')).toEqual(['state', 'context', 'settings'])
})

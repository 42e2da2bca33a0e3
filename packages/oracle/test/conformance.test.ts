import { describeDialect } from '@ezado/conformance'
import { ProcedureFactory } from '@ezado/core'
import { startOracle, whyNoOracle } from '@ezado/test-infra/oracle'
import { test } from 'vitest'
import { oracle } from '../src/index.js'
import { fixture } from './support/fixtures.js'

const reason = whyNoOracle()
if (reason) test('Oracle conformance', (context) => context.skip(reason))
else {
  describeDialect('Oracle', () => start(false))
  describeDialect('Oracle, with a login that sees its locks', () => start(true), { topics: ['isolation'] })
}

async function start(seesLocks) {
  const server = await startOracle()
  try {
    return await install(server, seesLocks)
  } catch (error) {
    await server.stop()
    throw error
  }
}

async function install(server, seesLocks) {
  const owner = await server.createUser('conformance')
  const caller = await server.createUser('caller')
  const users = { owner, caller, hidden: await server.createUser('hidden') }
  const hasBoolean = (await releaseOf(caller)) >= 23
  const script = fixture('conformance').replace(/conformance_(owner|caller|hidden)/g, (_, who) => users[who].name)
  await server.run(hasBoolean ? script : script.replace(/^ +\w+ as v_boolean,\n/gm, ''), owner)
  // Only SYS can grant V_$LOCK by itself.
  if (seesLocks) await server.run(`grant select_catalog_role to ${caller.name}`, owner)
  const added = `create function added_later return pls_integer is begin return 7; end;
/
grant execute on added_later to ${caller.name}`
  return {
    schema: owner.name,
    dialect: (options) => oracle(caller.url, options),
    password: caller.password,
    beginStatement: 'set transaction read write',
    addRoutine: () => server.run(added, owner),
    dropRoutine: () => server.run('drop function added_later', owner),
    lacks: {
      date: "Oracle's DATE has a time of day",
      declaredLimits: 'a PL/SQL parameter has no length',
      emptyText: 'empty text is NULL in Oracle',
      enums: 'PL/SQL has no enum type',
      json: 'the fixtures keep to the types of release 19, which has no JSON type',
      localSettings: 'no setting of a session ends with its transaction',
      outputsAfterError: 'Oracle sends no OUT value with an error',
      time: 'Oracle has no type for a time of day',
      uuid: 'Oracle has no UUID type',
      ...(!hasBoolean && { boolean: 'a column cannot be a BOOLEAN before release 23' }),
    },
    stop: () => server.stop(),
  }
}

async function releaseOf(user) {
  const db = await ProcedureFactory.connect({ schemas: { [user.name]: oracle(user.url) } })
  const version = db.sql().scalar("select version from product_component_version where product like 'Oracle%'")
  return Number.parseInt(await version.finally(() => db.close()), 10)
}

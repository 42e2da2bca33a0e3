import { DatabaseError, EzAdoError, ProcedureNotFoundError } from '@ezado/core'
import { expect, vi } from 'vitest'
import { failure, refusedPaths } from '../expectations.js'
import type { Check } from '../setup.js'

export function catalog(check: Check): void {
  check('a definition describes the routine', ({ procedure, schema, at }) => {
    const { definition } = procedure('addItem')
    expect(definition).toMatchObject({ key: at('addItem'), schema, kind: 'procedure', readOnly: false })
    expect(definition.parameters).toMatchObject([
      { key: 'itemId', direction: 'in', required: true, type: { kind: 'integer' } },
      { key: 'itemName', direction: 'in', required: false, type: { kind: 'text' } },
      { key: 'quantity' },
      { key: 'parent' },
    ])
    expect(procedure('twice').definition).toMatchObject({ kind: 'function', returns: { kind: 'value' } })
  })

  check('definitions are frozen, plain, JSON-safe data', ({ db, procedure }) => {
    expect(db.procedures).toContain(procedure('twice').definition)
    expect(JSON.parse(JSON.stringify(db.procedures))).toEqual(db.procedures)
    expect(deeplyFrozen(db.procedures)).toBe(true)
  })

  check(
    'a routine with an unsupported type is a diagnostic, and the others load',
    ['unsupportedTypes'],
    async ({ db, at, schema }) => {
      const found = db.diagnostics.filter(({ routine }) => /unsupported/i.test(routine ?? ''))
      expect(found).toMatchObject([{ schema, code: 'unsupported-type' }])
      await failure(ProcedureNotFoundError, () => db.call(at('unsupported')))
      expect((await db.call(at('twice'), [1])).data).toBe(2)
    },
  )

  check('a schema that does not exist is reported by its name', async ({ target, connect }) => {
    const dialect = target.dialect({ pool: { max: 1 } })
    const report = await connect({ schemas: { noSuchSchema: dialect } }).then(
      (db) => JSON.stringify(db.diagnostics),
      (error: unknown) => (error instanceof EzAdoError ? error.message : ''),
    )
    expect(report).toContain('noSuchSchema')
  })

  check('reload finds a new routine and forgets a dropped one', async ({ open, at, target }) => {
    const db = await open()
    await target.addRoutine()
    try {
      await failure(ProcedureNotFoundError, () => db.call(at('addedLater')))
      await db.reload()
      expect((await db.call(at('addedLater'))).data).toBe(7)
    } finally {
      await target.dropRoutine()
    }
    await failure(DatabaseError, () => db.call(at('addedLater')))
    await db.reload()
    await failure(ProcedureNotFoundError, () => db.call(at('addedLater')))
  })

  check('calls go on during a reload', async ({ open, at }) => {
    const db = await open()
    const earlier = db.getProcedure(db.schemas[0] ?? '', 'twice').setValue('n', 4)
    const [, during] = await Promise.all([db.reload(), db.call(at('twice'), [2])])
    expect([during.data, await earlier.executeScalar()]).toEqual([4, 8])
  })

  check('a failed reload keeps the old catalog', async ({ target, schema, at, connect }) => {
    const dialect = target.dialect({ pool: { max: 1 } })
    const db = await connect({ schemas: { [schema]: dialect } })
    const before = db.procedures
    vi.spyOn(dialect, 'introspect').mockRejectedValue(new DatabaseError('unreadable', { kind: 'other' }))
    await failure(DatabaseError, () => db.reload())
    expect(db.procedures).toBe(before)
    expect((await db.call(at('twice'), [1])).data).toBe(2)
  })

  check('a snapshot starts a factory with no catalog access', async ({ db, at, target, schema, connect }) => {
    const dialect = target.dialect({ pool: { max: 1 } })
    const introspect = vi.spyOn(dialect, 'introspect')
    const snapshot = JSON.parse(JSON.stringify(db.snapshot()))
    const copy = await connect({ schemas: { [schema]: dialect }, snapshot })
    expect(copy.procedures).toEqual(db.procedures)
    const args = { vDecimal: '0.123456789012345678', vText: 'ñ' }
    expect(await copy.call(at('echoValues'), args)).toEqual(await db.call(at('echoValues'), args))
    expect(await refusedPaths(() => copy.call(at('validated'), { email: 'a' }))).toEqual(['email'])
    expect(introspect).not.toHaveBeenCalled()
  })
}

function deeplyFrozen(value: unknown): boolean {
  return typeof value !== 'object' || !value || (Object.isFrozen(value) && Object.values(value).every(deeplyFrozen))
}

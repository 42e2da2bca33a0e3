// Answers the catalog's queries from a short description of a schema, in the shape that Oracle's reference gives the
// dictionary's views. A row has only the columns that the query's own select list names.

import { tokenize } from '@ezado/core'
import { OraError } from '@ezado/test-infra/oracle-peer'
import { SYNTAX } from '../../src/syntax.js'

export const OWNER = 'HR'

/** A row of ALL_ARGUMENTS. */
export const arg = (name, type, rest = {}) => ({ argument_name: name, data_type: type, in_out: 'IN', ...rest })
export const out = (name, type, rest = {}) => arg(name, type, { in_out: 'OUT', ...rest })
export const inOut = (name, type, rest = {}) => arg(name, type, { in_out: 'IN/OUT', ...rest })
export const result = (type, rest = {}) => out(null, type, { position: 0, ...rest })
export const named = (name, subname) => ({ type_owner: OWNER, type_name: name, type_subname: subname })

export function routine(name, args = [], rest = {}) {
  const type = args[0]?.position === 0 ? 'FUNCTION' : 'PROCEDURE'
  return {
    name,
    type,
    sources: { [type]: `${type} "${name}" is begin null; end;` },
    members: [{ args, ...rest }],
    ...rest,
  }
}

export function packageOf(name, members, { spec = `package ${name} is end;`, body, ...rest } = {}) {
  return { name, type: 'PACKAGE', sources: { PACKAGE: spec, 'PACKAGE BODY': body }, members, ...rest }
}

/** The rows that describe one type. `name` is `TYPE` or `PACKAGE.TYPE`, and a collection's one member has no name. */
export function typeRows(form, name, members) {
  const [container, subname] = name.split('.')
  return members.map(([member, type_name, rest], index) => {
    return { form, owner: OWNER, container, subname, position: index + 1, name: member, type_name, ...rest }
  })
}

/**
 * `facts` are `[owner.name, fact, owner.name that it uses, its type]`, and `synonyms` maps one `owner.name` to another.
 * An object that is `called` something has a synonym of that name. `denied` is a view that the login may not read.
 */
export function dictionary({
  objects = [],
  types = [],
  facts = [],
  synonyms = {},
  login = 'APP',
  validators,
  characterSet = 'AL32UTF8',
  dba = false,
  denied,
  maintained = 'N',
}) {
  const all = objects.map((object) => ({ owner: OWNER, ...object }))
  const links = [
    ...all.filter(({ called }) => called).map(({ called, owner, name }) => [`${OWNER}.${called}`, `${owner}.${name}`]),
    ...Object.entries(synonyms),
  ].map(synonymRow)
  const among = (names) => all.filter(({ owner, name }) => isAmong(names, owner, name))
  const linksAmong = (names) => links.filter((row) => isAmong(names, row.owner, row.synonym_name))
  const views = [
    [/as dba_views/, () => [{ current_schema: OWNER, login, character_set: characterSet, dba_views: dba ? 3 : 0 }]],
    [
      /all_users/,
      () => [
        { name: 'SYS', oracle_maintained: 'Y' },
        { name: OWNER, oracle_maintained: maintained },
        { name: 'OTHER', oracle_maintained: maintained },
      ],
    ],
    [/_dependencies/, (names) => facts.map(factRow).filter((row) => isAmong(names, row.owner, row.name))],
    [/chr\(level\)/, ([last]) => Array.from({ length: last }, (_, at) => ({ letter: String.fromCharCode(at + 1) }))],
    [/_procedures/, (names) => [...among(names).flatMap(procedureRows), ...linksAmong(names)]],
    [/_arguments a/, (names) => among(names).flatMap(argumentRows)],
    [/_source s/, (names) => among(names).flatMap(sourceRows)],
    [/_type_attrs/, (names) => types.filter((row) => isAmong(names, row.owner, row.container))],
    [/user_synonyms/, () => linksAmong([login])],
    [/_synonyms y/, ([schema]) => [...linksAmong([schema]), ...linksAmong(['PUBLIC'])]],
    [/_synonyms/, linksAmong],
    [
      /as hidden_name/,
      ([schema, ...owners]) =>
        [schema, 'PUBLIC']
          .flatMap((owner) => [...among([owner]).flatMap(procedureRows), ...linksAmong([owner])])
          .filter((row) => owners.includes(row.object_name))
          .map((row) => ({ hidden_name: row.object_name })),
    ],
    [
      /distinct object_name/,
      ([owner]) =>
        [
          ...among([owner]).map((one) => one.name),
          ...linksAmong([owner]).map((row) => row.synonym_name),
          ...(validators ? ['EZ_ADO_VALIDATORS'] : []),
        ].map((name) => ({ name })),
    ],
    [/"EZ_ADO_VALIDATORS"/, () => (validators instanceof OraError ? thrown(validators) : validators)],
  ]
  return ({ sql, binds }) => {
    if (denied && sql.includes(denied)) throw new OraError(942, 'table or view does not exist')
    const [, rowsFor] = views.find(([pattern]) => pattern.test(sql)) ?? []
    if (!rowsFor) return undefined
    const rows = rowsFor(Object.values(binds))
    const names = selectList(sql)
    const cell = (row, name) =>
      name === 'char_used' && sql.includes('dba_') && row.form === 'table' ? null : (row[name] ?? null)
    const isNumber = (name) => rows.some((row) => typeof row[name] === 'number')
    const columns = names.map((name) => ({ name: name.toUpperCase(), type: isNumber(name) ? 'number' : 'varchar' }))
    return { query: { columns, rows: rows.map((row) => names.map((name) => cell(row, name))) } }
  }
}

/** A query is for one owner, or for pairs of an owner and a name. */
function isAmong(names, owner, name) {
  if (names.length === 1) return names[0] === owner
  return names.some((one, at) => at % 2 === 0 && one === owner && names[at + 1] === name)
}

function factRow([object, fact, used = '', used_type]) {
  const [[owner, name], [used_owner, used_name]] = [object.split('.'), used.split('.')]
  return { owner, name, fact, used_owner, used_name, used_type }
}

/** With its columns in ALL_OBJECTS too. */
function synonymRow([synonym, target]) {
  const [[owner, synonym_name], [table_owner, table_name]] = [synonym.split('.'), target.split('.')]
  return { owner, synonym_name, table_owner, table_name, object_name: synonym_name, object_type: 'SYNONYM' }
}

function thrown(error) {
  throw error
}

function procedureRows({ owner, name, type, status = 'VALID', members }) {
  const object = { owner, object_name: name, object_type: type, status }
  const rows = members.map((member, index) => ({
    ...object,
    procedure_name: type === 'PACKAGE' ? member.name : null,
    subprogram_id: index + 1,
    pipelined: member.pipelined ? 'YES' : 'NO',
    aggregate: member.aggregate ? 'YES' : 'NO',
  }))
  if (type === 'PACKAGE') return [{ ...object, subprogram_id: 0 }, ...rows]
  return rows.length > 0 ? rows : [object]
}

function argumentRows({ owner, name, members }) {
  return members.flatMap(({ args }, member) =>
    args.map((row, at) => ({
      owner,
      container: name,
      subprogram_id: member + 1,
      position: at + 1,
      defaulted: 'N',
      ...row,
    })),
  )
}

function sourceRows({ owner, name, sources }) {
  return Object.entries(sources).flatMap(([type, source]) =>
    (source?.split(/(?<=\n)/) ?? []).map((text) => ({ owner, name, type, text })),
  )
}

/** The column names of the outermost query, or of the first one inside `select * from (...)`. */
function selectList(sql) {
  const tokens = tokenize(sql.replace(/^\s*select (?:distinct )?\* from \(/, ''), SYNTAX)
  const names = []
  let depth = 0
  let selecting = false
  for (const [at, { value, kind }] of tokens.entries()) {
    if (kind === 'string') continue
    depth += Number(value === '(') - Number(value === ')')
    if (depth > 0) continue
    if (selecting && (value === ',' || value === 'FROM')) names.push(tokens[at - 1].value.toLowerCase())
    if (value === 'FROM') break
    selecting ||= value === 'SELECT'
  }
  return names
}

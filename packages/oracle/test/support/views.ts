// Refuses a query that names a view or a column which the dictionary lacks. The lists are from the Database Reference
// for release 19, cut short for the widest views. They lack OBJECT_ID, which differs between the views of a pluggable
// database and so must not be used.

import { tokenize } from '@ezado/core'
import { OraError } from '@ezado/test-infra/oracle-peer'
import { SYNTAX } from '../../src/syntax.js'

const SIZES = 'length precision scale character_set_name'
const ATTRIBUTES = `owner type_name attr_name attr_type_mod attr_type_owner attr_type_name attr_no ${SIZES}`
const ELEMENTS = `owner type_name coll_type upper_bound elem_type_mod elem_type_owner elem_type_name ${SIZES}`

/** Each is an ALL view and a DBA view. */
const FAMILIES = {
  arguments: `owner object_name package_name overload subprogram_id argument_name position sequence data_level
    data_type defaulted in_out data_length data_precision data_scale radix character_set_name type_owner type_name
    type_subname type_link type_object_type pls_type char_length char_used`,
  coll_types: ELEMENTS,
  dependencies: 'owner name type referenced_owner referenced_name referenced_type referenced_link_name dependency_type',
  objects: 'owner object_name subobject_name object_type status temporary generated oracle_maintained',
  plsql_coll_types: `${ELEMENTS} package_name elem_type_package index_by`,
  plsql_type_attrs: `${ATTRIBUTES} package_name attr_type_package char_used`,
  procedures: 'owner object_name procedure_name subprogram_id overload object_type aggregate pipelined authid',
  source: 'owner name type line text',
  synonyms: 'owner synonym_name table_owner table_name db_link',
  tab_columns: `owner table_name column_name data_type data_type_mod data_type_owner data_length data_precision
    data_scale nullable column_id character_set_name char_length char_used`,
  tables: 'owner table_name status temporary duration',
  triggers: 'owner trigger_name trigger_type triggering_event table_owner base_object_type table_name status',
  type_attrs: `${ATTRIBUTES} inherited`,
  users: 'username user_id created common oracle_maintained',
  views: 'owner view_name text_length text',
}
const VIEWS = {
  ...Object.fromEntries(
    Object.entries(FAMILIES).flatMap(([name, columns]) => ['all', 'dba'].map((who) => [`${who}_${name}`, columns])),
  ),
  all_coll_types: `${FAMILIES.coll_types} char_used`,
  all_plsql_coll_types: `${FAMILIES.plsql_coll_types} char_used`,
  all_type_attrs: `${FAMILIES.type_attrs} char_used`,
  all_tab_cols: `${FAMILIES.tab_columns} default_length hidden_column virtual_column internal_column_id user_generated
    default_on_null identity_column`,
  all_tab_identity_cols: 'owner table_name column_name generation_type sequence_name identity_options',
  dual: 'dummy',
  nls_database_parameters: 'parameter value',
  nls_session_parameters: 'parameter value',
  session_context: 'namespace attribute value',
  session_roles: 'role',
  user_private_temp_tables: 'sid serial# owner table_name duration',
  user_synonyms: 'synonym_name table_owner table_name db_link',
  v_$lock: 'addr kaddr sid type id1 id2 lmode request ctime block',
}
const KEYWORDS = `all and as by case connect distinct else end exists from in is join left level like not null on or
  order select then when where`

export function checkNames(sql) {
  if (!/\bfrom sys\./.test(sql)) return
  const tokens = tokenize(sql.replace(/(\binto )?\bez\$[\w.]+( returning clob)?/g, ''), SYNTAX).map(
    ({ kind, value }) => (kind === 'word' ? value.toLowerCase() : kind === 'symbol' ? `'${value}` : ''),
  )
  const selects = []
  const open = [[]]
  for (const [at, word] of tokens.entries()) {
    if (word === "'(") open.push(open.at(-1))
    else if (word === "')") open.pop()
    else if (word === "';" || word === 'loop') open[0] = []
    else if (word === 'select' || word === 'union') {
      selects.push([])
      open[open.length - 1] = selects.at(-1)
    } else if (/^[a-z]/.test(word)) open.at(-1).push({ word, before: tokens[at - 1], after: tokens[at + 1] })
  }
  for (const words of selects) checkSelect(words)
}

function checkSelect(words) {
  const known = [KEYWORDS]
  for (const [at, { word }] of words.entries()) {
    const source = word === 'sys' ? words[at + 1].word : word
    if (word === 'sys' && !VIEWS[source]) throw new OraError(942, `${source.toUpperCase()} does not exist`)
    known.push(VIEWS[source] ?? '')
  }
  if (!words.some(({ word }) => word === 'sys')) return
  const names = new Set(known.join(' ').split(/\s+/))
  for (const { word, before, after } of words) {
    const isColumn = word.length > 1 && !['as', "':"].includes(before) && !["'(", "'."].includes(after)
    if (isColumn && !names.has(word) && !(word in VIEWS)) {
      throw new OraError(904, `"${word.toUpperCase()}": invalid identifier`)
    }
  }
}

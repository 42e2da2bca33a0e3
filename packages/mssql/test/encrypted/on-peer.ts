// A peer that plays a server with Always Encrypted. It describes parameters, and sends each encrypted one back.

import {
  ColumnKey,
  described,
  encryptedOutput,
  encryptedValue,
  keyedColumns,
  masterKey,
} from '@ezado/test-infra/tds-encryption'
import { tds } from '@ezado/test-infra/tds-peer'
import { onPeer, procedure } from '../on-peer.js'

export const MASTER = masterKey('CurrentUser/My/0A1B2C')
export const KEY = new ColumnKey([MASTER])
export const KEYS = { masterKeys: { [MASTER.path]: MASTER.privateKey } }
export const DESCRIBE = 'sp_describe_parameter_encryption'
export const SSN = { name: 'ssn', type: 'a70b000904d00034', key: KEY }

export const enabled = (peer) =>
  `Server=127.0.0.1,${peer.port};User=app;Password=peer-secret;Encrypt=False;Column Encryption Setting=Enabled`

export const FIND = { ...procedure('Find', ['@Ssn varchar(11)', '@Id int = 0']), encrypted: ['@Ssn'] }

/** The names and types that a request for a description declares. */
export function declaredIn({ parameters }) {
  return [...parameters[1].text.matchAll(/(@\w+) ([^@]+?)(?:, (?=@)|$)/g)].map(([, name, type]) => ({ name, type }))
}

export function plainOf({ bytes }, key = KEY) {
  return bytes === null ? null : key.decrypt(tds.hex(bytes))
}

/** Sends each encrypted parameter back as a column and, if it is one, as an output. */
export function echo({ parameters }, key = KEY) {
  const sent = parameters.filter(({ encrypted }) => encrypted)
  if (sent.length === 0) return undefined
  const fieldOf = ({ name, encrypted }) => ({ name, key, type: encrypted.type })
  return [
    keyedColumns(...sent.map((each) => ({ ...fieldOf(each), name: each.name.slice(1) }))),
    tds.row(...sent.map((each) => encryptedValue(fieldOf(each), plainOf(each, key)))),
    tds.selected(1),
    tds.returned(
      0,
      ...sent.filter(({ output }) => output).map((each) => encryptedOutput(fieldOf(each), plainOf(each, key))),
    ),
  ]
}

/** The first parameter of each call is encrypted with `key`, unless `reply` answers otherwise. */
export function onEncryptingPeer({ key = KEY, deterministic = true, alwaysEncrypted = KEYS, reply, ...rest } = {}) {
  const usual = (request) => {
    if (request.procedure !== DESCRIBE) return echo(request, key)
    return described(
      declaredIn(request).map(({ name }, at) => ({ name, deterministic, key: at === 0 ? key : undefined })),
    )
  }
  return onPeer({
    routines: [FIND],
    login: enabled,
    ...rest,
    peer: { columnEncryption: true, ...rest.peer },
    options: { alwaysEncrypted, ...rest.options },
    reply: async (request, session) => (await reply?.(request, session)) ?? usual(request),
  })
}

export const namesOf = ({ requests }) => requests.map(({ procedure, manager, sql }) => procedure ?? manager ?? sql)

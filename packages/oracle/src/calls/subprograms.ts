// The PL/SQL subprograms that a block may declare. Most read or write the format of `packed-values.ts`. The rest
// convert XML and JSON, or check whether the transaction has ended.

import { OMITTED_SIZE } from './packed-values.js'

const UTF8 = "'AL32UTF8'"

function floatPair(carrier: 'float' | 'double'): string[] {
  const type = `binary_${carrier}`
  return [
    `function ez$take_${carrier} return ${type} is
  ez$bytes raw(8) := ez$take_raw;
begin
  if ez$bytes is null then return null; end if;
  return sys.utl_raw.cast_to_${type}(ez$bytes, sys.utl_raw.big_endian);
end;`,
    `procedure ez$put_${carrier}(ez$value ${type}) is
begin
  if ez$value is null then ez$put_size(0); return; end if;
  ez$put_raw(sys.utl_raw.cast_from_${type}(ez$value, sys.utl_raw.big_endian));
end;`,
  ]
}

function characterLobPair(type: 'clob' | 'nclob'): string[] {
  const positions = `ez$to integer := 1;
  ez$from integer := 1;
  ez$context integer := sys.dbms_lob.default_lang_ctx;
  ez$warning integer;`
  const rest = `sys.dbms_lob.lobmaxsize, ez$to, ez$from, nls_charset_id(${UTF8}), ez$context, ez$warning`
  return [
    `function ez$take_${type} return ${type} is
  ez$bytes blob := ez$take_blob;
  ez$value ${type};
  ${positions}
begin
  if ez$bytes is null then return null; end if;
  sys.dbms_lob.createtemporary(ez$value, true);
  sys.dbms_lob.converttoclob(ez$value, ez$bytes, ${rest});
  return ez$value;
end;`,
    `procedure ez$put_${type}(ez$value ${type}) is
  ez$bytes blob;
  ${positions}
begin
  if sys.dbms_lob.getlength(ez$value) > 0 then
    sys.dbms_lob.createtemporary(ez$bytes, true);
    sys.dbms_lob.converttoblob(ez$bytes, ez$value, ${rest});
  end if;
  ez$put_blob(ez$bytes);
end;`,
  ]
}

function conversion(name: string, from: string, to: string, expression: string): string {
  return `function ${name}(ez$value ${from}) return ${to} is
begin
  if ez$value is null then return null; end if;
  return ${expression};
end;`
}

/** Each comes after those that it calls. */
const SUBPROGRAMS: readonly string[] = [
  `function ez$take_size return pls_integer is
begin
  ez$at := ez$at + 4;
  return sys.utl_raw.cast_to_binary_integer(sys.dbms_lob.substr(ez$input, 4, ez$at - 4), sys.utl_raw.big_endian);
end;`,
  `function ez$is_given return boolean is
begin
  if ez$take_size = ${OMITTED_SIZE} then return false; end if;
  ez$at := ez$at - 4;
  return true;
end;`,
  `procedure ez$put_size(ez$size pls_integer) is
begin
  sys.dbms_lob.writeappend(ez$output, 4, sys.utl_raw.cast_from_binary_integer(ez$size, sys.utl_raw.big_endian));
end;`,
  `function ez$take_raw return raw is
  ez$size pls_integer := ez$take_size;
begin
  if ez$size = 0 then return null; end if;
  ez$at := ez$at + ez$size;
  return sys.dbms_lob.substr(ez$input, ez$size, ez$at - ez$size);
end;`,
  `procedure ez$put_raw(ez$value raw) is
begin
  if ez$value is null then ez$put_size(0); return; end if;
  ez$put_size(sys.utl_raw.length(ez$value));
  sys.dbms_lob.writeappend(ez$output, sys.utl_raw.length(ez$value), ez$value);
end;`,
  `function ez$take_text return varchar2 is
begin
  return sys.utl_i18n.raw_to_char(ez$take_raw, ${UTF8});
end;`,
  `procedure ez$put_text(ez$value varchar2) is
begin
  ez$put_raw(sys.utl_i18n.string_to_raw(ez$value, ${UTF8}));
end;`,
  `function ez$take_blob return blob is
  ez$size pls_integer := ez$take_size;
  ez$value blob;
begin
  if ez$size = 0 then return null; end if;
  sys.dbms_lob.createtemporary(ez$value, true);
  sys.dbms_lob.copy(ez$value, ez$input, ez$size, 1, ez$at);
  ez$at := ez$at + ez$size;
  return ez$value;
end;`,
  `procedure ez$put_blob(ez$value blob) is
  ez$size pls_integer := nvl(sys.dbms_lob.getlength(ez$value), 0);
begin
  ez$put_size(ez$size);
  if ez$size > 0 then sys.dbms_lob.append(ez$output, ez$value); end if;
end;`,
  ...floatPair('float'),
  ...floatPair('double'),
  ...characterLobPair('clob'),
  ...characterLobPair('nclob'),
  // If a routine commits, rolls back or runs DDL, Oracle silently starts a new transaction. So this compares the ids. A
  // read-only transaction may have no id, and then this tries SET TRANSACTION, which fails only while one is open.
  `function ez$has_ended return boolean is
  ez$under_way exception;
  pragma exception_init(ez$under_way, -1453);
begin
  ez$ended := ez$ended or nvl(sys.dbms_transaction.local_transaction_id, '-') <> nvl(ez$transaction, '-');
  if not ez$ended and ez$transaction is null then
    set transaction read only;
    ez$ended := true;
  end if;
  return ez$ended;
exception
  when ez$under_way then return false;
end;`,
  conversion('ez$to_xml', 'clob', 'sys.xmltype', 'sys.xmltype.createxml(ez$value)'),
  conversion('ez$from_xml', 'sys.xmltype', 'clob', 'ez$value.getclobval()'),
  conversion('ez$to_json', 'clob', 'json', 'json(ez$value)'),
  `function ez$from_json(ez$value json) return clob is
  ez$text clob;
begin
  select json_serialize(ez$value returning clob) into ez$text from sys.dual;
  return ez$text;
end;`,
]

/** The declarations of the subprograms that `code` calls, directly or not. */
export function subprogramsFor(code: string): string[] {
  const namesIn = (text: string): string[] => text.replace(/"[^"]*"/g, '').match(/ez\$\w+/g) ?? []
  const called = new Set(namesIn(code))
  const needed: string[] = []
  for (const text of SUBPROGRAMS.toReversed()) {
    const [own = '', ...used] = namesIn(text)
    if (!called.has(own)) continue
    needed.unshift(text)
    for (const name of used) called.add(name)
  }
  return needed
}

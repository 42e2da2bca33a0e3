// One database and one set of rules, for the tests in this process and for the server on stdio.
import { jwt } from '@ezado/rest'
import { SignJWT } from 'jose'

export const SECRET = 'a secret of at least thirty-two bytes'
export const ISSUER = 'https://login.example.com/'
export const AUDIENCE = 'https://shop.example.com/mcp'
export const auth = jwt({ secret: SECRET, issuer: ISSUER, audience: AUDIENCE })

export function tokenFor(claims, audience = AUDIENCE) {
  return new SignJWT(claims)
    .setProtectedHeader({ alg: 'HS256' })
    .setIssuer(ISSUER)
    .setAudience(audience)
    .sign(Buffer.from(SECRET))
}

export const MEMBER = { sub: '7', tid: 'acme', scope: 'write' }

export const SHOP = `
  create table member (id int primary key, name varchar(20) not null unique, balance numeric(30, 10));
  insert into member values (7, 'Ada', 12345678901234567890.1234567891);
  create table receipt (note text);

  create function get_me(member_id int) returns setof member stable language sql as $$
    select * from member where id = member_id $$;
  comment on function get_me is 'The signed-in member, as a List<Member> of one.';
  create function get_tenant() returns text stable language sql as $$ select current_setting('app.tenant_id') $$;
  create function get_numbers(n int) returns setof int stable language sql as $$ select generate_series(1, n) $$;
  create function get_echo(amount numeric, id bigint default null) returns text stable language sql as $$
    select concat_ws(' ', amount, id) $$;
  create function get_document() returns json stable language sql as $$ select '{"id": 9007199254740993}'::json $$;
  create function get_broken() returns int stable language plpgsql as $$ begin return (select 1 from secret_table); end $$;
  create function get_slowly() returns int stable language sql as $$ select 1 from pg_sleep(50) $$;
  create function get_and_forget() returns void language sql as $$ delete from member $$;

  create procedure add_member(id int, name varchar(20), out total bigint) language plpgsql as $$ begin
    if id < 0 then raise 'An id must be positive'; end if;
    insert into member values (id, name);
    total := (select count(*) from member);
  end $$;
  create procedure add_receipt(note text) language plpgsql as $$ begin
    perform pg_advisory_xact_lock(1);
    insert into receipt values (note);
  end $$;

  create function enrol(code uuid) returns text language sql as $$ select 'by code' $$;
  create function enrol(code text) returns text language sql as $$ select 'by name' $$`

export const RULES = {
  postgres: {
    public: {
      tools: ['get_*', 'addMember', 'addReceipt', 'enrol'],
      auth,
      authorize: (claims, { procedure }) => procedure.definition.readOnly || claims.scope === 'write',
      bind: { memberId: 'sub' },
      context: { tenant_id: 'tid' },
    },
  },
  mssql: {
    dbo: { tools: ['usp_Report*', 'usp_AddMember'], auth, bind: { memberId: 'sub' }, context: { tenant_id: 'tid' } },
  },
}

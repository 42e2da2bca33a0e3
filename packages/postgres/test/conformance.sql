-- The fixtures of @ezado/conformance. Its README says what each one is for.
create schema conformance;
set search_path = conformance;

create table items (
  id int primary key,
  name varchar(20) not null,
  qty int check (qty >= 0),
  parent_id int references items (id)
);
create view item_names as select id, name from items;
create table secrets (id int);

create table public.ez_ado_validators (
  specific_schema text,
  specific_name text,
  parameter_name text,
  numeric_minimum_value numeric,
  numeric_maximum_value numeric,
  regular_expression text
);
insert into public.ez_ado_validators values
  ('conformance', 'validated', 'amount', 1, 10, null),
  ('conformance', 'validated', 'email', null, null, '@'),
  ('conformance', 'validated', 'no_such_parameter', 1, null, null);

create type mood as enum ('happy', 'sad');
create type entry as (entry_no int, label varchar(5));
create domain short_text as varchar(5);
create domain price as numeric(5, 2);

create procedure add_item(item_id int, item_name text, quantity int, parent int) language plpgsql as $$
/*Non Query*/
begin
  if item_id is null then raise exception 'missing'; end if;
  insert into conformance.items values (item_id, item_name, quantity, parent);
end $$;

create procedure add_quantity(item_id int, amount int) language sql as $$
  update conformance.items set qty = qty + amount where id = item_id
$$;

create function get_item(item_id int, item_name text) returns setof items language sql stable as $$
  /*Single Result*/
  select * from conformance.items where id = item_id or name = item_name
$$;

create function list_items() returns table (id int, name text, qty int) language sql stable as $$
  select id, name, qty from conformance.items where name <> '/*Non Query*/' order by id
$$;

create function get_numbers(how_many int) returns table (n int, pad text) language sql stable as $$
  select generate_series(1, how_many), repeat('x', 1000)
$$;

create procedure two_sets(n int, out first_set refcursor, out second_set refcursor) language plpgsql as $$
/*Multiple Results*/
begin
  open first_set for select n as a;
  open second_set for select -n as b;
end $$;

create function twice(n int) returns int language sql immutable as 'select 2 * n';

create procedure do_math(a int, inout total int, out doubled int, out message_result text, out return_value int)
language plpgsql as $$
begin
  total := total + a;
  doubled := 2 * a;
  message_result := 'done';
  raise notice 'first';
  raise notice 'second';
  return_value := 201;
end $$;

create function echo_chunks(head text, tail text) returns table (chunk text) language sql as $$
  select part from (values (1, head), (2, tail)) as parts (place, part) where part is not null order by place
$$;

create function echo_json(head text, tail text) returns table (chunk text) language sql as $$
  /*Returns Json*/
  select chunk from conformance.echo_chunks(head, tail)
$$;

create function echo_json_single(doc text) returns table (chunk text) language sql as $$
  -- returns json
  -- SINGLE RESULT
  select doc where doc is not null
$$;

create procedure echo_json_output(doc text, out json_result text) language plpgsql as $$
/*Returns Json*/
begin
  json_result := doc;
end $$;

create procedure guarded(a int, b int, c int, d int, e int, inout f int) language plpgsql as $$
/*Required a*/
begin
  if b is null or c is null then raise exception 'missing'; end if;
  -- if d is null then raise exception 'missing'; end if;
  if a = 0 then
    if e is null then raise exception 'missing'; end if;
  end if;
  f := coalesce(f, 0);
  if f is null then raise exception 'missing'; end if;
end $$;

create procedure validated(amount int, email text) language plpgsql as 'begin end';

create procedure raise_error(reason text) language plpgsql as $$ begin raise exception '%', reason; end $$;

create function late_error() returns table (n int) language plpgsql as $$
begin
  n := 1;
  return next;
  raise exception 'late';
end $$;

create procedure spoil_transaction() language plpgsql as $$ begin raise exception 'spoiled'; end $$;

create procedure swap_mark(mark text, out previous text) language plpgsql as $$
begin
  previous := nullif(current_setting('conformance.mark', true), '');
  perform set_config('conformance.mark', mark, false);
end $$;

create function "Sales by Year's; --]"(address1 int, "CustomerID" int, größe int, __proto__ int)
returns table (a int, b int, c int, d int) language sql as 'select $1, $2, $3, $4';

create function twins(user_id int, userid int) returns table (a int, b int) language sql as 'select user_id, userid';

create procedure odd_columns(out result refcursor) language plpgsql as $$
begin
  open result for select 1 as "CustomerID", 2 as "Total Due", 3 as name, 4 as name, 5 as __proto__;
end $$;

create procedure echo_values(
  inout v_int int, inout v_bigint bigint, inout v_decimal numeric(38, 18), inout v_float float8, inout v_text text,
  inout v_binary bytea, inout v_timestamp timestamp, inout v_boolean boolean, inout v_date date, inout v_time time,
  inout v_zoned timestamptz, inout v_uuid uuid, inout v_json jsonb, inout v_enum mood, inout v_short short_text,
  inout v_price price, out result refcursor
) language plpgsql as $$
begin
  open result for select v_int, v_bigint, v_decimal, v_float, v_text, v_binary, v_timestamp, v_boolean, v_date, v_time,
    v_zoned, v_uuid, v_json, v_enum, v_short, v_price;
end $$;

create function known_values() returns table (
  v_int int, v_bigint bigint, v_decimal numeric, v_float float8, v_text text, v_binary bytea, v_timestamp timestamp,
  v_boolean boolean, v_date date, v_time time, v_zoned timestamptz, v_uuid uuid, v_json jsonb
) language sql stable as $$
  select -2147483648, 9007199254740993, -0.123456789012345678, 0.1::float8, 'ñ€😀', '\x00ff10'::bytea,
    timestamp '2024-03-31 02:30:00.123456', true, date '2024-03-31', time '02:30:00.120000',
    timestamptz '2024-03-31 02:30:00.123456 +05:30', uuid '0E984725-C51C-4BF4-9960-E1C80E27ABA0',
    jsonb '{"n": 9007199254740993}'
$$;

create procedure with_defaults(out result refcursor, a int default 1, b int default 2) language plpgsql as $$
begin
  if b is null then raise exception 'missing'; end if;
  open result for select a, b;
end $$;

create function overloaded(a int) returns text language sql as $$ select 'int' $$;
create function overloaded(a text) returns text language sql as $$ select 'text' $$;
create function overloaded(b int, c int) returns text language sql as $$ select 'pair' $$;

create function count_to(n int) returns setof int language sql as 'select generate_series(1, n)';

create function echo_entries(entries entry[]) returns setof entry language sql as $$
  select * from unnest(entries) order by entry_no
$$;

create procedure echo_numbers(inout numbers int[]) language plpgsql as 'begin end';

create procedure echo_entry(inout entry entry) language plpgsql as 'begin end';

create function unsupported(x internal) returns int language internal as 'int4in';

create function long_text(how_many int) returns table (body text) language sql stable as $$ select repeat('x', how_many) $$;

create procedure long_output(how_many int, out body text) language plpgsql as $$ begin body := repeat('x', how_many); end $$;

create procedure long_messages(how_many int) language plpgsql as
$$ begin for n in 1 .. how_many / 1000 loop raise notice '%', repeat('x', 1000); end loop; end $$;

-- What the leave_ routines reach. Each is two steps from anything volatile, so that they all count as read-only.
create schema hidden;
grant usage on schema hidden to public;

create function hidden.run(statement text) returns int language plpgsql as 'begin execute statement; return 1; end';
create function hidden.run_if(leave int, statement text) returns int language sql stable as
'select case when leave = 1 then hidden.run(statement) end';
create function hidden.mark(leave int) returns int language sql stable as
$$ select hidden.run_if(leave, 'set hidden.mark = 1') $$;
create function hidden.marked() returns int language sql stable as
$$ select coalesce(current_setting('hidden.mark', true) = '1', false)::int $$;

create view hidden.marking as select hidden.mark(1) as marked;
create operator hidden.!! (function = hidden.mark, rightarg = int);

create table hidden.guarded (n int);
insert into hidden.guarded values (1);
alter table hidden.guarded enable row level security;
create policy marking on hidden.guarded using (hidden.mark(n) = 1);

create table hidden.watched (n int);
create function hidden.on_insert() returns trigger language plpgsql as 'begin perform hidden.mark(1); return null; end';
create trigger marking before insert on hidden.watched for each row execute function hidden.on_insert();

grant select, insert on all tables in schema hidden to public;

create function leave_by_routine(leave int) returns table (found int) language plpgsql stable as
'begin perform hidden.mark(leave); return query select hidden.marked(); end';

create function leave_local(leave int) returns table (found int) language plpgsql stable as
$$ begin perform hidden.run_if(leave, 'set local hidden.mark = 1'); return query select hidden.marked(); end $$;

create function leave_by_view(leave int) returns table (found int) language plpgsql stable as
'begin if leave = 1 then perform marked from hidden.marking; end if; return query select hidden.marked(); end';

create function leave_by_operator(leave int) returns table (found int) language plpgsql stable as
'begin perform operator(hidden.!!) leave; return query select hidden.marked(); end';

create function leave_by_policy(leave int) returns table (found int) language plpgsql stable as
'begin if leave = 1 then perform n from hidden.guarded; end if; return query select hidden.marked(); end';

create function leave_by_trigger(leave int) returns table (found int) language plpgsql stable as $$ begin
  perform hidden.run_if(leave, 'insert into hidden.watched values (1)');
  return query select hidden.marked();
end $$;

create function leave_by_dynamic_sql(leave int) returns table (found int) language plpgsql stable as $$ begin
  if leave = 1 then execute 'select set_' || 'config' || '(''hidden.mark'', ''1'', false)'; end if;
  return query select hidden.marked();
end $$;

create function leave_temporary(leave int) returns table (found int) language plpgsql stable as $$ begin
  perform hidden.run_if(leave, 'create temp table scraps (n int)');
  return query select (to_regclass('pg_temp.scraps') is not null)::int;
end $$;

create function leave_cursor(leave int) returns table (found int) language plpgsql stable as $$ begin
  perform hidden.run_if(leave, 'declare held cursor with hold for select 1');
  return query select count(*)::int from pg_cursors where name = 'held';
end $$;

create function leave_role(leave int) returns table (found int) language plpgsql stable as $$ begin
  perform hidden.run_if(leave, format('set role %I', session_user));
  return query select (current_setting('role') <> 'none')::int;
end $$;

create function leave_lock(leave int) returns table (found int) language plpgsql stable as $$ begin
  perform hidden.run_if(leave, 'select pg_' || 'advisory_lock_shared' || '(7)');
  return query select count(*)::int from pg_locks where locktype = 'advisory' and pid = pg_backend_pid();
end $$;

create function audited_read(item_id int, fail int) returns table (id int) language plpgsql stable as $$ begin
  if fail = 1 then raise exception 'no'; end if;
  perform hidden.run_if(1, format('insert into conformance.items values (%s, %L)', item_id, 'read'));
  return query select item_id;
end $$;

create procedure refuse(out reason text) language plpgsql as
$$ begin raise notice 'halfway'; reason := 'full'; raise exception 'No room.'; end $$;

create domain whole_seconds as timestamp(0);
create function echo_coarse(v_second whole_seconds, v_real real) returns table (second_out timestamp, real_out real)
language sql as 'select v_second::timestamp, v_real';
create type id_row as (id int);
create function echo_ids(ids id_row[]) returns setof id_row language sql as 'select * from unnest(ids) order by 1';

create table notes (tenant text, body text);
insert into notes values ('a', 'for a'), ('b', 'for b');
alter table notes enable row level security;
create policy own_notes on notes using (tenant = nullif(current_setting('app.tenant_id', true), ''));
grant select on notes to public;
create function list_notes() returns table (body text) language sql stable as 'select body from conformance.notes';
create function read_context() returns table (tenant text) language sql as
$$ select nullif(current_setting('app.tenant_id', true), '') $$;
create procedure context_after_commit(out tenant text) language plpgsql as
$$ begin commit; tenant := nullif(current_setting('app.tenant_id', true), ''); end $$;

create procedure add_checked(item_id int) language plpgsql as $$
begin
  if item_id < 0 then raise exception 'bad id'; end if;
  insert into conformance.items (id, name) values (item_id, 'added');
end $$;

create procedure add_or_end(item_id int, ending int) language plpgsql as $$
begin
  if ending = 1 then rollback; elsif ending = 2 then raise exception 'ended';
  elsif ending = 3 then rollback and chain; elsif ending = 4 then commit;
  else insert into conformance.items (id, name) values (item_id, 'added'); end if;
end $$;

create procedure add_coded(item_id int, code int, inout tries int, out err_msg text, out return_value int)
language plpgsql as $$
begin
  insert into conformance.items (id, name) values (item_id, 'added');
  tries := coalesce(tries, 0) + 1;
  if code <> 0 then err_msg := 'refused'; end if;
  return_value := code;
end $$;

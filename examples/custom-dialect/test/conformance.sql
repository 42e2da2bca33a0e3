-- The fixtures of @ezado/conformance. Its README says what each one is for.
-- MariaDB keeps only the comments inside a routine's body.
create database conformance;
use conformance;

create table items (
  id int primary key,
  name varchar(20) not null,
  qty int check (qty >= 0),
  parent_id int references items (id)
);
create view item_names as select id, name from items;
create table secrets (id int);

create table ez_ado_validators (
  specific_schema text,
  specific_name text,
  parameter_name text,
  numeric_minimum_value decimal(10),
  numeric_maximum_value decimal(10),
  regular_expression text
);
insert into ez_ado_validators values
  ('conformance', 'validated', 'amount', 1, 10, null),
  ('conformance', 'validated', 'email', null, null, '@'),
  ('conformance', 'validated', 'no_such_parameter', 1, null, null);

create procedure add_item(item_id int, item_name text, quantity int, parent int) begin
  /*Non Query*/
  if item_id is null then signal sqlstate '45000' set message_text = 'missing'; end if;
  insert into items values (item_id, item_name, quantity, parent);
end;

create procedure add_quantity(item_id int, amount int) update items set qty = qty + amount where id = item_id;

create procedure get_item(item_id int, item_name text) begin
  /*Single Result*/
  select * from items where id = item_id or name = item_name;
end;

create procedure list_items() select id, name, qty from items where name <> '/*Non Query*/' order by id;

-- A column of the sequence itself would be a BIGINT.
create table numbers (n int primary key) select seq as n from seq_1_to_200000;
create procedure get_numbers(how_many int)
  select n, repeat('x', 1000) as pad from numbers where n <= how_many order by n;

create procedure two_sets(n int) begin
  /*Multiple Results*/
  declare b int default -n;
  select n as a;
  select b;
end;

create function twice(n int) returns int deterministic return 2 * n;

create procedure do_math(a int, inout total int, out doubled int, out message_result text, out return_value int)
  set total = total + a, doubled = 2 * a, message_result = 'done', return_value = 201;

create procedure echo_chunks(head text, tail text)
  select chunk from (select 1 as place, head as chunk union all select 2, tail) as parts
  where chunk is not null order by place;

create procedure echo_json(head text, tail text) begin
  /*Returns Json*/
  call echo_chunks(head, tail);
end;

create procedure echo_json_single(doc text) begin
  -- returns json
  -- SINGLE RESULT
  call echo_chunks(doc, null);
end;

create procedure echo_json_output(doc text, out json_result text) begin
  /*Returns Json*/
  set json_result = doc;
end;

create procedure guarded(a int, b int, c int, d int, e int, inout f int) begin
  /*Required a*/
  if b is null or c is null then signal sqlstate '45000' set message_text = 'missing'; end if;
  # if d is null then signal sqlstate '45000' set message_text = 'missing'; end if;
  if a = 0 then
    if e is null then signal sqlstate '45000' set message_text = 'missing'; end if;
  end if;
  set f = coalesce(f, 0);
  if f is null then signal sqlstate '45000' set message_text = 'missing'; end if;
end;

create procedure validated(amount int, email text) begin end;

create procedure raise_error(reason text) signal sqlstate '45000' set message_text = reason;

create procedure late_error() begin
  select 1 as n;
  signal sqlstate '45000' set message_text = 'late';
end;

create procedure spoil_transaction() rollback;

create procedure swap_mark(mark text, out previous text) begin
  set previous = @conformance_mark;
  set @conformance_mark = mark;
end;

create procedure `Sales by Year's; --]`(address1 int, CustomerID int, größe int, __proto__ int)
  select address1 as a, CustomerID as b, größe as c, __proto__ as d;

create procedure twins(user_id int, userid int) select user_id as a, userid as b;

create procedure odd_columns() select 1 as CustomerID, 2 as `Total Due`, 3 as name, 4 as name, 5 as __proto__;

create procedure echo_values(
  inout v_int int, inout v_bigint bigint, inout v_decimal decimal(38, 18), inout v_float double,
  inout v_text mediumtext, inout v_binary blob, inout v_timestamp datetime(6), inout v_boolean boolean,
  inout v_date date, inout v_time time(6), inout v_zoned timestamp(6), inout v_uuid uuid,
  inout v_enum enum('happy', 'sad'), inout v_short varchar(5), inout v_price decimal(5, 2)
) select v_int, v_bigint, v_decimal, v_float, v_text, v_binary, v_timestamp, v_boolean, v_date, v_time, v_zoned,
  v_uuid, v_enum, v_short, v_price;

create procedure known_values() begin
  declare v_int int default -2147483648;
  declare v_boolean boolean default true;
  declare v_zoned timestamp(6) default convert_tz('2024-03-31 02:30:00.123456', '+05:30', @@time_zone);
  select v_int, 9007199254740993 as v_bigint, -0.123456789012345678 as v_decimal, 0.1e0 as v_float, 'ñ€😀' as v_text,
    x'00FF10' as v_binary, timestamp '2024-03-31 02:30:00.123456' as v_timestamp, v_boolean,
    date '2024-03-31' as v_date, time '02:30:00.120000' as v_time, v_zoned,
    cast('0E984725-C51C-4BF4-9960-E1C80E27ABA0' as uuid) as v_uuid;
end;

create procedure unsupported(x row(a int)) begin end;

-- Isolation. Each routine leaves its mark by a route that its own source does not show.
create database conformance_hidden;
create procedure conformance_hidden.mark() set @by_routine = 1;
create function conformance_hidden.mark_in_view() returns int return @by_view := 1;
create view conformance_hidden.marking as select conformance_hidden.mark_in_view() as n;
create table conformance_hidden.visits (n int);
create trigger conformance_hidden.visited before insert on conformance_hidden.visits for each row set @by_trigger = 1;
create procedure conformance_hidden.count_scratch(add_row int, out total int) begin
  create temporary table if not exists conformance_hidden.scratch (n int);
  insert into conformance_hidden.scratch select 1 from dual where add_row = 1;
  select count(*) into total from conformance_hidden.scratch;
end;
create function conformance_hidden.audit(item_id int) returns int begin
  insert into conformance.items (id, name) values (item_id, 'audit');
  return item_id;
end;
create procedure conformance_hidden.give(found int) select found;

create procedure leave_by_routine(`leave` int) reads sql data begin
  if `leave` = 1 then call conformance_hidden.mark(); end if;
  call conformance_hidden.give(@by_routine is not null);
end;

create procedure leave_by_view(`leave` int) reads sql data begin
  if `leave` = 1 then do (select n from conformance_hidden.marking); end if;
  call conformance_hidden.give(@by_view is not null);
end;

create procedure leave_by_trigger(`leave` int) begin
  if `leave` = 1 then insert into conformance_hidden.visits values (1); end if;
  call conformance_hidden.give(@by_trigger is not null);
end;

create procedure leave_by_dynamic_sql(`leave` int) reads sql data begin
  if `leave` = 1 then execute immediate concat('se', 't @by_dynamic_sql = 1'); end if;
  call conformance_hidden.give(@by_dynamic_sql is not null);
end;

create procedure leave_temporary(`leave` int) reads sql data begin
  declare total int;
  call conformance_hidden.count_scratch(`leave`, total);
  call conformance_hidden.give(total > 0);
end;

create procedure leave_a_lock(`leave` int) reads sql data begin
  if `leave` = 1 then do get_lock(concat('conformance', connection_id()), 0); end if;
  call conformance_hidden.give(is_used_lock(concat('conformance', connection_id())) is not null);
end;

create procedure audited_read(item_id int, fail int) reads sql data begin
  if fail = 1 then signal sqlstate '45000' set message_text = 'no'; end if;
  select conformance_hidden.audit(item_id) as id;
end;

create procedure long_text(how_many int) select repeat('x', how_many) as body;
create procedure long_output(how_many int, out body text) set body = repeat('x', how_many);

create procedure add_checked(item_id int) begin
  if item_id < 0 then signal sqlstate '45000' set message_text = 'bad id'; end if;
  insert into items (id, name) values (item_id, 'added');
end;

create procedure add_or_end(item_id int, ending int) begin
  case ending
    when 1 then rollback;
    when 2 then rollback; signal sqlstate '45000' set message_text = 'ended';
    when 3 then rollback; start transaction;
    when 4 then commit;
    else insert into items (id, name) values (item_id, 'added');
  end case;
end;

create procedure echo_coarse(v_second datetime, v_real float) select v_second as second_out, v_real as real_out;

create procedure add_coded(item_id int, code int, inout tries int, out err_msg text, out return_value int) begin
  insert into items (id, name) values (item_id, 'added');
  set tries = coalesce(tries, 0) + 1, err_msg = if(code <> 0, 'refused', null), return_value = code;
end;

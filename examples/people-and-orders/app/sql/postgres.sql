-- Run this as the database's owner, after: create role shop_api login password '...';
-- The API must not log in as the owner or as a superuser, since policies do not hold for those.

create schema secrets;
create extension pgcrypto schema secrets;
create schema shop;

create table shop.person (
  id int generated always as identity primary key,
  name varchar(40) not null,
  email varchar(100) not null constraint uq_person_email unique,
  password_hash text not null
);

create table shop.orders (
  id int generated always as identity primary key,
  person_id int not null references shop.person default current_setting('app.person_id')::int,
  item varchar(40) not null,
  quantity int not null constraint ck_orders_quantity check (quantity between 1 and 99)
);

alter table shop.orders enable row level security;
create policy own on shop.orders using (person_id = nullif(current_setting('app.person_id', true), '')::int);

-- These three run as the owner, so the login needs no rights to the table of people.
create procedure shop.person_create(name text, email text, password text)
language sql security definer set search_path = '' as $$
  insert into shop.person (name, email, password_hash)
  values (name, lower(email), secrets.crypt(password, secrets.gen_salt('bf', 10)))
$$;

create function shop.person_sign_in(email text, password text) returns table (id int)
language sql stable security definer set search_path = '' as $$
  select p.id from shop.person p
  where p.email = lower(person_sign_in.email) and p.password_hash = secrets.crypt(password, p.password_hash)
$$;

create function shop.person_read_by_id(id int) returns setof shop.person
language sql stable security definer set search_path = '' as $$
  select * from shop.person p where p.id = person_read_by_id.id
$$;

create function shop.order_read_all() returns table (id int, item varchar, quantity int) language sql stable as $$
  select o.id, o.item, o.quantity from shop.orders o order by o.id
$$;

create procedure shop.order_create(item text, quantity int) language sql as $$
  insert into shop.orders (item, quantity) values (item, quantity)
$$;

revoke execute on all routines in schema shop from public;
grant usage on schema shop to shop_api;
grant execute on all routines in schema shop to shop_api;
grant select, insert on shop.orders to shop_api;

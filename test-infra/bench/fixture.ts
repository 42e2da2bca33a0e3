import { IDS } from './race.js'

export const POOL_SIZE = 4
export const NOTE = 'Came by'

/** Six columns that every driver gives the same JavaScript values for, with one-word names that need no mapping. */
export const POSTGRES_FIXTURE: string = `
  create schema bench;
  create table bench.people (id int primary key, name text, email text, balance numeric(12, 2), visits int, active boolean);
  insert into bench.people
    select n, 'Person ' || n, 'person' || n || '@example.com', n * 1.39, n % 97, n % 2 = 0 from generate_series(1, ${IDS}) n;
  analyze bench.people;

  create function bench.get_person(person_id int) returns setof bench.people language sql
    as $$ /*Single Result*/ select * from bench.people where id = person_id $$;
  create function bench.get_person_stable(person_id int) returns setof bench.people language sql stable
    as $$ /*Single Result*/ select * from bench.people where id = person_id $$;
  create function bench.get_person_read_only(person_id int) returns setof bench.people language sql
    as $$ /*Single Result*/ select * from bench.people where id = person_id $$;
  create function bench.get_wide(how_many int) returns setof bench.people language sql stable
    as $$ select * from bench.people where id <= how_many order by id $$;
  create function bench.get_narrow(how_many int) returns table (id int, name text, visits int, active boolean) language sql stable
    as $$ select id, name, visits, active from bench.people where id <= how_many order by id $$;

  create schema tenant;
  create function tenant.get_person(person_id int) returns setof bench.people language sql
    as $$ /*Single Result*/ select * from bench.people where id = person_id and current_setting('app.tenant_id') = '7' $$;

  create table bench.visits (person_id int, note text);
  create function bench.add_visit(person_id int, note text) returns int language plpgsql
    as $$ begin insert into bench.visits values (person_id, note); return person_id; end $$;

  create function bench.many_people(how_many int) returns setof bench.people language sql stable
    as $$ select n, 'Person ' || n, 'person' || n || '@example.com', 1.39::numeric(12, 2), n % 97, n % 2 = 0
      from generate_series(1, how_many) n $$;
  create function bench.sum_balances(people bench.people[]) returns numeric language sql stable
    as $$ select sum(balance) from unnest(people) $$;
`

/** The stock drivers give a decimal as a double, so the balance is a float here and the results can be equal. */
export const SQL_SERVER_FIXTURE: string = `
  CREATE TABLE dbo.people (id int PRIMARY KEY, name nvarchar(50), email nvarchar(100), balance float, visits int, active bit)
  CREATE TABLE dbo.visits (person_id int, note nvarchar(50))
GO
  DECLARE @n int = 1
  WHILE @n <= ${IDS}
  BEGIN
    INSERT INTO dbo.people VALUES (@n, CONCAT('Person ', @n), CONCAT('person', @n, '@example.com'), @n * 1.25, @n % 97, @n % 2)
    SET @n += 1
  END
GO
  CREATE PROCEDURE dbo.GET_PERSON @PERSON_ID int AS
  /*Single Result*/
  SELECT id, name, email, balance, visits, active FROM dbo.people WHERE id = @PERSON_ID
GO
  CREATE PROCEDURE dbo.GET_PEOPLE @HOW_MANY int AS
  SELECT id, name, email, balance, visits, active FROM dbo.people WHERE id <= @HOW_MANY ORDER BY id
GO
  CREATE PROCEDURE dbo.ADD_VISIT @PERSON_ID int, @NOTE nvarchar(50) AS
  INSERT INTO dbo.visits VALUES (@PERSON_ID, @NOTE)
  RETURN @PERSON_ID
GO
`

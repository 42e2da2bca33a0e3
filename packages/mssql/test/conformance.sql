-- The fixtures of @ezado/conformance. Its README says what each one is for.
CREATE SCHEMA conformance
GO
CREATE TABLE conformance.items (
  id int PRIMARY KEY,
  name nvarchar(20) NOT NULL,
  qty int CHECK (qty >= 0),
  parent_id int REFERENCES conformance.items (id)
)
CREATE TABLE conformance.secrets (id int)
CREATE TABLE dbo.EZ_ADO_VALIDATORS (
  SPECIFIC_SCHEMA nvarchar(128),
  SPECIFIC_NAME nvarchar(128),
  PARAMETER_NAME nvarchar(128),
  NUMERIC_MINIMUM_VALUE decimal(38, 10),
  NUMERIC_MAXIMUM_VALUE decimal(38, 10),
  REGULAR_EXPRESSION nvarchar(400)
)
CREATE TYPE conformance.ENTRIES AS TABLE (ENTRY_NO int, LABEL nvarchar(5))
CREATE TYPE conformance.SHORT_TEXT FROM nvarchar(5)
-- Babelfish 4.2 takes a max OUTPUT parameter only through an alias type.
CREATE TYPE conformance.ANY_TEXT FROM nvarchar(max)
CREATE TYPE conformance.LONG_BINARY FROM varbinary(max)
GO
INSERT INTO dbo.EZ_ADO_VALIDATORS VALUES
  ('conformance', 'VALIDATED', '@AMOUNT', 1, 10, NULL),
  ('conformance', 'VALIDATED', '@EMAIL', NULL, NULL, '@'),
  ('conformance', 'VALIDATED', '@NO_SUCH_PARAMETER', 1, NULL, NULL)
GO
CREATE VIEW conformance.item_names AS SELECT id, name FROM conformance.items
GO
CREATE PROCEDURE conformance.ADD_ITEM @ITEM_ID int, @ITEM_NAME nvarchar(100), /*Non Query*/ @QUANTITY int, @PARENT int AS
BEGIN
  IF @ITEM_ID IS NULL THROW 50000, 'missing', 1;
  INSERT INTO conformance.items VALUES (@ITEM_ID, @ITEM_NAME, @QUANTITY, @PARENT)
END
GO
CREATE PROCEDURE conformance.ADD_QUANTITY @ITEM_ID int, @AMOUNT int AS
  UPDATE conformance.items SET qty = qty + @AMOUNT WHERE id = @ITEM_ID
GO
CREATE PROCEDURE conformance.GET_ITEM (@ITEM_ID int, @ITEM_NAME nvarchar(100)) /*Single Result*/ AS
  SELECT id, name, qty, parent_id FROM conformance.items WHERE id = @ITEM_ID OR name = @ITEM_NAME
GO
CREATE PROCEDURE conformance.LIST_ITEMS AS
  SELECT id, name, qty FROM conformance.items WHERE name <> '/*Non Query*/' ORDER BY id
GO
CREATE FUNCTION conformance.DIGITS () RETURNS TABLE AS
  RETURN SELECT d FROM (VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9)) AS digits (d)
GO
CREATE TABLE conformance.numbers (n int PRIMARY KEY)
GO
INSERT INTO conformance.numbers
SELECT 1 + a.d + 10 * b.d + 100 * c.d + 1000 * d.d + 10000 * e.d + 100000 * f.d
FROM conformance.DIGITS() a, conformance.DIGITS() b, conformance.DIGITS() c, conformance.DIGITS() d,
  conformance.DIGITS() e, conformance.DIGITS() f
WHERE f.d < 2
GO
DROP FUNCTION conformance.DIGITS
GO
CREATE PROCEDURE conformance.GET_NUMBERS @HOW_MANY int AS
BEGIN
  DECLARE @pad varchar(1000) = REPLICATE('x', 1000)
  SELECT n, @pad AS pad FROM conformance.numbers WHERE n <= @HOW_MANY ORDER BY n
END
GO
CREATE PROCEDURE conformance.TWO_SETS /*Multiple Results*/ @N int AS
BEGIN
  SELECT @N AS a
  SELECT -@N AS b
END
GO
CREATE FUNCTION conformance.TWICE (@N int) RETURNS int AS BEGIN RETURN 2 * @N END
GO
CREATE PROCEDURE conformance.DO_MATH
  @A int, @TOTAL int OUTPUT, @DOUBLED int OUTPUT, @MESSAGE_RESULT nvarchar(100) OUTPUT
AS
BEGIN
  SET @TOTAL = @TOTAL + @A
  SET @DOUBLED = 2 * @A
  SET @MESSAGE_RESULT = 'done'
  PRINT 'first'
  PRINT 'second'
  RETURN 201
END
GO
CREATE FUNCTION conformance.ECHO_CHUNKS (@HEAD nvarchar(max), @TAIL nvarchar(max)) RETURNS TABLE AS
  RETURN SELECT TOP 2 chunk FROM (VALUES (1, @HEAD), (2, @TAIL)) AS parts (place, chunk)
    WHERE chunk IS NOT NULL ORDER BY place
GO
CREATE PROCEDURE conformance.ECHO_JSON @HEAD nvarchar(max), @TAIL nvarchar(max) AS
  /*Returns Json*/
  SELECT chunk FROM (VALUES (1, @HEAD), (2, @TAIL)) AS parts (place, chunk) WHERE chunk IS NOT NULL ORDER BY place
GO
CREATE PROCEDURE conformance.ECHO_JSON_SINGLE
  -- returns json
  @DOC nvarchar(max)
  -- SINGLE RESULT
AS
  SELECT @DOC AS chunk WHERE @DOC IS NOT NULL
GO
CREATE PROCEDURE conformance.ECHO_JSON_OUTPUT /*Returns Json*/ @DOC nvarchar(max), @JSON_RESULT conformance.ANY_TEXT OUTPUT AS
  SET @JSON_RESULT = @DOC
GO
CREATE PROCEDURE conformance.GUARDED @A int, @B int, @C int, @D int, @E int, @F int OUTPUT /*Required A*/ AS
BEGIN
  IF @B IS NULL OR @C IS NULL THROW 50000, 'missing', 1;
  -- IF @D IS NULL THROW 50000, 'missing', 1;
  IF @A = 0
  BEGIN
    IF @E IS NULL THROW 50000, 'missing', 1;
  END
  SET @F = COALESCE(@F, 0)
  IF @F IS NULL THROW 50000, 'missing', 1;
END
GO
CREATE PROCEDURE conformance.VALIDATED @AMOUNT int, @EMAIL nvarchar(100) AS RETURN
GO
CREATE PROCEDURE conformance.RAISE_ERROR @REASON nvarchar(100) AS THROW 50001, @REASON, 1
GO
CREATE PROCEDURE conformance.LATE_ERROR AS
BEGIN
  SELECT 1 AS n
  RAISERROR('late', 16, 1)
END
GO
CREATE PROCEDURE conformance.SPOIL_TRANSACTION AS ROLLBACK
GO
CREATE PROCEDURE conformance.SWAP_MARK @MARK nvarchar(100), @PREVIOUS nvarchar(100) OUTPUT AS
BEGIN
  SET @PREVIOUS = CAST(SESSION_CONTEXT(N'mark') AS nvarchar(100))
  EXEC sp_set_session_context N'mark', @MARK
END
GO
CREATE PROCEDURE conformance.[Sales by Year's; --]]] @address1 int, @CustomerID int, @größe int, @__proto__ int AS
  SELECT @address1 AS a, @CustomerID AS b, @größe AS c, @__proto__ AS d
GO
CREATE PROCEDURE conformance.TWINS @user_id int, @userid int AS SELECT @user_id AS a, @userid AS b
GO
CREATE PROCEDURE conformance.ODD_COLUMNS AS
  SELECT 1 AS CustomerID, 2 AS [Total Due], 3 AS name, 4 AS name, 5 AS __proto__
GO
CREATE PROCEDURE conformance.ECHO_VALUES
  @V_INT int OUTPUT, @V_BIGINT bigint OUTPUT, @V_DECIMAL decimal(38, 18) OUTPUT, @V_FLOAT float OUTPUT,
  @V_TEXT conformance.ANY_TEXT OUTPUT, @V_BINARY conformance.LONG_BINARY OUTPUT, @V_TIMESTAMP datetime2(6) OUTPUT,
  @V_BOOLEAN bit OUTPUT, @V_DATE date OUTPUT, @V_TIME time(6) OUTPUT, @V_ZONED datetimeoffset(6) OUTPUT,
  @V_UUID uniqueidentifier OUTPUT, @V_SHORT conformance.SHORT_TEXT OUTPUT, @V_PRICE decimal(5, 2) OUTPUT
AS
  SELECT @V_INT AS v_int, @V_BIGINT AS v_bigint, @V_DECIMAL AS v_decimal, @V_FLOAT AS v_float, @V_TEXT AS v_text,
    @V_BINARY AS v_binary, @V_TIMESTAMP AS v_timestamp, @V_BOOLEAN AS v_boolean, @V_DATE AS v_date, @V_TIME AS v_time,
    @V_ZONED AS v_zoned, @V_UUID AS v_uuid, @V_SHORT AS v_short, @V_PRICE AS v_price
GO
CREATE PROCEDURE conformance.KNOWN_VALUES AS
  SELECT CAST(-2147483648 AS int) AS v_int, CAST(9007199254740993 AS bigint) AS v_bigint,
    CAST(-0.123456789012345678 AS decimal(38, 18)) AS v_decimal, CAST(0.1 AS float) AS v_float,
    CAST(N'ñ€😀' AS nvarchar(max)) AS v_text, CAST(0x00FF10 AS varbinary(max)) AS v_binary,
    CAST('2024-03-31 02:30:00.123456' AS datetime2(6)) AS v_timestamp, CAST(1 AS bit) AS v_boolean,
    CAST('2024-03-31' AS date) AS v_date, CAST('02:30:00.120000' AS time(6)) AS v_time,
    CAST('2024-03-31 02:30:00.123456 +05:30' AS datetimeoffset(6)) AS v_zoned,
    CAST('0E984725-C51C-4BF4-9960-E1C80E27ABA0' AS uniqueidentifier) AS v_uuid
GO
CREATE PROCEDURE conformance.WITH_DEFAULTS @A int = 1, @B int = 2 AS
BEGIN
  IF @B IS NULL THROW 50000, 'missing', 1;
  SELECT @A AS a, @B AS b
END
GO
CREATE PROCEDURE conformance.ECHO_ENTRIES @ENTRIES conformance.ENTRIES READONLY AS
  SELECT ENTRY_NO, LABEL FROM @ENTRIES ORDER BY ENTRY_NO
GO
CREATE PROCEDURE conformance.UNSUPPORTED @X CURSOR VARYING OUTPUT AS RETURN
GO
CREATE SCHEMA conformance_hidden
GO
CREATE TABLE conformance_hidden.visits (n int)
GO
CREATE TRIGGER conformance_hidden.MARK_VISIT ON conformance_hidden.visits AFTER INSERT AS
  EXEC sp_set_session_context N'by_trigger', 1
GO
CREATE PROCEDURE conformance_hidden.MARK AS EXEC sp_set_session_context N'by_routine', 1
GO
CREATE PROCEDURE conformance_hidden.MARK_INFO AS SET CONTEXT_INFO 0x07
GO
CREATE PROCEDURE conformance_hidden.OPEN_CURSOR AS
BEGIN
  DECLARE left_open CURSOR GLOBAL FOR SELECT 1
  OPEN left_open
END
GO
CREATE PROCEDURE conformance_hidden.AUDIT @ITEM_ID int AS INSERT INTO conformance.items (id, name) VALUES (@ITEM_ID, 'audit')
GO
CREATE PROCEDURE conformance.LEAVE_BY_ROUTINE @LEAVE int AS
BEGIN
  IF @LEAVE = 1 EXEC conformance_hidden.MARK
  SELECT CASE WHEN SESSION_CONTEXT(N'by_routine') IS NULL THEN 0 ELSE 1 END AS found
END
GO
CREATE PROCEDURE conformance.LEAVE_CONTEXT_INFO @LEAVE int AS
BEGIN
  IF @LEAVE = 1 EXEC conformance_hidden.MARK_INFO
  SELECT CASE WHEN CAST(CONTEXT_INFO() AS binary(1)) = 0x07 THEN 1 ELSE 0 END AS found
END
GO
CREATE PROCEDURE conformance.LEAVE_BY_TRIGGER @LEAVE int AS
BEGIN
  IF @LEAVE = 1 INSERT INTO conformance_hidden.visits VALUES (1)
  SELECT CASE WHEN SESSION_CONTEXT(N'by_trigger') IS NULL THEN 0 ELSE 1 END AS found
END
GO
CREATE PROCEDURE conformance.LEAVE_BY_DYNAMIC_SQL @LEAVE int AS
BEGIN
  IF @LEAVE = 1 EXEC ('EXEC sp_set_' + 'session_context N''by_text'', 1')
  SELECT CASE WHEN SESSION_CONTEXT(N'by_text') IS NULL THEN 0 ELSE 1 END AS found
END
GO
CREATE PROCEDURE conformance.LEAVE_TEMPORARY @LEAVE int AS
BEGIN
  IF @LEAVE = 1 EXEC conformance_hidden.OPEN_CURSOR
  SELECT CASE WHEN CURSOR_STATUS('global', 'left_open') = -3 THEN 0 ELSE 1 END AS found
END
GO
CREATE TABLE conformance_hidden.tickets (id int IDENTITY, n int)
GO
CREATE PROCEDURE conformance.LEAVE_IDENTITY @LEAVE int AS
BEGIN
  IF @LEAVE = 1 INSERT INTO conformance_hidden.tickets (n) VALUES (1)
  SELECT CASE WHEN @@IDENTITY IS NULL THEN 0 ELSE 1 END AS found
END
GO
CREATE PROCEDURE conformance.AUDITED_READ @ITEM_ID int, @FAIL int AS
BEGIN
  IF @FAIL = 1 THROW 50000, 'no', 1;
  EXEC conformance_hidden.AUDIT @ITEM_ID
  SELECT @ITEM_ID AS id
END
GO
CREATE PROCEDURE conformance.LONG_TEXT @HOW_MANY int AS SELECT REPLICATE(CAST('x' AS varchar(max)), @HOW_MANY) AS body
GO
CREATE PROCEDURE conformance.LONG_OUTPUT @HOW_MANY int, @BODY conformance.ANY_TEXT OUTPUT AS
  SET @BODY = REPLICATE(CAST('x' AS varchar(max)), @HOW_MANY)
GO
CREATE PROCEDURE conformance.LONG_MESSAGES @HOW_MANY int AS
  WHILE @HOW_MANY >= 1000 BEGIN PRINT REPLICATE('x', 1000) SET @HOW_MANY = @HOW_MANY - 1000 END
GO
CREATE PROCEDURE conformance.REFUSE @REASON nvarchar(10) OUTPUT AS
  PRINT 'halfway'
  SET @REASON = 'full'
  RAISERROR('No room.', 16, 1)
  RETURN 3
GO
CREATE PROCEDURE conformance.ECHO_COARSE @V_SECOND datetime2(0), @V_REAL real AS SELECT @V_SECOND AS second_out, @V_REAL AS real_out
GO
CREATE TYPE conformance.IDS AS TABLE (ID int)
CREATE TABLE conformance.notes (tenant nvarchar(10), body nvarchar(10))
GO
INSERT INTO conformance.notes VALUES ('a', 'for a'), ('b', 'for b')
GO
CREATE PROCEDURE conformance.ECHO_IDS @IDS conformance.IDS READONLY AS SELECT ID FROM @IDS ORDER BY ID
GO
CREATE PROCEDURE conformance.LIST_NOTES AS
  SELECT body FROM conformance.notes /*policy*/
GO
CREATE PROCEDURE conformance.READ_CONTEXT AS SELECT CAST(SESSION_CONTEXT(N'tenant_id') AS nvarchar(100)) AS tenant
GO
CREATE PROCEDURE conformance.CONTEXT_AFTER_COMMIT @TENANT nvarchar(100) OUTPUT AS
  BEGIN TRANSACTION
  COMMIT
  SET @TENANT = CAST(SESSION_CONTEXT(N'tenant_id') AS nvarchar(100))
GO
CREATE PROCEDURE conformance.ADD_CHECKED @ITEM_ID int AS
  SET XACT_ABORT ON
  IF @ITEM_ID < 0 BEGIN RAISERROR('bad id', 16, 1) RETURN 1 END
  INSERT INTO conformance.items (id, name) VALUES (@ITEM_ID, 'added')
GO
CREATE PROCEDURE conformance.ADD_CODED @ITEM_ID int, @CODE int, @TRIES int OUTPUT, @ERR_MSG nvarchar(100) OUTPUT AS
  INSERT INTO conformance.items (id, name) VALUES (@ITEM_ID, 'added')
  SET @TRIES = COALESCE(@TRIES, 0) + 1
  IF @CODE <> 0 SET @ERR_MSG = 'refused'
  RETURN @CODE
GO
CREATE PROCEDURE conformance.ADD_OR_END @ITEM_ID int, @ENDING int AS
  IF @ENDING = 1 ROLLBACK
  ELSE IF @ENDING = 2 BEGIN SET XACT_ABORT ON; THROW 50000, 'ended', 1; END
  ELSE IF @ENDING = 3 BEGIN ROLLBACK BEGIN TRANSACTION END
  ELSE IF @ENDING = 4 COMMIT
  ELSE INSERT INTO conformance.items (id, name) VALUES (@ITEM_ID, 'added')

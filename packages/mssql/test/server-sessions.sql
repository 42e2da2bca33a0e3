CREATE TABLE dbo.EventLog (EventId int NOT NULL PRIMARY KEY)
GO
CREATE PROCEDURE dbo.AddEvent @EventId int AS INSERT INTO dbo.EventLog VALUES (@EventId)
GO
CREATE PROCEDURE dbo.DeleteEventLog @EventId int AS DELETE dbo.EventLog WHERE @EventId IS NULL OR EventId = @EventId
GO
CREATE PROCEDURE dbo.usp_Handles @N int, @Note nvarchar(20) OUTPUT AS
  IF @N < 0 BEGIN RAISERROR('negative', 16, 1) SET @Note = 'handled' RETURN 5 END
GO
CREATE TYPE dbo.Letter FROM varchar
GO
CREATE TYPE dbo.Letters AS TABLE (Letter varchar)
GO
CREATE PROCEDURE dbo.NoLength @V varchar, @Nv [nvarchar] = NULL, @C char, @Nc nchar, @Ch character,
  @Vb varbinary, @B binary, @Aliased dbo.Letter, @Long varchar (max), @Rows dbo.Letters READONLY
AS SELECT @V AS v, @Nv AS nv, @C AS c, @Nc AS nc, @Ch AS ch, @Aliased AS aliased, @Long AS long
GO
CREATE FUNCTION dbo.EchoLetter (@V varchar) RETURNS varchar(10) AS BEGIN RETURN @V END
GO
CREATE PROCEDURE dbo.GetPage AS SELECT 1 AS id SELECT 20 AS total
GO
CREATE PROCEDURE dbo.usp_Outer AS EXEC dbo.GetPage
GO
CREATE PROCEDURE dbo.usp_Dynamic AS EXEC ('SELECT 1 AS id')
GO
CREATE PROCEDURE dbo.usp_Snapshot AS SET DATEFIRST 3 SET TRANSACTION ISOLATION LEVEL SNAPSHOT SELECT 1 AS id
GO
CREATE PROCEDURE dbo.usp_Tenant AS SELECT CAST(SESSION_CONTEXT(N'tenant') AS nvarchar(20)) AS tenant
GO
CREATE TABLE dbo.Parents (Id int PRIMARY KEY)
CREATE TABLE dbo.Children (ParentId int REFERENCES dbo.Parents (Id) ON DELETE CASCADE)
GO
CREATE VIEW dbo.Orphans AS SELECT ParentId FROM dbo.Children
GO
CREATE TRIGGER dbo.MarkTenant ON dbo.Children AFTER INSERT, DELETE AS EXEC sp_set_session_context N'tenant', N'hidden'
GO
CREATE PROCEDURE dbo.usp_ThroughView AS INSERT INTO dbo.Orphans VALUES (NULL)
GO
CREATE PROCEDURE dbo.usp_ThroughCascade AS DELETE dbo.Parents
GO
CREATE PROCEDURE dbo.usp_Halves @N int, @Half int = 7 OUTPUT AS SET @Half = @Half + @N / 2 SELECT 10 / @N AS n RETURN @N
GO
CREATE PROCEDURE dbo.usp_Variant @Given sql_variant, @Same sql_variant OUTPUT AS
  SET @Same = @Given SELECT CAST(@Given AS nvarchar(20)) AS value
GO
CREATE TYPE dbo.Ids AS TABLE (Id int)
GO
CREATE PROCEDURE dbo.usp_CountIds @Ids dbo.Ids READONLY AS SELECT COUNT(*) AS n FROM @Ids
GO
CREATE PROCEDURE dbo.Days @Day date, @At datetimeoffset AS SELECT @Day AS day, @At AS at

CREATE SCHEMA shop
GO
CREATE TABLE shop.Person (
  Id int IDENTITY PRIMARY KEY,
  Name nvarchar(40) NOT NULL,
  Email nvarchar(100) NOT NULL CONSTRAINT UQ_Person_Email UNIQUE,
  Salt nvarchar(36) NOT NULL,
  PasswordHash varbinary(64) NOT NULL
)

CREATE TABLE shop.Orders (
  Id int IDENTITY PRIMARY KEY,
  PersonId int NOT NULL REFERENCES shop.Person (Id),
  Item nvarchar(40) NOT NULL,
  Quantity int NOT NULL CONSTRAINT CK_Orders_Quantity CHECK (Quantity BETWEEN 1 AND 99)
)
GO
-- Babelfish has no security policies, so a view hides other people's rows. On SQL Server, a policy can take its place.
CREATE VIEW shop.MyOrders AS
  SELECT Id, Item, Quantity FROM shop.Orders WHERE PersonId = CAST(SESSION_CONTEXT(N'person_id') AS int)
GO
-- T-SQL has no slow hash. One round of SHA-2 keeps the sample short, and is too quick to protect real passwords.
CREATE PROCEDURE shop.Person_Create @Name nvarchar(40), @Email nvarchar(100), @Password nvarchar(72) AS BEGIN
  DECLARE @Salt nvarchar(36) = CAST(NEWID() AS nvarchar(36))
  INSERT shop.Person (Name, Email, Salt, PasswordHash)
  VALUES (@Name, LOWER(@Email), @Salt, HASHBYTES('SHA2_512', @Salt + @Password))
END
GO
CREATE PROCEDURE shop.Person_SignIn @Email nvarchar(100), @Password nvarchar(72), @Id int OUTPUT AS
  SELECT @Id = Id FROM shop.Person WHERE Email = LOWER(@Email) AND PasswordHash = HASHBYTES('SHA2_512', Salt + @Password)
GO
CREATE PROCEDURE shop.Person_ReadById @Id int AS
  SELECT Id, Name, Email, PasswordHash FROM shop.Person WHERE Id = @Id
GO
CREATE PROCEDURE shop.Order_ReadAll AS
  SELECT Id, Item, Quantity FROM shop.MyOrders ORDER BY Id
GO
CREATE PROCEDURE shop.Order_Create @Item nvarchar(40), @Quantity int AS
  INSERT shop.Orders (PersonId, Item, Quantity) VALUES (CAST(SESSION_CONTEXT(N'person_id') AS int), @Item, @Quantity)

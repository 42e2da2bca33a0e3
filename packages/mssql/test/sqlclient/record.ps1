# Makes the calls of cases.ts with SqlClient. record.ts runs this, and gives it the cases as JSON on standard input.
using namespace System.Data
using namespace System.Data.SqlClient

$ErrorActionPreference = 'Stop'
[Globalization.CultureInfo]::CurrentCulture = [Globalization.CultureInfo]::InvariantCulture
[Console]::InputEncoding = [Text.Encoding]::UTF8
$given = [Console]::In.ReadToEnd() | ConvertFrom-Json -DateKind String
$connection = [SqlConnection]::new("Server=127.0.0.1,$($given.port);User ID=app;Password=peer-secret;Max Pool Size=1")

# Splits a type such as decimal(9, 2) into its SqlDbType and its numbers.
function Read-Type([string] $declaration) {
  $base, $first, $second, $null = $declaration -split '[(), ]+'
  $name = @{ numeric = 'Decimal'; sql_variant = 'Variant'; table = 'Structured' }[$base] ?? $base
  @{ Kind = [SqlDbType] $name; First = $first -eq 'max' ? -1 : [int] $first; Second = [int] $second }
}

function Convert-Value($type, $value) {
  if ($null -eq $value) { return [DBNull]::Value }
  switch -Regex ($type.Kind) {
    '^TinyInt$' { return [byte] $value }
    '^SmallInt$' { return [int16] $value }
    '^Int$' { return [int] $value }
    '^BigInt$' { return [long]::Parse($value) }
    '^Decimal$' { return [SqlTypes.SqlDecimal]::Parse($value) }
    'Money$' { return [decimal]::Parse($value) }
    '^Real$' { return [single] $value }
    '^Time$' { return [TimeSpan]::Parse($value) }
    '^DateTimeOffset$' { return [DateTimeOffset]::Parse($value) }
    'Date' { return [DateTime]::Parse($value) }
    '^UniqueIdentifier$' { return [Guid] $value }
    'Binary|Image|Timestamp' { return , [Convert]::FromHexString($value) }
    '^Variant$' {
      if ($value -is [double]) { return [decimal] $value }
      if ($value -is [long] -and $value -le [int]::MaxValue) { return [int] $value }
    }
  }
  $value
}

function New-Rows($rows) {
  $types = $given.columns | ForEach-Object { Read-Type $_ }
  [Microsoft.SqlServer.Server.SqlMetaData[]] $columns = $types | ForEach-Object {
    if ($_.Kind -in 'Decimal') { [Microsoft.SqlServer.Server.SqlMetaData]::new('c', $_.Kind, [byte] $_.First, [byte] $_.Second) }
    elseif ($_.Kind -in 'NVarChar', 'VarBinary') { [Microsoft.SqlServer.Server.SqlMetaData]::new('c', $_.Kind, [long] $_.First) }
    else { [Microsoft.SqlServer.Server.SqlMetaData]::new('c', $_.Kind) }
  }
  $records = [Collections.Generic.List[Microsoft.SqlServer.Server.SqlDataRecord]]::new()
  foreach ($row in $rows) {
    $record = [Microsoft.SqlServer.Server.SqlDataRecord]::new($columns)
    for ($at = 0; $at -lt $row.Count; $at++) { $record.SetValue($at, (Convert-Value $types[$at] $row[$at]).PSObject.BaseObject) }
    $records.Add($record)
  }
  , $records
}

function New-Call([string] $name, $transaction) {
  $command = [SqlCommand]::new("[dbo].[$name]", $connection, $transaction)
  $command.CommandType = [CommandType]::StoredProcedure
  $command
}

# Takes the connection from SqlClient's pool and gives it back, as an application does for each piece of work.
function Use-Connection([scriptblock] $work) {
  $connection.Open()
  try { & $work | Out-Null } finally { $connection.Close() }
}

Use-Connection {}
foreach ($call in $given.calls) {
  $type = Read-Type $call.type
  $command = New-Call $call.procedure
  $parameter = $command.Parameters.Add('@V', $type.Kind)
  if ($call.output) { $parameter.Direction = [ParameterDirection]::InputOutput }
  if ($type.Kind -eq 'Structured') {
    $parameter.TypeName = 'dbo.Lines'
    # SqlClient refuses an empty list. A table with no rows is sent by leaving the value unset.
    if ($call.value.Count) { $parameter.Value = (New-Rows $call.value).PSObject.BaseObject }
  } else {
    if ($type.Kind -eq 'Decimal') { $parameter.Precision = $type.First; $parameter.Scale = $type.Second }
    elseif ($type.Kind -in 'Time', 'DateTime2', 'DateTimeOffset') { $parameter.Scale = $type.First }
    else { $parameter.Size = $type.First }
    $parameter.Value = (Convert-Value $type $call.value).PSObject.BaseObject
  }
  Use-Connection { $command.ExecuteNonQuery() }
}

Use-Connection {
  $transaction = $connection.BeginTransaction()
  (New-Call 'WORK' $transaction).ExecuteNonQuery()
  $transaction.Save('ezado_1')
  $transaction.Rollback('ezado_1')
  $transaction.Commit()
}
Use-Connection { $connection.BeginTransaction().Rollback() }
Use-Connection {
  $command = New-Call 'SLOW'
  $command.CommandTimeout = 1
  try { $command.ExecuteNonQuery() } catch [SqlException] { if ($_.Exception.Number -ne -2) { throw } }
}
Use-Connection { [SqlCommand]::new('select 1', $connection).ExecuteNonQuery() }
foreach ($level in $given.levels) {
  Use-Connection { $connection.BeginTransaction([IsolationLevel] ($level -replace ' ')).Commit() }
}

"System.Data.SqlClient $([Diagnostics.FileVersionInfo]::GetVersionInfo([SqlConnection].Assembly.Location).ProductVersion -replace '\+.*')"

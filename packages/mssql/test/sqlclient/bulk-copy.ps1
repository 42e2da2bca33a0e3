# Copies a row with SqlBulkCopy. peer-bulk.test.ts runs this, and gives it the cases as JSON on standard input.
using namespace System.Data.SqlClient

$ErrorActionPreference = 'Stop'
[Globalization.CultureInfo]::CurrentCulture = [Globalization.CultureInfo]::InvariantCulture
[Console]::InputEncoding = [Text.Encoding]::UTF8
$given = [Console]::In.ReadToEnd() | ConvertFrom-Json -DateKind String

function Convert-Value([string] $type, $value) {
  switch -Regex ($type) {
    '^bigint' { return [long]::Parse($value) }
    'money|decimal|numeric' { return [decimal]::Parse($value) }
    '^time' { return [TimeSpan]::Parse($value) }
    '^datetimeoffset' { return [DateTimeOffset]::Parse($value) }
    'date' { return [DateTime]::Parse($value) }
    '^unique' { return [Guid] $value }
    'binary' { return , [Convert]::FromHexString($value) }
  }
  $value
}

$table = [Data.DataTable]::new()
$values = [Collections.Generic.List[object]]::new()
foreach ($column in $given.columns) {
  $value = (Convert-Value $column[0] $column[1]).PSObject.BaseObject
  $values.Add($value)
  $null = $table.Columns.Add("c$($table.Columns.Count)", $value.GetType())
}
$null = $table.Rows.Add($values.ToArray())
$null = $table.Rows.Add($table.NewRow())
$options = [SqlBulkCopyOptions] 'KeepNulls, CheckConstraints, FireTriggers'
$copy = [SqlBulkCopy]::new("Server=127.0.0.1,$($given.port);User ID=app;Password=peer-secret", $options)
$copy.DestinationTableName = '[dbo].[T]'
$copy.WriteToServer($table)

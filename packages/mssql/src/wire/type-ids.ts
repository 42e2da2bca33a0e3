/** The data types of MS-TDS 2.2.5.4. Those that end in N carry their length, and can be NULL. */
export const TDS = {
  NULL: 0x1f,
  IMAGE: 0x22,
  TEXT: 0x23,
  GUID: 0x24,
  INTN: 0x26,
  DATEN: 0x28,
  TIMEN: 0x29,
  DATETIME2N: 0x2a,
  DATETIMEOFFSETN: 0x2b,
  INT1: 0x30,
  BIT: 0x32,
  INT2: 0x34,
  INT4: 0x38,
  DATETIME4: 0x3a,
  FLOAT4: 0x3b,
  MONEY: 0x3c,
  DATETIME: 0x3d,
  FLOAT8: 0x3e,
  VARIANT: 0x62,
  NTEXT: 0x63,
  BITN: 0x68,
  DECIMALN: 0x6a,
  NUMERICN: 0x6c,
  FLOATN: 0x6d,
  MONEYN: 0x6e,
  DATETIMEN: 0x6f,
  MONEY4: 0x7a,
  INT8: 0x7f,
  VARBINARY: 0xa5,
  VARCHAR: 0xa7,
  BINARY: 0xad,
  CHAR: 0xaf,
  NVARCHAR: 0xe7,
  NCHAR: 0xef,
  UDT: 0xf0,
  XML: 0xf1,
  TABLE: 0xf3,
} as const

/** The text and binary types that are declared with a length, by their names in T-SQL. */
export const SIZED_TYPES: ReadonlyMap<string, number> = new Map([
  ['char', TDS.CHAR],
  ['varchar', TDS.VARCHAR],
  ['nchar', TDS.NCHAR],
  ['nvarchar', TDS.NVARCHAR],
  ['binary', TDS.BINARY],
  ['varbinary', TDS.VARBINARY],
])

/** As a declared length this is `max`. As a value's length it is NULL. */
export const NO_LENGTH = 0xffff

/** The most bytes in a value that is not of a `max` type. */
export const MOST_BYTES = 8000

// Each type that the server can encrypt: its declaration, its TYPE_INFO, a value, the bytes that are encrypted for that
// value, and what comes back if that is not the value itself. The bytes are worked out from MS-TDS.

const LATIN = '0904d00034'
const bytes = (...values) => Uint8Array.from(values)

export const CASES = [
  ['bit', '6801', true, '0100000000000000'],
  ['tinyint', '2601', 255, 'ff00000000000000'],
  ['smallint', '2602', -32768, '0080ffffffffffff'],
  ['int', '2604', -2, 'feffffffffffffff'],
  ['bigint', '2608', '9223372036854775807', 'ffffffffffffff7f'],
  ['real', '6d04', 0.5, '0000003f'],
  ['float', '6d08', -2.5, '00000000000004c0'],
  ['decimal(9, 2)', '6c110902', '-1.39', '008b000000000000000000000000000000'],
  ['numeric(38, 0)', '6c112600', '9'.repeat(38), '01ffffffff3f228a097ac4865aa84c3b4b'],
  ['money', '6e08', '-922337203685477.5808', '0000008000000000'],
  ['smallmoney', '6e04', '1.3900', '000000004c360000'],
  ['date', '28', '9999-12-31', 'dab937'],
  ['time(0)', '2900', '00:00:01', '8096980000'],
  ['time(7)', '2907', '23:59:59.9999999', 'ffbf692ac9'],
  ['datetime2(3)', '2a03', '0001-01-02T00:00:00.001', '1027000000010000'],
  ['datetimeoffset(7)', '2b07', '0001-01-02T01:00:00.0000001+01:00', '01000000000100003c00'],
  ['datetime', '6f08', '1900-01-02T00:00:00.007', '0100000002000000'],
  ['smalldatetime', '6f04', '1900-01-03T00:05:00', '02000500'],
  ['uniqueidentifier', '2410', '00112233-4455-6677-8899-aabbccddeeff', '33221100554477668899aabbccddeeff'],
  ['char(4)', `af0400${LATIN}`, 'é€', 'e980', 'é€  '],
  ['varchar(9)', `a70900${LATIN}`, 'abc', '616263'],
  ['varchar(1)', `a70100${LATIN}`, '', ''],
  ['varchar(max)', `a7ffff${LATIN}`, 'a'.repeat(9000), '61'.repeat(9000)],
  ['nchar(3)', `ef0600${LATIN}`, 'Ж', '1604', 'Ж  '],
  ['nvarchar(9)', `e71200${LATIN}`, 'a😀', '61003dd800de'],
  ['nvarchar(max)', `e7ffff${LATIN}`, 'Ж'.repeat(5000), '1604'.repeat(5000)],
  ['binary(3)', 'ad0300', bytes(7), '07', bytes(7, 0, 0)],
  ['varbinary(9)', 'a50900', bytes(0, 255), '00ff'],
  ['varbinary(1)', 'a50100', bytes(), ''],
  ['varbinary(max)', 'a5ffff', new Uint8Array(9000), '00'.repeat(9000)],
].map(([declaration, type, value, plain, back = value]) => ({ declaration, type, value, plain, back }))

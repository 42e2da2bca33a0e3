export const UTF8 = 65001

type Orders = readonly (number | readonly [first: number, last: number])[]

/** The code pages of the SQL collations, such as SQL_Latin1_General_CP1_CI_AS, by their sort orders. */
const SORT_ORDERS: readonly (readonly [page: number, ...orders: Orders])[] = [
  [437, [30, 35]],
  [850, [40, 45], 49, [55, 61]],
  [874, [204, 206]],
  [932, 192, 193, 200],
  [936, 198, 199, 203],
  [949, 194, 195, 201],
  [950, 196, 197, 202],
  [1250, [80, 98]],
  [1251, [104, 108]],
  [1252, [50, 54], [71, 75], [183, 186], [210, 217]],
  [1253, [112, 114], [120, 122], 124],
  [1254, [128, 130]],
  [1255, [136, 138]],
  [1256, [144, 146]],
  [1257, [152, 160]],
]

/** The code pages of the Windows collations, by their locales. A locale that is not listed has only Unicode types. */
const LOCALES: Readonly<Record<number, readonly number[]>> = {
  874: [0x41e],
  932: [0x411],
  936: [0x804],
  949: [0x412],
  950: [0x404, 0xc04, 0x1404],
  1250: [0x405, 0x40e, 0x415, 0x418, 0x41a, 0x41b, 0x41c, 0x424, 0x442, 0x81a, 0x141a],
  1251: [0x419, 0x422, 0x42f, 0x43f, 0x444, 0x46d, 0x485, 0x82c, 0xc1a, 0x201a],
  1252: [
    ...[0x406, 0x407, 0x409, 0x40a, 0x40b, 0x40c, 0x40f, 0x414, 0x417, 0x42e, 0x437],
    ...[0x43b, 0x452, 0x462, 0x47a, 0x47c, 0x47e, 0x483, 0x80a, 0x83b, 0x85f, 0xc0a],
  ],
  1253: [0x408],
  1254: [0x41f, 0x42c, 0x443],
  1255: [0x40d],
  1256: [0x401, 0x420, 0x429, 0x480, 0x48c],
  1257: [0x425, 0x426, 0x427, 0x827],
  1258: [0x42a],
}

const UTF8_FLAG = 0x04
const BY_LOCALE = new Map(Object.entries(LOCALES).flatMap(([page, ids]) => ids.map((id) => [id, Number(page)])))
const BY_SORT_ORDER = new Uint16Array(256)
for (const [page, ...orders] of SORT_ORDERS) {
  for (const each of orders) {
    const [first, last] = typeof each === 'number' ? [each, each] : each
    BY_SORT_ORDER.fill(page, first, last + 1)
  }
}

/** The code page of the five-byte collation at this position (MS-TDS 2.2.5.1.2). 0 if it is not known. */
export function codePageAt(bytes: Buffer, at: number): number {
  if (bytes.readUInt8(at + 3) & UTF8_FLAG) return UTF8
  const order = bytes.readUInt8(at + 4)
  return (order === 0 ? BY_LOCALE.get(bytes.readUInt16LE(at)) : BY_SORT_ORDER[order]) ?? 0
}

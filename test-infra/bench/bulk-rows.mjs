// The rows of the bulk benchmarks. Plain JavaScript, since bulk-memory.mjs runs with no compiler.

export const narrowRow = (id) => ({ id, visits: id % 97, name: `Person ${id}` })

export const wideRow = (id) => ({
  ...narrowRow(id),
  email: `person${id}@example.com`,
  balance: `${id % 10_000}.25`,
  ratio: id / 8,
  active: id % 2 === 0,
  seen: new Date(1_700_000_000_000 + id * 1000),
})

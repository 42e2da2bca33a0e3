// The config of `ezado serve` in the benchmark. The pool has the size of the other servers' pools.
export default {
  schemas: { bench: process.env.BENCH_URL },
  pool: { max: Number(process.env.BENCH_POOL_SIZE) },
  rest: { expose: { bench: { auth: 'public', routes: { 'GET /stable-people/{personId}': 'get_person_stable' } } } },
}

// Programs that a team would write against the generated types. Each expected error fails the compilation if the types
// let its line through.

export const MISTAKES = `
import type { ProcedureFactory } from '@ezado/core'
import type { Database, Member } from './db.js'

export async function mistakes(db: ProcedureFactory<Database>) {
  const [visits, totals] = (await db.call('dbo.uspReportVisits', { since: new Date() })).data
  // @ts-expect-error a column of the other set
  totals[0]?.fullName
  // @ts-expect-error money is text
  visits[0]?.fee?.toFixed(2)
  // @ts-expect-error no such column
  ;(await db.call('dbo.uspGetMember', { memberId: 401 })).data?.phone
  // @ts-expect-error leaving the id out would delete every visit
  await db.call('dbo.visitDelete', {})
  const member: Member | null = (await db.call('dbo.uspGetMember', [401])).data
  console.log(member)
  await db.call('dbo.memberSearch', {})
  await db.call('dbo.memberSetActive', { memberIds: [401, 402], isActive: 1 })
}
`

export const CLIENT = `
import createClient from 'openapi-fetch'
import type { paths } from './schema.js'

export async function useClub(baseUrl: string, token: string) {
  const client = createClient<paths>({ baseUrl, headers: { authorization: 'Bearer ' + token } })
  const member = await client.GET('/api/members/{memberId}', { params: { path: { memberId: 401 } } })
  const balance: string | null | undefined = member.data?.balance
  const found = await client.GET('/api/members', { params: { query: { city: 'York' } } })
  const names: (string | null)[] | undefined = found.data?.map((row) => row.fullName)
  const report = await client.POST('/api/dbo/rpc/uspReportVisits', { body: { since: '2030-01-01T00:00:00Z' } })
  const totals = report.data?.data[1][0]
  const fees: string | null = totals && 'fees' in totals ? totals.fees : null
  // @ts-expect-error no such column
  member.data?.phone
  return { balance, names, fees }
}
`

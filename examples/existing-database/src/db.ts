// Written by `ezado generate`. Run that again to change it.

export type Member = {
  /** `integer` */
  memberId: number | null
  /** `text` */
  fullName: string | null
  /** `text` */
  email: string | null
  /** `text` */
  city: string | null
  /** `boolean` */
  isActive: boolean | null
  /** `numeric` */
  balance: string | null
}

/** For `ProcedureFactory.connect<Database>` with `values: { timestamp: 'utc' }` and `missingArguments: 'strict'`. */
export interface Database {
  'dbo.memberSearch': {
    args: {
      /** `dbo.city` */
      city?: string | null | undefined
      /** `boolean` */
      isActive?: boolean | 0 | 1 | null | undefined
    }
    order: ['city'?, 'isActive'?]
    data: Database['dbo.memberSearch']['row'][]
    row: {
      /** `integer` */
      memberId: number | null
      /** `text` */
      fullName: string | null
      /** `text` */
      city: string | null
    }
    resultSets: [Database['dbo.memberSearch']['row'][]]
    output: {}
    returnValue: null
  }
  'dbo.memberSetActive': {
    args: {
      /** `dbo.id_list[]` */
      memberIds: readonly ({
        /** `integer` */
        id?: number | null | undefined
      } | number)[] | null
      /** `boolean` */
      isActive: boolean | 0 | 1 | null
    }
    order: ['memberIds', 'isActive']
    data: undefined
    row: never
    resultSets: []
    output: {
      /** `integer` */
      changed: number | null
    }
    returnValue: number | null
  }
  'dbo.memberUpdate': {
    args: {
      /** `integer` */
      memberId: number | null
      /** `dbo.full_name` */
      fullName: string | null
      /** `dbo.city` */
      city: string | null
    }
    order: ['memberId', 'fullName', 'city']
    data: undefined
    row: never
    resultSets: []
    output: {
      /** `integer` */
      returnValue: number | null
    }
    returnValue: number | null
  }
  'dbo.uspAddMember': {
    args: {
      /** `dbo.full_name` */
      fullName: string | null
      /** `dbo.email` */
      email: string | null
      /** `dbo.city` */
      city?: string | null | undefined
    }
    order: ['fullName', 'email', 'city'?]
    data: undefined
    row: never
    resultSets: []
    output: {
      /** `integer` */
      returnValue: number | null
    }
    returnValue: number | null
  }
  'dbo.uspClearBalances': {
    args: Record<string, never>
    order: []
    data: undefined
    row: never
    output: {}
    returnValue: number | null
  }
  'dbo.uspGetMember': {
    args: {
      /** `integer` */
      memberId: number | null
    }
    order: ['memberId']
    data: Member | null
    row: Member
    resultSets: [Member[]]
    output: {}
    returnValue: null
  }
  'dbo.uspGetPhoto': {
    args: {
      /** `integer` */
      memberId: number | null
    }
    order: ['memberId']
    data: Database['dbo.uspGetPhoto']['row'] | null
    row: {
      /** `bytea` */
      photo: Uint8Array | null
      /** `text` */
      photoType: string | null
    }
    resultSets: [Database['dbo.uspGetPhoto']['row'][]]
    output: {}
    returnValue: null
  }
  'dbo.uspReportVisits': {
    args: {
      /** `dbo.datetime` */
      since: string | Date | null
    }
    order: ['since']
    data: [({
      visitId: number | null
      fullName: string | null
      visitedAt: string | null
      fee: string | null
    })[], ({
      visits: number | null
      fees: string | null
    })[]]
    row: {
      visitId: number | null
      fullName: string | null
      visitedAt: string | null
      fee: string | null
    } | {
      visits: number | null
      fees: string | null
    }
    resultSets: [({
      visitId: number | null
      fullName: string | null
      visitedAt: string | null
      fee: string | null
    })[], ({
      visits: number | null
      fees: string | null
    })[]]
    output: {}
    returnValue: number | null
  }
  'dbo.uspSetPhoto': {
    args: {
      /** `integer` */
      memberId: number | null
      /** `bytea` */
      photo: Uint8Array | null
      /** `dbo.media_type` */
      photoType: string | null
    }
    order: ['memberId', 'photo', 'photoType']
    data: undefined
    row: never
    resultSets: []
    output: {
      /** `integer` */
      returnValue: number | null
    }
    returnValue: number | null
  }
  'dbo.visitDelete': {
    args: {
      /** `integer` */
      memberId: number | null
    }
    order: ['memberId']
    data: undefined
    row: never
    resultSets: []
    output: {}
    returnValue: number | null
  }
  'dbo.visitInsert': {
    args: {
      /** `integer` */
      memberId: number | null
      /** `dbo.datetime` */
      visitedAt: string | Date | null
      /** `dbo.amount` */
      fee: string | number | bigint | null
    }
    order: ['memberId', 'visitedAt', 'fee']
    data: undefined
    row: never
    resultSets: []
    output: {
      /** `integer` */
      returnValue: number | null
    }
    returnValue: number | null
  }
  'dbo.member_search': Database['dbo.memberSearch']
  'dbo.member_set_active': Database['dbo.memberSetActive']
  'dbo.member_update': Database['dbo.memberUpdate']
  'dbo.usp_add_member': Database['dbo.uspAddMember']
  'dbo.usp_clear_balances': Database['dbo.uspClearBalances']
  'dbo.usp_get_member': Database['dbo.uspGetMember']
  'dbo.usp_get_photo': Database['dbo.uspGetPhoto']
  'dbo.usp_report_visits': Database['dbo.uspReportVisits']
  'dbo.usp_set_photo': Database['dbo.uspSetPhoto']
  'dbo.visit_delete': Database['dbo.visitDelete']
  'dbo.visit_insert': Database['dbo.visitInsert']
}

import type { EzAdoConfig } from '@ezado/cli'
import { jwt } from '@ezado/rest'

const photo = { content: 'photo', type: 'photoType' }

export default {
  // The URL says which engine it is. Nothing else here depends on that.
  schemas: { dbo: process.env.CLUB_DB },
  missingArguments: 'strict',
  values: { timestamp: 'utc' },

  // Most procedures give no rows, and return an error number. The rest are named by their habits.
  annotations: {
    'dbo.*': ['Non Query', 'Error Code', 'Output Only changed'],
    'dbo.usp_Add*': ['Not Error Code'], // These two kinds return the new id.
    'dbo.*_Insert': ['Not Error Code'],
    'dbo.usp_Get*': ['Single Result', 'Read Only'],
    'dbo.usp_Report*': ['Multiple Results', 'Read Only'],
    'dbo.*_Search': ['Not Non Query', 'Read Only', 'Optional City, IsActive'],
    'dbo.usp_GetMember': ['Model Member'],
  },

  rest: {
    info: { title: 'The club' },
    expose: {
      dbo: {
        auth: jwt({ secret: process.env.JWT_SECRET ?? '' }),
        errors: { 1: 404 },
        routes: {
          'GET /members': 'Member_Search',
          'POST /members': { routine: 'usp_AddMember', status: 201, returnCodes: { '-1': 409 } },
          'PUT /members/active': 'Member_SetActive',
          'GET /members/{memberId}': 'usp_GetMember',
          'PUT /members/{memberId}': 'Member_Update',
          'GET /members/{memberId}/photo': { routine: 'usp_GetPhoto', file: photo, cache: 'max-age=60' },
          'PUT /members/{memberId}/photo': { routine: 'usp_SetPhoto', file: photo },
          'POST /members/{memberId}/visits': { routine: 'Visit_Insert', status: 201 },
          'DELETE /visits': 'Visit_Delete',
        },
        rpc: ['usp_Report*'],
      },
    },
  },
} satisfies EzAdoConfig

import type { EzAdoConfig } from '@ezado/cli'
import { session } from '@ezado/rest'

const people = session({ secret: process.env.SESSION_SECRET })

export default {
  // The URL says which engine it is. Nothing else here depends on that.
  schemas: { shop: process.env.SHOP_DB },
  missingArguments: 'strict',
  annotations: { 'shop.Person_ReadById': ['Single Result'], 'shop.*_Create': ['Non Query'] },
  validators: { 'shop.Person_Create': { password: { pattern: /^.{8,72}$/ } } },

  rest: {
    info: { title: 'My orders' },
    expose: {
      shop: [
        {
          auth: 'public',
          errors: { UQ_Person_Email: { status: 409, path: 'email', message: 'That address has an account already.' } },
          routes: {
            'POST /people': { routine: 'Person_Create', status: 201 },
            'POST /session': people.signIn('Person_SignIn', { sub: 'id' }),
            'DELETE /session': people.signOut(),
          },
        },
        {
          auth: people,
          bind: { id: 'sub' },
          unbound: [],
          // The routine gives the password's hash too.
          routes: { 'GET /me': { routine: 'Person_ReadById', pick: ['name', 'email'] } },
        },
        {
          auth: people,
          // These routines take no person. The database shows them only the caller's rows.
          context: { person_id: 'sub' },
          errors: { CK_Orders_Quantity: { status: 422, path: 'quantity', message: 'Order from 1 to 99.' } },
          routes: { 'GET /orders': 'Order_ReadAll', 'POST /orders': { routine: 'Order_Create', status: 201 } },
        },
      ],
    },
  },
} satisfies EzAdoConfig

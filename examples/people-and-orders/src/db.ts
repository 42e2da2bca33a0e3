// Written by `ezado generate`. Run that again to change it.

/** For `ProcedureFactory.connect<Database>` with `missingArguments: 'refuse'`. */
export interface Database {
  /** Removes a person who has no orders. */
  'open.deletePerson': {
    args: {
      /** `integer` */
      personId: number
    }
    order: ['personId']
    data: undefined
    row: never
    resultSets: []
    output: {
      /** `integer` */
      returnValue: number | null
      /** `text` */
      messageResult: string | null
    }
    returnValue: number | null
  }
  /** Reads one order with its items. */
  'open.getOrder': {
    args: {
      /** `integer` */
      orderId: number
    }
    order: ['orderId']
    data: Database['open.getOrder']['row'] | null
    row: {
      deliverOn: string
      items: ({
        itemId: number
        name: string
        quantity: number
        unitPrice: number
      })[]
      orderId: number
      personId: number
    }
    resultSets: []
    output: {}
    returnValue: unknown
  }
  /** Reads one person. */
  'open.getPerson': {
    args: {
      /** `integer` */
      personId: number
    }
    order: ['personId']
    data: Database['open.getPerson']['row'] | null
    row: {
      /** `integer` */
      personId: number | null
      /** `varchar(32)` */
      firstName: string | null
      /** `varchar(32)` */
      lastName: string | null
      /** `varchar(128)` */
      email: string | null
    }
    resultSets: [Database['open.getPerson']['row'][]]
    output: {}
    returnValue: null
  }
  /** Adds a person. */
  'open.postPerson': {
    args: {
      /** `open.person_name` */
      firstName: string
      /** `open.person_name` */
      lastName: string
      /** `open.email_address` */
      email: string
    }
    order: ['firstName', 'lastName', 'email']
    data: undefined
    row: never
    resultSets: []
    output: {
      /** `integer` */
      personId: number | null
      /** `integer` */
      returnValue: number | null
      /** `text` */
      messageResult: string | null
    }
    returnValue: number | null
  }
  /** Replaces the name and email address of a person. */
  'open.putPerson': {
    args: {
      /** `integer` */
      personId: number
      /** `open.person_name` */
      firstName: string
      /** `open.person_name` */
      lastName: string
      /** `open.email_address` */
      email: string
    }
    order: ['personId', 'firstName', 'lastName', 'email']
    data: undefined
    row: never
    resultSets: []
    output: {
      /** `integer` */
      returnValue: number | null
      /** `text` */
      messageResult: string | null
    }
    returnValue: number | null
  }
  'trusted.addOrderItem': {
    args: {
      /** `integer` */
      orderId: number
      /** `text` */
      name: string
      /** `integer` */
      quantity: number
      /** `numeric` */
      unitPrice: string | number | bigint
    }
    order: ['orderId', 'name', 'quantity', 'unitPrice']
    data: undefined
    row: never
    resultSets: []
    output: {}
    returnValue: number | null
  }
  'trusted.changeOrderItem': {
    args: {
      /** `integer` */
      orderId: number
      /** `integer` */
      itemId: number
      /** `integer` */
      quantity: number
    }
    order: ['orderId', 'itemId', 'quantity']
    data: undefined
    row: never
    resultSets: []
    output: {}
    returnValue: number | null
  }
  /** Lists one page of orders, oldest first. */
  'trusted.getOrders': {
    args: {
      /** `integer` */
      personId: number
      /** `integer` */
      afterOrderId?: number | null | undefined
      /** `integer` */
      pageSize?: number | null | undefined
    }
    order: ['personId', 'afterOrderId'?, 'pageSize'?]
    data: Database['trusted.getOrders']['row'][]
    row: {
      /** `integer` */
      orderId: number | null
      /** `date` */
      deliverOn: string | null
      /** `integer` */
      itemCount: number | null
      /** `numeric` */
      total: string | null
    }
    resultSets: [Database['trusted.getOrders']['row'][]]
    output: {}
    returnValue: null
  }
  /** Places an order. */
  'trusted.postOrder': {
    args: {
      /** `integer` */
      personId: number
      /** `date` */
      deliverOn: string | Date
      /** `trusted.order_item[]` */
      orderItems: readonly ({
        /** `varchar(64)` */
        name?: string | null | undefined
        /** `integer` */
        quantity?: number | null | undefined
        /** `numeric(18,2)` */
        unitPrice?: string | number | bigint | null | undefined
      })[]
    }
    order: ['personId', 'deliverOn', 'orderItems']
    data: undefined
    row: never
    resultSets: []
    output: {
      /** `integer` */
      orderId: number | null
      /** `integer` */
      returnValue: number | null
    }
    returnValue: number | null
  }
  'trusted.removeOrderItem': {
    args: {
      /** `integer` */
      orderId: number
      /** `integer` */
      itemId: number
    }
    order: ['orderId', 'itemId']
    data: undefined
    row: never
    resultSets: []
    output: {}
    returnValue: number | null
  }
  'trusted.rescheduleOrder': {
    args: {
      /** `integer` */
      orderId: number
      /** `date` */
      deliverOn: string | Date
    }
    order: ['orderId', 'deliverOn']
    data: undefined
    row: never
    resultSets: []
    output: {}
    returnValue: number | null
  }
  'open.delete_person': Database['open.deletePerson']
  'open.get_order': Database['open.getOrder']
  'open.get_person': Database['open.getPerson']
  'open.post_person': Database['open.postPerson']
  'open.put_person': Database['open.putPerson']
  'trusted.add_order_item': Database['trusted.addOrderItem']
  'trusted.change_order_item': Database['trusted.changeOrderItem']
  'trusted.get_orders': Database['trusted.getOrders']
  'trusted.post_order': Database['trusted.postOrder']
  'trusted.remove_order_item': Database['trusted.removeOrderItem']
  'trusted.reschedule_order': Database['trusted.rescheduleOrder']
}

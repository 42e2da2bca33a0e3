import { ConnectionError, DatabaseError, TimeoutError } from '../model/errors.js'

const fromDialect = new WeakSet<Error>()

/**
 * A dialect makes its errors in a socket's or a timer's callback, so their stacks show none of the caller's code. Call
 * this in the `catch` of an async function. V8 then lists the functions that await it, and a call that succeeds pays
 * nothing.
 */
export function withCallerStack<E>(error: E): E {
  if (error instanceof DatabaseError || error instanceof ConnectionError || error instanceof TimeoutError) {
    fromDialect.add(error)
    Error.captureStackTrace(error, withCallerStack)
  }
  return error
}

/** V8 cannot see through interceptors, so the stack is taken again outside them. An error of their own keeps its stack. */
export function renewCallerStack<E>(error: E): E {
  if (error instanceof Error && fromDialect.has(error)) Error.captureStackTrace(error, renewCallerStack)
  return error
}

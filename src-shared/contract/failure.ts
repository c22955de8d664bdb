import { InputError, messageOf } from '../input-error'
import type { Reply } from './channels'

type Failure = Extract<Reply, { failure: string }>

/** Work that the user, or a newer request, called off. */
export class Cancelled extends Error {}

/** The engine was restarted, or has dropped a column to save memory. */
export class MissingColumn extends Error {}

const KINDS = { input: InputError, cancelled: Cancelled, missing: MissingColumn } as const

export function failureOf(error: unknown): Failure {
  const failure = (['input', 'cancelled', 'missing'] as const).find((kind) => error instanceof KINDS[kind])
  return { failure: failure ?? 'fault', message: messageOf(error) }
}

/** The value of a reply. A failure is thrown as the kind of error that it was on the other side. */
export function unwrap(reply: Reply): unknown {
  if (!('failure' in reply)) return reply.value
  throw reply.failure === 'fault' ? new Error(reply.message) : new KINDS[reply.failure](reply.message)
}

import type { z } from 'zod'
import {
  type AppEvent,
  type Channel,
  CHANNELS,
  eventSchema,
  replySchema,
  type RequestOf,
  type ResponseOf
} from '@shared/contract/channels'
import { unwrap } from '@shared/contract/failure'

/** A newer call in the same `slot` replaces an older one, which then throws `Cancelled`. */
export async function call<C extends Channel>(
  channel: C,
  request: RequestOf<C>,
  slot?: string
): Promise<ResponseOf<C>> {
  const reply = replySchema.parse(await window.fitwright.call({ channel, request, slot }))
  return (CHANNELS[channel].response as z.ZodType).parse(unwrap(reply)) as ResponseOf<C>
}

/** An error that crossed the bridge would end in the preload's world, where nobody sees it. So `fail` gets it. */
export function onEvent(listener: (event: AppEvent) => unknown, fail: (error: unknown) => void): void {
  const handle = async (event: unknown): Promise<unknown> => listener(eventSchema.parse(event))
  window.fitwright.listen((event) => void handle(event).catch(fail))
}

/** Calls to the engine. A column crosses to it once, and is named by a key after that. */
import type { ENGINE_CHANNELS, RequestOf, ResponseOf } from '@shared/contract/channels'
import { mapColumns } from '@shared/contract/columns'
import { Cancelled, MissingColumn } from '@shared/contract/failure'
import type { ResolvedRequest } from '@shared/project/resolve'
import { call } from './bridge'

type EngineChannel = keyof typeof ENGINE_CHANNELS

const keys = new WeakMap<Float64Array, string>()
const sent = new WeakSet<Float64Array>()
/** Random, since the engine outlives a reload of the page. */
const prefix = Math.random().toString(36).slice(2)
let made = 0
/** By slot, what stands for its newest call. */
const newest = new Map<string, object>()

function keyOf(values: Float64Array): string {
  const key = keys.get(values) ?? `${prefix}-${made++}`
  keys.set(values, key)
  return key
}

/** Equal for requests that give the same result. */
export const signatureOf = (request: ResolvedRequest): string =>
  JSON.stringify(mapColumns<Float64Array, string>(request, keyOf))

export async function askEngine<C extends EngineChannel>(
  channel: C,
  request: ResolvedRequest,
  more: Omit<RequestOf<C>, 'request' | 'columns'>,
  slot?: string
): Promise<ResponseOf<C>> {
  const used = new Set<Float64Array>()
  const keyed = mapColumns<Float64Array, string>(request, (values) => (used.add(values), keyOf(values)))
  if (slot) newest.set(slot, used)
  // A failure can cross a newer call on its way here. To try again would then cancel that one.
  const fail = (error: unknown): Promise<never> =>
    Promise.reject(slot && newest.get(slot) !== used ? new Cancelled() : error)
  const send = (list: Float64Array[]): Promise<ResponseOf<C>> =>
    call(
      channel,
      {
        ...more,
        request: keyed,
        columns: Object.fromEntries(list.map((values) => [keyOf(values), values]))
      } as RequestOf<C>,
      slot
    ).catch(fail)
  const response = await send([...used].filter((values) => !sent.has(values))).catch((error: unknown) =>
    error instanceof MissingColumn ? send([...used]) : Promise.reject(error)
  )
  for (const values of used) sent.add(values)
  return response
}

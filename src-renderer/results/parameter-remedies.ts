/** Remedies that change the settings of a parameter, in a fit with groups or without. */
import { localName, splitLocal } from '@shared/contract/groups'
import type { ParameterRequest } from '@shared/contract/request'
import { withoutUndefined } from '@shared/figure/setting'
import type { Fit } from '@shared/project/project'
import { entryOf, mapValues } from '@shared/records'
import { count } from '@shared/words'
import { useFits } from '../state/fits'
import { useGroups } from '../state/groups'
import { useParameters } from '../state/parameters'
import { useWorkspace } from '../state/workspace'

export interface Remedy {
  label: string
  run(): unknown
}

/** The parameter of which `key` may be one group's value. */
const nameOf = (key: string): string => splitLocal(key, useParameters().local)?.name ?? key

/** With those that it takes from its parameter. */
function settingsOf(key: string): ParameterRequest {
  const parameters = useParameters()
  return { ...parameters.settingsOf(nameOf(key)), ...withoutUndefined(parameters.settingsOf(key)) }
}

/** The last parameter that a warning names, in each of the groups that it concerns. */
const lastOf = (keys: readonly string[]): string[] => keys.filter((key) => nameOf(key) === nameOf(keys.at(-1) ?? ''))

function changeAll(label: string, changes: [key: string, changed: ParameterRequest][]): void {
  const own = changes.map(([key, changed]) => [
    key,
    withoutUndefined({ ...useParameters().settingsOf(key), ...changed })
  ])
  const workspace = useWorkspace()
  workspace.editRequest(label, { parameters: { ...workspace.fit?.request.parameters, ...Object.fromEntries(own) } })
}

export function fixing(named: readonly string[]): Remedy {
  const parameters = useParameters()
  const keys = lastOf(named)
  const name = nameOf(keys[0])
  if (keys[0] === name) return { label: `Fix ${name}`, run: () => parameters.fix(name, true) }
  const held = (key: string): [string, ParameterRequest] => {
    const start = parameters.fittedValue(key) ?? settingsOf(key).start ?? parameters.fittedValue(name) ?? 1
    return [key, { fixed: true, start: Number(start.toPrecision(10)) }]
  }
  return {
    label: keys.length > 1 ? `Fix ${name} in ${count(keys.length, 'group')}` : `Fix ${keys[0]}`,
    run: () => changeAll('Fix Parameter', keys.map(held))
  }
}

/** What no group determines is held at one value for all. Values of their own would be as many accidents. */
export function settling(named: readonly string[]): Remedy {
  const name = nameOf(named[named.length - 1])
  const warnings = useFits().answer?.result?.warnings.filter(({ code }) => code === 'unidentifiable') ?? []
  const open = new Set(warnings.flatMap(({ parameters = [] }) => parameters))
  return fixing(useGroups().labels.every((label) => open.has(localName(name, label))) ? [name] : named)
}

function limitAt(key: string): 'min' | 'max' | undefined {
  const { min, max } = settingsOf(key)
  const value = useParameters().fittedValue(key) ?? NaN
  const isAtMin = Math.abs(value - (min ?? -Infinity)) <= Math.abs(value - (max ?? Infinity))
  if (!(Math.abs(value - ((isAtMin ? min : max) ?? NaN)) <= 1e-5 * Math.abs(value))) return undefined
  return isAtMin ? 'min' : 'max'
}

/** A fold of the curve, an empty bin or the end of a domain is no limit that could be removed. */
export function awayFromBound(named: readonly string[]): Remedy {
  const removed = new Map<string, ParameterRequest>()
  for (const key of lastOf(named)) {
    const side = limitAt(key)
    if (!side) continue
    const owner = typeof useParameters().settingsOf(key)[side] === 'number' ? key : nameOf(key)
    removed.set(owner, { ...removed.get(owner), [side]: undefined })
  }
  return removed.size > 0 ? { label: 'Remove the limit', run: () => changeAll('Limits', [...removed]) } : fixing(named)
}

export function automaticStarts({ request: { parameters = {} } }: Fit): Remedy | undefined {
  const isGiven = (key: string): boolean =>
    typeof entryOf(parameters, key)?.start === 'number' && !settingsOf(key).fixed
  if (!Object.keys(parameters).some(isGiven)) return undefined
  const cleared = mapValues(parameters, (settings, key) =>
    isGiven(key) ? { ...settings, start: undefined } : settings
  )
  return {
    label: 'Use automatic start values',
    run: () => useWorkspace().editRequest('Start Values', { parameters: cleared })
  }
}

export function startingAt(values: Record<string, number>): Remedy {
  const started = Object.entries(mapValues(values, (start) => ({ start })))
  return { label: 'Use the other values', run: () => changeAll('Start Values', started) }
}

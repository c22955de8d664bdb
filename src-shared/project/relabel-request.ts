/** Tests, constraints and predictions name a group by its label. One that names no group is dropped or falls to the first. */
import { localName } from '../contract/groups'
import { renameInFormula } from '../formula/rename'
import { mapValues } from '../records'
import type { Fit } from './project'

type Request = Fit['request']

/** For `A[from]`, `A[to]`. Any other key stays. */
export function relabelledKey(key: string, from: string, to: string): string {
  const suffix = localName('', from)
  return key.endsWith(suffix) ? localName(key.slice(0, -suffix.length), to) : key
}

/** The derived quantities, where they name a value of that group. */
export function relabelledDerived({ request, grouping }: Fit, from: string, to: string): Request['derived'] {
  const names = Object.keys({ ...request.parameters, ...grouping?.constants })
  const renamed = new Map(names.map((name) => [localName(name, from), localName(name, to)]))
  return request.derived && mapValues(request.derived, (formula) => renameInFormula(formula, renamed))
}

/** All but the parameters' own settings. */
export function withAnalysesRelabelled(request: Request, from: string, to: string): Request {
  const { band, constraints, contours, convergence, fTest, identifiability, predict } = request
  const key = (old: string): string => relabelledKey(old, from, to)
  const pair = ([first, second]: [string, string]): [string, string] => [key(first), key(second)]
  const inGroup = <T extends { group?: string | number }>(asked: T): T =>
    asked.group?.toString() === from ? { ...asked, group: to } : asked
  const held = Object.entries(fTest?.hold ?? {}).map(([name, at]) => [key(name), typeof at === 'string' ? key(at) : at])
  const ranges = Object.entries(convergence?.ranges ?? {}).map(([name, range]) => [key(name), range])
  return {
    ...request,
    ...(band && { band: inGroup(band) }),
    ...(constraints && { constraints: constraints.map((joint) => ({ ...joint, names: joint.names.map(key) })) }),
    ...(Array.isArray(contours) && { contours: contours.map(pair) }),
    ...(convergence?.ranges && { convergence: { ...convergence, ranges: Object.fromEntries(ranges) } }),
    ...(fTest?.hold && { fTest: { ...fTest, hold: Object.fromEntries(held) } }),
    ...(identifiability && { identifiability: pair(identifiability) }),
    ...(predict && { predict: inGroup(predict) })
  }
}

/** The simpler model of an F test. */
import { splitLocal } from '@shared/contract/groups'
import type { FitRequest, ParameterRequest } from '@shared/contract/request'
import { scopeOf } from '@shared/contract/scope'
import { parseFormula } from '@shared/formula/parse'
import { spelled } from '@shared/formula/spelling'
import { namesIn } from '@shared/formula/syntax'
import { InputError } from '@shared/input-error'
import { keepEntries } from '@shared/records'
import { localNames } from '../groups/settings'
import { type Plan, planOf } from '../plan'
import { degreesOfFreedom } from '../problem/problem'
import { requireParameter } from '../problem/read-parameters'

/** The data and the model, with no analysis. */
export function bareRequest(request: FitRequest): FitRequest {
  const { datasets, sharedUncertainties, parameters, constraints, definitions, curves, seed } = request
  return { datasets, sharedUncertainties, parameters, constraints, definitions, curves, seed }
}

/** Without the settings of a parameter, in all groups and in single ones. */
export function settingsWithout({ parameters }: FitRequest, name: string): Record<string, ParameterRequest> {
  const local = parameters?.[name]?.local ? [name] : []
  return keepEntries(parameters, (key) => key !== name && !splitLocal(key, local))
}

function withModel(request: FitRequest, model: string): FitRequest {
  const [dataset] = request.datasets
  const remaining = namesIn(parseFormula(model, scopeOf(request, dataset.data)))
  const local = localNames(request)
  const parameters = keepEntries(request.parameters, (key) => remaining.includes(splitLocal(key, local)?.name ?? key))
  return { ...request, datasets: [{ ...dataset, model }], parameters }
}

function heldAt(request: FitRequest, name: string, start: number): FitRequest {
  const setting = { ...request.parameters?.[name], start, fixed: true }
  return { ...request, parameters: { ...settingsWithout(request, name), [name]: setting } }
}

/** `name` becomes a definition. The other keeps within the limits of both, and takes over its constraints. */
function heldEqual(request: FitRequest, name: string, other: string): FitRequest {
  const { parameters = {}, constraints = [], definitions = '' } = request
  const gone = parameters[name] ?? {}
  const kept = parameters[other] ?? {}
  const min = Math.max(gone.min ?? -Infinity, kept.min ?? -Infinity)
  const max = Math.min(gone.max ?? Infinity, kept.max ?? Infinity)
  const isInside = typeof kept.start === 'number' && kept.start >= min && kept.start <= max
  const setting = { ...kept, min, max, start: kept.fixed || isInside ? kept.start : undefined }
  const own = gone.constraint
    ? [{ names: [name], means: [gone.constraint.mean], covariance: [[gone.constraint.sigma ** 2]] }]
    : []
  const moved = [...constraints, ...own].map((constraint) => {
    if (constraint.names.includes(name) && constraint.names.includes(other))
      throw new InputError(
        `fTest.hold makes ${name} and ${other} equal, but one constraint holds both. Remove it for this test.`
      )
    return { ...constraint, names: constraint.names.map((named) => (named === name ? other : named)) }
  })
  return {
    ...request,
    parameters: { ...settingsWithout(request, name), [other]: setting },
    constraints: moved,
    definitions: `${spelled(name)} = ${spelled(other)}\n${definitions}`
  }
}

function simplerOf(full: FitRequest): Plan {
  const { model, hold = {} } = full.fTest ?? {}
  const local = localNames(full)
  let request = model === undefined ? bareRequest(full) : withModel(bareRequest(full), model)
  const ties = new Map<string, string>()
  const meant = new Map<string, string>()
  const standingFor = (name: string): string => (meant.has(name) ? standingFor(meant.get(name) ?? '') : name)
  // A fixed or a shared parameter is the one that stays.
  const rank = (name: string): number =>
    2 * Number(request.parameters?.[name]?.fixed ?? false) + Number(!local.includes(name) && !splitLocal(name, local))
  for (const [name, value] of Object.entries(hold))
    if (typeof value === 'number') request = heldAt(request, name, value)
  for (const pair of Object.entries(hold)) {
    if (typeof pair[1] === 'number') continue
    const [gone, kept] = [pair[0], pair[1]].map(standingFor).sort((a, b) => rank(a) - rank(b))
    if (gone === kept) continue
    meant.set(gone, kept)
    const ofOneGroup = [gone, kept].filter((key) => splitLocal(key, local))
    if (ofOneGroup.length > 0 && [gone, kept].some((name) => local.includes(name)))
      throw new InputError(`fTest.hold sets ${gone} equal to ${kept}. Name the group of both, or of neither.`)
    if (ofOneGroup.length > 0) ties.set(gone, kept)
    else request = heldEqual(request, gone, kept)
  }
  return planOf(request, new Map([...ties.keys()].map((key) => [key, standingFor(key)])))
}

/** Checks the F test that a request asks for, and gives its simpler model. */
export function simplerPlan(request: FitRequest, { problem, family }: Plan): Plan {
  const { model, hold = {} } = request.fTest ?? {}
  if (model !== undefined && request.datasets.length > 1)
    throw new InputError('fTest.model needs a single dataset. For several, use fTest.hold.')
  if (problem.datasets.some(({ kind, loss }) => kind === 'unbinned' || loss !== 'linear')) {
    throw new InputError(
      'The F test needs a χ² or a sum of squares, which unbinned and robust fits do not minimise. Remove fTest.'
    )
  }
  const named = model === undefined ? Object.entries(hold).flat() : []
  for (const name of named.filter((part) => typeof part === 'string')) {
    if (family) family.settings.require(name, 'fTest.hold')
    else requireParameter(name, problem.names, 'fTest.hold')
  }
  const simpler = simplerOf(request)
  if (degreesOfFreedom(simpler.problem) <= degreesOfFreedom(problem)) {
    throw new InputError(
      'fTest must describe a model with fewer free parameters. Give a simpler model, or hold a parameter.'
    )
  }
  return simpler
}

import type { FitRequest, ParameterRequest } from '@shared/contract/request'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { didYouMean, listWords } from '@shared/words'
import { Cholesky } from '../linalg/cholesky'
import type { Constraint, Dataset, Problem } from './problem'
import { splitCovariance } from './read-sources'

export function requireParameter(name: string, names: readonly string[], field: string): void {
  if (names.includes(name)) return
  const advice = didYouMean(name, names) || (names.length ? ` The parameters are ${listWords(names, 30)}.` : '')
  throw new InputError(`${field} names "${name}", which is not a parameter of the model.${advice}`)
}

/** An end of the domain gives way to the user's own limit on that side, and to any value of theirs beyond it. */
function domainOf({ domain, min, max, start, constraint }: ParameterRequest): [number, number] {
  const given = [min, max, start, constraint?.mean].filter((value) => typeof value === 'number')
  const low = domain?.min ?? -Infinity
  const high = domain?.max ?? Infinity
  return [
    min ?? (given.some((value) => value < low) ? -Infinity : low),
    max ?? (given.some((value) => value > high) ? Infinity : high)
  ]
}

export function readParameters(
  request: FitRequest,
  names: string[]
): Pick<Problem, 'fixed' | 'free' | 'start' | 'lower' | 'upper' | 'domain'> {
  if (names.length > LIMITS.parameters)
    throw new InputError(`The model has ${names.length} parameters, and the limit is ${LIMITS.parameters}. Use fewer.`)
  const settings = new Map(Object.entries(request.parameters ?? {}))
  const fixed = new Map<string, number>()
  for (const [name, setting] of settings) {
    requireParameter(name, names, 'parameters')
    const [start, min, max] = [setting.start ?? NaN, setting.min ?? -Infinity, setting.max ?? Infinity]
    if (min > max)
      throw new InputError(
        `The lower limit of ${name} (min ${min}) is above its upper limit (max ${max}). Swap or change them.`
      )
    if (start < min || start > max)
      throw new InputError(
        `The start value of ${name}, ${start}, is outside its limits (min ${min}, max ${max}). Move it inside, or remove it.`
      )
    if (min === max) fixed.set(name, min)
    else if (setting.fixed && Number.isNaN(start))
      throw new InputError(`${name} is fixed but has no start value. Give the value at which to hold it.`)
    else if (setting.fixed) fixed.set(name, start)
  }
  const free = names.filter((name) => !fixed.has(name))
  const column = (field: 'start' | 'min' | 'max', absent: number): Float64Array =>
    Float64Array.from(free, (name) => settings.get(name)?.[field] ?? absent)
  const domains = free.map((name) => domainOf(settings.get(name) ?? {}))
  return {
    fixed,
    free,
    start: column('start', NaN),
    lower: column('min', -Infinity),
    upper: column('max', Infinity),
    domain: { lower: Float64Array.from(domains, ([low]) => low), upper: Float64Array.from(domains, ([, high]) => high) }
  }
}

/** Rate constants and amounts of species have no meaning below 0, unless the user's own settings go there. */
export function withAmounts(
  { free, start, lower, upper, domain }: ReturnType<typeof readParameters>,
  datasets: readonly Dataset[]
): Problem['domain'] {
  const amounts = datasets.flatMap(({ models }) => (models[0].isDynamic ? models[0].amounts : []))
  const isAmount = (j: number): boolean =>
    amounts.includes(free[j]) && lower[j] === -Infinity && upper[j] > 0 && !(start[j] < 0)
  return { ...domain, lower: domain.lower.map((low, j) => (isAmount(j) ? Math.max(low, 0) : low)) }
}

export function readConstraints(request: FitRequest, parameters: readonly string[]): Constraint[] {
  const single = Object.entries(request.parameters ?? {}).flatMap(([name, { constraint }]) =>
    constraint
      ? {
          field: `parameters.${name}.constraint`,
          names: [name],
          means: [constraint.mean],
          covariance: [[constraint.sigma ** 2]]
        }
      : []
  )
  const joint = (request.constraints ?? []).map((constraint, c) => ({ field: `constraints[${c}]`, ...constraint }))
  return [...single, ...joint].map(({ field, names, means, covariance }) => {
    names.forEach((name) => requireParameter(name, parameters, field))
    if (new Set(names).size < names.length) throw new InputError(`${field} names a parameter twice. List each once.`)
    if (means.length !== names.length)
      throw new InputError(`${field} has ${names.length} names but ${means.length} means. Give one mean for each name.`)
    splitCovariance(covariance, names.length, `${field}.covariance`)
    const factor = Cholesky.of(covariance)
    if (!factor)
      throw new InputError(
        `${field}.covariance is not positive definite. Check for a variance of zero or a correlation of ±1.`
      )
    return { names, means: Float64Array.from(means), covariance: factor }
  })
}

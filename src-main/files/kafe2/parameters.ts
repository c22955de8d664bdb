import type { FitRequest, ParameterRequest } from '@shared/contract/request'
import type { Kafe2Model } from './model'
import { isMapping, listIn, matrixIn, numberIn, numbersIn, type Section } from './section'

type Constraint = NonNullable<FitRequest['constraints']>[number]
const KEY = 'parameter_constraints'

function matrixConstraint(given: Record<string, unknown>): Constraint {
  const means = numbersIn(given.values, `${KEY}: values`)
  const sigmas = String(given.matrix_type ?? 'cov').startsWith('cov')
    ? means.map(() => 1)
    : numbersIn(given.uncertainties, `${KEY}: uncertainties`)
  const scales = sigmas.map((sigma, i) => (given.relative === true ? sigma * means[i] : sigma))
  const covariance = matrixIn(given.matrix, `${KEY}: matrix`).map((row, i) =>
    row.map((entry, j) => entry * scales[i] * scales[j])
  )
  return { names: listIn(given.names, `${KEY}: names`).map(String), means, covariance }
}

export function readParameters(
  file: Section,
  model: Kafe2Model | undefined,
  values: unknown
): Pick<FitRequest, 'parameters' | 'constraints'> {
  const parameters = new Map<string, ParameterRequest>()
  const add = (name: string, setting: ParameterRequest): unknown =>
    parameters.set(name, { ...parameters.get(name), ...setting })
  const entriesOf = (value: unknown): [string, unknown][] => (isMapping(value) ? Object.entries(value) : [])
  const starts = values === undefined ? [] : numbersIn(values, 'model_parameters')
  ;[...(model?.parameters ?? [])].forEach(
    ([name, fallback], n) => (starts[n] ?? fallback) !== undefined && add(name, { start: starts[n] ?? fallback })
  )
  for (const [name, value] of entriesOf(file.take('fixed_parameters')))
    add(name, {
      fixed: true,
      start: value === null ? (parameters.get(name)?.start ?? 1) : numberIn(value, 'fixed_parameters')
    })
  for (const [name, ends] of entriesOf(file.take('limited_parameters'))) {
    const [min, max] = listIn(ends, 'limited_parameters')
      .map((end) => (end === null || end === 'None' ? NaN : numberIn(end, 'limited_parameters')))
      .map((end) => (Number.isFinite(end) ? end : undefined))
    const { start, fixed } = parameters.get(name) ?? {}
    const isOutside = typeof start === 'number' && (start < (min ?? -Infinity) || start > (max ?? Infinity))
    if (!fixed) add(name, { min, max, ...(isOutside ? { start: undefined } : {}) })
  }
  const given = file.take(KEY) ?? []
  const listed = isMapping(given)
    ? Object.entries(given).map(([name, rest]) => ({ name, ...(isMapping(rest) ? rest : {}) }))
    : listIn(given, KEY)
  const constraints = listed.flatMap((item): Constraint[] => {
    const constraint: Record<string, unknown> = isMapping(item) ? item : {}
    if (constraint.type === 'matrix') return [matrixConstraint(constraint)]
    const mean = numberIn(constraint.value, `${KEY}: value`)
    const sigma =
      numberIn(constraint.uncertainty, `${KEY}: uncertainty`) * (constraint.relative === true ? Math.abs(mean) : 1)
    const name =
      constraint.name === undefined ? [...(model?.parameters.keys() ?? [])][Number(constraint.index)] : constraint.name
    if (parameters.get(String(name))?.constraint)
      return [{ names: [String(name)], means: [mean], covariance: [[sigma ** 2]] }]
    add(String(name), { constraint: { mean, sigma } })
    return []
  })
  return { parameters: Object.fromEntries(parameters), constraints }
}

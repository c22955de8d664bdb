import type { FitRequest, ParameterRequest } from '@shared/contract/request'
import { InputError } from '@shared/input-error'
import { didYouMean } from '@shared/words'
import type { Kafe2Model } from './model'
import { flagIn, isCovariance, isMapping, listIn, matrixIn, numberIn, numbersIn, type Section, textIn } from './section'

type Constraint = NonNullable<FitRequest['constraints']>[number]
const KEY = 'parameter_constraints'

/** A setting on a misspelt name would be left out of the fit unseen. */
function checkedName(model: Kafe2Model | undefined, given: unknown, key: string): string {
  const name = textIn(given, key)
  if (!model || model.parameters.has(name)) return name
  throw new InputError(
    `${key} names "${name}", which is not a parameter of the model.${didYouMean(name, [...model.parameters.keys()])}`
  )
}

function nameAt(model: Kafe2Model, index: unknown): string {
  const name = [...model.parameters.keys()][numberIn(index, `${KEY}: index`)]
  if (name === undefined) throw new InputError(`${KEY} has the index ${index}, and the model has no such parameter.`)
  return name
}

/** Nothing where the parameters are given by their places in a model that could not be read. */
function constrainedNames(given: Section, model: Kafe2Model | undefined, isMatrix: boolean): string[] | undefined {
  const [names, indices] = (isMatrix ? ['names', 'indices'] : ['name', 'index']).map((key) => {
    const value = given.take(key)
    return value === undefined ? undefined : isMatrix ? listIn(value, `${KEY}: ${key}`) : [value]
  })
  if (names) return names.map((name) => checkedName(model, name, KEY))
  if (!indices) throw new InputError(`An entry of ${KEY} names no parameter.`)
  return model && indices.map((index) => nameAt(model, index))
}

function matrixConstraint(given: Section, names: string[], isRelative: boolean): Constraint {
  const means = numbersIn(given.take('values'), `${KEY}: values`)
  const sigmas = isCovariance(given.take('matrix_type') ?? 'cov', KEY)
    ? means.map(() => 1)
    : numbersIn(given.take('uncertainties'), `${KEY}: uncertainties`)
  const scales = sigmas.map((sigma, i) => (isRelative ? sigma * means[i] : sigma))
  const covariance = matrixIn(given.take('matrix'), `${KEY}: matrix`).map((row, i) =>
    row.map((entry, j) => entry * scales[i] * scales[j])
  )
  return { names, means, covariance }
}

export function readParameters(
  file: Section,
  model: Kafe2Model | undefined,
  values: unknown
): Pick<FitRequest, 'parameters' | 'constraints'> {
  const parameters = new Map<string, ParameterRequest>()
  const add = (name: string, setting: ParameterRequest): unknown =>
    parameters.set(name, { ...parameters.get(name), ...setting })
  const entriesOf = (key: string): [string, unknown][] => {
    const value = file.take(key) ?? {}
    if (Array.isArray(value) && value.length === 0) return []
    if (!isMapping(value)) throw new InputError(`${key} must give each name with its value, as in {a: 1}.`)
    return Object.entries(value).map(([name, setting]) => [checkedName(model, name, key), setting])
  }
  const starts = values === undefined ? [] : numbersIn(values, 'model_parameters')
  ;[...(model?.parameters ?? [])].forEach(
    ([name, fallback], n) => (starts[n] ?? fallback) !== undefined && add(name, { start: starts[n] ?? fallback })
  )
  for (const [name, value] of entriesOf('fixed_parameters'))
    add(name, {
      fixed: true,
      start: value === null ? (parameters.get(name)?.start ?? 1) : numberIn(value, 'fixed_parameters')
    })
  for (const [name, ends] of entriesOf('limited_parameters')) {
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
    const entry = file.part(item, KEY)
    const isMatrix = entry.take('type') === 'matrix'
    const names = constrainedNames(entry, model, isMatrix)
    // Its keys stay unread, and so are named in the note.
    if (!names) return []
    const isRelative = flagIn(entry.take('relative'), `${KEY}: relative`)
    if (isMatrix) return [matrixConstraint(entry, names, isRelative)]
    const mean = numberIn(entry.take('value'), `${KEY}: value`)
    const sigma = numberIn(entry.take('uncertainty'), `${KEY}: uncertainty`) * (isRelative ? Math.abs(mean) : 1)
    if (parameters.get(names[0])?.constraint) return [{ names, means: [mean], covariance: [[sigma ** 2]] }]
    add(names[0], { constraint: { mean, sigma } })
    return []
  })
  return { parameters: Object.fromEntries(parameters), constraints }
}

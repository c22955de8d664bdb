import type { DatasetRequest, FitRequest } from '@shared/contract/request'
import type { Warning } from '@shared/contract/result'
import { pick, sum } from '@shared/numeric/arrays'
import { checkCosts, costOf, sourcesOf } from './check-costs'
import { withImaginaryParts } from './complex-sources'
import { onSecondVariable, unitSources, withYAsVariable } from './implicit-data'
import { makerFor } from './last-system'
import type { Dataset, Problem, Source } from './problem'
import { type Place, type RawData, readData, refuse, usableRows } from './read-data'
import { type Formulas, parameterNames, readFormulas, spellingWarnings } from './read-models'
import { readConstraints, readParameters, withAmounts } from './read-parameters'
import { readSources, restrictSource } from './read-sources'
import { checkStatesShared, checkTime, idleReactions, rateLawWarnings } from './read-systems'
import { checkWeighting, fewReplicates } from './weighting'

const TUKEY_SCALE = 4.685

function entriesOf(request: DatasetRequest, raw: RawData, place: Place): number {
  if (request.data.type !== 'histogram') return 1
  if (request.density === false && request.normalize)
    refuse(place, 'normalize', 'contradicts density: false, which takes the formula as counts. Remove one of the two.')
  if (request.density === false) return 1
  return sum(raw.y) + (request.normalize ? 0 : raw.outside)
}

/** The Gaussian approximation adds diag(m) to V. A histogram fitted by χ² with no source takes it unasked. */
function countingSources(datasets: readonly Dataset[], given: readonly Source[]): Source[] {
  return datasets.flatMap(({ kind, cost, approximatesCounts, y }, dataset): Source[] =>
    approximatesCounts || (kind === 'histogram' && cost === 'chi2' && sourcesOf(given, dataset).length === 0)
      ? [{ follows: 'counts', correlation: 0, parts: [{ dataset, size: new Float64Array(y.length).fill(1) }] }]
      : []
  )
}

function unusedInput(
  { data, uncertainties = [], normalize, exclude = [], xValues }: DatasetRequest,
  { cost, name, isImplicit }: Dataset
): Warning[] {
  const messages: string[] = []
  if (cost !== 'chi2' && uncertainties.some((source) => source.enabled !== false)) {
    messages.push(
      `The uncertainties of "${name}" were not used: the ${cost} cost has its own scatter. Choose the chi2${cost === 'poisson' ? ' or gauss_approximation' : ''} cost to use them, or switch them off.`
    )
  }
  if (normalize && (data.type === 'xy' || data.type === 'indexed'))
    messages.push(`normalize has no effect on the ${data.type} data of "${name}". Remove it.`)
  if (data.type === 'histogram' && data.counts && exclude.length > 0)
    messages.push(`exclude has no effect on the counts of "${name}": every bin was fitted. Narrow the edges instead.`)
  if (isImplicit && xValues === 'set')
    messages.push(
      `The implicit curve of "${name}" takes x as measured, although it was said to be set. For set x, write y with solve(…).`
    )
  return messages.map((message) => ({ code: 'unused-input', message }))
}

export function datasetName(request: FitRequest, index: number): string {
  return request.datasets[index].name ?? `dataset ${index + 1}`
}

/** A problem, and what its models were made from. */
export interface Prepared {
  problem: Problem
  formulas: Formulas[]
  data: RawData[]
}

/** Checks a request and turns it into a problem. Bad input is refused here, before any fitting. */
export const prepare = (request: FitRequest): Problem => readRequest(request).problem

export function readRequest(request: FitRequest): Prepared {
  const warnings: Warning[] = []
  const places = request.datasets.map((_, d): Place => {
    const prefix = request.datasets.length > 1 ? `"${datasetName(request, d)}": ` : ''
    return {
      field: `datasets[${d}]`,
      noteDropped: (message) => warnings.push({ code: 'dropped-points', message: prefix + message })
    }
  })
  const data = request.datasets.map((dataset, d) => readData(dataset, places[d]))
  data.forEach(({ edges }, d) => {
    if (edges && !(edges[edges.length - 1] - edges[0] < 1e300))
      refuse(places[d], 'data', 'spans more than 1e300, which cannot be integrated. Narrow the range.')
  })
  const costs = request.datasets.map((dataset, d) => costOf(dataset, places[d].field))
  const formulas = request.datasets.map((dataset, d) => readFormulas(request, dataset, data[d], places[d]))
  formulas.forEach((own, d) => checkTime(own, places[d]))
  checkStatesShared(
    formulas,
    request.datasets.map((_, d) => datasetName(request, d))
  )
  const names = parameterNames(formulas)
  const parameters = readParameters(request, names)
  const maker = makerFor(request, parameters, formulas, data)
  const rawSources = readSources(
    request,
    data,
    costs.map(({ cost }) => cost === 'chi2')
  )
  const imaginaryParts: Dataset[] = []
  const asked = request.datasets.map((dataset, d): Dataset => {
    const sizes = rawSources.flatMap(({ parts }) => parts.filter((part) => part.dataset === d).map((part) => part.size))
    const points = usableRows(dataset, data[d], sizes, places[d])
    const { expressions, isImplicit } = formulas[d]
    const { edges, imaginary } = data[d]
    const common = {
      ...points,
      name: datasetName(request, d),
      kind: dataset.data.type,
      ...costs[d],
      loss: dataset.loss ?? 'linear',
      lossScale: dataset.lossScale ?? (dataset.loss === 'bisquare' ? TUKEY_SCALE : 1),
      weighting: dataset.weighting,
      xValues: dataset.xValues,
      edges,
      entries: entriesOf(dataset, data[d], places[d]),
      normalize: Boolean(dataset.normalize && edges),
      isImplicit
    }
    const used =
      typeof dataset.model === 'string' ? expressions : (points.rows?.map((row) => expressions[row]) ?? expressions)
    if (!imaginary)
      return { ...common, models: used.map((expression) => maker.real(expression, formulas[d], points.x[0])) }
    const [re, im, modulus] = maker.complex(formulas[d], points.x[0])
    const other = request.datasets.length + imaginaryParts.length
    const y = points.rows ? pick(imaginary, points.rows) : imaginary
    imaginaryParts.push({ ...common, y, models: [im], complex: { isImaginary: true, other: d, modulus } })
    return { ...common, models: [re], complex: { isImaginary: false, other, modulus } }
  })
  const parts = [...asked, ...imaginaryParts]
  const given = rawSources
    .flatMap((source) => restrictSource(source, parts, request))
    .flatMap((source) => withImaginaryParts(onSecondVariable(source, parts), parts))
  const datasets = parts.map(withYAsVariable)
  const sources = [...given, ...countingSources(datasets, given)]
  const scaled = sources.length === 0 && costs.every(({ cost }) => cost === 'chi2')
  const problem: Problem = {
    ...parameters,
    domain: withAmounts(parameters, datasets),
    names,
    datasets,
    sources: scaled ? unitSources(datasets) : sources,
    constraints: readConstraints(request, names),
    derived: maker.derived(request, names, formulas[0].variables[0]),
    scaled,
    method: request.method ?? 'auto',
    seed: request.seed ?? 0,
    warnings: [
      ...warnings,
      ...asked.flatMap((dataset, d) => unusedInput(request.datasets[d], dataset)),
      ...fewReplicates(request),
      ...spellingWarnings(request),
      ...rateLawWarnings(formulas)
    ],
    idleReactions: idleReactions(formulas)
  }
  checkWeighting(problem)
  checkCosts(problem)
  return { problem, formulas, data }
}

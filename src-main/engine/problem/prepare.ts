import type { DatasetRequest, FitRequest } from '@shared/contract/request'
import type { Warning } from '@shared/contract/result'
import { Graph, type Node } from '@shared/formula/graph'
import { parseFormula } from '@shared/formula/parse'
import { type Expression, namesIn } from '@shared/formula/syntax'
import { InputError } from '@shared/input-error'
import { sum } from '@shared/numeric/arrays'
import { count } from '@shared/words'
import { FormulaModel } from '../kernel/formula-model'
import type { Model } from '../kernel/model'
import { checkCosts, costOf, sourcesOf } from './check-costs'
import type { Dataset, Problem, Source } from './problem'
import { type Place, type RawData, readData, refuse, usableRows } from './read-data'
import { readConstraints, readParameters, requireParameter } from './read-parameters'
import { readSources, restrictSource } from './read-sources'

const TUKEY_SCALE = 4.685

function parseModels({ model, data }: DatasetRequest, raw: RawData, place: Place): Expression[] {
  if (typeof model === 'string') return [parseFormula(model)]
  if (data.type !== 'indexed')
    refuse(place, 'model', 'is a list of formulas, which only indexed data take. Give one formula.')
  if (model.length !== raw.y.length)
    refuse(
      place,
      'model',
      `has ${count(model.length, 'formula')} for ${count(raw.y.length, 'value')}. Give one for each value.`
    )
  return model.map(parseFormula)
}

function entriesOf(request: DatasetRequest, raw: RawData, place: Place): number {
  if (request.data.type !== 'histogram') return 1
  if (request.density === false && request.normalize)
    refuse(place, 'normalize', 'contradicts density: false, which takes the formula as counts. Remove one of the two.')
  if (request.density === false) return 1
  return sum(raw.y) + (request.normalize ? 0 : raw.outside)
}

/** Each derived quantity may use the parameters and the derived quantities before it. */
function compileDerived(
  request: FitRequest,
  graph: Graph,
  known: Map<string, Node>,
  names: string[],
  free: string[]
): Map<string, Model> {
  const derived = new Map<string, Model>()
  for (const [name, formula] of Object.entries(request.derived ?? {})) {
    if (names.includes(name))
      throw new InputError(`The derived quantity "${name}" has the name of a parameter. Give it another.`)
    const expression = parseFormula(formula)
    for (const used of namesIn(expression)) if (!derived.has(used)) requireParameter(used, names, `derived.${name}`)
    const root = graph.build(expression, known)
    known.set(name, root)
    derived.set(name, new FormulaModel({ graph, root }, [], free))
  }
  return derived
}

/** A histogram fitted by χ² with no source takes V = diag(m). */
function countingSources(datasets: readonly Dataset[], given: readonly Source[]): Source[] {
  return datasets.flatMap(({ kind, cost, y }, dataset): Source[] =>
    kind === 'histogram' && cost === 'chi2' && sourcesOf(given, dataset).length === 0
      ? [{ follows: 'counts', correlation: 0, parts: [{ dataset, size: new Float64Array(y.length).fill(1) }] }]
      : []
  )
}

function unusedInput(
  { data, uncertainties = [], normalize, exclude = [] }: DatasetRequest,
  { cost, name }: Dataset
): Warning[] {
  const messages: string[] = []
  if (cost !== 'chi2' && uncertainties.some((source) => source.enabled !== false)) {
    messages.push(
      `The uncertainties of "${name}" were not used: the ${cost} cost has its own scatter. Choose the chi2 cost to use them, or switch them off.`
    )
  }
  if (normalize && (data.type === 'xy' || data.type === 'indexed'))
    messages.push(`normalize has no effect on the ${data.type} data of "${name}". Remove it.`)
  if (data.type === 'histogram' && data.counts && exclude.length > 0)
    messages.push(`exclude has no effect on the counts of "${name}": every bin was fitted. Narrow the edges instead.`)
  return messages.map((message) => ({ code: 'unused-input', message }))
}

export function datasetName(request: FitRequest, index: number): string {
  return request.datasets[index].name ?? `dataset ${index + 1}`
}

/** Checks a request and turns it into a problem. Bad input is refused here, before any fitting. */
export function prepare(request: FitRequest): Problem {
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
  const expressions = request.datasets.map((dataset, d) => parseModels(dataset, data[d], places[d]))
  const names = [
    ...new Set(
      expressions.flatMap((list, d) => list.flatMap(namesIn).filter((name) => !data[d].variables.includes(name)))
    )
  ]
  const clash = names.find((name) => data.some(({ variables }) => variables.includes(name)))
  if (clash)
    throw new InputError(`"${clash}" is a variable in one dataset and a parameter in another. Rename the parameter.`)

  const parameters = readParameters(request, names)
  const graph = new Graph()
  const known = new Map([...parameters.fixed].map(([name, value]) => [name, graph.constant(value)]))
  const rawSources = readSources(
    request,
    data,
    costs.map((cost) => cost === 'chi2')
  )
  const datasets = request.datasets.map((dataset, d): Dataset => {
    const sizes = rawSources.flatMap(({ parts }) => parts.filter((part) => part.dataset === d).map((part) => part.size))
    const points = usableRows(dataset, data[d], sizes, places[d])
    const formulas =
      typeof dataset.model === 'string'
        ? expressions[d]
        : (points.rows?.map((row) => expressions[d][row]) ?? expressions[d])
    return {
      ...points,
      name: datasetName(request, d),
      kind: dataset.data.type,
      cost: costs[d],
      loss: dataset.loss ?? 'linear',
      lossScale: dataset.lossScale ?? (dataset.loss === 'bisquare' ? TUKEY_SCALE : 1),
      xValues: dataset.xValues,
      models: formulas.map(
        (formula) => new FormulaModel({ graph, root: graph.build(formula, known) }, data[d].variables, parameters.free)
      ),
      edges: data[d].edges,
      entries: entriesOf(dataset, data[d], places[d]),
      normalize: Boolean(dataset.normalize && data[d].edges)
    }
  })
  const given = rawSources.flatMap((source) => restrictSource(source, datasets))
  const sources = [...given, ...countingSources(datasets, given)]
  const problem: Problem = {
    ...parameters,
    names,
    datasets,
    sources,
    constraints: readConstraints(request, names),
    derived: compileDerived(request, graph, known, names, parameters.free),
    scaled: sources.length === 0 && costs.every((cost) => cost === 'chi2'),
    method: request.method ?? 'auto',
    seed: request.seed ?? 0,
    warnings: [...warnings, ...datasets.flatMap((dataset, d) => unusedInput(request.datasets[d], dataset))]
  }
  checkCosts(problem)
  return problem
}

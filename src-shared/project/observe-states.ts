/** A dataset for each state that has a column, all on one system. */
import { wordsIn } from '../formula/rename'
import { childrenOf, type Expression, primed } from '../formula/syntax'
import { ordersIn, outlineOf, stacked, withoutOverridden } from '../formula/system/outline'
import { uniqueName } from '../table/table'
import { unitFactor } from '../table/units'
import { withData } from './data-kinds'
import { isAmong, pairedSources } from './first-fit'
import { type State, stateText } from './missing-starts'
import { type Column, type Dataset, type Fit, type Source, type Table, variableColumnIds, type XyData } from './project'

export interface Observed {
  state: State
  column: Column
}

/** The states that a model names itself, as against those that only its equations do. */
export function statesRead(expression: Expression): string[] {
  const parts = new Set([expression])
  // The set grows as it is walked.
  for (const part of parts) {
    if (part.kind === 'defined') parts.add(part.definition.body)
    for (const child of childrenOf(part)) parts.add(child)
  }
  return [...parts].flatMap((part) => (part.kind === 'state' ? primed(part.name, part.primes) : []))
}

/** The states of a system have one unit, so a column in µM beside one in mM holds 1000 times its state. */
function valueOf({ state, column }: Observed, all: readonly Observed[]): string {
  const factors = all.map((other) =>
    other.column.unit && column.unit ? unitFactor(other.column.unit, column.unit) : undefined
  )
  const factor = factors.find((found) => found !== undefined) ?? 1
  return factor === 1 ? stateText(state) : `${Number(factor.toPrecision(15))}*${stateText(state)}`
}

/** A source of one column for another: nothing if it speaks of single points, or in a unit that does not convert. */
export function carriedOver(source: Source, from: Column | undefined, to: Column | undefined): Source[] {
  const { value, weights, covariance, correlationMatrix, relative, axis } = source
  if (typeof value !== 'number' || (weights ?? covariance ?? correlationMatrix) || axis === 'x' || !from || !to)
    return []
  const factor = relative || from.unit === to.unit ? 1 : unitFactor(from.unit, to.unit)
  return factor === undefined ? [] : [{ ...source, value: value * factor }]
}

/** The dataset, and those that observe the same shared system over the same column. */
export function companionsOf({ request }: Fit, dataset: Dataset): Dataset[] {
  const isBeside = ({ data }: Dataset): boolean =>
    data.type === 'xy' && String(variableColumnIds(data)) === String(variableColumnIds(dataset.data))
  const states = ordersIn(request.definitions)
  const observes = (other: Dataset): boolean =>
    isBeside(other) && wordsIn(String(other.model)).some((word) => states.has(word))
  return states.size > 0 && observes(dataset) ? request.datasets.filter(observes) : [dataset]
}

/** Uncertainties that hold for every point go along. Those of single points, and exclusions, stay with their column. */
function onColumn(dataset: Dataset & { data: XyData }, table: Table, column: Column): Dataset {
  if (dataset.data.y === column.id) return dataset
  const data = { ...dataset.data, y: column.id }
  const from = table.columns.find(({ id }) => id === dataset.data.y)
  const uncertainties = dataset.uncertainties?.flatMap((source) =>
    source.axis === 'x' ? source : carriedOver(source, from, column)
  )
  const moved = withData({ ...dataset, uncertainties, exclude: undefined }, table, data)
  const own = pairedSources(table, data).filter(
    (source) => source.axis !== 'x' && !isAmong(moved.uncertainties ?? [], source)
  )
  return { ...moved, uncertainties: [...own, ...(moved.uncertainties ?? [])] }
}

/**
 * Puts the `observed` states that the fit lacks beside its dataset `index`, or in its place unless that `stays`. The
 * system of a fit's only dataset moves to the shared definitions. Other datasets may have systems of their own, so
 * beside those it is copied.
 */
export function withObserved(
  fit: Fit,
  index: number,
  table: Table,
  { all, lacking, stays }: { all: readonly Observed[]; lacking: readonly Observed[]; stays: boolean }
): Fit {
  const { request } = fit
  const dataset = request.datasets[index]
  const { data } = dataset
  if (data.type !== 'xy') return fit
  const { opening, value } = outlineOf(String(dataset.model), ordersIn(request.definitions, String(dataset.model)))
  const isSeveral = request.datasets.length + lacking.length - Number(!stays) > 1
  const isMoved = isSeveral && request.datasets.length === 1
  const before = isMoved ? '' : opening
  const taken = request.datasets.flatMap((other) => (other === dataset && !stays ? [] : (other.name ?? [])))
  const nameFor = (wanted: string): string | undefined => {
    taken.push(uniqueName(wanted, taken))
    return isSeveral ? taken.at(-1) : dataset.name
  }
  const own = all.find(({ column }) => column.id === data.y)
  const title = own ? primed(own.state.name, own.state.primes) : table.columns.find(({ id }) => id === data.y)?.name
  const kept = stays
    ? [{ ...dataset, name: dataset.name ?? nameFor(title ?? fit.name), model: stacked(before, value) }]
    : []
  const added = lacking.map((observed) => ({
    ...onColumn({ ...dataset, data }, table, observed.column),
    name: nameFor(primed(observed.state.name, observed.state.primes)),
    model: stacked(before, valueOf(observed, all))
  }))
  const datasets = request.datasets.flatMap((other) => (other === dataset ? [...kept, ...added] : other))
  const names = [...kept, ...added].flatMap(({ name }) => name ?? [])
  const sharedUncertainties = request.sharedUncertainties?.map((source) => ({
    ...source,
    datasets: source.datasets.flatMap((name) => (name === dataset.name && !stays ? names : name))
  }))
  const definitions = isMoved
    ? stacked(withoutOverridden(request.definitions ?? '', String(dataset.model)), opening)
    : request.definitions
  return { ...fit, request: { ...request, datasets, definitions, sharedUncertainties } }
}

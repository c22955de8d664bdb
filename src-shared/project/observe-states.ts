/** A dataset for each state that has a column, all on one system. */
import { wordsIn } from '../formula/rename'
import { childrenOf, type Expression, primed } from '../formula/syntax'
import { ordersIn, outlineOf, stacked, withOpeningOf } from '../formula/system/outline'
import { uniqueName } from '../table/table'
import { conversionFactor } from '../table/conversion'
import { withData } from './data-kinds'
import { isAmong, pairedSources } from './first-fit'
import { nameOfColumn } from './names'
import {
  type Column,
  type Dataset,
  type Fit,
  mainColumnId,
  modelTexts,
  type Source,
  type Table,
  variableColumnIds,
  type XyData
} from './project'
import type { Measured, Observed } from './state-units'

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

/** A source of one column for another: nothing if it speaks of single points, or in a unit that does not convert. */
export function carriedOver(source: Source, from: Column | undefined, to: Column | undefined): Source[] {
  const { value, weights, covariance, correlationMatrix, relative, axis } = source
  if (typeof value !== 'number' || (weights ?? covariance ?? correlationMatrix) || axis === 'x' || !from || !to)
    return []
  const factor = relative || from.unit === to.unit ? 1 : conversionFactor(from.unit, to.unit)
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
function onColumn(dataset: Dataset, table: Table, data: XyData, original: Column): Dataset {
  const columnOf = (id: string): Column | undefined => table.columns.find((column) => column.id === id)
  const from = mainColumnId(dataset.data)
  const isSameX = String(variableColumnIds(data)) === String(variableColumnIds(dataset.data))
  if (from === data.y && isSameX) return dataset
  const uncertainties = dataset.uncertainties?.flatMap((source) => {
    if (source.axis === 'x') return isSameX || typeof source.value === 'number' ? source : []
    if (from === data.y) return source
    // An unpaired column of uncertainties is converted by its own unit.
    const isOwn = from === original.id && typeof source.value === 'string' && !columnOf(source.value)?.errorOf
    const holds = isOwn && (source.relative || columnOf(String(source.value))?.unit)
    return holds ? source : carriedOver(source, columnOf(from), columnOf(data.y))
  })
  const exclude = from === original.id ? dataset.exclude : undefined
  const moved = withData({ ...dataset, uncertainties, exclude }, table, data)
  const own = pairedSources(table, data).filter(
    (source) => (source.axis === 'x' ? !isSameX : from !== data.y) && !isAmong(moved.uncertainties ?? [], source)
  )
  return { ...moved, uncertainties: [...own, ...(moved.uncertainties ?? [])] }
}

/** The variable keeps its name where the formulas call it after the column that it was. */
function overTime(data: XyData, table: Table, time: Column, words: readonly string[]): XyData['x'] {
  const x = table.columns.find(({ id }) => id === variableColumnIds(data)[0])
  if (!x || x.id === time.id) return data.x
  const name = typeof data.x === 'string' ? nameOfColumn(words, x) : Object.keys(data.x)[0]
  return name === undefined || name === 't' ? time.id : { [name]: time.id }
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
  { all, lacking, stays }: { all: readonly Observed[]; lacking: readonly Measured[]; stays: boolean }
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
  const words = modelTexts(request).flatMap(wordsIn)
  const added = lacking.map(({ state, column, original, time, value: measured }) => ({
    ...onColumn(dataset, table, { ...data, x: overTime(data, table, time, words), y: column.id }, original),
    name: nameFor(primed(state.name, state.primes)),
    model: stacked(before, measured)
  }))
  const datasets = request.datasets.flatMap((other) => (other === dataset ? [...kept, ...added] : other))
  const names = [...kept, ...added].flatMap(({ name }) => name ?? [])
  const sharedUncertainties = request.sharedUncertainties?.map((source) => ({
    ...source,
    datasets: source.datasets.flatMap((name) => (name === dataset.name && !stays ? names : name))
  }))
  const definitions = isMoved ? withOpeningOf(request.definitions, String(dataset.model)) : request.definitions
  return { ...fit, request: { ...request, datasets, definitions, sharedUncertainties } }
}

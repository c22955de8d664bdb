import type { BandRequest, FitRequest } from '@shared/contract/request'
import type { Estimate, FitResult } from '@shared/contract/result'
import { InputError } from '@shared/input-error'
import { concatenate, extent, finiteOrNull, linspace } from '@shared/numeric/arrays'
import { listWords } from '@shared/words'
import { rangeIntegral } from '../costs/unbinned-cost'
import type { Dataset } from '../problem/problem'
import { bandAt, curveOf, propagate } from './band'
import type { BestFit } from './covariance'
import { markIfOpen } from './derived'
import { bisect } from '../minimize/crossing'

type Positions = NonNullable<BandRequest['x']>

const GRID = 2001
const MOST_ROOTS = 100

export function rangeOf(dataset: Dataset): [number, number] {
  return extent(dataset.edges ?? dataset.x[0])
}

/** One column for each of the dataset's variables; refuses positions that do not name them all. */
export function columnsAt(dataset: Dataset, positions: Positions, field: string): Float64Array[] {
  const { variables } = dataset.models[0]
  if (dataset.models.length > 1)
    throw new InputError(
      `${field} needs one formula for the first dataset, not a list. Use derived quantities instead.`
    )
  const given = new Map(Array.isArray(positions) ? [[variables[0], positions]] : Object.entries(positions))
  const columns = variables.map((name) => Float64Array.from(given.get(name) ?? []))
  if (variables.some((name, j) => !given.has(name) || columns[j].length !== columns[0].length)) {
    throw new InputError(
      `${field} needs lists of equal length for ${listWords(variables)}, as in {"${variables[0]}": [...]}.`
    )
  }
  return columns
}

export function bandPositions(dataset: Dataset, band: BandRequest): Positions {
  return band.x ?? [...linspace(...rangeOf(dataset), band.points ?? 100)]
}

/** The imaginary part of a dataset, if it has one. */
function imaginaryOf({ cost: { problem } }: BestFit, index: number): Dataset | undefined {
  const { complex } = problem.datasets[index]
  return complex && problem.datasets[complex.other]
}

export function bandOf(fit: BestFit, band: BandRequest, index: number): FitResult['band'] {
  const first = fit.cost.problem.datasets[index]
  const x = bandPositions(first, band)
  const of = (dataset: Dataset): Record<'y' | 'lower' | 'upper', (number | null)[]> => {
    const { y, lower, upper } = bandAt(fit, dataset, columnsAt(dataset, x, 'band.x'), band)
    return {
      y: Array.from(y, finiteOrNull),
      lower: Array.from(lower, finiteOrNull),
      upper: Array.from(upper, finiteOrNull)
    }
  }
  const imaginary = imaginaryOf(fit, index)
  return { x, ...of(first), ...(imaginary && { imaginary: of(imaginary) }) }
}

/** Every x among the data at which the model reaches y; where there is none, the search widens beyond them. */
function solveForX(fit: BestFit, dataset: Dataset, y: number): Estimate[] {
  const curve = curveOf(dataset)
  const gap = (x: number): number => curve(fit.p, [Float64Array.of(x)])[0][0] - y
  const [low, high] = rangeOf(dataset)
  const area = dataset.normalize ? rangeIntegral(dataset)(fit.p, false)[0] : 1
  // Run backwards from its initial values, a system's fast decays explode and cross every level.
  const origin = dataset.models[0].originAt(fit.p)
  const earliest = origin <= low ? origin : -Infinity
  for (const margin of [0, 0.5, 5, 100, 1e4]) {
    const reach = margin * (high - low)
    const from = Math.max(low - reach, earliest)
    const places = concatenate([linspace(from, high + reach, GRID), dataset.x[0].subarray(0, GRID)]).sort()
    const grid = places.filter((x, i) => x !== places[i - 1])
    const gaps = curve(fit.p, [grid])[0].map((value) => value - y)
    const roots = new Set<number>()
    for (let i = 0; i < grid.length && roots.size < MOST_ROOTS; i++) {
      // A stretch of exact zeros is a plateau, or a tail that has underflowed, and has no single x.
      if (gaps[i] === 0 && gaps[i - 1] !== 0 && gaps[i + 1] !== 0) roots.add(grid[i])
      if (Math.sign(gaps[i]) * Math.sign(gaps[i + 1]) !== -1) continue
      const root = bisect(gap, grid[i], grid[i + 1])
      // A change of sign across a pole or a jump is no root.
      if (Math.abs(gap(root)) <= 1e-3 * Math.max(Math.abs(gaps[i]), Math.abs(gaps[i + 1]))) roots.add(root)
    }
    if (roots.size === 0) continue
    const x = [Float64Array.from(roots)]
    const [slopes] = dataset.models[0].slope(0).evaluate(fit.p, x)
    const columns = curve(fit.p, x, true)
    const errors = propagate(fit.covariance, columns)
    return [...roots].map((value, i) => ({
      value,
      error: finiteOrNull(Math.abs((errors[i] * area) / slopes[i])),
      ...markIfOpen(fit, columns, i)
    }))
  }
  return []
}

export function predictionsOf(
  fit: BestFit,
  { x, y }: NonNullable<FitRequest['predict']>,
  index: number
): Pick<FitResult, 'predictions' | 'inversePredictions'> {
  const dataset = fit.cost.problem.datasets[index]
  const predictAt = (positions: Positions): FitResult['predictions'] => {
    const at = columnsAt(dataset, positions, 'predict.x')
    const estimatesOf = (part: Dataset): Estimate[] => {
      const columns = curveOf(part)(fit.p, at, true)
      return Array.from(propagate(fit.covariance, columns), (error, i) => ({
        value: finiteOrNull(columns[0][i]),
        error: finiteOrNull(error),
        ...markIfOpen(fit, columns, i)
      }))
    }
    const imaginary = imaginaryOf(fit, index)
    const others = imaginary && estimatesOf(imaginary)
    return estimatesOf(dataset).map((estimate, i) => ({
      x: Array.isArray(positions)
        ? positions[i]
        : Object.fromEntries(dataset.models[0].variables.map((name, j) => [name, at[j][i]])),
      ...estimate,
      ...(others && { imaginary: others[i] })
    }))
  }
  return {
    predictions: x && predictAt(x),
    inversePredictions: y?.map((level) => ({ y: level, x: solveForX(fit, dataset, level) }))
  }
}

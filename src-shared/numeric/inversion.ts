/**
 * Every x at which a curve reaches each of many levels. A grid cuts the curve into stretches that only rise or only
 * fall. Each holds a level once at most, and Newton's method finds it for all levels together, within its cell of the
 * grid. Two crossings within one cell, which is a thousandth of the range, are not seen.
 */
import { concatenate, extent, finiteOnly, linspace, pick, tabulate } from './arrays'

/** f and f′ at each x. */
export type CurveAt = (x: Float64Array) => Float64Array[]

export interface Crossings {
  /** One of them, or NaN. */
  x: Float64Array
  /** 0, 1, or 2 for more. */
  counts: Uint8Array
}

const GRID = 1025
const DECADES = 12
const MOST_STEPS = 80
/** Shares of a cell's width, and of its rise. */
const CLOSE = 1e-12
const MOST_MISS = 1e-3

/** Even steps, and ever smaller ones towards the low end, since concentrations are spaced by factors. */
function gridOver(low: number, high: number): Float64Array {
  const near = linspace(-DECADES, -1, GRID >> 2).map((power) => low + (high - low) * 10 ** power)
  const places = concatenate([linspace(low, high, GRID), near]).sort()
  return places.filter((x, i) => x !== places[i - 1])
}

/** First and last index of each stretch. A flat one is a stretch too. */
function stretchesOf(values: Float64Array): [number, number][] {
  const stretches: [number, number][] = []
  let direction = NaN
  for (let i = 1; i < values.length; i++) {
    const rise = values[i] - values[i - 1]
    const own = Number.isFinite(rise) ? Math.sign(rise) : NaN
    if (own === direction) stretches[stretches.length - 1][1] = i
    else if (!Number.isNaN(own)) stretches.push([i - 1, i])
    direction = own
  }
  return stretches
}

/** The index that opens the cell with the level. */
function cellOf(values: Float64Array, [first, last]: [number, number], level: number): number {
  const direction = Math.sign(values[last] - values[first])
  let low = first
  let high = last
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if ((values[middle] - level) * direction <= 0) low = middle
    else high = middle
  }
  return low
}

/** NaN where the curve only jumps over the level, as at a pole. */
function closeIn(
  curve: CurveAt,
  grid: Float64Array,
  values: Float64Array,
  cells: number[],
  levels: Float64Array
): Float64Array {
  const lows = pick(grid, cells)
  const highs = tabulate(cells.length, (n) => grid[cells[n] + 1])
  const widths = highs.map((high, n) => high - lows[n])
  const rises = tabulate(cells.length, (n) => values[cells[n] + 1] - values[cells[n]])
  const x = lows.map((low, n) => low + (widths[n] * (levels[n] - values[cells[n]])) / rises[n])
  let open = [...cells.keys()]
  for (let step = 0; step < MOST_STEPS && open.length > 0; step++) {
    const [heights, slopes] = curve(pick(x, open))
    open = open.filter((n, k) => {
      const gap = heights[k] - levels[n]
      if (gap === 0) return false
      if (gap * rises[n] < 0) lows[n] = x[n]
      else highs[n] = x[n]
      const newton = x[n] - gap / slopes[k]
      const isInside = Number.isFinite(slopes[k]) && newton >= lows[n] && newton <= highs[n]
      const next = isInside ? newton : (lows[n] + highs[n]) / 2
      const isOpen = Math.abs(next - x[n]) > CLOSE * Math.max(widths[n], Math.abs(next) / GRID)
      x[n] = next
      return isOpen
    })
  }
  const [reached] = curve(x)
  return x.map((place, n) => (Math.abs(reached[n] - levels[n]) <= MOST_MISS * Math.abs(rises[n]) ? place : NaN))
}

export function crossingsOf(curve: CurveAt, levels: Float64Array, low: number, high: number): Crossings {
  const x = new Float64Array(levels.length).fill(NaN)
  const counts = new Uint8Array(levels.length)
  if (!(low < high) || finiteOnly(levels).length === 0) return { x, counts }
  const grid = gridOver(low, high)
  const [values] = curve(grid)
  // Where two stretches meet, both find the same crossing. So do those that rounding makes where the grid is finest.
  const isSame = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-7 * (high - low)
  for (const stretch of stretchesOf(values)) {
    const [least, most] = extent(pick(values, stretch))
    const rows: number[] = []
    levels.forEach((level, row) => level >= least && level <= most && counts[row] < 2 && rows.push(row))
    if (least === most) {
      if (!isSame(grid[stretch[0]], grid[stretch[1]])) for (const row of rows) counts[row] = 2
      continue
    }
    const cells = rows.map((row) => cellOf(values, stretch, levels[row]))
    closeIn(curve, grid, values, cells, pick(levels, rows)).forEach((found, n) => {
      if (Number.isNaN(found) || isSame(found, x[rows[n]])) return
      x[rows[n]] = found
      counts[rows[n]]++
    })
  }
  return { x, counts }
}

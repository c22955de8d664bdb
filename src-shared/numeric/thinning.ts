import { extent, indicesWhere, type Numbers } from './arrays'

export interface Thinning {
  most: number
  /** Points outside this range of x are not seen. */
  range?: readonly number[]
  logX?: boolean
  /** For the first of the y columns. */
  logY?: boolean
}

const FINEST = 640

/**
 * Keeps one point in each occupied cell of a grid over the plot, so that outliers and the envelope survive and only
 * points that would lie beneath others go. Each column of `ys` is one panel. The grid coarsens until few enough remain.
 */
export function thinnedIndices(
  x: Float64Array,
  ys: readonly Float64Array[],
  { most, range, logX, logY }: Thinning
): Numbers {
  if (x.length <= most) return indicesWhere(x.length, () => true)
  const logs = (values: Float64Array): Float64Array => values.map(Math.log)
  const across = logX ? logs(x) : x
  const [left, right] = range ? range.map((end) => (logX ? Math.log(end) : end)) : extent(across)
  let kept: number[] | undefined
  const panels = ys.map((y, n) => (n === 0 && logY ? logs(y) : y)).map((y) => ({ y, ends: extent(y) }))
  for (let cells = FINEST; ; cells = Math.floor(cells * 0.8)) {
    const grids = panels.map((panel, n) => {
      const rows = Math.ceil(cells * (n === 0 ? 0.6 : 0.2))
      return {
        ...panel,
        taken: new Uint8Array((cells + 2) * (rows + 1)),
        perUnit: rows / (panel.ends[1] - panel.ends[0] || 1)
      }
    })
    const perUnit = cells / (right - left || 1)
    const next: number[] = []
    for (let n = 0, size = kept?.length ?? x.length; n < size; n++) {
      const i = kept ? kept[n] : n
      // Zero has a place of its own beside a log axis, and a column of its own here.
      const isZero = across[i] === -Infinity && x[i] === 0
      if (!isZero && !(across[i] >= left && across[i] <= right)) continue
      const column = isZero ? cells + 1 : Math.floor((across[i] - left) * perUnit)
      let isNew = false
      for (const grid of grids) {
        const cell = Math.floor((grid.y[i] - grid.ends[0]) * grid.perUnit) * (cells + 2) + column
        if (grid.taken[cell] !== 0) continue
        grid.taken[cell] = 1
        isNew = true
      }
      if (isNew) next.push(i)
    }
    kept = next
    if (kept.length <= most || cells < 20) return kept
  }
}

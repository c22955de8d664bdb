/**
 * Start values for a model with one nonlinear parameter, such as a rate. All rows of a batch share their x, so the
 * model's shapes over the whole range of that parameter are tabulated once. Each row then only solves for the linear
 * parameters at each entry, which finds the global minimum in a microsecond.
 */
import { clamp, dot, norm, zeroColumns } from '@shared/numeric/arrays'
import type { Model } from '../kernel/model'
import { Cholesky } from '../linalg/cholesky'
import type { Limits } from '../minimize/limits'
import type { GroupedPoints } from './grouped-points'

interface Entry {
  value: number
  /** The model with its linear parameters at 0, then what each of them multiplies. */
  basis: Float64Array[]
}

const DECADES = 40
/** Neighbouring shapes differ by at most this, as unit vectors; and by less than `SAME` they are one. */
const [STEP, SAME] = [0.06, 1e-5]
const [MOST_ENTRIES, MOST_HALVINGS] = [1500, 12]

function distance(a: Entry, b: Entry, byShape = true): number {
  const apart = (u: Float64Array, v: Float64Array, isScaled: boolean): number => {
    const [first, second] = isScaled
      ? [norm(u) || 1, norm(v) || 1]
      : Array<number>(2).fill(Math.max(norm(u), norm(v)) || 1)
    return norm(u.map((value, i) => value / first - v[i] / second))
  }
  return Math.max(...a.basis.map((column, n) => apart(column, b.basis[n], byShape && n > 0)))
}

export class StartScan {
  private readonly costs: Float64Array
  private readonly solved: Float64Array

  /** `reach` is the size past which the parameter no longer changes the curve, as when every point is saturated. */
  private constructor(
    private readonly entries: readonly Entry[],
    readonly index: number,
    private readonly linear: readonly number[],
    private readonly limits: Limits,
    readonly reach: readonly [low: number, high: number]
  ) {
    this.costs = new Float64Array(entries.length)
    this.solved = new Float64Array(linear.length)
  }

  static of(model: Model, x: Float64Array, linear: readonly number[], limits: Limits): StartScan | undefined {
    const size = model.parameters.length
    const index = model.parameters.findIndex((_, j) => !linear.includes(j))
    if (size - linear.length !== 1 || model.isRoughIn(model.parameters[index])) return undefined
    const entryAt = (value: number): Entry[] => {
      const [offset, ...slopes] = model.evaluate(new Float64Array(size).fill(value, index, index + 1), [x], true)
      const basis = [offset, ...linear.map((j) => slopes[j])]
      return basis.every((column) => norm(column) < 1e100) && basis.some((column) => norm(column) > 1e-100)
        ? [{ value, basis }]
        : []
    }
    const between = (a: Entry, b: Entry, halvings: number): Entry[] => {
      const [middle] = halvings > 0 && distance(a, b) > STEP ? entryAt((a.value + b.value) / 2) : []
      return middle ? [...between(a, middle, halvings - 1), middle, ...between(middle, b, halvings - 1)] : []
    }
    const [low, high] = [limits.lower[index], limits.upper[index]]
    // A centre or a threshold lies among the x, however far they are from 0.
    const seeds = [
      ...Array.from({ length: 4 * DECADES + 1 }, (_, n) => 10 ** (n / 2 - DECADES)),
      ...x.map(Math.abs),
      Math.abs(low),
      Math.abs(high)
    ]
    const reach: [number, number] = [-Infinity, Infinity]
    const branches = [1, -1].flatMap((sign) => {
      const values = [...new Set(seeds)].sort((a, b) => a - b).map((seed) => sign * seed)
      const all = values
        .filter((value) => value !== 0 && Number.isFinite(value) && value >= low && value <= high)
        .flatMap(entryAt)
      const last = all.at(-1)
      if (!last) return []
      let [from, to] = [0, all.length - 1]
      while (to > 0 && distance(all[to - 1], last) < SAME) to--
      while (from < to && distance(all[from + 1], all[0]) < SAME) from++
      if (to > 0 && to < all.length - 1 && distance(all[to], last, false) < SAME)
        reach[sign > 0 ? 1 : 0] = all[to].value
      const kept = all.slice(from, to + 1)
      return kept.flatMap((entry, n) => (n > 0 ? [...between(kept[n - 1], entry, MOST_HALVINGS), entry] : entry))
    })
    return branches.length > 1 && branches.length <= MOST_ENTRIES
      ? new StartScan(branches, index, linear, limits, reach)
      : undefined
  }

  /** Fills `starts` with the best entries of the lowest dips, and returns how many there are. */
  fill(points: GroupedPoints, starts: readonly Float64Array[]): number {
    const { entries, costs } = this
    for (let n = 0; n < entries.length; n++) costs[n] = this.costOf(entries[n], points)
    let found = 0
    for (; found < starts.length; found++) {
      let best = -1
      // Of two mirror images, the positive one comes first and stays.
      for (let n = 0; n < costs.length; n++) if (costs[n] < (best < 0 ? Infinity : costs[best] * (1 - 1e-12))) best = n
      if (best < 0) break
      this.costOf(entries[best], points)
      starts[found][this.index] = entries[best].value
      for (let n = 0; n < this.linear.length; n++) starts[found][this.linear[n]] = this.solved[n]
      let [left, right] = [best, best]
      while (left > 0 && costs[left - 1] >= costs[left]) left--
      while (right < costs.length - 1 && costs[right + 1] >= costs[right]) right++
      costs.fill(Infinity, left, right + 1)
    }
    return found
  }

  /** The least cost among the entries that are more than ten times as large as `value`, or as small. */
  leastFarFrom(value: number, points: GroupedPoints): number {
    let least = Infinity
    for (const entry of this.entries) {
      const ratio = Math.abs(entry.value / value)
      // Past its reach, the last entry stands for every larger size.
      if (ratio > 10 || ratio < 0.1 || this.reach.includes(entry.value))
        least = Math.min(least, this.costOf(entry, points))
    }
    return least
  }

  /** Leaves the linear parameters in `solved`. */
  private costOf({ basis }: Entry, points: GroupedPoints): number {
    const { weight, mean } = points
    const { solved, linear } = this
    const offset = basis[0]
    if (linear.length > 1) this.solveSeveral(basis, points)
    else if (linear.length === 1) {
      const shape = basis[1]
      let [along, squares] = [0, 0]
      for (let g = 0; g < weight.length; g++) {
        along += weight[g] * shape[g] * (mean[g] - offset[g])
        squares += weight[g] * shape[g] * shape[g]
      }
      solved[0] = clamp(along / squares || 0, this.limits.lower[linear[0]], this.limits.upper[linear[0]])
    }
    let cost = 0
    for (let g = 0; g < weight.length; g++) {
      let residual = mean[g] - offset[g]
      for (let n = 0; n < solved.length; n++) residual -= solved[n] * basis[n + 1][g]
      cost += weight[g] * residual * residual
    }
    return cost < Infinity ? cost : Infinity
  }

  /** The free solution, then sweeps over the parameters one at a time to settle inside the limits. */
  private solveSeveral([offset, ...shapes]: readonly Float64Array[], { weight, mean }: GroupedPoints): void {
    const { solved, linear } = this
    const normal = zeroColumns(linear.length, linear.length)
    const along = new Float64Array(linear.length)
    for (let g = 0; g < weight.length; g++) {
      for (let i = 0; i < shapes.length; i++) {
        along[i] += weight[g] * shapes[i][g] * (mean[g] - offset[g])
        for (let j = 0; j < shapes.length; j++) normal[i][j] += weight[g] * shapes[i][g] * shapes[j][g]
      }
    }
    solved.set(along)
    let isSettled = Cholesky.of(normal)?.solve(solved) !== undefined
    if (!isSettled) solved.fill(0)
    const inside = (n: number, value: number): number =>
      clamp(value, this.limits.lower[linear[n]], this.limits.upper[linear[n]])
    for (let n = 0; n < solved.length; n++) if (solved[n] !== (solved[n] = inside(n, solved[n]))) isSettled = false
    for (let sweep = 0; sweep < 8 && !isSettled; sweep++)
      for (let n = 0; n < solved.length; n++)
        solved[n] = inside(n, solved[n] + ((along[n] - dot(normal[n], solved)) / normal[n][n] || 0))
  }
}

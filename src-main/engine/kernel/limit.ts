/**
 * Where a formula reads 0/0 at a point, its limit there is its value. The formula and its exact derivatives are
 * evaluated ever closer on both sides, and the sequence is extrapolated to the point (Richardson). A pole or a
 * jump has no limit, and stays NaN.
 */
import { routineWork } from '@shared/formula/constructs/closure'
import { LIMITS } from '@shared/limits'
import { extent, zeroColumns } from '@shared/numeric/arrays'
import type { Kernel, RawKernel } from './kernel'

const SHRINK = 4
const MOST_STEPS = 40
const ACCEPTED = 1e-6
const EXACT_ENOUGH = 1e-12

type Probe = (distance: number) => Float64Array[]

function limitBy(probe: Probe): number[] | undefined {
  if (probe(1e-6)[0].every(Number.isNaN)) return undefined
  let previous: { means: number[]; estimate: number; gap: number } | undefined
  let best: { outputs: number[]; change: number } | undefined
  let size = 0
  for (let step = 0; step < MOST_STEPS; step++) {
    const sides = probe(0.01 * SHRINK ** -step)
    const [left, right] = sides[0]
    if (!Number.isFinite(left) && !Number.isFinite(right)) break
    const twoSided = Number.isFinite(left) && Number.isFinite(right)
    const means = sides.map(([a, b]) => (twoSided ? (a + b) / 2 : Number.isFinite(left) ? a : b))
    const before = previous?.means ?? means
    // The mean of both sides errs by O(h²), one side by O(h).
    const outputs = means.map((value, j) => value + (value - before[j]) / (twoSided ? SHRINK ** 2 - 1 : SHRINK - 1))
    const gap = twoSided ? Math.abs(left - right) : 0
    size ||= Math.max(Math.abs(means[0]), gap)
    if (previous && (gap <= 0.9 * previous.gap || gap <= ACCEPTED * size)) {
      const change =
        outputs[0] === previous.estimate
          ? 0
          : Math.abs(outputs[0] - previous.estimate) / Math.max(size, Math.abs(outputs[0]))
      // Once the changes grow again, rounding has taken over.
      if (best && change > best.change) break
      if (change < ACCEPTED) best = { outputs, change }
      if (change < EXACT_ENOUGH) break
    }
    previous = { means, estimate: outputs[0], gap }
  }
  return best?.outputs
}

export function withLimits(raw: RawKernel, variables: number, outputs: number): Kernel {
  const sides = zeroColumns(outputs, 2)
  const near = zeroColumns(variables, 2)
  return (p, x, from, count, out) => {
    if (!raw(p, x, from, count, out) || variables === 0) return
    // Unequal factors keep the approach off diagonals such as u = v, on which a formula may be 0/0 throughout.
    const spans = x.map((column, j) => {
      const [low, high] = extent(column.subarray(from, from + count))
      return (high - low || Math.abs(high) || 1) / Math.sqrt(j + 1)
    })
    // An integral that diverges has no limit either, and takes long to show it at every point.
    let wasted = 0
    for (let i = 0; i < count && wasted < LIMITS.formulaWork / 4; i++) {
      if (!Number.isNaN(out[0][i])) continue
      const before = routineWork.count
      const limit = limitBy((distance) => {
        for (let j = 0; j < x.length; j++) {
          near[j][0] = x[j][from + i] - distance * spans[j]
          near[j][1] = x[j][from + i] + distance * spans[j]
        }
        raw(p, near, 0, 2, sides)
        return sides
      })
      if (!limit) wasted += routineWork.count - before
      limit?.forEach((value, j) => (out[j][i] = value))
    }
  }
}

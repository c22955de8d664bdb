/** Of parameters that give the same curve, the ones that a person would write. */
import { movedBy } from '../../minimize/folds'
import type { Objective } from '../../minimize/local-model'
import type { Candidate } from './log-descent'

const TURN = 2 * Math.PI

/**
 * A descent in logarithms only nears a limit of 0, so that is tried. So is the positive sign, as for a frequency that
 * enters squared, also with half a turn of a phase; and a phase within half a turn of 0.
 */
export function tidied(cost: Objective, { p, widths, value }: Candidate): Float64Array {
  const ceiling = value + 1e-4 * cost.unit(value)
  const phases = [...p.keys()].filter((j) => widths[j] > 0)
  const isInside = (trial: Float64Array): boolean =>
    trial.every((part, j) => part >= cost.lower[j] && part <= cost.upper[j])
  let kept = p
  const keepFirst = (...trials: Float64Array[]): void => {
    kept = trials.find((trial) => isInside(trial) && cost.value(trial) <= ceiling) ?? kept
  }
  for (const j of p.keys()) {
    if (cost.lower[j] === 0) keepFirst(movedBy(kept, j, -kept[j]))
    if (!(kept[j] < 0)) continue
    const turned = movedBy(kept, j, -2 * kept[j])
    keepFirst(turned, ...phases.filter((k) => k !== j).map((k) => movedBy(turned, k, Math.PI)))
  }
  for (const j of phases)
    if (Math.abs(kept[j]) > Math.PI) keepFirst(movedBy(kept, j, -TURN * Math.round(kept[j] / TURN)))
  return kept
}

/** Orders fits that are equally good. Of two rates that can change places, the one named first is the faster. */
export function byCustom(a: Float64Array, b: Float64Array): number {
  const negatives = (p: Float64Array): number => p.filter((value) => value < 0).length
  const differing = a.findIndex((value, j) => Math.abs(value - b[j]) > 0.01 * Math.abs(value))
  return negatives(a) - negatives(b) || (differing < 0 ? 0 : b[differing] - a[differing])
}

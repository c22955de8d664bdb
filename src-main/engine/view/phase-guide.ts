/** A phase is known only up to whole turns. A guide says, for each x, near which value it is drawn. */
import { ascendingOrder, extent, lastAtOrBelow, median, pick } from '@shared/numeric/arrays'
import { nearestTurn } from './complex-readings'

export type Guide = (x: number) => number

export interface Phases {
  x: Float64Array
  phases: Float64Array
}

/** So many of the first points decide on which turn the model starts. */
const ANCHORS = 5

function unwrapped(phases: Float64Array, period: number): Float64Array {
  let last = NaN
  return phases.map((phase) => {
    if (Number.isFinite(phase)) last = nearestTurn(phase, last, period)
    return last
  })
}

function through(x: Float64Array, phases: Float64Array): Guide {
  return (at) => phases[Math.max(0, lastAtOrBelow(x, at))]
}

/**
 * The data without their jumps, starting as they were written. With a model, whose x must rise, the guide is the model
 * on the data's first turn: noise and wide steps between points can then not add a turn.
 */
export function phaseGuide(data: Phases, period: number, model?: Phases): Guide {
  const order = ascendingOrder(data.x)
  const x = pick(data.x, order)
  const written = pick(data.phases, order)
  const [low, high] = extent(written)
  // Phases that span more than a turn were unwrapped by whoever measured them.
  const phases = high - low > 1.01 * period ? written : unwrapped(written, period)
  if (!model) return through(x, phases)
  const smooth = through(model.x, unwrapped(model.phases, period))
  const gaps = phases.subarray(0, ANCHORS).map((phase, i) => phase - smooth(x[i]))
  const shift = period * Math.round(median(gaps) / period) || 0
  return (at) => smooth(at) + shift
}

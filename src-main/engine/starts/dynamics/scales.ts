/** What the data say at a glance: over which times they change, and how large they are. */
import { readingsIn } from '@shared/formula/constructs/state'
import { ascendingOrder, concatenate, extent, mean, median, pick, squaresAboutMean } from '@shared/numeric/arrays'
import { cycleLimit, strongestCycles } from '../periodogram'
import { toUnitRange } from '../site'
import type { Trace } from '../surrogate'

export interface TimeScales {
  /** Where the initial values stand, or the data begin if that place is fitted. */
  origin: number
  /** The ends of the data. */
  low: number
  high: number
  /** From the origin to the farthest point. */
  span: number
  /** The shortest time that the points resolve. */
  shortest: number
  /** Angular frequencies at which the data swing, the strongest first. */
  frequencies: number[]
}

/** A trace with fewer cycles than this rises or falls, and does not swing. */
const LEAST_CYCLES = 1.4
/** Low, since a wave that dies away explains little. */
const LEAST_SHARE = 0.12

/** The share of the variance that a wave of so many cycles explains. */
function shareOfWave(positions: Float64Array, y: Float64Array, cycles: number): number {
  const level = mean(y)
  let cosine = 0
  let sine = 0
  positions.forEach((position, i) => {
    cosine += (y[i] - level) * Math.cos(2 * Math.PI * cycles * position)
    sine += (y[i] - level) * Math.sin(2 * Math.PI * cycles * position)
  })
  return (2 * (cosine ** 2 + sine ** 2)) / y.length / squaresAboutMean(y)
}

/** How often the points pass from one side of a band to the other. */
function passages(y: Float64Array, low: number, high: number): number {
  const sides = y.filter((value) => value < low || value > high).map((value) => Number(value > high))
  return sides.filter((side, i) => i > 0 && side !== sides[i - 1]).length
}

/** About the middle, as a wave that dies away does, or as a row of spikes. */
function swings(y: Float64Array): boolean {
  const smooth = y.length < 40 ? y : y.map((value, i) => ((y[i - 1] ?? value) + 2 * value + (y[i + 1] ?? value)) / 4)
  const [low, high] = extent(smooth)
  const margin = 0.08 * (high - low)
  const levels = [median(y), low + 3 * margin, (low + high) / 2, high - 3 * margin]
  return levels.some((level) => passages(smooth, level - margin, level + margin) >= 3)
}

function wavesIn({ x, y, fullX }: Trace): { frequency: number; share: number }[] {
  const [low, high] = extent(x[0])
  if (y.length < 8 || !(high > low)) return []
  const order = ascendingOrder(x[0])
  const positions = toUnitRange(pick(x[0], order))
  const values = pick(y, order)
  if (!swings(values)) return []
  return strongestCycles(positions, values, cycleLimit(toUnitRange(fullX[0])).cycles)
    .filter((cycles) => cycles >= LEAST_CYCLES)
    .map((cycles) => ({
      frequency: (2 * Math.PI * cycles) / (high - low),
      share: shareOfWave(positions, values, cycles)
    }))
    .filter(({ share }, rank, all) => all[0].share > LEAST_SHARE && share > 0.05 * all[0].share && rank < 4)
}

export function timeScalesOf(traces: readonly Trace[]): TimeScales {
  const times = concatenate(traces.map(({ x }) => x[0])).sort()
  const [low, high] = extent(times)
  const stated = traces.flatMap(({ model }) => readingsIn(model.structure.root))[0]?.equations.origin.value
  const origin = Number.isFinite(stated) ? stated : low
  const span = Math.max(Math.abs(high - origin), Math.abs(low - origin)) || 1
  const distances = times.map((time) => Math.abs(time - origin)).filter((distance) => distance > 1e-12 * span)
  const gaps = times.map((time, i) => time - times[i - 1]).filter((gap) => gap > 1e-12 * span)
  const shortest = Math.min(span / 10, extent(distances)[0] || span, median(gaps) || span)
  const waves = traces.flatMap(wavesIn).sort((a, b) => b.share - a.share)
  return { origin, low, high, span, shortest, frequencies: waves.map(({ frequency }) => frequency) }
}

export interface Levels {
  /** A large value of |y|. */
  size: number
  /** The value nearest the origin, or near it if that is lost in the noise. */
  first: number
  isSigned: boolean
}

export function levelsOf({ x, y }: Trace, { origin }: TimeScales): Levels {
  const [low, high] = extent(y)
  const largest = Math.max(-low, high) || 1
  const [nearest] = ascendingOrder(x[0].map((time) => Math.abs(time - origin)))
  return { size: 0.6 * largest, first: y[nearest] || 1e-3 * largest, isSigned: low < -0.15 * largest }
}

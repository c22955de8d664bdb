/** A fitted complex model at some places, and what a plot reads off it. */
import type { BandRequest } from '@shared/contract/request'
import { concatenate, tabulate, zeroColumns } from '@shared/numeric/arrays'
import type { Dataset } from '../problem/problem'
import { DEFAULT_RESAMPLES, drawnValues, outerQuantiles, propagate } from '../uncertainty/band'
import type { BestFit } from '../uncertainty/covariance'
import { nearestTurn, type Reading } from './complex-readings'
import { type CurveRange, sampleCurve } from './sample-curve'

export type Parts = readonly [real: Dataset, imaginary: Dataset]

export function readAll(reading: Pick<Reading, 'of'>, re: Float64Array, im: Float64Array): Float64Array {
  return tabulate(re.length, (i) => reading.of(re[i], im[i]))
}

export function modelAt(fit: BestFit, parts: Parts, reading: Pick<Reading, 'of'>, x: Float64Array[]): Float64Array {
  const [re, im] = parts.map(({ models }) => models[0].evaluate(fit.p, x)[0])
  return readAll(reading, re, im)
}

export interface Feature extends Pick<CurveRange, 'logY' | 'heights'> {
  reading: Pick<Reading, 'of'>
}

/** A phase jumps where it wraps, and its cosine and sine do not. */
export const PHASE_FEATURES: Feature[] = [Math.cos, Math.sin].map((wave) => ({
  reading: { of: (re, im) => wave(Math.atan2(im, re)) },
  logY: false,
  heights: [-1, 1]
}))

/** Places at which all the features are drawn smoothly, and those among them that stand for a pole. */
export function placesFor(
  fit: BestFit,
  parts: Parts,
  features: readonly Feature[],
  along: Omit<CurveRange, 'logY' | 'heights'>
): { x: Float64Array; poles: Set<number> } {
  const samples = features.map(({ reading, ...scale }) =>
    sampleCurve((at) => modelAt(fit, parts, reading, [at]), { ...along, ...scale })
  )
  const all = concatenate(samples.map(({ x }) => x)).sort()
  return {
    x: all.filter((at, i) => at !== all[i - 1]),
    poles: new Set(samples.flatMap(({ x, gaps }) => gaps.map((gap) => x[gap])))
  }
}

export class ComplexValues {
  /** Each is the part itself, and then its derivatives by the parameters. */
  private readonly re: Float64Array[]
  private readonly im: Float64Array[]

  constructor(
    private readonly fit: BestFit,
    private readonly parts: Parts,
    private readonly x: Float64Array[]
  ) {
    this.re = parts[0].models[0].evaluate(fit.p, x, true)
    this.im = parts[1].models[0].evaluate(fit.p, x, true)
  }

  read(reading: Reading): Float64Array {
    return readAll(reading, this.re[0], this.im[0])
  }

  /** The linear error of a reading, which may be another at each place. */
  errors(readingAt: (place: number) => Reading): Float64Array {
    const { re, im } = this
    const slopes = Array.from(re[0], (value, i) => readingAt(i).slopes(value, im[0][i]))
    const columns = re.map((column, j) => column.map((value, i) => slopes[i][0] * value + slopes[i][1] * im[j][i]))
    return propagate(this.fit.covariance, columns)
  }

  /** How far the band's lower and upper edge lie from the reading. */
  band(readingAt: (place: number) => Reading, options: BandRequest = {}): Float64Array[] {
    const { nsigma = 1, method = 'linear', resamples = DEFAULT_RESAMPLES } = options
    const errors = this.errors(readingAt)
    if (method === 'linear') return [-nsigma, nsigma].map((factor) => errors.map((error) => factor * error))
    const edges = zeroColumns(2, errors.length)
    // Both parts draw the same parameters, since both start from the fit's seed.
    const [reals, imaginaries] = this.parts.map((part) => drawnValues(this.fit, part, this.x, resamples))
    errors.forEach((error, i) => {
      const { of, period } = readingAt(i)
      const best = of(this.re[0][i], this.im[0][i])
      const re: Float64Array = reals.next().value
      const im: Float64Array = imaginaries.next().value
      const deviations = re.map((value, draw) => nearestTurn(of(value, im[draw]) - best, 0, period))
      outerQuantiles(deviations, nsigma).forEach((edge, side) => (edges[side][i] = Number.isNaN(error) ? NaN : edge))
    })
    return edges
  }
}

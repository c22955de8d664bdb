/**
 * What the error of a step is measured against, in whatever units each state has. That is the state's own size, but no
 * less than a small share of the largest size that it has had. A state that starts at 0 has no size at first, and
 * borrows that of the largest state; `borrowedTooMuch` tells afterwards whether that was fair.
 */
import type { Flow } from './flow'
import type { Step } from './step'

const SHARE = 1e-6
/** The sensitivities follow the states' steps unless they err this many times more. */
const LENIENCE = 100
const SHARE_OF_COLUMN = 1e-3
/** A state may stray below 0 by this many times the tolerance, as a share of its largest size. */
const SLACK = 100

export class ErrorScale {
  /** The largest size of each state so far, or the one that it borrows. */
  readonly sizes: Float64Array
  private readonly peaks: Float64Array
  private readonly columnPeaks: Float64Array
  /** The most that each state may borrow. */
  private readonly credit: Float64Array
  private readonly scales: Float64Array
  private largest = 0

  constructor(
    private readonly flow: Flow,
    private readonly tolerance: number
  ) {
    const { states, columns } = flow
    this.sizes = new Float64Array(states)
    this.peaks = new Float64Array(states * (1 + columns))
    this.columnPeaks = new Float64Array(columns)
    this.credit = new Float64Array(states)
    this.scales = new Float64Array(states)
  }

  /** `guess` is a size to borrow while all states are 0. With `isSecondPass`, each borrows only its own last peak. */
  restart(y: Float64Array, guess: number, isSecondPass: boolean): void {
    for (let i = 0; i < this.credit.length; i++)
      this.credit[i] = y[i] !== 0 ? 0 : isSecondPass ? this.peaks[i] : Infinity
    this.peaks.fill(0)
    this.columnPeaks.fill(0)
    this.largest = guess
    this.note(y)
  }

  get isUnknown(): boolean {
    return this.largest === 0
  }

  get borrowedTooMuch(): boolean {
    return this.credit.some(
      (credit, i) => credit > 0 && this.peaks[i] > 0 && this.peaks[i] < 0.1 * SHARE * this.largest
    )
  }

  /** Takes in a point of the solution. */
  note(y: Float64Array): void {
    const { peaks, columnPeaks, sizes, credit } = this
    const { states, columns, slack } = this.flow
    for (let i = 0; i < states; i++) {
      peaks[i] = Math.max(peaks[i], Math.abs(y[i]))
      this.largest = Math.max(this.largest, peaks[i])
    }
    for (let i = 0, at = states; i < states; i++) {
      sizes[i] = Math.max(peaks[i], Math.min(credit[i], this.largest))
      slack[i] = SLACK * this.tolerance * Math.max(peaks[i], SHARE * sizes[i])
      for (let j = 0; j < columns; j++, at++) {
        const size = Math.abs(y[at])
        if (size <= peaks[at]) continue
        peaks[at] = size
        if (size > columnPeaks[j]) columnPeaks[j] = size
      }
    }
  }

  /** The largest error of a step, as a multiple of what is allowed. NaN where the step has no value. */
  ratioOf({ y, next, nextSlope, error }: Step): number {
    const { scales, sizes } = this
    let worst = 0
    for (let i = 0; i < scales.length; i++) {
      scales[i] = Math.max(Math.abs(y[i]), Math.abs(next[i]), SHARE * sizes[i], 1e-290)
      worst = Math.max(worst, Math.abs(error[i]) / scales[i] + 0 * (next[i] + nextSlope[i]))
    }
    return Math.max(worst, this.worstSensitivity(next, error) / LENIENCE) / this.tolerance
  }

  private worstSensitivity(next: Float64Array, error: Float64Array): number {
    const { peaks, columnPeaks, scales } = this
    const { states, columns, p } = this.flow
    let worst = 0
    for (let i = 0, at = states; i < states; i++) {
      for (let j = 0; j < columns; j++, at++) {
        const miss = Math.abs(error[at])
        if (miss <= worst * peaks[at]) continue
        const byState = p[j] === 0 ? 0 : scales[i] / Math.abs(p[j])
        const scale = Math.max(peaks[at], Math.abs(next[at]), SHARE_OF_COLUMN * columnPeaks[j], byState, 1e-290)
        worst = Math.max(worst, miss / scale)
      }
    }
    return worst
  }
}

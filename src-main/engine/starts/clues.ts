import { cumulative, lastAtOrBelow, median } from '@shared/numeric/arrays'
import type { Random } from '../random'
import { strongestCycles } from './periodogram'

/** What is still unexplained in a trace: where it is large, and at which frequencies. */
export class Clues {
  private readonly totals: Float64Array
  private readonly spectra = new Map<string, number[]>()

  constructor(private readonly signal: Float64Array) {
    this.totals = cumulative(signal.map((value) => value * value))
  }

  static ofData(y: Float64Array): Clues {
    const level = median(y)
    return new Clues(y.map((value) => value - level))
  }

  /** A point, drawn in proportion to the squared signal, so most often on a peak. */
  prominentPoint(random: Random): number {
    const { length } = this.signal
    return Math.max(0, Math.min(length - 1, lastAtOrBelow(this.totals, random.uniform() * this.totals[length])))
  }

  /** Positions that other parameters keep reshaping would each need a periodogram, so only a few get one. */
  cyclesAlong(positions: Float64Array, limit: () => number): number[] {
    const key = [0.2, 0.45, 0.8].map((share) => positions[Math.floor(share * positions.length)].toFixed(3)).join()
    if (!this.spectra.has(key) && this.spectra.size < 12)
      this.spectra.set(key, strongestCycles(positions, this.signal, limit()))
    return this.spectra.get(key) ?? []
  }
}

/** Neighbouring residuals that go together are a sign that the minimum is not the right one. */
export function looksRandom(residuals: Float64Array, deviations = 1.5): boolean {
  let together = 0
  let total = residuals[0] ** 2
  for (let i = 1; i < residuals.length; i++) {
    together += residuals[i] * residuals[i - 1]
    total += residuals[i] ** 2
  }
  return together <= (deviations * total) / Math.sqrt(residuals.length)
}

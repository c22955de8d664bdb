import FFT from 'fft.js'
import { dot, indicesWhere, mean, median, tabulate } from '@shared/numeric/arrays'

const OVERSAMPLING = 8
const MOST_CYCLES = 2 ** 15
const PEAKS = 8

/**
 * The most cycles across positions in [0, 1] that can be told from their aliases. On a lattice, with or without
 * gaps, that is Nyquist's limit; uneven positions have none, and a few times their typical rate is searched.
 */
export function cycleLimit(positions: Float64Array): { cycles: number; aliased: boolean } {
  const sorted = positions.slice().sort()
  const gaps = tabulate(sorted.length - 1, (i) => sorted[i + 1] - sorted[i]).filter((gap) => gap > 1e-9)
  if (gaps.length === 0) return { cycles: 1, aliased: false }
  const smallest = gaps.reduce((a, b) => Math.min(a, b))
  const pitch = mean(gaps.filter((gap) => gap < 1.5 * smallest))
  const aliased = gaps.every((gap) => Math.abs(gap / pitch - Math.round(gap / pitch)) < 0.2)
  const uneven = Math.max(1.5 * gaps.length, 0.5 / median(gaps))
  return { cycles: aliased ? Math.min(0.5 / pitch, 4 * uneven) : uneven, aliased: aliased && 0.5 / pitch <= 4 * uneven }
}

/**
 * The strongest frequencies of a signal at any positions in [0, 1], in cycles, strongest first. A straight line is
 * removed, and the points are spread onto a fine grid so that one FFT gives the whole periodogram.
 */
export function strongestCycles(positions: Float64Array, signal: Float64Array, limit: number): number[] {
  const cycles = Math.min(Math.max(limit, 2), MOST_CYCLES)
  const cells = 2 ** Math.ceil(Math.log2(4 * cycles))
  const size = cells * (cycles > 2048 ? OVERSAMPLING / 2 : OVERSAMPLING)
  const [centre, level] = [mean(positions), mean(signal)]
  const centred = positions.map((position) => position - centre)
  const slope = dot(centred, signal) / dot(centred, centred)
  const grid = new Float64Array(size)
  positions.forEach((position, i) => {
    const cell = Math.floor(position * cells)
    const share = position * cells - cell
    const value = signal[i] - level - slope * centred[i]
    grid[cell] += (1 - share) * value
    grid[cell + 1] += share * value
  })
  const spectrum = new Float64Array(2 * size)
  new FFT(size).realTransform(spectrum, grid)
  const perCycle = size / cells
  const power = tabulate(Math.floor(cycles * perCycle) + 2, (k) => spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2)
  return indicesWhere(power.length - 1, (k) => power[k] > power[k - 1] && power[k] >= power[k + 1])
    .sort((a, b) => power[b] - power[a])
    .slice(0, PEAKS)
    .map((k) => (k + (0.5 * (power[k - 1] - power[k + 1])) / (power[k - 1] - 2 * power[k] + power[k + 1])) / perCycle)
}

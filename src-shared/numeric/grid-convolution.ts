/**
 * ∫ f(t − s) g(s) ds for an evenly spaced curve g, at all t of one grid with that spacing. Each segment adds its two
 * ends times two moments of f, so the whole is a discrete convolution, and an FFT gives it.
 */
import FFT from 'fft.js'
import { extent, sum, tabulate } from './arrays'
import { type Curve, slopeOn } from './curve'
import { CurveConvolution } from './curve-convolution'
import { type Tabulation, valueOn } from './tabulation'

/** As shares of the spacing. */
const EVEN = 1e-8
const LEAST_SEGMENTS = 200
/** An FFT errs by 10⁻¹⁶ of its largest value, so one below this share of that is left to the sum. */
const LEAST_SHARE = 1e-8
/** For one f. Points that lie on no grid would ask for one each. */
const MOST_BLOCKS = 4
/** Gauss's three points are exact to 10⁻¹⁰ where a panel spans this many segments. */
const WIDE = 16
const NODES = [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)]
const WEIGHTS = [5 / 18, 8 / 18, 5 / 18]

interface Block {
  /** The place of the first value, in segments from the curve's start. */
  start: number
  values: Float64Array
  least: number
}

export function isEvenlySpaced({ x }: Curve): boolean {
  const spacing = (x[x.length - 1] - x[0]) / (x.length - 1)
  return x.length > LEAST_SEGMENTS && x.every((place, k) => Math.abs(place - x[0] - k * spacing) <= EVEN * spacing)
}

const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) <= EVEN

export class GridConvolution {
  private readonly segments: number
  private readonly spacing: number
  private readonly fft: FFT
  /** Of the curve's values at the left and the right end of each segment. */
  private readonly spectra: Float64Array[]
  private readonly area: number
  /** One segment that falls from 1 to 0, and one that rises. */
  private readonly ramps: CurveConvolution[]
  private readonly known = new WeakMap<Tabulation, { last: number; blocks: Block[] }>()

  /** With `isSlope`, g is the curve's slope. */
  constructor(
    private readonly curve: Curve,
    isSlope: boolean
  ) {
    const { x, y } = curve
    this.segments = x.length - 1
    this.spacing = (x[this.segments] - x[0]) / this.segments
    this.fft = new FFT(2 ** Math.ceil(Math.log2(2 * x.length)))
    const ends = [0, 1].map((end) => tabulate(this.segments, (k) => (isSlope ? slopeOn(curve, k) : y[k + end])))
    this.spectra = ends.map((values) => this.spectrumOf(values))
    this.area = sum(ends[0].map(Math.abs)) + sum(ends[1].map(Math.abs))
    const ramp = (...heights: number[]): Curve => ({
      name: '',
      x: Float64Array.of(0, this.spacing),
      y: Float64Array.from(heights)
    })
    this.ramps = [ramp(1, 0), ramp(0, 1)].map((one) => new CurveConvolution(one, false))
  }

  /** NaN where the grid has no value that is good enough. A grid is laid once two places in a row lie on it. */
  at(f: Tabulation, t: number): number {
    const place = (t - this.curve.x[0]) / this.spacing
    const state = this.known.get(f) ?? { last: NaN, blocks: [] }
    if (Number.isNaN(state.last)) this.known.set(f, state)
    const holds = ({ start, values }: Block): boolean =>
      isWhole(place - start) && place - start > -0.5 && place - start < values.length - 0.5
    let block = state.blocks.find(holds)
    const step = place - state.last
    if (!block && Math.abs(step) > 0.5 && isWhole(step) && state.blocks.length < MOST_BLOCKS) {
      block = this.blockFrom(f, step > 0 ? place : place - (this.fft.size - this.segments))
      state.blocks.push(block)
    }
    state.last = place
    const value = block?.values[Math.round(place - block.start)] ?? NaN
    return block && Math.abs(value) > block.least ? value : NaN
  }

  private spectrumOf(values: Float64Array): Float64Array {
    const padded = new Float64Array(this.fft.size)
    padded.set(values)
    const spectrum = new Float64Array(2 * this.fft.size)
    this.fft.realTransform(spectrum, padded)
    this.fft.completeSpectrum(spectrum)
    return spectrum
  }

  /** ∫ f(u − s) ramp(s) ds for both ramps, with u stepping by one segment from `first`. */
  private momentsOf(f: Tabulation, first: number): Float64Array[] {
    const { spacing } = this
    const falling = new Float64Array(this.fft.size)
    const rising = new Float64Array(this.fft.size)
    let panel = f.panelAt(first * spacing)
    for (let m = 0; m < falling.length; m++) {
      const u = (first + m) * spacing
      if (!panel || u > panel.high) panel = f.panelAt(u)
      if (!panel || u - spacing < panel.low || panel.high - panel.low < WIDE * spacing) {
        falling[m] = this.ramps[0].at(f, u)
        rising[m] = this.ramps[1].at(f, u)
        continue
      }
      for (let i = 0; i < NODES.length && !panel.isZero; i++) {
        const part = WEIGHTS[i] * spacing * valueOn(panel, u - NODES[i] * spacing)
        falling[m] += (1 - NODES[i]) * part
        rising[m] += NODES[i] * part
      }
    }
    return [falling, rising]
  }

  private blockFrom(f: Tabulation, start: number): Block {
    const { size } = this.fft
    const lead = this.segments - 1
    const moments = this.momentsOf(f, start - lead)
    const product = new Float64Array(2 * size)
    moments.forEach((moment, end) => {
      const a = this.spectrumOf(moment)
      const b = this.spectra[end]
      for (let n = 0; n < product.length; n += 2) {
        product[n] += a[n] * b[n] - a[n + 1] * b[n + 1]
        product[n + 1] += a[n] * b[n + 1] + a[n + 1] * b[n]
      }
    })
    const joined = new Float64Array(2 * size)
    this.fft.inverseTransform(joined, product)
    const [, largest] = extent(moments[0].map((value, m) => Math.abs(value) + Math.abs(moments[1][m])))
    // The first values have wrapped around.
    const values = tabulate(size - lead, (n) => joined[2 * (lead + n)])
    return { start, values, least: LEAST_SHARE * largest * this.area }
  }
}

/** Adaptive Gauss–Kronrod (7, 15) integrals of a kernel's outputs between edges. */
import { zeroColumns } from '@shared/numeric/arrays'
import { KRONROD } from '@shared/numeric/gauss'
import type { Kernel } from './kernel'

const { nodes: NODES, weights: KRONROD_WEIGHTS, gaussWeights: GAUSS_WEIGHTS } = KRONROD

/** On the difference of the two rules; the Kronrod sum that is kept is several digits better. */
const TOLERANCE = 1e-9
const MOST_SPLITS = 300
/** Wide bins start as several panels, so that a narrow peak cannot hide between the nodes. */
const PANELS_ACROSS = 48
const GROWTH = 8

export class Integrator {
  private readonly x = [new Float64Array(NODES.length)]
  private readonly values: Float64Array[]
  private splitsLeft = 0

  constructor(
    private readonly kernel: Kernel,
    private readonly outputs: number,
    /** Ascending places at which to cut a panel, since a jump outside its outermost nodes would go unseen. */
    private readonly breaksAt: (p: Float64Array) => number[] = () => []
  ) {
    this.values = zeroColumns(outputs, NODES.length)
  }

  /** out[j][b] = ∫ of output j over bin b. */
  integrate(p: Float64Array, edges: Float64Array, out: readonly Float64Array[]): void {
    const span = edges[edges.length - 1] - edges[0]
    const breaks = this.breaksAt(p)
    for (let bin = 0; bin + 1 < edges.length; bin++) {
      for (let j = 0; j < this.outputs; j++) out[j][bin] = 0
      const add = (from: number, width: number): void => {
        this.splitsLeft = MOST_SPLITS
        for (const x of breaks) {
          if (!(x > from && x < from + width)) continue
          this.addPanel(p, (from + x) / 2, (x - from) / 2, Math.abs(out[0][bin]), out, bin)
          width -= x - from
          from = x
        }
        this.addPanel(p, from + width / 2, width / 2, Math.abs(out[0][bin]), out, bin)
      }
      let [low, high] = [edges[bin], edges[bin + 1]]
      const panels = Math.ceil(PANELS_ACROSS * ((high - low) / span))
      // Beside a far narrower bin, panels grow step by step, or a tail that reaches in would fall before the first node.
      const widest = (high - low) / panels / GROWTH
      for (let width = GROWTH * (low - edges[Math.max(bin - 1, 0)]); width > 0 && width < widest; width *= GROWTH) {
        add(low, width)
        low += width
      }
      for (let width = GROWTH * ((edges[bin + 2] ?? high) - high); width > 0 && width < widest; width *= GROWTH) {
        high -= width
        add(high, width)
      }
      for (let panel = 0; panel < panels; panel++) add(low + (panel * (high - low)) / panels, (high - low) / panels)
    }
  }

  private addPanel(
    p: Float64Array,
    centre: number,
    half: number,
    known: number,
    out: readonly Float64Array[],
    bin: number
  ): void {
    for (let n = 0; n < NODES.length; n++) this.x[0][n] = centre + half * NODES[n]
    this.kernel(p, this.x, 0, NODES.length, this.values)
    const fine = half * this.weighted(KRONROD_WEIGHTS, 0)
    const size = Math.max(known, Math.abs(fine))
    if (Math.abs(fine - half * this.weighted(GAUSS_WEIGHTS, 0)) > TOLERANCE * size + 1e-290 && this.splitsLeft-- > 0) {
      this.addPanel(p, centre - half / 2, half / 2, size, out, bin)
      this.addPanel(p, centre + half / 2, half / 2, size, out, bin)
    } else {
      for (let j = 0; j < this.outputs; j++) out[j][bin] += half * this.weighted(KRONROD_WEIGHTS, j)
    }
  }

  private weighted(weights: Float64Array, output: number): number {
    const values = this.values[output]
    let total = 0
    for (let n = 0; n < weights.length; n++) total += weights[n] * values[n]
    return total
  }
}

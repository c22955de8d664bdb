import { concatenate, cumulative, tabulate, zeroColumns } from '@shared/numeric/arrays'
import { type Dataset, pointCount, type Problem, type Source } from '../problem/problem'
import type { Component } from './data-covariance'
import { predictorFor } from './predictor'

export interface MovingComponent extends Component {
  follows: Source['follows']
  size: Float64Array
}

type Filler = (p: Float64Array, gradient: boolean) => void

/** The points of datasets that share sources, end to end, with the model and the size of every source at them. */
export class JoinedPoints {
  readonly y: Float64Array
  readonly components: MovingComponent[]
  /** f, then its derivatives by the parameters. */
  readonly model: Float64Array[]
  /** The same for the slope by each variable that has an x source. */
  readonly slopes = new Map<number, Float64Array[]>()
  readonly datasets: Dataset[]
  /** The same for |f|, where a source follows that. */
  private readonly moduli?: Float64Array[]
  /** The datasets at the places where the model is evaluated. */
  private readonly shifted: Dataset[]
  private readonly offsets: Float64Array
  private readonly modelFillers: Filler[] = []
  private readonly slopeFillers: Filler[] = []

  /** `members` index the problem's datasets. */
  constructor(
    problem: Problem,
    readonly members: readonly number[],
    sources: readonly Source[]
  ) {
    this.datasets = members.map((index) => problem.datasets[index])
    this.y = concatenate(this.datasets.map(({ y }) => y))
    this.offsets = cumulative(this.datasets.map(pointCount))
    this.components = sources.map((source) => this.spread(source))
    const columns = (): Float64Array[] => zeroColumns(problem.free.length + 1, this.y.length)
    this.model = columns()
    for (const { follows } of sources)
      if (typeof follows === 'number' && !this.slopes.has(follows)) this.slopes.set(follows, columns())
    if (sources.some(({ follows }) => follows === 'modulus')) this.moduli = columns()
    this.shifted = this.datasets.map((dataset) => ({ ...dataset, x: [...dataset.x] }))
    this.shifted.forEach((dataset, n) => this.addFillers(dataset, members[n], sources))
  }

  private addFillers(dataset: Dataset, member: number, sources: readonly Source[]): void {
    const own = (all: Float64Array[]): Float64Array[] => all.map((column) => this.partOf(column, member))
    const predictor = predictorFor(dataset)
    const out = own(this.model)
    this.modelFillers.push((p, gradient) => predictor.fill(p, 0, dataset.y.length, out, gradient))
    if (this.moduli) {
      const sizes = predictorFor(dataset.complex ? { ...dataset, models: [dataset.complex.modulus] } : dataset)
      const sizesOut = own(this.moduli)
      this.slopeFillers.push((p, gradient) => sizes.fill(p, 0, dataset.y.length, sizesOut, gradient))
    }
    const ownSources = sources.filter(({ parts }) => parts.some((part) => part.dataset === member))
    for (const [variable, all] of this.slopes) {
      if (!ownSources.some(({ follows }) => follows === variable)) continue
      const slope = dataset.models[0].slope(variable)
      const slopeOut = own(all)
      this.slopeFillers.push((p, gradient) => slope.kernel(gradient)(p, dataset.x, 0, dataset.y.length, slopeOut))
    }
  }

  /** One dataset's stretch of a column over the joined points. */
  partOf(column: Float64Array, dataset: number): Float64Array {
    const n = this.members.indexOf(dataset)
    return column.subarray(this.offsets[n], this.offsets[n + 1])
  }

  private spread({ parts, follows, correlation }: Source): MovingComponent {
    const size = new Float64Array(this.y.length)
    for (const part of parts) this.partOf(size, part.dataset).set(part.size)
    const points =
      typeof correlation === 'number'
        ? []
        : parts.flatMap((part) => Array.from(part.size, (_, i) => this.offsets[this.members.indexOf(part.dataset)] + i))
    return { size, t: size.slice(), follows, correlation, points }
  }

  /** What multiplies a component's sizes, with its derivatives. */
  followed({ follows }: MovingComponent): Float64Array[] {
    return (typeof follows === 'number' ? this.slopes.get(follows) : follows === 'modulus' && this.moduli) || this.model
  }

  /** From now on the model is evaluated at x + δ. Each δ is rounded to what that sum can hold. */
  shiftBy(shifts: ReadonlyMap<number, Float64Array>): void {
    this.datasets.forEach(({ x }, n) => {
      for (const [variable, all] of shifts) {
        if (variable >= x.length) continue
        const shift = this.partOf(all, this.members[n])
        const places = tabulate(shift.length, (i) => x[variable][i] + shift[i])
        for (let i = 0; i < shift.length; i++) shift[i] = places[i] - x[variable][i]
        this.shifted[n].x[variable] = places
      }
    })
  }

  /** Fills the model, its slopes, and each component's t. */
  evaluate(p: Float64Array, modelGradient = false, slopeGradient = modelGradient): void {
    for (const fill of this.modelFillers) fill(p, modelGradient)
    for (const fill of this.slopeFillers) fill(p, slopeGradient)
    for (const component of this.components) {
      const { t, size, follows } = component
      if (follows === 'nothing') continue
      const [values] = this.followed(component)
      for (let i = 0; i < t.length; i++)
        t[i] = size[i] === 0 ? 0 : size[i] * (follows === 'counts' ? Math.sqrt(values[i]) : values[i])
    }
  }
}

import { addScaled, dot, norm, tabulate, zeroColumns } from '@shared/numeric/arrays'
import { orthogonalizeColumns } from '../linalg/jacobi'
import type { LocalModel } from './local-model'

/** A singular value below this share of the columns that make it up is rounding noise. */
const NULL_SHARE = 2e-14
/** The same for a model that is less precise, as a multiple of its precision. */
const NULL_MULTIPLE = 10

/**
 * The principal axes of a local model in scaled parameters u = D δ: R D⁻¹ = U S Vᵀ. Along them the model is
 * F − 2 Σ bᵢ uᵢ + Σ sᵢ² uᵢ², so every kind of step has a closed form. A parameter with scale 0 is held.
 */
export class Axes {
  /** The columns of V. */
  readonly directions: Float64Array[]
  /** s, with 0 for a direction that the data do not determine. */
  readonly singular: Float64Array
  /** b */
  readonly descent: Float64Array
  readonly scale: Float64Array
  private readonly left: Float64Array[]
  private readonly lengths: Float64Array

  constructor(readonly size: number) {
    this.directions = zeroColumns(size, size)
    this.left = zeroColumns(size, 2 * size)
    ;[this.singular, this.descent, this.scale, this.lengths] = zeroColumns(4, size)
  }

  /** `damping` adds Σ dampingⱼ δⱼ² to the model. */
  factor(local: LocalModel, scale: Float64Array, damping?: Float64Array): this {
    const { size, left, lengths } = this
    this.scale.set(scale)
    for (let j = 0; j < size; j++) {
      left[j].fill(0)
      if (scale[j] > 0) {
        addScaled(left[j], 1 / scale[j], local.columns[j], size)
        if (damping) left[j][size + j] = Math.sqrt(damping[j]) / scale[j]
      }
      lengths[j] = norm(left[j])
    }
    orthogonalizeColumns(left, this.directions)
    const nullShare = Math.max(NULL_SHARE, NULL_MULTIPLE * local.precision)
    for (let i = 0; i < size; i++) {
      let parts = 0
      for (let j = 0; j < size; j++) parts += (this.directions[i][j] * lengths[j]) ** 2
      const singular = norm(left[i])
      this.singular[i] = singular > nullShare * Math.sqrt(parts) ? singular : 0
      this.descent[i] = this.singular[i] > 0 ? this.descentOf(local, i) : 0
    }
    return this
  }

  private descentOf(local: LocalModel, axis: number): number {
    let total = dot(this.left[axis], local.z, this.size)
    for (let j = 0; j < this.size; j++)
      if (this.scale[j] > 0) total += (this.directions[axis][j] * local.pull[j]) / this.scale[j]
    return total
  }

  /** How far F would fall in a full Newton step: the squared distance to the minimum, in standard deviations. */
  get decrement(): number {
    let total = 0
    for (let i = 0; i < this.size; i++) if (this.singular[i] > 0) total += (this.descent[i] / this.singular[i]) ** 2
    return total
  }

  /** δ = D⁻¹ V u */
  toStep(along: Float64Array, step: Float64Array): void {
    step.fill(0)
    for (let i = 0; i < this.size; i++) addScaled(step, along[i], this.directions[i])
    for (let j = 0; j < this.size; j++) step[j] = this.scale[j] > 0 ? step[j] / this.scale[j] : 0
  }

  /** One step for each determined direction, each raising the model by 1: the columns of B in (RᵀR)⁻¹ = B Bᵀ. */
  unitSteps(): Float64Array[] {
    return this.directions.flatMap((direction, i) =>
      this.singular[i] > 0
        ? [direction.map((part, j) => (this.scale[j] > 0 ? part / this.scale[j] / this.singular[i] : 0))]
        : []
    )
  }
}

/** The axes with every column scaled to length 1, and no parameter held. */
export function axesOf(local: LocalModel): Axes {
  return new Axes(local.size).factor(
    local,
    tabulate(local.size, (j) => norm(local.columns[j]))
  )
}

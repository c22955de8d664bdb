/**
 * One group of a large fit as an ordinary fit. The others act on it only through the shared parameters, so they are
 * one more term of its cost. Its covariance, bands and profiles are then those of the whole fit.
 */
import { dot, sum, tabulate, zeroColumns } from '@shared/numeric/arrays'
import { TotalCost } from '../costs/total-cost'
import { Cholesky } from '../linalg/cholesky'
import { axesOf } from '../minimize/axes'
import { descentAlong } from '../minimize/curvature'
import type { Limits } from '../minimize/limits'
import { LocalModel, type Objective } from '../minimize/local-model'
import { degreesOfFreedom } from '../problem/problem'
import { type BestFit, ParameterCovariance } from '../uncertainty/covariance'
import { type GroupsMinimum, optionsOf } from './minimum'
import { absorbReduction, reduce, type Reduction } from './reduction'
import { SharedCost } from './shared-cost'

/** In standard deviations, as for the Hessian of an ordinary fit. */
const STEP = 0.005

/** As in an ordinary fit, the errors allow for the freedom of a parameter that rests on a limit. */
const NO_LIMITS = true

function addModel(total: LocalModel, part: LocalModel, z = part.z): LocalModel {
  const block = [z, ...part.columns].map((column) => column.slice())
  total.absorbStandingFor(block, part.size, part)
  part.pull.forEach((pull, n) => (total.pull[n] += pull))
  return total
}

const joined = (first: LocalModel, second: LocalModel): LocalModel =>
  addModel(addModel(new LocalModel(first.size), first), second)

/** A local model, taken for the cost itself. */
class Parabola implements Objective {
  readonly lower: Float64Array
  readonly upper: Float64Array

  constructor(
    private readonly model: LocalModel,
    private readonly centre: Float64Array,
    private readonly height: number,
    limits: Limits
  ) {
    this.lower = limits.lower
    this.upper = limits.upper
  }

  private stepTo(shared: Float64Array): Float64Array {
    return shared.map((value, n) => value - this.centre[n])
  }

  value(shared: Float64Array): number {
    return this.height - this.model.predictedGain(this.stepTo(shared))
  }

  linearize(shared: Float64Array, local: LocalModel): number {
    const image = this.model.imageOf(this.stepTo(shared))
    const z = this.model.z.map((residual, n) => residual - image[n])
    addModel(local, this.model, z)
    return this.value(shared)
  }

  unit(): number {
    return 1
  }
}

function modelOf(reduction: Reduction | undefined, size: number): LocalModel {
  const model = new LocalModel(size)
  if (reduction) absorbReduction(model, reduction)
  return model
}

export class Focuser {
  /** For each group, the local model of all the others. */
  private readonly others: LocalModel[]
  private readonly options: ReturnType<typeof optionsOf>

  constructor(private readonly minimum: GroupsMinimum) {
    const { members, minima, p } = minimum
    this.options = optionsOf(members)
    const own = members.map((member, g) => modelOf(reduce(member, minima[g].p, NO_LIMITS), p.length))
    // Sums from both ends, since taking a group out of the total would lose digits.
    const before = [new LocalModel(p.length)]
    for (const model of own) before.push(joined(before[before.length - 1], model))
    this.others = []
    let after = before[0]
    for (let g = own.length - 1; g >= 0; g--) {
      this.others[g] = joined(before[g], after)
      after = joined(after, own[g])
    }
    if (members.some(({ cost }) => !cost.isSumOfSquares)) this.useHessians(before[own.length])
  }

  /** For each group, ½ BᵀH B of its share of the cost along the steps B. */
  private curvaturesAlong(basis: readonly Float64Array[]): Float64Array[][] {
    const { members, minima, p } = this.minimum
    const cost = new SharedCost(members, p, minima, { ...this.options, isAnchored: true })
    const descentsAt = (step: Float64Array, distance: number): Float64Array[] =>
      cost
        .reductionsAt(p.map((centre, n) => centre + distance * step[n]))
        .map((reduction) =>
          reduction ? descentAlong(modelOf(reduction, p.length), basis) : tabulate(basis.length, () => NaN)
        )
    const rows = basis.map((step) => {
      const ahead = descentsAt(step, STEP)
      return descentsAt(step, -STEP).map((behind, g) => behind.map((low, i) => (low - ahead[g][i]) / (2 * STEP)))
    })
    return members.map((_, g) =>
      basis.map((_, i) => tabulate(basis.length, (j) => (rows[i][g][j] + rows[j][g][i]) / 2))
    )
  }

  /** A likelihood's errors come from its Hessian. Where that of the others is not positive, Gauss-Newton stays. */
  private useHessians(whole: LocalModel): void {
    const basis = axesOf(whole).unitSteps()
    const curvatures = this.curvaturesAlong(basis)
    const total = basis.map((_, i) => tabulate(basis.length, (j) => sum(curvatures.map((own) => own[i][j]))))
    // Bᵀ RᵀR turns a change of the shared parameters into lengths along B.
    const inverse = basis
      .map((step) => whole.imageOf(step))
      .map((image) => whole.columns.map((column) => dot(image, column)))
    curvatures.forEach((own, g) => {
      const factor = Cholesky.of(total.map((row, i) => row.map((entry, j) => entry - own[i][j])))
      if (!factor) return
      const old = this.others[g]
      const block = zeroColumns(whole.size + 1, basis.length)
      factor.lower.forEach((row, k) =>
        row.forEach((entry, i) => inverse[k].forEach((length, n) => (block[n + 1][i] += entry * length)))
      )
      const model = new LocalModel(whole.size)
      model.absorbStandingFor(block, basis.length, old)
      model.pull.set(tabulate(whole.size, (n) => old.descent(n)))
      this.others[g] = model
    })
  }

  /** With `isExact`, the other groups are fitted anew for each set of shared values. Otherwise their cost is a parabola. */
  costOf(g: number, isExact: boolean): TotalCost {
    const { members, minima, p, value } = this.minimum
    const { cost, sharedAt } = members[g]
    const without = <T>(all: readonly T[]): T[] => all.filter((_, other) => other !== g)
    const objective = isExact
      ? new SharedCost(without(members), p, without(minima), { ...this.options, isAnchored: true })
      : new Parabola(this.others[g], p, value - minima[g].value, this.options.limits)
    const ndf = this.options.ndf - degreesOfFreedom(cost.problem)
    return new TotalCost({ ...cost.problem, rest: { objective, sharedAt, ndf } })
  }

  fitOf(g: number, isExact: boolean): BestFit {
    const cost = this.costOf(g, isExact)
    const { p } = this.minimum.minima[g]
    return { cost, p, value: this.minimum.value, covariance: new ParameterCovariance(cost, p) }
  }
}

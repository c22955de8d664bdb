import type { Warning } from '@shared/contract/result'
import { indicesWhere } from '@shared/numeric/arrays'
import type { TotalCost } from './costs/total-cost'
import { startReplaced } from './diagnostics/start-values'
import { axesOf } from './minimize/axes'
import { descend, descendRobustly, edgeParameters } from './minimize/descend'
import { withFrozenWeights } from './minimize/frozen-weights'
import { clampTo } from './minimize/limits'
import { solveLinear } from './minimize/linear-solve'
import { linearizeAt, LocalModel } from './minimize/local-model'
import { minimize, type Minimum } from './minimize/trust-region'
import { isDynamic, type Problem } from './problem/problem'
import type { Progress } from './progress'
import { Random } from './random'
import { conventional } from './starts/conventions'
import { searchDynamics } from './starts/dynamics/search'
import { fromNearStart } from './starts/near-start'
import { searchStarts } from './starts/search'
import { SeparableCost } from './starts/separable-cost'
import { type Surrogate, surrogateOf, withoutSpikes } from './starts/surrogate'

const FIRST_STEPS = 30

export interface Solution extends Minimum {
  warnings: Warning[]
  /** The user's start values chose this minimum, so a lower one may exist. */
  fromStart: boolean
  /** For a system, all minima that the search ended on. */
  rivals?: readonly Minimum[]
}

export function isLinearLeastSquares(cost: TotalCost): boolean {
  return (
    cost.hasConstantWeights &&
    !cost.isRobust &&
    cost.problem.datasets.every(({ models }) => models.every(({ isLinear }) => isLinear))
  )
}

export function solveDirectly(cost: TotalCost): Minimum {
  const p = solveLinear(cost)
  if (!p)
    return {
      p: clampTo(
        cost,
        cost.lower.map(() => 1)
      ),
      value: Infinity,
      outcome: 'undefined'
    }
  const isInside = clampTo(cost, p).every((value, j) => value === p[j])
  return isInside
    ? { p, value: cost.value(p), outcome: 'converged' }
    : minimize(cost, p, { method: cost.problem.method })
}

/** Finds the minimum of a nonlinear cost: from the user's start values where they lead to one, else unaided. */
export class Solver {
  private readonly problem: Problem
  private readonly random: Random
  readonly surrogate: Surrogate
  readonly rivals: Minimum[] = []

  constructor(
    private readonly cost: TotalCost,
    private readonly progress?: Progress
  ) {
    this.problem = cost.problem
    this.random = new Random(cost.problem.seed)
    this.surrogate = surrogateOf(cost.problem, this.random)
  }

  /** Whether `a` beats `b` by more than the minimiser's own tolerance. */
  private isLower(a: Minimum, b: Minimum): boolean {
    return a.value < Infinity && a.value < b.value - 1e-4 * this.cost.unit(a.value)
  }

  bestOf(minima: readonly Minimum[]): Minimum {
    const nothing: Minimum = {
      p: clampTo(
        this.cost,
        this.problem.start.map((value) => (Number.isNaN(value) ? 1 : value))
      ),
      value: Infinity,
      outcome: 'undefined'
    }
    const converged = (minimum: Minimum): boolean => minimum.outcome === 'converged'
    // A lower point that is still falling wins only if it is lower by a standard deviation.
    const handicap = (minimum: Minimum): Minimum =>
      converged(minimum) ? minimum : { ...minimum, value: minimum.value + this.cost.unit(minimum.value) }
    return minima.reduce((best, next) => (this.isLower(handicap(next), handicap(best)) ? next : best), nothing)
  }

  /** Converged, with every parameter still acting on the curve in its own way. */
  private isSound({ p, outcome }: Minimum): boolean {
    const local = new LocalModel(p.length)
    if (outcome !== 'converged' || linearizeAt(this.cost, p, local) === Infinity) return false
    return axesOf(local).unitSteps().length + edgeParameters(this.problem).length === p.length
  }

  /** Least squares may leave a background below zero or a tail too thin, where a likelihood does not exist. */
  private intoDomain(p: Float64Array): Float64Array {
    const { linear } = this.surrogate
    const tries = [p, p.map((value, j) => (linear.includes(j) ? Math.abs(value) : value))]
    const exists = (trial: Float64Array): boolean => this.cost.value(clampTo(this.cost, trial)) < Infinity
    for (const factor of [0.5, -1, 2, 0.1, 5, 30])
      for (let j = 0; j < p.length; j++) tries.push(p.map((value, k) => (k === j ? value * factor : value)))
    for (let n = 0; n < 60; n++)
      tries.push(tries[n % 2].map((value) => value * Math.exp((this.random.normal() * (n + 1)) / 30)))
    return tries.find(exists) ?? p
  }

  /** The lowest minimum of the real cost that these minima of the surrogate lead to. */
  polish(candidates: readonly Float64Array[]): Minimum {
    const starts = candidates.map((candidate) => this.intoDomain(candidate.slice(0, this.problem.free.length)))
    const { cost } = this
    if (cost.isRobust) return this.bestOf(starts.map((start) => descendRobustly(cost, start)))
    if (cost.hasMovingCovariance && !isDynamic(this.problem)) return this.descendBothWays(starts)
    const minima = starts.map((p) => (cost.hasMovingCovariance ? this.descendBothWays([p]) : descend(cost, p)))
    if (isDynamic(this.problem)) this.rivals.push(...minima)
    return this.bestOf(minima)
  }

  /**
   * Where V moves: straight down, and by way of the minimum for a V that is held. Such a cost is dear, so of the
   * descents that are slow to arrive only the lowest goes on.
   */
  private descendBothWays(starts: readonly Float64Array[]): Minimum {
    const { cost } = this
    const begun = starts
      .flatMap((start) => [withFrozenWeights(cost, start), start])
      .map((from) => minimize(cost, from, { method: this.problem.method, tolerance: 1e-3, iterations: FIRST_STEPS }))
    const arrived = begun.filter(({ outcome }) => outcome === 'converged')
    const slow = begun.filter(({ outcome }) => outcome !== 'converged')
    const leaders = [arrived, slow].map((minima) => this.bestOf(minima)).filter(({ value }) => value < Infinity)
    return this.bestOf(leaders.map(({ p }) => descend(cost, p)))
  }

  /** `held` parameters keep their values until the last polish. */
  search(held: ReadonlyMap<number, number>): Minimum {
    const surrogates = this.cost.isRobust ? [withoutSpikes(this.surrogate), this.surrogate] : [this.surrogate]
    const search = isDynamic(this.problem) ? searchDynamics : searchStarts
    return this.polish(surrogates.flatMap((surrogate) => search(surrogate, held, this.random, this.progress)))
  }

  /** The global minimum, with no regard to start values. A constraint's mean is a good guess, but only a guess. */
  unaided(): Minimum {
    const means = this.constraintMeans()
    return this.bestOf([...(means.size > 0 ? [this.search(means)] : []), this.search(new Map())])
  }

  private constraintMeans(): Map<number, number> {
    const { constraints, free } = this.problem
    const means = constraints.flatMap(({ names, means }) =>
      names.map((name, n) => [free.indexOf(name), means[n]] as const)
    )
    return new Map(means.filter(([j, mean]) => j >= 0 && mean >= this.cost.lower[j] && mean <= this.cost.upper[j]))
  }

  /** The ways from the user's start values to a minimum, best first. */
  private routesFrom(given: readonly number[]): (() => Minimum)[] {
    const { start, method } = this.problem
    const { linear, names } = this.surrogate
    const direct = (): Minimum => descend(this.cost, start)
    const separable = (): Minimum => {
      const cost = new SeparableCost(this.surrogate)
      const from = Float64Array.from(names, (_, j) => start[j] || 0)
      return this.polish([cost.complete(minimize(cost, from, { method, tolerance: 1e-4 }).p)])
    }
    if (given.length === start.length && this.cost.hasMovingCovariance)
      return [() => this.bestOf([this.descendBothWays([start]), separable()])]
    if (given.length === start.length) {
      const isLeastSquares =
        this.cost.hasConstantWeights && !this.cost.isRobust && this.problem.constraints.length === 0
      return isLeastSquares && linear.length > 0 ? [separable, direct] : [direct, separable]
    }
    if (start.every((value, j) => !Number.isNaN(value) || linear.includes(j))) return [separable]
    return [() => this.search(new Map([...this.constraintMeans(), ...given.map((j) => [j, start[j]] as const)]))]
  }

  solve(): Solution {
    const given = indicesWhere(this.problem.start.length, (j) => !Number.isNaN(this.problem.start[j]))
    const tried: Minimum[] = []
    for (const route of given.length > 0 ? this.routesFrom(given) : []) {
      const minimum = route()
      if (this.isSound(minimum)) return this.finish(minimum, true, [])
      tried.push(minimum)
    }
    const unaided = this.unaided()
    const best = this.bestOf([...tried, unaided])
    return this.finish(best, false, tried.length > 0 && best === unaided && this.isSound(best) ? [startReplaced()] : [])
  }

  private finish(minimum: Minimum, fromStart: boolean, warnings: Warning[]): Solution {
    const p = minimum.outcome === 'converged' ? conventional(this.problem, minimum.p) : minimum.p
    // Wrapping a large phase costs digits, which one more descent restores.
    const settled = p === minimum.p ? minimum : descend(this.cost, p)
    // Twins are compared at some of the points only, so the cost has the last word.
    const isAsGood = settled.outcome === 'converged' && !this.isLower(minimum, settled)
    return { ...(isAsGood ? settled : minimum), fromStart, warnings, rivals: this.rivals }
  }
}

export function solve(cost: TotalCost, progress?: Progress): Solution {
  if (isLinearLeastSquares(cost)) return { ...solveDirectly(cost), fromStart: false, warnings: [] }
  const near = fromNearStart(cost)
  return near
    ? { p: near.p, value: near.value, outcome: near.outcome, fromStart: true, warnings: [] }
    : new Solver(cost, progress).solve()
}

/** The minimum of a slightly changed problem, from the best fit of the original. */
export function refit(cost: TotalCost, best: Float64Array): Minimum {
  const minimum = minimize(cost, best, { method: cost.problem.method, tolerance: 1e-4 })
  return minimum.outcome === 'stalled' ? descend(cost, minimum.p) : minimum
}

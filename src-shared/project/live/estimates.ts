/**
 * The covariance between any two of a fit's parameters and derived quantities. A derived quantity enters through its
 * gradient. Where the result holds no entry for the values of two groups, they are tied only by the shared parameters
 * s, and C(a, b) = C(a, s) C(s, s)⁻¹ C(s, b).
 */
import { localName, splitLocal } from '../../contract/groups'
import type { FitResult, ParameterResult } from '../../contract/result'
import { scopeOf } from '../../contract/scope'
import { shownEstimate } from '../../figure/rounding'
import { buildNode } from '../../formula/build'
import { differentiate } from '../../formula/derivative'
import { evaluateColumns } from '../../formula/evaluate'
import { Graph, type Node } from '../../formula/graph'
import { InputError } from '../../input-error'
import { sum } from '../../numeric/arrays'
import { covarianceFactor, type Factor, loadingsOn } from '../../numeric/semidefinite'
import { entryOf } from '../../records'
import { statedValue } from '../../report/rows'
import { parsedModel } from '../parsed-models'
import type { ResolvedRequest } from '../resolve'

type Gradient = [parameter: string, slope: number][]
type Lookup = (a: string, b: string) => number | undefined

/** A gradient counts only if it gives the variance that the engine found, to this share. */
const AGREEMENT = 1e-3

function lookupIn({ names, matrix }: FitResult['covariance']): Lookup {
  const places = new Map(names.map((name, n) => [name, n]))
  return (a, b) => {
    const i = places.get(a)
    const j = places.get(b)
    return i === undefined || j === undefined ? undefined : (matrix[i][j] ?? NaN)
  }
}

/** For each derived quantity that can be built here, its slope by each name in it. */
function derivedSlopes(request: ResolvedRequest): Map<string, Map<string, Node>> {
  const graph = new Graph()
  const known = new Map<string, Node>()
  const slopes = new Map<string, Map<string, Node>>()
  for (const [name, formula] of Object.entries(request.derived ?? {})) {
    try {
      const root = buildNode(graph, parsedModel(formula, scopeOf(request)).expression, { known })
      known.set(name, root)
      slopes.set(name, new Map([...root.symbols].map((symbol) => [symbol, differentiate(graph, root, symbol)])))
    } catch (error) {
      if (!(error instanceof InputError)) throw error
    }
  }
  return slopes
}

export class Estimates {
  private readonly local: readonly string[]
  private readonly whole: Lookup
  private readonly ofGroup: Map<string, Lookup>
  private readonly slopes: Map<string, Map<string, Node>>
  /** The shared parameters that have an error. */
  readonly shared: string[]
  private readonly sharedFactor: Factor

  constructor(
    private readonly result: FitResult,
    request: ResolvedRequest
  ) {
    const { local = [], groups = [], covariance } = result
    this.local = local
    this.whole = lookupIn(covariance)
    this.ofGroup = new Map(
      groups.flatMap((group) => (group.covariance ? [[group.label, lookupIn(group.covariance)]] : []))
    )
    this.slopes = derivedSlopes(request)
    this.shared = covariance.names.filter((name) => !splitLocal(name, local) && this.variance(name) > 0)
    this.sharedFactor = covarianceFactor(this.shared.map((a) => this.shared.map((b) => this.whole(a, b) ?? NaN)))
  }

  of(key: string): ParameterResult | undefined {
    const estimate = entryOf(this.result.parameters, key) ?? entryOf(this.result.derived, key)
    return estimate && shownEstimate(this.result, estimate)
  }

  /** NaN where there is none, or an arbitrary one. */
  value(key: string): number {
    const estimate = this.of(key)
    return (estimate && statedValue(estimate)) ?? NaN
  }

  /** What a name in the model stands for in one group. */
  keyIn(name: string, label: string | undefined): string {
    return label !== undefined && this.local.includes(name) ? localName(name, label) : name
  }

  private variance(key: string): number {
    const estimate = this.of(key)
    return estimate?.fixed ? 0 : (estimate?.error ?? NaN) ** 2
  }

  private given(a: string, b: string): number | undefined {
    const label = (splitLocal(a, this.local) ?? splitLocal(b, this.local))?.label ?? ''
    return this.whole(a, b) ?? this.ofGroup.get(label)?.(a, b)
  }

  private sharedLoadings(parameter: string): number[] {
    const covariances = this.shared.map((name) => this.given(parameter, name) ?? NaN)
    return loadingsOn(this.sharedFactor, covariances)
  }

  private betweenParameters(a: string, b: string): number {
    const given = this.given(a, b)
    if (given !== undefined) return given
    if (a === b) return this.variance(a)
    const others = this.sharedLoadings(b)
    return sum(this.sharedLoadings(a).map((loading, m) => loading * others[m]))
  }

  private through(first: Gradient, second: Gradient): number {
    return sum(first.flatMap(([a, u]) => second.map(([b, v]) => u * v * this.betweenParameters(a, b))))
  }

  /** By the free parameters. Undefined where it is not known. */
  private gradient(key: string): Gradient | undefined {
    if (entryOf(this.result.parameters, key)) return this.of(key)?.fixed ? [] : [[key, 1]]
    const { name = key, label } = splitLocal(key, this.local) ?? {}
    const slopes = this.slopes.get(name)
    if (!slopes) return undefined
    const keys = [...slopes.keys()].map((symbol) => this.keyIn(symbol, label))
    const values = evaluateColumns([...slopes.values()], 1, (symbol) => this.value(this.keyIn(symbol, label)))
    const gradient = keys.flatMap((own, n): Gradient => (this.of(own)?.fixed ? [] : [[own, values[n][0]]]))
    if (gradient.length === 0) return gradient
    const miss = Math.abs(this.through(gradient, gradient) / this.variance(key) - 1)
    return miss < AGREEMENT ? gradient : undefined
  }

  /** NaN for an entry that is not known. */
  covariance(keys: readonly string[]): number[][] {
    const gradients = keys.map((key) => this.gradient(key))
    return gradients.map((first, i) =>
      gradients.map((second, j) => {
        if (first?.length === 0 || second?.length === 0) return 0
        if (i === j) return this.variance(keys[i])
        return first && second ? this.through(first, second) : NaN
      })
    )
  }

  /** How far a group's value moves with each independent error of the shared parameters. NaN if that is not known. */
  common(key: string): number[] {
    const gradient = this.gradient(key)
    const parts = gradient?.map(([parameter, slope]) => this.sharedLoadings(parameter).map((own) => own * slope))
    return this.sharedFactor.columns.map((_, m) => (parts ? sum(parts.map((part) => part[m])) : NaN))
  }
}

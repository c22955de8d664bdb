import { type Reading, readingOf, readingsIn } from '@shared/formula/constructs/state'
import { differentiate, isLinearIn } from '@shared/formula/derivative'
import { evaluate } from '@shared/formula/evaluate'
import { located } from '@shared/formula/formula-error'
import { hasShape } from '@shared/formula/functions/table'
import { dependsOn, evaluationOrder, type Graph, type Node } from '@shared/formula/graph'
import { hasMovingJump } from '@shared/formula/system/held'
import { nodeFrom } from '@shared/formula/template'
import { overflowRisk } from '@shared/formula/wide-range'
import { zeroColumns } from '@shared/numeric/arrays'
import { scoreSummer, squareSummer } from './fused-sums'
import type { Kernel, RawKernel } from './kernel'
import type { FusedSums, Model, Structure } from './model'
import { summandsOf } from './summands'
import { rawTunedKernel, tunedKernel } from './tuned'

const NEAR_OVERFLOW = 1e200
function isKink(node: Node): boolean {
  const reading = readingOf(node)
  const curve = node.construct?.curve
  return reading ? hasMovingJump(reading.equations) : hasShape(node, 'kink', 'jump', 'stairs') || curve !== undefined
}

const isWave = (node: Node): boolean => hasShape(node, 'periodic', 'poles')

/** Formulas that change sign where a node jumps. */
function edgesOf(graph: Graph, node: Node): Node[] {
  const [u] = node.args
  if (hasShape(node, 'jump')) return [u]
  if (hasShape(node, 'stairs')) return [nodeFrom(graph, node.op === 'round' ? 'cos(pi*u)' : 'sin(pi*u)', { u })]
  const { curve } = node.construct ?? {}
  const ends = curve ? [0, curve.x.length - 1].filter((n) => curve.y[n] !== 0).map((n) => curve.x[n]) : []
  return ends.map((end) => graph.apply('subtract', u, graph.constant(end)))
}

/** Another node of the same graph, over the same variables and parameters. */
export function withRoot({ structure: { graph }, variables, parameters }: Model, root: Node): Model {
  return new FormulaModel({ graph, root }, variables, parameters)
}

/** A node of a formula graph as a model, with its kernels compiled when first needed. */
export class FormulaModel implements Model {
  private readonly graph: Graph
  private readonly root: Node
  private readonly kernels: Kernel[] = []
  private readonly compiled = new Map<string, Kernel>()
  private readonly slopes: Model[] = []
  private readonly sums = new Map<string, FusedSums | undefined>()
  private allNodes?: Node[]
  private allReadings?: Reading[]
  private linear?: boolean
  private straight?: boolean
  private withSlopes?: Kernel

  constructor(
    readonly structure: Structure,
    readonly variables: readonly string[],
    readonly parameters: readonly string[]
  ) {
    this.graph = structure.graph
    this.root = structure.root
  }

  private get nodes(): Node[] {
    return (this.allNodes ??= evaluationOrder([this.root]))
  }

  get isLinear(): boolean {
    return (this.linear ??= this.isLinearIn(this.parameters))
  }

  get isLinearInVariables(): boolean {
    return (this.straight ??= this.isLinearIn(this.variables))
  }

  get hasKinks(): boolean {
    return this.nodes.some(isKink)
  }

  get oscillates(): boolean {
    return this.nodes.some(isWave)
  }

  get isCostly(): boolean {
    return this.nodes.some(({ construct }) => construct !== undefined && !construct.curve)
  }

  get hasConstructs(): boolean {
    return this.nodes.some(({ construct }) => construct !== undefined)
  }

  private get readings(): Reading[] {
    return (this.allReadings ??= readingsIn(this.root))
  }

  get isDynamic(): boolean {
    return this.readings.length > 0
  }

  get precision(): number {
    return this.readings[0]?.settings.tolerance ?? 0
  }

  get amounts(): string[] {
    const names = this.readings.flatMap(({ equations }) => equations.amounts.map(({ name }) => name))
    return this.parameters.filter((name) => names.includes(name))
  }

  originAt(p: Float64Array): number {
    const origin = this.readings[0]?.equations.origin
    if (origin?.op === 'constant') return origin.value
    return origin ? evaluate(origin, (name) => p[this.parameters.indexOf(name)] ?? NaN) : NaN
  }

  dependsOn(names: readonly string[]): boolean {
    return dependsOn(this.root, names)
  }

  isLinearIn(names: readonly string[]): boolean {
    return isLinearIn(this.root, names)
  }

  isRoughIn(name: string): boolean {
    return this.nodes.some(
      (node) => node.symbols.has(name) && (isKink(node) || isWave(node) || hasShape(node, 'ringing') || node.construct)
    )
  }

  hasNoSlopeBy(name: string): boolean {
    return differentiate(this.graph, this.root, name) === this.graph.zero
  }

  kernel(gradient: boolean): Kernel {
    return (this.kernels[Number(gradient)] ??= this.compile(gradient ? this.parameters : []))
  }

  kernelWithSlopes(): Kernel {
    return (this.withSlopes ??= this.compile(this.variables))
  }

  compile(by: readonly string[]): Kernel {
    const key = JSON.stringify(by)
    const derivatives = (): Node[] => by.map((name) => differentiate(this.graph, this.root, name))
    const kernel = this.compiled.get(key) ?? tunedKernel([this.root, ...derivatives()], this.variables, this.parameters)
    this.compiled.set(key, kernel)
    return kernel
  }

  kernelOverParameters(): RawKernel {
    return rawTunedKernel([this.root], this.parameters, this.variables)
  }

  fusedSums(cost: 'squares' | 'logarithms'): FusedSums | undefined {
    if (!this.sums.has(cost)) {
      const summer = (cost === 'squares' ? squareSummer : scoreSummer)(this)
      this.sums.set(cost, summer && { summer, risk: overflowRisk(this.root) })
    }
    return this.sums.get(cost)
  }

  evaluate(p: Float64Array, x: readonly Float64Array[], gradient = false): Float64Array[] {
    const count = x[0]?.length ?? 1
    const out = zeroColumns(gradient ? this.parameters.length + 1 : 1, count)
    this.kernel(gradient)(p, x, 0, count, out)
    return out
  }

  slope(variable: number): Model {
    return (this.slopes[variable] ??= withRoot(this, differentiate(this.graph, this.root, this.variables[variable])))
  }

  summands(): Model[] {
    return summandsOf(this.graph, this.root, this.variables).map((node) => withRoot(this, node))
  }

  edges(): Model[] {
    return this.nodes.flatMap((node) => edgesOf(this.graph, node)).map((edge) => withRoot(this, edge))
  }

  failureAt(p: Float64Array, x: readonly Float64Array[]): string | undefined {
    const valueOf = (node: Node): number => withRoot(this, node).evaluate(p, x)[0][0]
    const hasFailed = (node: Node): boolean =>
      !Number.isFinite(valueOf(node)) && !node.args.map(valueOf).some(Number.isNaN)
    const failure = this.nodes.find((node) => node.construct?.failure && hasFailed(node))?.construct?.failure
    return failure && located(failure.place, failure.reason)
  }

  overflowsAt(p: Float64Array, x: readonly Float64Array[]): boolean {
    const isHuge = (node: Node): boolean =>
      withRoot(this, node)
        .evaluate(p, x)[0]
        .some((value) => Math.abs(value) > NEAR_OVERFLOW)
    return overflowRisk(this.root) !== 'none' && this.nodes.some(isHuge)
  }
}

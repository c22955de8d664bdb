import { differentiate, isLinearIn } from '@shared/formula/derivative'
import { evaluationOrder, type Graph, type Node } from '@shared/formula/graph'
import { type OverflowRisk, overflowRisk } from '@shared/formula/wide-range'
import { zeroColumns } from '@shared/numeric/arrays'
import type { Kernel } from './kernel'
import { tunedKernel } from './tuned'

/** A formula over given variables and free parameters, with its kernels compiled when first needed. */
export class Model {
  private readonly kernels: Kernel[] = []
  private readonly slopes: Model[] = []
  private operations?: Set<string>
  private linear?: boolean
  private risk?: OverflowRisk
  private straight?: boolean
  private withSlopes?: Kernel

  constructor(
    readonly graph: Graph,
    readonly root: Node,
    readonly variables: readonly string[],
    readonly parameters: readonly string[]
  ) {}

  uses(operations: readonly string[]): boolean {
    const used = (this.operations ??= new Set(evaluationOrder([this.root]).map(({ op }) => op)))
    return operations.some((operation) => used.has(operation))
  }

  /** Whether all parameters enter linearly together. */
  get isLinear(): boolean {
    return (this.linear ??= isLinearIn(this.root, this.parameters))
  }

  get overflowRisk(): OverflowRisk {
    return (this.risk ??= overflowRisk(this.root))
  }

  get isLinearInVariables(): boolean {
    return (this.straight ??= isLinearIn(this.root, this.variables))
  }

  /** Fills f, and ∂f/∂x for each variable. */
  kernelWithSlopes(): Kernel {
    return (this.withSlopes ??= this.compile(this.variables))
  }

  /** Fills f, and with `gradient` also ∂f/∂p for each parameter. */
  kernel(gradient: boolean): Kernel {
    return (this.kernels[Number(gradient)] ??= this.compile(gradient ? this.parameters : []))
  }

  /** Fills f and its derivatives by the named symbols. */
  compile(by: readonly string[]): Kernel {
    const derivatives = by.map((name) => differentiate(this.graph, this.root, name))
    return tunedKernel([this.root, ...derivatives], this.variables, this.parameters)
  }

  /** ∂f/∂x for one variable, as a model in its own right. */
  slope(variable: number): Model {
    return (this.slopes[variable] ??= this.of(differentiate(this.graph, this.root, this.variables[variable])))
  }

  /** Another node of the same graph, over the same variables and parameters. */
  of(root: Node): Model {
    return new Model(this.graph, root, this.variables, this.parameters)
  }

  /** Allocates its columns, so it serves outside the hot loops. */
  evaluate(p: Float64Array, x: readonly Float64Array[], gradient = false): Float64Array[] {
    const count = x[0]?.length ?? 1
    const out = zeroColumns(gradient ? this.parameters.length + 1 : 1, count)
    this.kernel(gradient)(p, x, 0, count, out)
    return out
  }
}

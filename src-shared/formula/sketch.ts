/**
 * A plain formula that has the scales of a model, for the search for start values to read. Its values mean nothing.
 * An integral is its integrand in the middle of the range, a convolution the product of its sides, a measured curve
 * a bump, an equation the gap between its sides at the measured y, and j is 1.
 */
import { extent } from '../numeric/arrays'
import type { Curve } from '../numeric/curve'
import { type Context, ModelBuilder, speaksOfComplex } from './build'
import type { Frame } from './builder'
import type { Value } from './complex'
import { differentiate, isLinearIn } from './derivative'
import type { Descriptor } from './functions/descriptor'
import { DESCRIPTORS, type FunctionName, hasShape } from './functions/table'
import { dependsOn, evaluationOrder, type Graph, type Node, valueAt } from './graph'
import { type Expression, type ExpressionOf, partsIn } from './syntax'
import { nodeFrom } from './template'

/** Further variables of a sketch: the measured value, and its size as a share of the largest. */
export const SKETCH_VARIABLES = ['\nmeasured', '\nshare']
const [MEASURED, SHARE] = SKETCH_VARIABLES

export interface Sketch {
  root: Node
  /** The root is 0 where the model meets the data, so that its own linear parameters can be solved for. */
  isEquation: boolean
  /** For a parameter that shifts or stretches a measured curve, the value that leaves it as it is. */
  neutral: ReadonlyMap<string, number>
}

const SKETCHED_TERMS = 3

/** Where a curve is furthest from 0, and how far it stays beyond half of that. */
function bumpOf({ x, y }: Curve): { centre: number; width: number } {
  const sizes = y.map(Math.abs)
  const top = sizes.indexOf(extent(sizes)[1])
  let first = top
  let last = top
  while (first > 0 && sizes[first] > sizes[top] / 2) first--
  while (last < x.length - 1 && sizes[last] > sizes[top] / 2) last++
  return { centre: x[top], width: (x[last] - x[first]) / 2 || 1 }
}

function simplerFormula(name: FunctionName): string | undefined {
  const descriptor: Descriptor = DESCRIPTORS[name]
  return 'formula' in descriptor ? descriptor.sketch : undefined
}

function hidesScales(part: Expression): boolean {
  if (part.kind === 'call') return simplerFormula(part.name) !== undefined
  return part.kind === 'curve' || part.kind === 'loop' || part.kind === 'convolve'
}

const withoutDefinitions = (part: Expression): Expression =>
  part.kind === 'defined' ? withoutDefinitions(part.definition.body) : part

class Sketcher extends ModelBuilder {
  readonly neutral = new Map<string, number>()
  private readonly bumps = new Set<Node>()

  /** `whole` is the equation that is the model's value, if there is one, and `middle` lies among the x. */
  constructor(
    graph: Graph,
    context: Context,
    private readonly whole: Expression | undefined,
    private readonly middle: number
  ) {
    super(graph, context)
  }

  protected override imaginaryUnit(): Value {
    return this.of(this.graph.one)
  }

  protected override call(name: FunctionName, args: readonly Value[], frame: Frame): Value {
    if (name === 're' || name === 'im' || name === 'conj') return args[0]
    const simpler = simplerFormula(name)
    const named = DESCRIPTORS[name].args.map((arg, n) => [arg, args[n]?.re])
    if (simpler) return this.of(nodeFrom(this.graph, simpler, Object.fromEntries(named)))
    return super.call(name === 'arg' ? 'atan' : name === 'faddeeva' ? 'dawson' : name, args, frame)
  }

  protected override curve(part: ExpressionOf<'curve'>, at: Node): Node {
    const { graph } = this
    for (const name of at.symbols) {
      const slope = differentiate(graph, at, name)
      this.neutral.set(name, slope.symbols.size > 0 ? 1 : 0)
    }
    const { centre, width } = bumpOf(this.curveCalled(part))
    const bump = nodeFrom(graph, 'exp(-((at - centre)/width)^2)', {
      at,
      centre: graph.constant(centre),
      width: graph.constant(width)
    })
    this.bumps.add(bump)
    return bump
  }

  protected override loop(part: ExpressionOf<'loop'>, frame: Frame): Value {
    const { graph } = this
    const [low, high] = this.limitsOf(part, frame)
    const [hasLow, hasHigh] = [low, high].map(({ value }) => Math.abs(value) !== Infinity)
    const at = (place: Node): Value => this.valueOf(part.args[0], this.binding(frame, part.variable, place))
    if (part.form === 'sum') {
      const count = Math.min(SKETCHED_TERMS, high.value - low.value + 1 || SKETCHED_TERMS)
      return this.writtenSum(part, frame, Number.isFinite(low.value) ? low.value : 0, count)
    }
    const names = { low, high, share: part.form === 'solve' ? graph.symbol(SHARE) : graph.constant(0.5) }
    if (part === this.whole) return at(graph.symbol(MEASURED))
    if (hasLow && hasHigh) {
      const middle = at(nodeFrom(graph, 'low + (high - low)*share', names))
      // The rate of a limit shows in the integrand, but not if that is free of the variable.
      return part.form === 'solve' ? middle : this.of(nodeFrom(graph, '(high - low)*f', { ...names, f: middle.re }))
    }
    return at(nodeFrom(graph, hasLow ? 'low + share' : hasHigh ? 'high - share' : 'share', names))
  }

  /** A side with no place of its own is centred on 0, and is moved to the data. */
  protected override convolve(part: ExpressionOf<'convolve'>, frame: Frame): Value {
    const { graph } = this
    const u = graph.freshSymbol()
    const { sides, at } = this.sidesOf(part, frame, u)
    const isPlaced = (node: Node): boolean =>
      this.bumps.has(node) ||
      ((node.op === 'add' || node.op === 'subtract') &&
        node.symbols.has(u.name) &&
        node.symbols.size > 1 &&
        isLinearIn(node, [u.name]))
    const hasPlace = sides.map(({ re }) => evaluationOrder([re]).some(isPlaced))
    const moved = graph.apply('subtract', at, graph.constant(this.middle))
    const [f, g] = sides.map(({ re }, n) => valueAt(graph, re, u, !hasPlace[n] && hasPlace[1 - n] ? moved : at))
    return this.of(graph.apply('multiply', f, g))
  }
}

/** With j as 1, exp(j·ω·x) would be taken for a growth. */
function wavesIn(root: Node, variable: string): Node[] {
  return evaluationOrder([root]).filter(
    (node) => hasShape(node, 'periodic') && dependsOn(node, [variable]) && isLinearIn(node.args[0], [variable])
  )
}

/** Undefined where the model's own nodes, `root`, show its scales. `middle` lies among the values of the variable. */
export function sketchOf(
  graph: Graph,
  expression: Expression,
  root: Node,
  context: Context,
  middle: number
): Sketch | undefined {
  const isComplex = speaksOfComplex(expression)
  if (!isComplex && !partsIn(expression).some(hidesScales)) return undefined
  const last = withoutDefinitions(expression)
  const whole = last.kind === 'loop' && last.form === 'solve' ? last : undefined
  const sketcher = new Sketcher(graph, context, whole, middle)
  const { re } = sketcher.build(expression, false)
  const waves = isComplex ? wavesIn(root, context.variable ?? '') : []
  return {
    root: waves.reduce((all, wave) => graph.apply('multiply', wave, all), re),
    isEquation: whole !== undefined,
    neutral: sketcher.neutral
  }
}

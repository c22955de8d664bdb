/** The nodes that give a formula's value. */
import { InputError } from '../input-error'
import { LIMITS } from '../limits'
import type { Curve } from '../numeric/curve'
import { grouped } from '../words'
import { Builder, type Frame } from './builder'
import { combined, isReal, type Value } from './complex'
import { convolutionNode } from './constructs/convolution'
import { curveNode } from './constructs/curve'
import { integralNode } from './constructs/integral'
import { rootNode } from './constructs/root'
import { MOST_TERMS, seriesNode } from './constructs/series'
import { stateNode, USUAL_EFFORT } from './constructs/state'
import { FormulaError } from './formula-error'
import { evaluationOrder, everyNodeIn, type Graph, type Node, valueAt } from './graph'
import { type Expression, type ExpressionOf, type Local, localsIn, partsIn, primed, type System } from './syntax'
import type { Equations } from './system/equations'
import { firstOrder } from './system/first-order'

export interface Context {
  /** Replaces names: a fixed parameter by its constant, a derived quantity by its formula. */
  known?: ReadonlyMap<string, Node>
  /** What a convolution runs over. Only a model in a single variable has one. */
  variable?: string
  curves?: readonly Curve[]
  /** What a system runs over, if that is not `variable`. */
  time?: string
  /** The stretch of it over which a system is mostly asked for. It guides the solver's steps. */
  span?: readonly [low: number, high: number]
}

/** Sums of up to this many terms in all are written out, which lets them share work and use SIMD. */
const MOST_WRITTEN_TERMS = 200
const MOST_SUMMANDS = 20_000
const MOST_DEPTH = 2500
const TAKE_APART = ['re', 'im', 'arg', 'conj', 'faddeeva']

export class ModelBuilder extends Builder {
  /** How often the sums around the present place repeat it. */
  private copies = 1
  /** The system as built under the names of a frame. */
  private readonly systems = new Map<Frame['names'], Equations>()

  constructor(
    graph: Graph,
    protected readonly context: Context
  ) {
    super(graph, context.known ?? new Map())
  }

  build(expression: Expression, branches: boolean): Value {
    return this.valueOf(expression, {
      names: new Map(),
      locals: new Map(),
      built: new Map(),
      branches,
      isIntegrand: false
    })
  }

  protected curveCalled({ name, place }: ExpressionOf<'curve'>): Curve {
    const curve = this.context.curves?.find((other) => other.name === name)
    if (!curve) throw new FormulaError(`the curve ${name} cannot be used here.`, place)
    return curve
  }

  protected curve(part: ExpressionOf<'curve'>, at: Node): Node {
    return curveNode(this.graph, this.curveCalled(part), at)
  }

  private equationsOf(system: System, time: string, frame: Frame): Equations {
    const equations =
      this.systems.get(frame.names) ??
      firstOrder(this.graph, system, (formula, at, stateMeaning) => {
        const inner = this.binding(frame, time, at, { stateMeaning, branches: false, isIntegrand: false })
        const node = this.real(this.valueOf(formula, inner), 'a differential equation', system.unknowns[0].place)
        checkSize(node, this.context)
        return node
      })
    this.systems.set(frame.names, equations)
    return equations
  }

  protected state(part: ExpressionOf<'state'>, at: Node | undefined, frame: Frame): Node {
    if (frame.stateMeaning) return frame.stateMeaning(part, at)
    const { system, name, primes, place } = part
    const { variable, time = variable, span: [low, high] = [0, 1] } = this.context
    if (time === undefined)
      throw new FormulaError('a differential equation needs a variable, so it can stand only in a model.', place)
    const equations = this.equationsOf(system, time, frame)
    // The highest derivative is no state, but the slope of the one before it.
    const order = equations.names.includes(primed(name, primes)) ? 0 : 1
    const state = equations.names.indexOf(primed(name, primes - order))
    const reading = { equations, settings: { ...USUAL_EFFORT, low, high }, state, order, parameter: -1 }
    return stateNode(reading, [at ?? frame.names.get(time)?.re ?? this.graph.symbol(time), ...equations.parameters])
  }

  protected limitsOf({ args, place }: ExpressionOf<'loop'>, frame: Frame): Node[] {
    const limits = args.slice(1).map((limit) => this.real(this.valueOf(limit, frame), 'a limit', place))
    return limits.length > 0 ? limits : [-Infinity, Infinity].map((end) => this.graph.constant(end))
  }

  protected loop(part: ExpressionOf<'loop'>, frame: Frame): Value {
    const { graph } = this
    const { form, variable, args, place } = part
    const [low, high] = this.limitsOf(part, frame)
    const count = high.value - low.value + 1
    if (form === 'sum') checkSum(part, low.value, high.value)
    if (form === 'sum' && count * this.copies <= MOST_WRITTEN_TERMS)
      return this.writtenSum(part, frame, low.value, count)
    const u = graph.freshSymbol()
    const body = this.valueOf(
      args[0],
      this.binding(frame, variable, u, { isIntegrand: form === 'integral' || frame.isIntegrand })
    )
    if (form === 'sum')
      return this.mapped(body, (node) => seriesNode(graph, { body: node, n: u, first: low, last: high, place }))
    if (form === 'integral')
      return this.mapped(body, (node) => integralNode(graph, { body: node, u, low, high, place }))
    const gap = this.real(body, 'solve', place)
    if (!gap.symbols.has(u.name))
      throw new FormulaError(`this equation does not hold ${variable}, for which it is to be solved.`, place)
    return this.of(rootNode(graph, { gap, v: u, low, high, place }))
  }

  protected writtenSum({ variable, args }: ExpressionOf<'loop'>, frame: Frame, first: number, count: number): Value {
    const before = this.copies
    this.copies *= Math.max(1, count)
    let total = this.of(this.graph.zero)
    for (let n = 0; n < count; n++)
      total = this.arithmetic(
        '+',
        total,
        this.valueOf(args[0], this.binding(frame, variable, this.graph.constant(first + n))),
        frame
      )
    this.copies = before
    return total
  }

  /** Both sides as functions of `u`, and the place at which their convolution is wanted. */
  protected sidesOf({ args, place }: ExpressionOf<'convolve'>, frame: Frame, u: Node): { sides: Value[]; at: Node } {
    const { graph } = this
    const { variable } = this.context
    if (variable === undefined)
      throw new FormulaError('convolve needs a model in a single variable. Write it with integral instead.', place)
    const x = frame.names.get(variable)?.re ?? graph.symbol(variable)
    const inner = this.binding(frame, variable, u, { isIntegrand: true })
    // In F(t) = convolve(f(t), g(t)), the sides are written in t.
    const [first, second] = args.map(localsIn)
    const carries = (local: Local): boolean =>
      second.includes(local) && Boolean(frame.locals.get(local)?.re.symbols.has(x.name))
    const carrier = first.find(carries)
    const locals = new Map(
      [...frame.locals].map(([local, value]) => [
        local,
        local === carrier
          ? this.of(u)
          : x.op === 'symbol'
            ? this.mapped(value, (node) => valueAt(graph, node, x, u))
            : value
      ])
    )
    const at = carrier ? this.real(frame.locals.get(carrier) ?? this.of(x), 'convolve', place) : x
    return { sides: args.map((side) => this.valueOf(side, { ...inner, locals })), at }
  }

  protected convolve(part: ExpressionOf<'convolve'>, frame: Frame): Value {
    const { graph } = this
    const u = graph.freshSymbol()
    const { sides, at } = this.sidesOf(part, frame, u)
    const flat = sides.findIndex(
      ({ re, im }) => !re.symbols.has(u.name) && !im.symbols.has(u.name) && re.op !== 'constant'
    )
    if (flat >= 0)
      throw new FormulaError(
        `the ${flat ? 'second' : 'first'} side of this convolution does not hold ${this.context.variable}. Write both sides in it.`,
        part.place
      )
    const of = (f: Node, g: Node): Value =>
      this.of(convolutionNode(graph, { f, g, u, at, place: part.place, isNested: frame.isIntegrand }))
    const [f, g] = sides
    if (f.real && g.real) return of(f.real, g.real)
    const re = combined(graph, '-', of(f.re, g.re), of(f.im, g.im)).re
    return { re, im: combined(graph, '+', of(f.re, g.im), of(f.im, g.re)).re }
  }
}

function checkSum({ place }: ExpressionOf<'loop'>, first: number, last: number): void {
  if ([first, last].some((end) => Number.isFinite(end) && !Number.isInteger(end)))
    throw new FormulaError('the limits of a sum must be whole numbers.', place)
  if (last - first >= MOST_TERMS && last - first < Infinity)
    throw new FormulaError(
      `this sum has more than ${grouped(MOST_TERMS)} terms. Write inf for one that converges.`,
      place
    )
}

/** Definitions and nesting let a short text stand for endless work. */
function checkSize(root: Node, { known }: Context): void {
  // Earlier columns and derived quantities were checked on their own, and count as one name each.
  const given = new Set(evaluationOrder([...(known?.values() ?? [])]))
  const summands = new Map<Node, number>()
  const depths = new Map<Node, number>()
  const works = new Map<Node, number>()
  const total = (of: Map<Node, number>, nodes: readonly Node[]): number =>
    nodes.reduce((sum, node) => sum + (of.get(node) ?? 0), 0)
  for (const node of everyNodeIn(root)) {
    const { op, args, construct } = node
    const parts = given.has(node) ? [] : args
    const isSum = op === 'add' || op === 'subtract' || op === 'negate'
    summands.set(node, (isSum && total(summands, parts)) || 1)
    depths.set(node, 1 + Math.max(0, ...parts.map((part) => depths.get(part) ?? 0)))
    if ((summands.get(node) ?? 0) > MOST_SUMMANDS || (depths.get(node) ?? 0) > MOST_DEPTH)
      throw new InputError('The formula is too long once its definitions are written out. Nest fewer of them.')
    if (!construct) continue
    const work = construct.work * Math.max(1, total(works, evaluationOrder(construct.bodies)))
    works.set(node, work)
    if (work > LIMITS.formulaWork && construct.failure)
      throw new FormulaError(
        `this nests too deeply: one value would take more than ${grouped(LIMITS.formulaWork)} steps. Work out an inner sum or integral by hand.`,
        construct.failure.place
      )
  }
}

export const speaksOfComplex = (expression: Expression): boolean =>
  partsIn(expression).some(
    (part) => part.kind === 'imaginary' || (part.kind === 'call' && TAKE_APART.includes(part.name))
  )

/** The real and the imaginary part. */
export function buildComplex(graph: Graph, expression: Expression, context: Context = {}): [re: Node, im: Node] {
  const { re, im } = new ModelBuilder(graph, context).build(expression, true)
  checkSize(re, context)
  checkSize(im, context)
  return [re, im]
}

/** A real value. That of an equation is its left side less its right. */
export function buildNode(graph: Graph, expression: Expression, context: Context = {}): Node {
  const value = new ModelBuilder(graph, context).build(expression, speaksOfComplex(expression))
  const root = isReal(graph, value) ? value.re : value.real
  if (!root)
    throw new InputError(
      'The formula has a complex value where a real one is needed. Take re(…), im(…), abs(…) or arg(…) of it, or give the data an imaginary part.'
    )
  checkSize(root, context)
  return root
}

/** From a formula as it was written to nodes of a graph. The calls that take a routine are left to a subclass. */
import { combined, isNeverNegative, isReal, realValue, type Value, wholePower } from './complex'
import { CONSTANTS } from './constants'
import { FormulaError, type Place } from './formula-error'
import { DESCRIPTORS, type FunctionName, isOperation, PRIMITIVES } from './functions/table'
import type { Graph, Node } from './graph'
import { parseTemplate } from './parse'
import type { Definition, Expression, ExpressionOf, Local, Operator, Relation } from './syntax'
import type { StateMeaning } from './system/first-order'
import { nodeFrom, OPERATORS } from './template'

/** What the names stand for at some place in a formula. */
export interface Frame {
  /** The variables of the sums, integrals and equations around it. */
  names: ReadonlyMap<string, Value>
  locals: ReadonlyMap<Local, Value>
  /** The definitions as built under these names, by their arguments. */
  built: Map<Definition, Map<string, Value>>
  /** A root, a power or a logarithm of a negative number is complex. */
  branches: boolean
  /** It is integrated over stretches where a step switches off a factor that has no value there. */
  isIntegrand: boolean
  /** The call in the user's text that is being written out. */
  call?: { name: string; place: Place }
  /** Within a system's own formulas. */
  stateMeaning?: StateMeaning
}

const RELATIONS: Record<Relation, string> = {
  '<': '1 - step(a - b)',
  '<=': 'step(b - a)',
  '>': '1 - step(b - a)',
  '>=': 'step(a - b)',
  '==': 'step(a - b)*step(b - a)',
  '!=': '1 - step(a - b)*step(b - a)',
  and: 'chain(a, b)',
  or: '1 - chain(1 - a, 1 - b)'
}
const MOST_MULTIPLIED = 16
const MOST_STEPS = 300_000

/** Whether a step makes it exactly 0 somewhere. */
function isGated({ op, args }: Node): boolean {
  if (op === 'subtract') return args[0].value === 1 && args[1].op === 'step'
  return op === 'step' || op === 'chain' || ((op === 'multiply' || op === 'negate') && args.some(isGated))
}

export abstract class Builder {
  private steps = 0
  private lastPlace?: Place
  /** The nodes that are 1 or 0 by their making. */
  private readonly truths = new Set<Node>()

  /** `known` replaces names: a fixed parameter by its constant, a derived quantity by its formula. */
  constructor(
    protected readonly graph: Graph,
    private readonly known: ReadonlyMap<string, Node>
  ) {}

  protected abstract curve(part: ExpressionOf<'curve'>, at: Node): Node
  protected abstract loop(part: ExpressionOf<'loop'>, frame: Frame): Value
  protected abstract convolve(part: ExpressionOf<'convolve'>, frame: Frame): Value
  protected abstract state(part: ExpressionOf<'state'>, at: Node | undefined, frame: Frame): Node

  protected imaginaryUnit(): Value {
    return { re: this.graph.zero, im: this.graph.one }
  }

  protected of(node: Node): Value {
    return realValue(this.graph, node)
  }

  /** `what` takes no complex number. */
  protected real(value: Value, what: string, place: Place | undefined): Node {
    if (value.real) return value.real
    if (isReal(this.graph, value)) return value.re
    const reason = `${what} takes only real numbers. Take re(…), im(…) or abs(…) first.`
    throw place ? new FormulaError(reason, place) : new Error(reason)
  }

  protected binding(frame: Frame, name: string, node: Node, changes: Partial<Frame> = {}): Frame {
    return { ...frame, names: new Map([...frame.names, [name, this.of(node)]]), built: new Map(), ...changes }
  }

  protected valueOf(part: Expression, frame: Frame): Value {
    const { graph } = this
    if (++this.steps > MOST_STEPS && this.lastPlace)
      throw new FormulaError(
        'this is too long once its sums and functions are written out. Nest fewer of them.',
        this.lastPlace
      )
    const each = (args: readonly Expression[]): Value[] => args.map((arg) => this.valueOf(arg, frame))
    switch (part.kind) {
      case 'number':
        return this.of(graph.constant(part.value))
      case 'pi':
        return this.of(graph.constant(Math.PI))
      case 'infinity':
        return this.of(graph.constant(Infinity))
      case 'constant':
        return this.of(graph.constant(CONSTANTS[part.name].value))
      case 'imaginary':
        return this.imaginaryUnit()
      case 'name':
        return frame.names.get(part.name) ?? this.of(this.known.get(part.name) ?? graph.symbol(part.name))
      case 'local':
        return frame.locals.get(part.local) ?? this.of(graph.constant(NaN))
      case 'negate':
        return this.mapped(this.valueOf(part.operand, frame), (node) => graph.apply('negate', node))
      case 'binary':
        return this.arithmetic(part.operator, this.valueOf(part.left, frame), this.valueOf(part.right, frame), frame)
      case 'equation':
        return this.arithmetic('-', this.valueOf(part.args[0], frame), this.valueOf(part.args[1], frame), frame)
      case 'call':
        return this.call(
          part.name,
          each(part.args),
          frame.call || !part.place ? frame : { ...frame, call: { name: part.name, place: part.place } }
        )
      case 'defined':
        return this.defined(part.definition, each(part.args), frame)
      case 'curve':
        return this.of(this.curve(part, this.real(each(part.args)[0], 'a curve', part.place)))
      case 'relation':
        return this.relation(part, each(part.args))
      case 'if':
        return this.choice(part.place, each(part.args))
      case 'convolve':
        return this.convolve(part, frame)
      case 'state':
        return this.of(this.state(part, each(part.args).map((at) => this.real(at, 'a state', part.place))[0], frame))
      case 'loop':
        this.lastPlace = part.place
        return this.loop(part, frame)
    }
  }

  /** For an operation that is linear. */
  protected mapped({ re, im, real }: Value, map: (node: Node) => Node): Value {
    if (im === this.graph.zero) return this.of(map(re))
    return { re: map(re), im: map(im), real: real && map(real) }
  }

  protected arithmetic(operator: Operator, left: Value, right: Value, frame: Frame): Value {
    const { graph } = this
    const real = left.real && right.real && this.realArithmetic(operator, left.real, right.real, frame)
    const areReal = isReal(graph, left) && isReal(graph, right)
    const isWhole = isReal(graph, right) && Number.isInteger(right.re.value)
    const mayBranch = operator === '^' && frame.branches && !isWhole && !isNeverNegative(left.re)
    if (areReal && !mayBranch) return this.of(this.realArithmetic(operator, left.re, right.re, frame))
    if (operator !== '^') return { ...combined(graph, operator, left, right), real }
    if (isWhole && Math.abs(right.re.value) <= MOST_MULTIPLIED)
      return { ...wholePower(graph, left, right.re.value), real }
    const formula = isReal(graph, right) ? 'abs(u)^v*exp(j*v*arg(u))' : 'exp(v*(log(abs(u)) + j*arg(u)))'
    return { ...this.expanded(formula, ['u', 'v'], [left, right], { ...frame, branches: false }), real }
  }

  private realArithmetic(operator: Operator, left: Node, right: Node, { isIntegrand }: Frame): Node {
    const { graph } = this
    if (isIntegrand && operator === '*' && (isGated(left) || isGated(right))) return graph.apply('chain', left, right)
    if (isIntegrand && operator === '/' && isGated(left))
      return graph.apply('chain', left, graph.apply('divide', graph.one, right))
    return graph.apply(OPERATORS[operator], left, right)
  }

  /** A formula of a descriptor. */
  private expanded(formula: string, names: readonly string[], args: readonly Value[], frame: Frame): Value {
    return this.valueOf(parseTemplate(formula), { ...frame, names: new Map(names.map((name, n) => [name, args[n]])) })
  }

  protected call(name: FunctionName, args: readonly Value[], frame: Frame): Value {
    const { graph } = this
    if (name === 're' || name === 'im') return this.of(args[0][name])
    const descriptor = DESCRIPTORS[name]
    if (!isOperation(name))
      return this.expanded('formula' in descriptor ? descriptor.formula : '', descriptor.args, args, {
        ...frame,
        branches: false
      })
    const { complex, hasBranch } = PRIMITIVES[name]
    const mayBranch = hasBranch && frame.branches && !isNeverNegative(args[0].re)
    if (!complex || (args.every((arg) => isReal(graph, arg)) && !mayBranch))
      return this.of(
        graph.apply(name, ...args.map((arg) => this.real(arg, frame.call?.name ?? name, frame.call?.place)))
      )
    const value = this.expanded(
      complex,
      descriptor.args,
      args.map(({ re, im }) => ({ re, im })),
      { ...frame, branches: false }
    )
    return isReal(graph, value)
      ? this.of(value.re)
      : { ...value, real: args[0].real && graph.apply(name, args[0].real) }
  }

  private defined(definition: Definition, args: readonly Value[], frame: Frame): Value {
    this.lastPlace = definition.place
    const built = frame.built.get(definition) ?? new Map<string, Value>()
    frame.built.set(definition, built)
    const key = args.map(({ re, im }) => `${re.id} ${im.id}`).join()
    const locals = new Map(definition.locals.map((local, n) => [local, args[n]]))
    const value = built.get(key) ?? this.valueOf(definition.body, { ...frame, locals, call: undefined })
    built.set(key, value)
    return value
  }

  /** Any number but 0 counts as true. */
  private truthOf(value: Value, place: Place): Node {
    const node = this.real(value, 'a condition', place)
    return this.truths.has(node) ? node : nodeFrom(this.graph, RELATIONS['!='], { a: node, b: this.graph.zero })
  }

  private relation({ operator, place }: ExpressionOf<'relation'>, args: readonly Value[]): Value {
    const isLogical = operator === 'and' || operator === 'or'
    const [a, b] = args.map((arg) => (isLogical ? this.truthOf(arg, place) : this.real(arg, 'a comparison', place)))
    const node = nodeFrom(this.graph, RELATIONS[operator], { a, b })
    this.truths.add(node)
    return this.of(node)
  }

  /** The branch that is not taken need have no value. */
  private choice(place: Place, [condition, first, second]: readonly Value[]): Value {
    const holds = this.truthOf(condition, place)
    const either = (a: Node, b: Node): Node =>
      holds.op === 'constant' && !Number.isNaN(holds.value)
        ? holds.value
          ? a
          : b
        : nodeFrom(this.graph, 'chain(holds, a) + chain(1 - holds, b)', { holds, a, b })
    return {
      re: either(first.re, second.re),
      im: either(first.im, second.im),
      real: first.real && second.real && either(first.real, second.real)
    }
  }
}

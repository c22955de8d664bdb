/**
 * Reads from the formulas what a plausible set of parameters must satisfy, in whatever units. Each term of an equation
 * moves its state within a time that the data can show; the terms of a sum are of like size; the argument of a
 * function is near 1; and what is observed is as large as the data. Each such demand is linear in the logarithms of
 * the parameters and of the sizes of the states.
 */
import { readingOf } from '@shared/formula/constructs/state'
import { hasShape, OPERATIONS } from '@shared/formula/functions/table'
import { evaluationOrder, type Node, termsOf } from '@shared/formula/graph'
import type { Equations } from '@shared/formula/system/equations'
import { extent, largestSize, sum } from '@shared/numeric/arrays'
import type { Surrogate, Trace } from '../surrogate'
import type { Demand, DemandKind } from './demand'
import { known, type LogSize, ONE, over, times, unknown, valueOf } from './log-size'
import type { Levels, TimeScales } from './scales'

/** What the symbols of some formulas stand for. */
interface Scope {
  name: string
  time: string
  /** Undefined for 0. */
  symbol: (name: string) => LogSize | undefined
  sizes: Map<Node, LogSize | undefined>
  /** The formulas are the model's value, and not equations. */
  isObserved?: boolean
  /** The states stand at their initial values, and no demands arise. */
  isAtOrigin?: boolean
}

/** A system with what stands for its parameters. */
interface Instance {
  sizes: LogSize[]
  starts: (LogSize | undefined)[]
}

/** The natural logarithm of each one's base. */
const LOGARITHMS: Partial<Record<Node['op'], number>> = { log: 1, log10: Math.LN10, log2: Math.LN2 }

/** ±1 if all symbols are positive, or 0 where that does not settle it. */
function signOf(node: Node): number {
  const [a, b] = node.args
  if (node.op === 'constant') return Math.sign(node.value)
  if (node.op === 'negate') return -signOf(a)
  if (node.op === 'multiply' || node.op === 'divide') return signOf(a) * signOf(b)
  if (node.op === 'add') return signOf(a) === signOf(b) ? signOf(a) : 0
  return node.op === 'subtract' ? 0 : 1
}

/** Whether it holds the time other than through a state, or in a divisor, where that is a temperature. */
function growsWith(node: Node, time: string): boolean {
  if (!node.symbols.has(time) || readingOf(node)) return false
  return node.op === 'symbol' || (node.op === 'divide' ? [node.args[0]] : node.args).some((arg) => growsWith(arg, time))
}

/** 2·k·A is the term k·A. */
function withoutFactor(node: Node): Node {
  const rest = node.args.filter(({ op }) => op !== 'constant')
  return (node.op === 'multiply' || node.op === 'negate') && rest.length === 1 ? withoutFactor(rest[0]) : node
}

export class Balance {
  readonly demands: Demand[] = []
  /** The parameters come first among the unknowns, then the sizes of the states. */
  unknowns: number
  /** Parameters that stand alone as a term or an initial value, where either sign may be meant. */
  readonly offsets = new Set<number>()
  /** For a parameter that is the initial value of an observed state, the levels of its data. */
  readonly firsts = new Map<number, Levels>()
  hasHigherOrder = false
  private readonly instances = new Map<string, Instance>()
  /** Of the variable itself, and of its distance from some place among the data. */
  private readonly time: LogSize
  private readonly interval: LogSize

  /** `logs` are those of an earlier pass, around which sums and functions are made linear. */
  constructor(
    private readonly surrogate: Surrogate,
    scales: TimeScales,
    levels: readonly Levels[],
    private readonly held: ReadonlyMap<number, number>,
    private readonly logs?: Float64Array
  ) {
    this.unknowns = surrogate.names.length
    this.interval = known(Math.log(scales.span / 2))
    this.time = known(Math.log(Math.max(scales.span, Math.abs(scales.low + scales.high)) / 2))
    surrogate.traces.forEach((trace, n) => this.observe(trace, levels[n], String(n)))
  }

  private demand(kind: DemandKind, size: LogSize | undefined, key: string): void {
    if (size && size.powers.size > 0) this.demands.push({ kind, size, key })
  }

  private noteOffset(size: LogSize | undefined): number | undefined {
    const [[index, power] = [Infinity, 0]] = size?.powers ?? []
    if (size?.powers.size !== 1 || power !== 1 || size.constant !== 0 || index >= this.surrogate.names.length) return
    this.offsets.add(index)
    return index
  }

  private outerSymbol({ model, x }: Trace, name: string): LogSize | undefined {
    const j = this.surrogate.names.indexOf(name)
    const value = this.held.get(j)
    if (j >= 0) return value === undefined ? unknown(j) : value === 0 ? undefined : known(Math.log(Math.abs(value)))
    const variable = model.variables.indexOf(name)
    if (variable < 1) return this.time
    return known(Math.log(largestSize(x[variable]) || 1))
  }

  private observe(trace: Trace, levels: Levels, name: string): void {
    const { structure, variables } = trace.model
    const symbol = (name: string): LogSize | undefined => this.outerSymbol(trace, name)
    const scope: Scope = { name, time: variables[0], symbol, sizes: new Map(), isObserved: true }
    const atOrigin: Scope = { name, time: variables[0], symbol, sizes: new Map(), isAtOrigin: true }
    const terms = termsOf(structure.root).map(({ node }) => node)
    for (const term of terms) {
      const size = this.sizeOf(term, scope)
      this.demand('level', size && over(size, known(Math.log(levels.size))), `${name} ${term.id}`)
    }
    if (terms.length > 1) return
    const factor = LOGARITHMS[terms[0].op]
    const inner = factor && terms[0] === structure.root ? this.sizeOf(terms[0].args[0], scope) : undefined
    if (factor && inner) return this.demand('level', over(inner, known(factor * extent(trace.y)[1])), name)
    const first = this.sizeOf(structure.root, atOrigin)
    this.demand('first', first && over(first, known(Math.log(Math.abs(levels.first)))), name)
    const index = readingOf(structure.root) && this.noteOffset(first)
    if (index !== undefined) this.firsts.set(index, levels)
  }

  private instanceOf(equations: Equations, args: readonly Node[], outer: Scope): Instance {
    const name = `${equations.key}:${args.map(({ id }) => id).join()}`
    const found = this.instances.get(name)
    if (found) return found
    const { states, parameters, slopes, time } = equations
    const sizes = states.map(() => unknown(this.unknowns++))
    const meanings = new Map<string, LogSize | undefined>([
      ...states.map((state, i) => [state.name, sizes[i]] as const),
      ...parameters.map((parameter, j) => [parameter.name, this.sizeOf(args[j], outer)] as const)
    ])
    const symbol = (name: string): LogSize | undefined => (meanings.has(name) ? meanings.get(name) : this.time)
    const scope: Scope = { name, time: time.name, symbol, sizes: new Map() }
    const starts = equations.starts.map((start) => this.sizeOf(start, scope))
    this.hasHigherOrder ||= equations.names.some((state) => state.endsWith("'"))
    this.demand('origin', this.sizeOf(equations.origin, scope), name)
    slopes.forEach((slope, i) => {
      this.noteOffset(starts[i])
      this.demand('start', starts[i] && over(starts[i], sizes[i]), `${name} ${i}`)
      for (const { node } of termsOf(slope)) {
        const term = withoutFactor(node)
        const size = this.sizeOf(node, scope)
        if (term.op === 'symbol') this.noteOffset(size)
        this.demand('rate', size && over(size, sizes[i]), `${name} ${term.id}`)
      }
    })
    const instance = { sizes, starts }
    this.instances.set(name, instance)
    return instance
  }

  private sizeOf(node: Node, scope: Scope): LogSize | undefined {
    if (!scope.sizes.has(node)) {
      const count = this.demands.length
      scope.sizes.set(node, this.workedOut(node, scope))
      if (scope.isAtOrigin) this.demands.length = count
    }
    return scope.sizes.get(node)
  }

  private workedOut(node: Node, scope: Scope): LogSize | undefined {
    const { op, args } = node
    if (op === 'constant') return node.value === 0 ? undefined : known(Math.log(Math.abs(node.value)))
    if (op === 'symbol') return scope.symbol(node.name)
    if (op === 'add' || op === 'subtract') return this.ofSum(node, scope)
    if (op === 'construct') return this.ofConstruct(node, scope)
    if (hasShape(node, 'periodic') && growsWith(args[0], scope.time)) return this.ofWave(args[0], scope)
    const [a, b] = args.map((arg) => this.sizeOf(arg, scope))
    if (op === 'negate' || op === 'abs') return a
    if (op === 'multiply' || op === 'chain') return a && b && times(a, b)
    if (op === 'divide') return a && over(a, b ?? ONE)
    if (op === 'sqrt' || op === 'cbrt') return a && times(ONE, a, op === 'sqrt' ? 1 / 2 : 1 / 3)
    if (op === 'power') return a && this.ofPower(node, a, b, scope)
    if (op === 'min' || op === 'max' || op === 'hypot') return this.largestOf(args, scope, node)
    return hasShape(node, 'jump') ? ONE : this.ofFunction(node, args.length > 1 ? b : a, scope)
  }

  private estimate(size: LogSize): number {
    return this.logs ? valueOf(size, this.logs) : size.powers.size > 0 ? 0 : size.constant
  }

  private ofPower(node: Node, base: LogSize, exponent: LogSize | undefined, scope: Scope): LogSize {
    const written = node.args[1]
    if (written.op === 'constant' || !exponent) return times(ONE, base, written.value || 0)
    if (growsWith(written, scope.time)) return this.ofFunction(node, exponent, scope)
    this.demand('exponent', exponent, `${scope.name} ${written.id}`)
    return times(ONE, base, (signOf(written) || 1) * Math.min(Math.exp(this.estimate(exponent)), 30))
  }

  private ofFunction(node: Node, argument: LogSize | undefined, scope: Scope): LogSize {
    const written = node.args[node.args.length - 1]
    const key = `${scope.name} ${node.id}`
    if (!argument || node.op === 'constant' || node.op === 'symbol' || node.op === 'construct') return ONE
    if (growsWith(written, scope.time)) {
      this.demand('rate', over(argument, this.interval), key)
      return ONE
    }
    // A logarithm that is plotted has any offset, unlike one within a rate law.
    if (scope.isObserved && node.op in LOGARITHMS) return ONE
    const sign = node.op === 'exp' ? signOf(written) : 0
    this.demand(sign < 0 ? 'barrier' : 'argument', argument, key)
    const value = Math.exp(this.estimate(argument))
    if (sign !== 0) return known(sign * Math.min(value, 200))
    return node.args.length === 1 && value < 1 && OPERATIONS[node.op](0, 0) === 0 ? argument : ONE
  }

  private ofWave(angle: Node, scope: Scope): LogSize {
    for (const { node } of termsOf(angle)) {
      const size = this.sizeOf(node, scope)
      const key = `${scope.name} ${node.id}`
      const isShifted = evaluationOrder([node]).some((part) => part.symbols.has(scope.time) && termsOf(part).length > 1)
      if (growsWith(node, scope.time))
        this.demand('frequency', size && over(size, isShifted ? this.interval : this.time), key)
      else this.demand('phase', size, key)
    }
    return ONE
  }

  private ofSum(whole: Node, scope: Scope): LogSize | undefined {
    return this.largestOf(
      termsOf(whole).map(({ node }) => node),
      scope,
      whole
    )
  }

  private largestOf(terms: readonly Node[], scope: Scope, whole: Node): LogSize | undefined {
    const isTime = ({ name }: Node): boolean => name === scope.time
    const key = (n: number): string => `${scope.name} ${whole.id} ${n}`
    if (terms.some(isTime)) {
      terms.forEach((term, n) => isTime(term) || this.demand('place', this.sizeOf(term, scope), key(n)))
      return this.interval
    }
    const sizes = terms.flatMap((term) => this.sizeOf(term, scope) ?? [])
    if (sizes.length < 2) return sizes[0]
    if (whole.op === 'subtract') for (const size of sizes) this.noteOffset(size)
    sizes.slice(1).forEach((size, n) => this.demand('alike', over(size, sizes[0]), key(n)))
    // The tangent of the logarithm of the sum: a mean in which the largest terms count most.
    const logs = sizes.map((size) => (this.logs ? valueOf(size, this.logs) : 0))
    const shares = logs.map((log) => Math.exp(log - Math.max(...logs)))
    const total = sum(shares)
    const largest = sizes.reduce((mean, size, n) => times(mean, size, shares[n] / total), ONE)
    return scope.isObserved && whole.op === 'subtract' ? times(largest, this.remainder(key(-1))) : largest
  }

  /** What is observed may be a small difference, as in 1000·(R − 1). */
  private remainder(key: string): LogSize {
    const share = unknown(this.unknowns++)
    this.demand('remainder', share, key)
    return share
  }

  private ofConstruct(node: Node, scope: Scope): LogSize | undefined {
    const reading = readingOf(node)
    if (reading) {
      const { sizes, starts } = this.instanceOf(reading.equations, node.args.slice(1), scope)
      this.sizeOf(node.args[0], scope)
      const size = (scope.isAtOrigin ? starts : sizes)[reading.state]
      return size && times(size, this.interval, -reading.order)
    }
    const { curve, bodies = [] } = node.construct ?? {}
    for (const arg of node.args) this.sizeOf(arg, scope)
    if (curve) return known(Math.log(largestSize(curve.y) || 1))
    return bodies.reduce((product, body) => times(product, this.sizeOf(body, scope) ?? ONE), ONE)
  }
}

/**
 * Reads from a formula's structure what each nonlinear parameter does. A parameter matters only where some
 * subexpression is of order one across the data: an exponential's argument changes by 1, two summands are of equal
 * size or cancel, a sine turns at a frequency of the periodogram. Each rule names that subexpression, so that a
 * value can be solved for in whatever units the data have.
 */
import { hasShape, primitiveOf } from '@shared/formula/functions/table'
import { dependsOn, evaluationOrder, type Node, type Term, termsOf } from '@shared/formula/graph'
import type { Surrogate, Trace } from './surrogate'

export type Role =
  /** `node` is an argument that should change by about 1 over some stretch of the data. */
  | 'rate'
  /** `node` is the argument of a sine. */
  | 'frequency'
  | 'phase'
  /** `node` is the argument of asin or acos, and must stay within ±1. */
  | 'bounded'
  | 'exponent'
  /** `node` is raised to the power `others`, which depends on x. */
  | 'base'
  /** `node` is free of x and is added to `others`: a centre, a threshold, a half-saturation. */
  | 'offset'
  /** `node` depends on x and is added to `others`: the width in 1 + (x/w)². */
  | 'weight'
  /** Nothing else is known; `node` is the summand of the model that holds the parameter. */
  | 'size'

export interface Rule {
  parameter: number
  role: Role
  trace: Trace
  node: Node
  others: Node
  /** What encloses the place: something that fails at zero, a square or absolute value, or neither. */
  setting: 'singular' | 'even' | 'plain'
  /** Earlier rules that assumed a value of this parameter, and must be solved again when it changes. */
  replay: Rule[]
}

const isSum = ({ op }: Node): boolean => op === 'add' || op === 'subtract'

class Reader {
  private readonly order: Node[]
  private readonly parents = new Map<Node, Node[]>()
  /** Sums that are, up to a factor, the argument of a function with a scale of its own. */
  private readonly argumentSums = new Set<Node>()

  constructor(
    private readonly trace: Trace,
    private readonly shared: {
      names: string[]
      linear: string[]
      open: Set<string>
      assumed: Set<string>
      rules: Rule[]
    }
  ) {
    this.order = evaluationOrder([trace.model.structure.root]).filter((node) => this.varies(node))
    for (const node of this.order) {
      for (const arg of node.args) this.parents.set(arg, [...(this.parents.get(arg) ?? []), node])
      const argument = this.argumentOf(node)
      if (argument) this.argumentSums.add(this.coreOf(argument))
    }
  }

  private varies(node: Node): boolean {
    return dependsOn(node, this.trace.model.variables)
  }

  private openIn(node: Node, withAssumed = false): string[] {
    return this.shared.names.filter(
      (name) => node.symbols.has(name) && this.shared.open.has(name) && (withAssumed || !this.shared.assumed.has(name))
    )
  }

  private argumentOf(node: Node): Node | undefined {
    if (node.op === 'power')
      return this.varies(node.args[1]) && this.openIn(node.args[0]).length === 0 ? node.args[1] : undefined
    return hasShape(node, 'scaled', 'periodic', 'ringing', 'poles', 'bounded')
      ? node.args[primitiveOf(node)?.acts ?? 0]
      : undefined
  }

  /** Strips signs and factors that are free of x. */
  private coreOf(node: Node): Node {
    const varying = node.args.filter((arg) => this.varies(arg))
    const isFactor =
      node.op === 'negate' ||
      node.op === 'multiply' ||
      node.op === 'chain' ||
      (node.op === 'divide' && varying[0] === node.args[0])
    return isFactor && varying.length === 1 ? this.coreOf(varying[0]) : node
  }

  private settingOf(node: Node): Rule['setting'] {
    for (const parent of this.parents.get(node) ?? []) {
      const { op, args } = parent
      const power = op === 'power' && args[0] === node ? args[1].value : undefined
      if (op === 'abs' || power === 2 || power === 4 || (op === 'multiply' && args[0] === args[1])) return 'even'
      const fails = hasShape(parent, 'singular') || (op === 'divide' && args[1] === node)
      if (fails || (power !== undefined && !(Number.isInteger(power) && power > 0))) return 'singular'
    }
    return 'plain'
  }

  private join(terms: readonly Term[]): Node {
    const { graph } = this.trace.model.structure
    return terms.reduce(
      (total, { node, sign }) => graph.apply(sign === 1 ? 'add' : 'subtract', total, node),
      graph.zero
    )
  }

  /**
   * The candidate that stands in the fewest places takes the rule. The others multiply it and are taken as 1: for
   * good if this is their only place, else until another place decides them.
   */
  private claim(
    candidates: readonly string[],
    role: Role,
    node: Node,
    site: Node,
    others: Node = this.trace.model.structure.graph.zero
  ): void {
    const { names, open, assumed, rules } = this.shared
    const places = (name: string): number =>
      evaluationOrder([this.trace.model.structure.root]).filter(({ args }) => args.some((arg) => arg.name === name))
        .length
    const chosen = candidates.reduce((best, name) => (places(name) < places(best) ? name : best))
    const changed = [chosen]
    const replay = rules.filter((rule) => {
      const affected = dependsOn(rule.node, changed) || dependsOn(rule.others, changed)
      if (affected) changed.push(names[rule.parameter])
      return affected
    })
    rules.push({
      parameter: names.indexOf(chosen),
      role,
      trace: this.trace,
      node,
      others,
      setting: this.settingOf(site),
      replay
    })
    for (const name of candidates) {
      if (name === chosen || places(name) === 1) open.delete(name)
      else assumed.add(name)
    }
  }

  private readPower(node: Node, most: number): void {
    const [base, exponent] = node.args
    const holder = !this.varies(exponent) ? exponent : !this.varies(base) ? base : undefined
    const candidates = holder ? this.openIn(holder) : []
    if (!holder || candidates.length === 0 || candidates.length > most) return
    this.claim(candidates, holder === exponent ? 'exponent' : 'base', holder, node, exponent)
  }

  private readFunction(node: Node, argument: Node, most: number): void {
    const oscillates = hasShape(node, 'periodic', 'ringing')
    const role = oscillates ? 'frequency' : hasShape(node, 'bounded') ? 'bounded' : 'rate'
    const terms = termsOf(this.coreOf(argument))
    const varying = terms.filter((term) => this.varies(term.node))
    const constant = terms.filter((term) => !varying.includes(term))
    const onlyShifts = (name: string): boolean =>
      constant.some((term) => term.node.symbols.has(name)) && !varying.some((term) => term.node.symbols.has(name))
    for (const scaled of varying.length > 1 ? [...varying.map((term) => term.node), argument] : [argument]) {
      if (this.shared.rules.some((rule) => rule.node === scaled && rule.role === role)) continue
      const candidates = this.openIn(scaled, true).filter((name) => !onlyShifts(name))
      if (candidates.length > most) return
      if (candidates.length > 0) this.claim(candidates, role, scaled, node)
    }
    for (const term of constant) {
      const candidates = this.openIn(term.node)
      if (candidates.length === 0) continue
      if (oscillates) this.claim(candidates, 'phase', argument, node)
      else this.claim(candidates, 'offset', this.join([term]), argument, this.join(varying))
    }
  }

  private readSum(node: Node, terms: Term[], most: number): void {
    const unknown = (term: Term): boolean => this.openIn(term.node).length > 0
    // In k·x + b as an argument, the function sets k, and only then does b have a scale.
    if (this.argumentSums.has(node) && terms.some((term) => this.varies(term.node) && unknown(term))) return
    const first = terms.find((term) => this.varies(term.node)) ?? terms[0]
    if (terms.every(unknown)) {
      const candidates = this.openIn(node)
      if (candidates.length === 1)
        return this.claim(
          candidates,
          'weight',
          this.join([first]),
          node,
          this.join(terms.filter((term) => term !== first))
        )
      if (most === 1) return
      // No summand is known, so one is assumed; an enclosing function or the size of y rescales them all later.
      for (const name of this.openIn(first.node)) this.shared.assumed.add(name)
    }
    // Summands that vary come first, since a constant one needs them to be balanced against.
    for (const term of [...terms].sort((a, b) => Number(this.varies(b.node)) - Number(this.varies(a.node)))) {
      const candidates = this.openIn(term.node)
      const others = this.join(terms.filter((other) => !unknown(other)))
      if (candidates.length === 0 || candidates.length > most || !(this.varies(term.node) || this.varies(others)))
        continue
      this.claim(candidates, this.varies(term.node) ? 'weight' : 'offset', this.join([term]), node, others)
    }
  }

  /** Reads the places with at most `most` open parameters, innermost first, until one gives a rule. */
  readNext(most: number): boolean {
    const before = this.shared.rules.length
    return this.order.some((node) => {
      const [a, b] = node.args
      const argument = this.argumentOf(node)
      if (argument) this.readFunction(node, argument, most)
      else if (node.op === 'power') this.readPower(node, most)
      else if (node.op === 'min' || node.op === 'max' || node.op === 'atan2') {
        this.readSum(node, termsOf(this.trace.model.structure.graph.apply('subtract', a, b)), most)
      } else if (
        isSum(node) &&
        !dependsOn(node, this.shared.linear) &&
        this.parents.get(node)?.some((parent) => !isSum(parent))
      ) {
        this.readSum(node, termsOf(node), most)
      }
      return this.shared.rules.length > before
    })
  }

  readSizes(most: number): void {
    for (const term of termsOf(this.trace.model.structure.root)) {
      const candidates = this.openIn(term.node, true)
      if (candidates.length <= most)
        for (const name of candidates) this.claim([name], 'size', this.join([term]), term.node)
    }
  }
}

/** One rule for each nonlinear parameter that is not held, in an order in which they can be solved. */
export function readRoles({ traces, names, linear }: Surrogate, held: readonly number[] = []): Rule[] {
  const open = new Set(names.filter((_, j) => !linear.includes(j) && !held.includes(j)))
  const shared = { names, linear: linear.map((j) => names[j]), open, assumed: new Set<string>(), rules: [] }
  const readers = traces.map((trace) => new Reader(trace, shared))
  // A place with a single open parameter is unambiguous, so all of those go first.
  for (let found = true; found && open.size > 0;)
    found = [1, Infinity].some((most) => readers.some((reader) => reader.readNext(most)))
  for (const most of [1, Infinity]) for (const reader of readers) reader.readSizes(most)
  return shared.rules
}

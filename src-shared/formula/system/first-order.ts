/** From a system as it was written to first-order equations. An equation of order n has n states. */
import { FormulaError } from '../formula-error'
import type { Graph, Node } from '../graph'
import { type Expression, type ExpressionOf, primed, type System, type Unknown } from '../syntax'
import { type Equations, equationsOf, stateSymbol, timeSymbol } from './equations'

/** What a state stands for within its own system. `at` is its argument, if it has one. */
export type StateMeaning = (part: ExpressionOf<'state'>, at: Node | undefined) => Node

/** Builds a formula with the variable at `time`. */
export type Build = (formula: Expression, time: Node, meaning: StateMeaning) => Node

export const stateNamesOf = ({ unknowns }: System): string[] =>
  unknowns.flatMap(({ name, starts }) => starts.map((_, primes) => primed(name, primes)))

class Lowering {
  private readonly names: string[]
  private readonly time: Node
  private readonly origin: Node
  /** The formulas that are being built, each within the one before. */
  private readonly open = new Set<Expression>()

  constructor(
    private readonly graph: Graph,
    private readonly system: System,
    private readonly build: Build
  ) {
    this.names = stateNamesOf(system)
    this.time = timeSymbol(graph)
    this.origin = build(system.origin, this.time, ({ place }) => {
      throw new FormulaError(
        'the place of the initial values cannot hold a state. Write a number or a parameter.',
        place
      )
    })
    if (this.origin.symbols.has(this.time.name))
      throw new FormulaError(
        'the initial values of this system stand at the variable itself. Write a number in their brackets, such as 0.',
        system.unknowns[0].place
      )
  }

  private unknownOf({ name }: ExpressionOf<'state'>): Unknown {
    return this.system.unknowns.find((unknown) => unknown.name === name) ?? this.system.unknowns[0]
  }

  private built(formula: Expression, time: Node, user?: ExpressionOf<'state'>): Node {
    if (user && this.open.has(formula)) {
      const state = primed(user.name, user.primes)
      throw new FormulaError(`${state} is given in terms of itself. Solve the equations for it.`, user.place)
    }
    this.open.add(formula)
    const node = this.build(formula, time, (part, at = time) => this.meaningOf(part, at))
    this.open.delete(formula)
    return node
  }

  private meaningOf(part: ExpressionOf<'state'>, at: Node): Node {
    const { name, primes, place } = part
    const { highest, starts } = this.unknownOf(part)
    if (at !== this.time && at !== this.origin)
      throw new FormulaError(
        `within its system, ${name} is known only at the variable and at the start, so delays cannot be written. For a product, write ${primed(name, primes)}*(…).`,
        place
      )
    if (primes === starts.length) return this.built(highest, at, part)
    if (at === this.origin) return this.built(starts[primes], at, part)
    return stateSymbol(this.graph, this.names.indexOf(primed(name, primes)))
  }

  equations(): Equations {
    const { graph, names, time, origin } = this
    const { unknowns, reactions } = this.system
    const slopes: Node[] = []
    for (const { highest, starts } of unknowns) {
      for (let primes = 1; primes < starts.length; primes++) slopes.push(stateSymbol(graph, slopes.length + 1))
      slopes.push(this.built(highest, time))
    }
    const startsOf = ({ starts }: Unknown): Node[] => starts.map((start) => this.built(start, origin))
    const rates = reactions.flatMap(({ forward, backward }) => (backward ? [forward, backward] : [forward]))
    const amounts = [
      ...rates.map((rate) => this.built(rate, time)),
      ...unknowns.filter(({ isSpecies }) => isSpecies).flatMap(startsOf)
    ]
    return equationsOf(graph, {
      names,
      slopes,
      starts: unknowns.flatMap(startsOf),
      origin,
      amounts,
      place: unknowns[0].place
    })
  }
}

export function firstOrder(graph: Graph, system: System, build: Build): Equations {
  return new Lowering(graph, system, build).equations()
}

/**
 * Among parameter vectors that give the same curve, picks the one that people expect: positive widths, frequencies
 * and amplitudes, phases in (−π, π], interchangeable summands in ascending order, and Top above Bottom. The user's
 * start values override each of these. A change is kept only if it leaves the model's values as they are.
 */
import { differentiate } from '@shared/formula/derivative'
import { hasShape } from '@shared/formula/functions/table'
import { evaluate } from '@shared/formula/evaluate'
import { dependsOn, evaluationOrder, type Node, termsOf } from '@shared/formula/graph'
import { indicesWhere, sum } from '@shared/numeric/arrays'
import type { Model } from '../kernel/model'
import { modelsOf, type Problem } from '../problem/problem'
import { isReversed, namedOrder, type OrderedPair } from './named-order'
import { SameCurve } from './same-curve'

interface Phase {
  index: number
  /** ∂argument/∂parameter; constant for a true phase, and a frequency for the x₀ of sin(ω(x − x₀)). */
  slope: Node
}

interface Form {
  form: string
  own: number[]
}

const LONGEST_FORM = 1000

/** How much each break of a convention weighs. */
const PENALTY = { amplitude: 1, shape: 4, namedOrder: 100 }

const negated = (p: Float64Array, flipped: readonly number[]): Float64Array =>
  p.map((value, j) => (flipped.includes(j) ? -value : value))

function subsetsOf(items: readonly number[], most: number): number[][] {
  if (most === 0) return [[]]
  return [[], ...items.flatMap((item, i) => subsetsOf(items.slice(i + 1), most - 1).map((rest) => [item, ...rest]))]
}

class Conventions {
  private readonly terms: Node[]
  private readonly linear: string[]
  private readonly phases: Phase[] = []
  /** Parameters that are subtracted from a variable. */
  private readonly centres = new Set<string>()
  private readonly longForms = new Map<string, string>()
  private readonly curve: SameCurve
  private readonly pairs: OrderedPair[]

  constructor(
    private readonly problem: Problem,
    private p: Float64Array
  ) {
    const models = modelsOf(problem)
    this.terms = models.flatMap(({ structure }) => termsOf(structure.root).map(({ node }) => node))
    this.curve = new SameCurve(problem, p)
    this.linear = this.curve.linear
    this.pairs = namedOrder(problem)
    for (const model of models) {
      const { structure, variables } = model
      for (const node of evaluationOrder([structure.root])) {
        const { op, args } = node
        if (hasShape(node, 'periodic', 'poles')) this.notePhases(args[0], model)
        if (op === 'subtract' && variables.includes(args[0].name)) this.centres.add(args[1].name)
      }
    }
  }

  private notePhases(argument: Node, { structure, variables }: Model): void {
    this.problem.free.forEach((name, index) => {
      if (!argument.symbols.has(name) || this.phases.some((phase) => phase.index === index)) return
      const slope = differentiate(structure.graph, argument, name)
      if (!dependsOn(slope, [...variables, name]) && slope.value !== 0) this.phases.push({ index, slope })
    })
  }

  /** Takes q if it is allowed and gives the same curves. */
  private adopt(q: Float64Array): boolean {
    const isSame = this.curve.isDrawnBy(q)
    if (isSame) this.p = q
    return isSame
  }

  private periodOf({ slope }: Phase): number {
    return (2 * Math.PI) / Math.abs(evaluate(slope, (name) => this.p[this.problem.free.indexOf(name)]))
  }

  /** A wrong sign on a width or frequency weighs more than one on an amplitude. */
  private signPenalty(p: Float64Array, j: number): number {
    if (this.phases.some(({ index }) => index === j) || !(p[j] * (this.problem.start[j] || 1) < 0)) return 0
    return this.linear.includes(this.problem.free[j]) ? PENALTY.amplitude : PENALTY.shape
  }

  private penalty(p: Float64Array): number {
    const reversed = this.pairs.filter((pair) => isReversed(p, pair))
    return sum(p.map((_, j) => this.signPenalty(p, j))) + PENALTY.namedOrder * reversed.length
  }

  /** Widths, rates and exponents: neither amplitudes nor places. */
  private isShape(j: number): boolean {
    const name = this.problem.free[j]
    return !this.linear.includes(name) && !this.centres.has(name) && !this.phases.some(({ index }) => index === j)
  }

  /** Takes q if other values of the linear parameters, and else of the `loose` ones, make it the better twin. */
  private adoptRefitted(q: Float64Array, loose: readonly number[]): boolean {
    const adopt = (twin: Float64Array): boolean => this.penalty(twin) < this.penalty(this.p) && this.adopt(twin)
    return adopt(this.curve.withLinearSolved(q)) || (loose.length > 0 && adopt(this.curve.withOthersFitted(q, loose)))
  }

  private mendSign(j: number): void {
    const { free } = this.problem
    const together = (other: number): boolean =>
      this.terms.some(({ symbols }) => symbols.has(free[j]) && symbols.has(free[other]))
    const phases = this.phases.filter(({ index }) => together(index)).slice(0, 3)
    const partners = [...free.keys()].filter(
      (other) => other !== j && together(other) && !phases.some(({ index }) => index === other)
    )
    for (const flipped of subsetsOf(partners, partners.length > 8 ? 1 : 3).sort((a, b) => a.length - b.length)) {
      const signs = negated(this.p, [j, ...flipped])
      if (this.penalty(signs) >= this.penalty(this.p)) continue
      const variants = phases.reduce(
        (all, phase) =>
          all.flatMap((q) => {
            const [value, half] = [q[phase.index], this.periodOf(phase) / 2]
            return [value, -value, value + half, half - value].map((changed) =>
              q.map((old, k) => (k === phase.index ? changed : old))
            )
          }),
        [signs]
      )
      if (variants.some((q) => this.adopt(q))) return
    }
    if (!this.isShape(j)) return
    // A step that is turned round needs other levels, and (x² − b)² + c x² another c when b changes sign.
    const loose = partners.filter((other) => this.isShape(other))
    const alsoWrong = loose.filter((other) => this.signPenalty(this.p, other) > 0)
    if (!this.adoptRefitted(negated(this.p, [j]), loose) && alsoWrong.length > 0)
      this.adoptRefitted(negated(this.p, [j, ...alsoWrong]), loose)
  }

  /** Swaps the two, and then turns round whichever slopes bring the curves back. */
  private mendOrder([greater, lesser]: OrderedPair): void {
    const { free } = this.problem
    const swapped = this.p.map((value, j) => (j === greater ? this.p[lesser] : j === lesser ? this.p[greater] : value))
    const others = indicesWhere(free.length, (j) => j !== greater && j !== lesser && !this.linear.includes(free[j]))
    let turned: Float64Array = swapped
    for (let round = 0; round < others.length; round++) {
      const trials = [turned, ...others.map((j) => negated(turned, [j]))]
      const misses = trials.map((trial) => this.curve.missOf(trial))
      const best = trials[misses.indexOf(Math.min(...misses))]
      if (best === turned) break
      turned = best
    }
    if (!this.adopt(turned) && !this.adoptRefitted(swapped, others)) this.adoptRefitted(turned, others)
  }

  private wrap(phase: Phase): void {
    const [period, start] = [this.periodOf(phase), this.problem.start[phase.index]]
    const isTruePhase = phase.slope.op === 'constant'
    if (!isTruePhase && Number.isNaN(start)) return
    const centre = !isTruePhase || Math.abs(start) > period / 2 ? start : 0
    // Half the period suits tan and sin².
    for (const length of Number.isNaN(start) ? [period, period / 2] : [period]) {
      this.adopt(
        this.p.map((value, j) =>
          j === phase.index ? value - length * Math.ceil((value - centre) / length - 0.5) : value
        )
      )
    }
  }

  /** A summand's form with its own parameters blanked, and those parameters in an order that the form fixes. */
  private formOf(node: Node, term: Node, known = new Map<Node, Form>()): Form {
    const form = known.get(node) ?? this.newFormOf(node, term, known)
    known.set(node, form)
    return form
  }

  private newFormOf(node: Node, term: Node, known: Map<Node, Form>): Form {
    if (node.op === 'constant') return { form: String(node.value), own: [] }
    if (node.construct?.curve) return { form: `$${node.id}`, own: [] }
    const isOwn = (name: string): boolean =>
      this.problem.free.includes(name) && this.terms.every((other) => other === term || !other.symbols.has(name))
    // The shares of a mixture, f and 1 − f, are alike; they are solved for after a swap.
    if ([...node.symbols].every((name) => this.linear.includes(name) && !isOwn(name))) return { form: 'share', own: [] }
    if (node.op === 'symbol')
      return isOwn(node.name)
        ? { form: '?', own: [this.problem.free.indexOf(node.name)] }
        : { form: `$${node.id}`, own: [] }
    const parts = node.args.map((arg) => this.formOf(arg, term, known))
    if (node.op === 'add' || node.op === 'multiply')
      parts.sort((a, b) => (a.form < b.form ? -1 : Number(a.form > b.form)))
    const whole = `${node.op}(${parts.map(({ form }) => form).join()})`
    return {
      form: whole.length > LONGEST_FORM ? this.shortened(whole) : whole,
      own: [...new Set(parts.flatMap(({ own }) => own))]
    }
  }

  /** Shared parts would double a form's length at every level. */
  private shortened(form: string): string {
    const short = this.longForms.get(form) ?? `#${this.longForms.size}${form.includes('share') ? 'share' : ''}`
    this.longForms.set(form, short)
    return short
  }

  private prefersSwap(first: readonly number[], second: readonly number[]): boolean {
    const { p } = this
    const { start, free } = this.problem
    const pairs = first.map((a, n) => [a, second[n]])
    const nonlinear = pairs.filter(
      ([a]) => !this.linear.includes(free[a]) && !this.phases.some(({ index }) => index === a)
    )
    const miss = (value: number, j: number): number => (value - start[j]) ** 2 || 0
    const votes = (list: number[][]): number =>
      sum(list.map(([a, b]) => Math.sign(miss(p[a], a) + miss(p[b], b) - miss(p[b], a) - miss(p[a], b))))
    if (pairs.flat().some((j) => !Number.isNaN(start[j]))) return (votes(nonlinear) || votes(pairs)) > 0
    // Without a centre, the first nonlinear parameter that a summand names is its rate or frequency.
    const [a, b] = nonlinear.find(([j]) => this.centres.has(free[j])) ?? nonlinear.sort(([x], [y]) => x - y)[0] ?? []
    return a < b ? p[a] > p[b] : p[a] < p[b]
  }

  private order(): void {
    const forms = this.terms.map((term) => this.formOf(term, term))
    for (let pass = 0; pass < forms.length; pass++) {
      const before = this.p
      forms.forEach((first, n) => {
        for (const second of forms.slice(n + 1)) {
          if (
            first.form !== second.form ||
            first.own.length !== second.own.length ||
            !this.prefersSwap(first.own, second.own)
          )
            continue
          const q = this.p.slice()
          first.own.forEach((a, k) => ([q[a], q[second.own[k]]] = [q[second.own[k]], q[a]]))
          if (!this.adopt(q) && first.form.includes('share')) this.adopt(this.curve.withLinearSolved(q))
        }
      })
      if (this.p === before) return
    }
  }

  apply(): Float64Array {
    for (const worst of [PENALTY.shape, PENALTY.amplitude])
      for (let j = 0; j < this.p.length; j++) if (this.signPenalty(this.p, j) === worst) this.mendSign(j)
    this.order()
    for (const pair of this.pairs) if (isReversed(this.p, pair)) this.mendOrder(pair)
    this.phases.forEach((phase) => this.wrap(phase))
    return this.p
  }
}

export function conventional(problem: Problem, p: Float64Array): Float64Array {
  return new Conventions(problem, p).apply()
}

/**
 * Among parameter vectors that give the same curve, picks the one that people expect: positive widths, frequencies
 * and amplitudes, phases in (−π, π], and interchangeable summands in ascending order. The user's start values
 * override each of these. A change is kept only if it leaves the model's values as they are.
 */
import { differentiate, linearSubset } from '@shared/formula/derivative'
import { dependsOn, evaluate, evaluationOrder, type Node, termsOf } from '@shared/formula/graph'
import { addScaled, extent, sum, tabulate } from '@shared/numeric/arrays'
import { axesOf } from '../minimize/axes'
import { descentAlong } from '../minimize/curvature'
import { LocalModel } from '../minimize/local-model'
import { pointCount, type Problem } from '../problem/problem'

interface Phase {
  index: number
  /** ∂argument/∂parameter; constant for a true phase, and a frequency for the x₀ of sin(ω(x − x₀)). */
  slope: Node
}

const PROBES = 128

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
  private readonly probes: Float64Array[][]
  private readonly reference: Float64Array[]

  constructor(
    private readonly problem: Problem,
    private p: Float64Array
  ) {
    const models = problem.datasets.flatMap((dataset) => dataset.models)
    this.terms = models.flatMap(({ root }) => termsOf(root).map(({ node }) => node))
    this.linear = linearSubset(
      models.map(({ root }) => root),
      problem.free
    )
    for (const { root, variables } of models) {
      for (const { op, args } of evaluationOrder([root])) {
        if (op === 'sin' || op === 'cos' || op === 'tan') this.notePhases(args[0], variables)
        if (op === 'subtract' && variables.includes(args[0].name)) this.centres.add(args[1].name)
      }
    }
    this.probes = problem.datasets.map((dataset) => {
      const count = Math.min(PROBES, pointCount(dataset))
      return dataset.x.map((column) => tabulate(count, (i) => column[Math.floor((i * column.length) / count)]))
    })
    this.reference = this.curves(p)
  }

  private notePhases(argument: Node, variables: readonly string[]): void {
    this.problem.free.forEach((name, index) => {
      if (!argument.symbols.has(name) || this.phases.some((phase) => phase.index === index)) return
      const slope = differentiate(this.problem.graph, argument, name)
      if (!dependsOn(slope, [...variables, name]) && slope.value !== 0) this.phases.push({ index, slope })
    })
  }

  private curves(p: Float64Array): Float64Array[] {
    return this.problem.datasets.flatMap(({ models }, d) => models.map((model) => model.evaluate(p, this.probes[d])[0]))
  }

  /** Takes q if it is allowed and gives the same curves. */
  private adopt(q: Float64Array): boolean {
    const { lower, upper, constraints, free } = this.problem
    const constrained = (j: number): boolean => constraints.some(({ names }) => names.includes(free[j]))
    if (q.some((value, j) => !(value >= lower[j] && value <= upper[j]) || (value !== this.p[j] && constrained(j))))
      return false
    const same = this.curves(q).every((curve, n) => {
      const [low, high] = extent(this.reference[n])
      const tolerance = 1e-7 * (high - low) + 1e-14 * Math.abs(high)
      return curve.every((value, i) => Math.abs(value - this.reference[n][i]) <= tolerance)
    })
    if (same) this.p = q
    return same
  }

  /** q with the linear parameters that come closest to the reference curves. */
  private withLinearSolved(q: Float64Array): Float64Array {
    const { datasets, free } = this.problem
    const local = new LocalModel(q.length)
    datasets
      .flatMap(({ models }, d) => models.map((model) => model.evaluate(q, this.probes[d], true)))
      .forEach(([values, ...slopes], n) => {
        const columns = slopes.map((column, j) => (this.linear.includes(free[j]) ? column : column.fill(0)))
        local.absorb([values.map((value, i) => this.reference[n][i] - value), ...columns], values.length)
      })
    const solved = q.slice()
    const steps = axesOf(local).unitSteps()
    descentAlong(local, steps).forEach((share, n) => addScaled(solved, share, steps[n]))
    return solved
  }

  private periodOf({ slope }: Phase): number {
    return (2 * Math.PI) / Math.abs(evaluate(slope, (name) => this.p[this.problem.free.indexOf(name)]))
  }

  /** A wrong sign on a width or frequency weighs more than one on an amplitude. */
  private signPenalty(p: Float64Array, j: number): number {
    if (this.phases.some(({ index }) => index === j) || !(p[j] * (this.problem.start[j] || 1) < 0)) return 0
    return this.linear.includes(this.problem.free[j]) ? 1 : 4
  }

  private mendSign(j: number): void {
    const { free } = this.problem
    const together = (other: number): boolean =>
      this.terms.some(({ symbols }) => symbols.has(free[j]) && symbols.has(free[other]))
    const phases = this.phases.filter(({ index }) => together(index)).slice(0, 3)
    const partners = [...free.keys()].filter(
      (other) => other !== j && together(other) && !phases.some(({ index }) => index === other)
    )
    const penalty = (p: Float64Array): number => sum(p.map((_, k) => this.signPenalty(p, k)))
    for (const flipped of subsetsOf(partners, partners.length > 8 ? 1 : 3).sort((a, b) => a.length - b.length)) {
      const signs = this.p.map((value, k) => (k === j || flipped.includes(k) ? -value : value))
      if (penalty(signs) >= penalty(this.p)) continue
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
  private formOf(node: Node, term: Node): { form: string; own: number[] } {
    if (node.op === 'constant') return { form: String(node.value), own: [] }
    const isOwn = (name: string): boolean =>
      this.problem.free.includes(name) && this.terms.every((other) => other === term || !other.symbols.has(name))
    // The shares of a mixture, f and 1 − f, are alike; they are solved for after a swap.
    if ([...node.symbols].every((name) => this.linear.includes(name) && !isOwn(name))) return { form: 'share', own: [] }
    if (node.op === 'symbol')
      return isOwn(node.name)
        ? { form: '?', own: [this.problem.free.indexOf(node.name)] }
        : { form: `$${node.id}`, own: [] }
    const parts = node.args.map((arg) => this.formOf(arg, term))
    if (node.op === 'add' || node.op === 'multiply')
      parts.sort((a, b) => (a.form < b.form ? -1 : Number(a.form > b.form)))
    return {
      form: `${node.op}(${parts.map(({ form }) => form).join()})`,
      own: [...new Set(parts.flatMap(({ own }) => own))]
    }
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
          if (!this.adopt(q) && first.form.includes('share')) this.adopt(this.withLinearSolved(q))
        }
      })
      if (this.p === before) return
    }
  }

  apply(): Float64Array {
    for (const worst of [4, 1])
      for (let j = 0; j < this.p.length; j++) if (this.signPenalty(this.p, j) === worst) this.mendSign(j)
    this.order()
    this.phases.forEach((phase) => this.wrap(phase))
    return this.p
  }
}

export function conventional(problem: Problem, p: Float64Array): Float64Array {
  return new Conventions(problem, p).apply()
}

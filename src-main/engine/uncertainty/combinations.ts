/**
 * What the data do determine of parameters that they cannot tell apart: a*b in a*b*x. Simple formulas are tried
 * first. One counts if it has an error, and keeps its value at a second, equally good fit further along the valley;
 * without that test any tangent to the valley would pass.
 */
import type { Combination } from '@shared/contract/result'
import { spelled } from '@shared/formula/spelling'
import { addScaled, norm, pick } from '@shared/numeric/arrays'
import { modelOfText, partsOf } from '../kernel/formula-parts'
import { minimize } from '../minimize/trust-region'
import { isDynamic } from '../problem/problem'
import type { BestFit } from './covariance'
import { Span } from './span'
import { steadyCombinations } from './steady-combinations'

const LONGEST_FORMULA = 120
const MOST_MODELS = 20

/** A basis of the vectors at right angles to `directions`, each with a 1 in one of the first places. */
function complementOf(directions: readonly Float64Array[]): Float64Array[] {
  const rows = directions.map((direction) => direction.map((part) => part / norm(direction)))
  const pivots = new Map<number, Float64Array>()
  for (let j = rows[0].length - 1; j >= 0; j--) {
    const unused = rows.filter((row) => ![...pivots.values()].includes(row))
    const [pivot] = unused.sort((a, b) => Math.abs(b[j]) - Math.abs(a[j]))
    if (!pivot || !(Math.abs(pivot[j]) > 1e-9 * norm(pivot))) continue
    pivot.set(pivot.map((part) => part / pivot[j]))
    for (const row of rows) if (row !== pivot) addScaled(row, -row[j], pivot)
    pivots.set(j, pivot)
  }
  const free = [...rows[0].keys()].filter((j) => !pivots.has(j))
  return free.map((own) => rows[0].map((_, j) => (j === own ? 1 : -(pivots.get(j)?.[own] ?? 0))))
}

/** a*b^2/c, if the exponents are small whole numbers up to a common factor. */
function productText(names: readonly string[], exponents: Float64Array): string | undefined {
  const whole = [1, 2, 3, 4]
    .map((factor) => Array.from(exponents, (exponent) => factor * exponent))
    .find((all) => all.every((exponent) => Math.abs(exponent - Math.round(exponent)) < 2e-3 && Math.abs(exponent) < 9))
    ?.map(Math.round)
  const side = (sign: number): string[] =>
    names.flatMap((name, j) => {
      const power = sign * (whole?.[j] ?? 0)
      return power > 0 ? [power > 1 ? `${name}^${power}` : name] : []
    })
  const below = side(-1)
  const divisor = below.length > 1 ? `/(${below.join('*')})` : below.map((name) => `/${name}`).join('')
  return whole && side(1).join('*') + divisor
}

function sumText(names: readonly string[], factors: Float64Array): string {
  const terms = names.flatMap((name, j) => {
    const size = Number(Math.abs(factors[j]).toPrecision(6))
    return size > 0 ? `${factors[j] < 0 ? '-' : '+'} ${size === 1 ? '' : `${size}*`}${name}` : []
  })
  return terms.join(' ').replace(/^\+ /, '')
}

/** Parts of the formulas that are free of x, then the summands and the whole at round values of x and at the data. */
function* formulaParts({ cost: { problem } }: BestFit, names: readonly string[]): Generator<string | undefined> {
  for (const { models, x } of problem.datasets) {
    const ends = [0, x[0].length - 1].map((point) => x.map((column) => column[point]))
    const places = [x.map(() => 0), x.map(() => 1), ...ends]
    for (const model of models.slice(0, MOST_MODELS)) yield* partsOf(model, names, places)
  }
}

function* candidatesFor(fit: BestFit, group: number[], open: readonly Float64Array[]): Generator<string | undefined> {
  const names = group.map((j) => fit.cost.problem.free[j])
  const values = pick(fit.p, group)
  const relative = open.map((direction) => direction.map((part, n) => part / values[n]))
  if (!values.includes(0))
    for (const exponents of complementOf(relative)) yield productText(names.map(spelled), exponents)
  for (const factors of complementOf(open)) yield sumText(names.map(spelled), factors)
  yield* formulaParts(fit, names)
}

/** Another best fit, some way along the open directions. */
function secondFit({ cost, p, value, covariance }: BestFit, open: readonly Float64Array[]): Float64Array | undefined {
  const reach = (step: Float64Array): number => Math.max(...step.map((part, j) => Math.abs(part / (p[j] || 1))))
  for (const share of [0.3, -0.3, 0.03, -0.03]) {
    const start = p.slice()
    open.forEach((direction, n) => addScaled(start, share / Math.sqrt(n + 1) / reach(direction), direction))
    const other = minimize(cost, start, { tolerance: 1e-5 })
    const hasMoved = reach(other.p.map((moved, j) => moved - p[j])) > 0.01
    if (hasMoved && other.value <= value + 1e-4 * covariance.unit + 1e-12 * Math.abs(value)) return other.p
  }
  return undefined
}

function combinationsIn(fit: BestFit, group: number[]): Combination[] {
  const { free } = fit.cost.problem
  const open = fit.covariance.openDirections.filter((direction) => group.some((j) => direction[j] !== 0))
  const second = secondFit(fit, open)
  const found: Combination[] = []
  const span = new Span()
  if (!second) return found
  const isSystem = isDynamic(fit.cost.problem)
  const within = open.map((direction) => pick(direction, group))
  for (const formula of candidatesFor(fit, group, within)) {
    if (!formula || formula.length > LONGEST_FORMULA) continue
    const model = modelOfText(formula, free)
    const [value, ...slopes] = model.evaluate(fit.p, [], true).map(([entry]) => entry)
    const error = fit.covariance.errorOf(Float64Array.from(slopes))
    if (!(Math.abs(model.evaluate(second, [])[0][0] - value) <= 0.01 * error + 1e-7 * Math.abs(value))) continue
    // A system's valley may only seem level, and a tangent to it then passes.
    if (isSystem && (/\d\.\d|\b\d\d/.test(formula) || !(error < 0.5 * Math.abs(value)))) continue
    // It must say something that those before it do not.
    const news = Float64Array.from(group, (j) => slopes[j] * (fit.p[j] || 1))
    if (!span.extend(news, 1e-3)) continue
    found.push({ formula, value, error, parameters: group.map((j) => free[j]) })
    if (found.length === group.length - open.length) return found
  }
  const steady = isSystem ? steadyCombinations(fit, group, [second]) : []
  const parameters = group.map((j) => free[j])
  return steady.length > found.length ? steady.map((combination) => ({ ...combination, parameters })) : found
}

export function determinedCombinations(fit: BestFit): Combination[] {
  return fit.covariance.entangled.flatMap((group) => combinationsIn(fit, group))
}

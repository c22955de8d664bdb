/** What the data do determine of rates that are loose: an equilibrium constant, a Michaelis constant, a net rate. */
import type { Combination } from '@shared/contract/result'
import { spelled } from '@shared/formula/spelling'
import { norm } from '@shared/numeric/arrays'
import type { BestFit } from './covariance'
import { Span } from './span'

interface Template {
  text: (...names: string[]) => string
  value: (...values: number[]) => number
}

/** The simplest first. Each takes as many parameters as its functions have arguments. */
const TEMPLATES: Template[] = [
  { text: (a, b) => `${a}/${b}`, value: (a, b) => a / b },
  { text: (a, b) => `${a}*${b}`, value: (a, b) => a * b },
  { text: (a, b) => `${a} + ${b}`, value: (a, b) => a + b },
  { text: (a, b) => `${a} - ${b}`, value: (a, b) => a - b },
  { text: (a, b, c) => `(${a} + ${b})/${c}`, value: (a, b, c) => (a + b) / c },
  { text: (a, b, c) => `${a}*${b}/${c}`, value: (a, b, c) => (a * b) / c },
  { text: (a, b, c) => `${a}*${b}/(${a} + ${c})`, value: (a, b, c) => (a * b) / (a + c) }
]
const MOST_PARAMETERS = 16
const LARGEST_ERROR = 0.25
const STEP = 1e-6

function* choices(pool: readonly number[], count: number): Generator<number[]> {
  if (count === 0) return yield []
  for (const first of pool)
    for (const rest of choices(
      pool.filter((j) => j !== first),
      count - 1
    ))
      yield [first, ...rest]
}

/** Formulas in two or more of the `loose` parameters that have a small error, and keep their value at the far `ends` of the valley. */
export function steadyCombinations(
  { cost, p, covariance }: BestFit,
  loose: readonly number[],
  ends: readonly Float64Array[]
): Combination[] {
  const { free } = cost.problem
  const pool = [...new Set([...loose, ...p.keys()])].slice(0, MOST_PARAMETERS)
  const found: Combination[] = []
  const span = new Span()
  const sizes = p.map((old, j) => Math.abs(old) || 1e-3 * covariance.error(j))
  for (const template of TEMPLATES) {
    for (const chosen of choices(pool, template.value.length)) {
      if (found.length === loose.length - 1) return found
      if (chosen.filter((j) => loose.includes(j)).length < 2) continue
      const at = (point: Float64Array): number => template.value(...chosen.map((j) => point[j]))
      const value = at(p)
      const moved = (j: number, sign: number): number =>
        at(p.map((old, k) => (k === j ? old + sign * STEP * sizes[j] : old)))
      const slopes = p.map((_, j) => (chosen.includes(j) ? (moved(j, 1) - moved(j, -1)) / (2 * STEP * sizes[j]) : 0))
      const error = covariance.errorOf(slopes)
      if (!(error < LARGEST_ERROR * value) || !ends.every((end) => Math.abs(at(end) - value) < 3 * error)) continue
      // It must say something of the loose ones that those before it do not.
      const news = Float64Array.from(loose, (j) => slopes[j] * sizes[j])
      if (!(norm(news) > 0.3 * Math.abs(value) && span.extend(news, 0.1))) continue
      const parameters = chosen.map((j) => free[j])
      found.push({ formula: template.text(...parameters.map(spelled)), value, error, parameters })
    }
  }
  return found
}

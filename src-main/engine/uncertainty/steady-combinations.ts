/** What the data do determine of rates that are loose: an equilibrium constant, a Michaelis constant, a net rate. */
import type { FitResult } from '@shared/contract/result'
import { spelled } from '@shared/formula/spelling'
import { addScaled, dot, norm } from '@shared/numeric/arrays'
import type { BestFit } from './covariance'

type Combination = NonNullable<FitResult['combinations']>[number]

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
  const spanned: Float64Array[] = []
  for (const template of TEMPLATES) {
    for (const chosen of choices(pool, template.value.length)) {
      if (found.length === loose.length - 1) return found
      if (chosen.filter((j) => loose.includes(j)).length < 2) continue
      const at = (point: Float64Array): number => template.value(...chosen.map((j) => point[j]))
      const value = at(p)
      const sizes = p.map((old, j) => Math.abs(old) || 1e-3 * covariance.error(j))
      const moved = (j: number, sign: number): number =>
        at(p.map((old, k) => (k === j ? old + sign * STEP * sizes[j] : old)))
      const slopes = p.map((_, j) => (chosen.includes(j) ? (moved(j, 1) - moved(j, -1)) / (2 * STEP * sizes[j]) : 0))
      const error = covariance.errorOf(slopes)
      if (!(error < LARGEST_ERROR * value) || !ends.every((end) => Math.abs(at(end) - value) < 3 * error)) continue
      // It must say something of the loose ones that those before it do not.
      const news = Float64Array.from(loose, (j) => slopes[j] * sizes[j])
      const length = norm(news)
      for (const known of spanned) addScaled(news, -dot(known, news), known)
      if (!(norm(news) > 0.1 * length && length > 0.3 * Math.abs(value))) continue
      spanned.push(news.map((part) => part / norm(news)))
      const parameters = chosen.map((j) => free[j])
      found.push({ formula: template.text(...parameters.map(spelled)), value, error, parameters })
    }
  }
  return found
}

/** For each role, a random choice of what its subexpression should equal. The shares and ranges here are tuned. */
import type { Random } from '../random'
import type { Clues } from './clues'
import { cycleLimit } from './periodogram'
import type { Role, Rule } from './roles'
import { lowestBy, type Site, toUnitRange } from './site'

export interface Context {
  rule: Rule
  node: Site
  others: Site
  /** The point being built. Goals read it when they are called. */
  p: Float64Array
  clues: Clues
  random: Random
  /** Whether a linear parameter multiplies the node, so that its size says nothing. */
  rescaled: boolean
}

/** A value for the parameter, or an equation for it. */
export type Goal = number | { measure: () => number; target: () => number; sign: number }

export function logUniform(random: Random, low: number, high: number): number {
  return low * (high / low) ** random.uniform()
}

const signWith = (random: Random, positiveShare: number): number => (random.uniform() < positiveShare ? 1 : -1)

function anyPoint({ random, clues, rule }: Context): number {
  return random.uniform() < 0.6 ? clues.prominentPoint(random) : random.index(rule.trace.y.length)
}

/** A point whose rank by `distance` is log-uniform, so that every scale from the spacing to the span is tried. */
function pointAtAnyScale({ random, rule }: Context, distance: (point: number) => number): number {
  const { length } = rule.trace.y
  let best = -1
  for (
    let tries = Math.floor(logUniform(random, 1, length / 1.5 + 1)), nearest = Infinity, spare = 20;
    tries > 0 || (best < 0 && spare-- > 0);
    tries--
  ) {
    const point = random.index(length)
    const value = distance(point)
    if (value > 0 && value < nearest) [best, nearest] = [point, value]
  }
  return Math.max(best, 0)
}

/** The node's values for some value of the parameter at which they exist; only their shape is used. */
function shapeOf({ node, p, rule }: Context): Float64Array {
  for (const value of [1, 1e12, 1e-12]) {
    p[rule.parameter] = value
    const values = node.all(p)
    if (!Number.isNaN(values[values.length >> 1])) return values
  }
  p[rule.parameter] = 1e30
  return node.all(p)
}

function changeBetween({ node, p }: Context, a: number, b: number, change: number, sign: number): Goal {
  return { measure: () => Math.abs(node.at(p, a) - node.at(p, b)), target: () => change, sign }
}

function rate(context: Context, positiveShare = 0.7): Goal {
  const { random } = context
  const u = shapeOf(context)
  const origin = lowestBy(u.length, (i) => Math.abs(u[i]))
  const distance = (i: number): number => Math.abs(u[i] - u[origin])
  const sign = signWith(random, positiveShare)
  if (random.uniform() < 0.2)
    return changeBetween(
      context,
      origin,
      lowestBy(u.length, (i) => -distance(i)),
      logUniform(random, 0.05, 5),
      sign
    )
  return changeBetween(context, origin, pointAtAnyScale(context, distance), logUniform(random, 0.5, 2), sign)
}

function frequency(context: Context): Goal {
  const { random, clues, node, p, rule } = context
  // A pattern such as sin(u)/u has a width more than a frequency.
  if (random.uniform() < 0.25) return rate(context, 1)
  const positions = toUnitRange(shapeOf(context))
  const peaks = clues.cyclesAlong(positions, () => cycleLimit(toUnitRange(node.unthinned(p))).cycles)
  const peak = peaks[Math.floor(random.uniform() ** 3 * peaks.length)] ?? logUniform(random, 0.2, positions.length / 2)
  // sin² and |sin| repeat twice in a cycle, and the strongest line may be a harmonic.
  const harmonics = rule.setting === 'even' ? [2, 2, 2, 2, 2, 1, 4] : [1, 1, 1, 1, 1, 1, 1, 2, 2, 3, 0.5]
  const cycles = peak / harmonics[random.index(harmonics.length)]
  return changeBetween(
    context,
    lowestBy(positions.length, (i) => positions[i]),
    lowestBy(positions.length, (i) => -positions[i]),
    2 * Math.PI * cycles,
    1
  )
}

function phase({ node, p, rule, random }: Context): Goal {
  const angle = Math.PI * (2 * random.uniform() - 1)
  const at = (value: number): number => {
    p[rule.parameter] = value
    return node.at(p, 0)
  }
  const value = angle / (at(1) - at(0))
  return Number.isFinite(value) && value !== 0 ? value : angle
}

function bounded(context: Context): Goal {
  const { node, p, random } = context
  const u = shapeOf(context)
  const [farthest, reach] = [lowestBy(u.length, (i) => -Math.abs(u[i])), random.uniform()]
  return { measure: () => Math.abs(node.at(p, farthest)), target: () => reach, sign: signWith(random, 0.8) }
}

function exponent({ node, p, random }: Context): Goal {
  const power = random.uniform() < 0.85 ? logUniform(random, 0.3, 4) : logUniform(random, 0.03, 30)
  const sign = signWith(random, 0.75)
  // The sign goes to the parameter where it can, so that x^-n tries a positive n first.
  return { measure: () => Math.abs(node.at(p, 0)), target: () => power, sign }
}

function base(context: Context): Goal {
  const { node, others, p, random } = context
  const v = others.all(p)
  const origin = lowestBy(v.length, (i) => Math.abs(v[i]))
  const stretch = v[pointAtAnyScale(context, (i) => Math.abs(v[i] - v[origin]))] - v[origin]
  const value = Math.exp((signWith(random, 0.5) * logUniform(random, 0.2, 2)) / stretch)
  return { measure: () => node.at(p, 0), target: () => value, sign: 1 }
}

/** How often a sum should pass through zero among the data, and how often just beyond them. */
const OFFSET_SHARES = { singular: [0.08, 0.42], even: [0.9, 0.07], plain: [0.75, 0.15] }
const WEIGHT_SHARES = { singular: [0.05, 0.2], even: [0.75, 0.05], plain: [0.3, 0.1] }

function offset(context: Context): Goal {
  const { node, others, p, random, rule } = context
  const o = others.all(p)
  const [lowest, highest] = [lowestBy(o.length, (i) => o[i]), lowestBy(o.length, (i) => -o[i])]
  const goal = (point: number, factor: number, spans: number): Goal => ({
    measure: () => node.at(p, 0),
    target: () => factor * others.at(p, point) + spans * (others.at(p, highest) - others.at(p, lowest)),
    sign: 1
  })
  const [inside, beyond] = OFFSET_SHARES[rule.setting]
  const choice = random.uniform()
  if (choice < inside) {
    const point = anyPoint(context)
    const spacing = Math.min(1 / o.length, (0.2 * Math.abs(o[point])) / (o[highest] - o[lowest]) || 1)
    return goal(point, -1, spacing * (random.uniform() - 0.5))
  }
  if (choice < inside + beyond) {
    const margin = logUniform(random, rule.setting === 'singular' ? 1e-3 : 0.02, rule.setting === 'singular' ? 10 : 2)
    return random.uniform() < (rule.setting === 'singular' ? 0.75 : 0.5)
      ? goal(lowest, -1, margin)
      : goal(highest, -1, -margin)
  }
  return goal(
    pointAtAnyScale(context, (i) => Math.abs(o[i])),
    logUniform(random, 0.3, 4),
    0
  )
}

function weight(context: Context): Goal {
  const { node, others, p, random, rule } = context
  // In η·L + (1 − η)·G the parameter stands on both sides, and is most likely a fraction.
  if (
    rule.setting === 'plain' &&
    rule.others.symbols.has(rule.trace.model.parameters[rule.parameter]) &&
    random.uniform() < 0.6
  )
    return random.uniform()
  const [u, o] = [shapeOf(context), others.all(p)]
  const ratio = (i: number): number => Math.abs(u[i] / o[i])
  const goal = (point: number, value: number): Goal => ({
    measure: () => node.at(p, point) / others.at(p, point),
    target: () => value,
    sign: 1
  })
  const [inside, beyond] = WEIGHT_SHARES[rule.setting]
  const choice = random.uniform()
  if (choice < inside) return goal(anyPoint(context), -1 - 0.002 * (random.uniform() - 0.5))
  if (choice < inside + beyond)
    return goal(
      lowestBy(u.length, (i) => -ratio(i)),
      logUniform(random, 1e-3, 1) - 1
    )
  // A summand may also outweigh the others with the opposite sign, as the logarithm does in ln(a x) − c.
  if (choice < inside + beyond + 0.1) return goal(anyPoint(context), -logUniform(random, 1.2, 10))
  if (choice > 0.9)
    return goal(
      lowestBy(u.length, (i) => -ratio(i)),
      logUniform(random, 0.03, 3)
    )
  return goal(pointAtAnyScale(context, ratio), logUniform(random, 0.4, 2.5))
}

function size(context: Context): Goal {
  const { node, p, random, rule, rescaled } = context
  const choice = random.uniform()
  if (choice > (rescaled ? 0.1 : 0.85))
    return choice > 0.6 ? random.uniform() : signWith(random, 0.8) * logUniform(random, 0.01, 100)
  const point = anyPoint(context)
  const value = rule.trace.y[point] * logUniform(random, 0.5, 1.5)
  return { measure: () => node.at(p, point), target: () => value, sign: signWith(random, 0.85) }
}

export const PROPOSALS: Record<Role, (context: Context) => Goal> = {
  rate,
  frequency,
  phase,
  bounded,
  exponent,
  base,
  offset,
  weight,
  size
}

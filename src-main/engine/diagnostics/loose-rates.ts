/**
 * Parameters of a system that the data leave loose. Their valley is curved, so that the covariance, which sees only
 * its tangent, cannot tell whether it ends. Each doubtful parameter is therefore followed outwards by factors.
 */
import type { Warning } from '@shared/contract/result'
import { roundedText, roundEstimate } from '@shared/figure/rounding'
import { routineWork } from '@shared/formula/constructs/closure'
import { listWords } from '@shared/words'
import { modelsOf } from '../problem/problem'
import { type BestFit, mergeOverlapping } from '../uncertainty/covariance'
import { Profiler } from '../uncertainty/profile'
import { steadyCombinations } from '../uncertainty/steady-combinations'

/** A parameter with a smaller relative error is held well enough. */
const DOUBTFUL = 0.3
/** In standard deviations. Only whether the cost has passed 1 or 4 matters. */
const TOLERANCE = 0.05
/** Two standard deviations. */
const NOT_RULED_OUT = 4
const FACTOR = 3
const LEAST_STEPS = 4
const MOST_STEPS = 8
/** A valley that is still level this many errors away has no end. */
const FAR = 10
/** About three seconds. The probes of a large system are dear, and the first name most of what is loose. */
const MOST_WORK = 6e7

interface Probe {
  index: number
  /** The symmetric error says little of where the cost has risen by 1. */
  isLopsided: boolean
  /** A far point that the data do not rule out, if the valley goes on so far. */
  end?: Float64Array
}

/** Sizes that grow by factors, to far beyond the error. Two errors away is among them. */
function placesFor(size: number, error: number): number[] {
  const from = size || error / FACTOR ** 2
  const to = Math.max(from * FACTOR ** LEAST_STEPS, size + FAR * error)
  const steps = Math.min(MOST_STEPS, Math.ceil(Math.log(to / from) / Math.log(FACTOR)))
  const places = Array.from({ length: steps }, (_, n) => from * (to / from) ** ((n + 1) / steps))
  return [...places, size + 2 * error].sort((a, b) => a - b)
}

/** One that there is no time to follow stays in doubt. */
function probe(fit: BestFit, index: number, isOver: () => boolean): Probe {
  const { cost, p, covariance } = fit
  const error = covariance.error(index)
  const sign = Math.sign(p[index]) || (cost.upper[index] > 0 ? 1 : -1)
  const room = Math.abs(sign > 0 ? cost.upper[index] : cost.lower[index])
  const size = Math.abs(p[index])
  const profiler = new Profiler(fit, [index], { tolerance: TOLERANCE, isOver })
  const isFarOut = (old: number, j: number): boolean =>
    old !== 0 && Math.abs(profiler.last[j] / old) > 10 * FACTOR ** LEAST_STEPS
  let isLopsided = false
  for (const place of placesFor(size, error)) {
    if (place > room) return { index, isLopsided }
    const rise = isOver() ? NaN : profiler.rise([sign * place])
    const errors = (place - size) / error
    isLopsided ||= isOver() || (rise < 1 ? errors > 1.99 : errors < 0.3)
    if (!(rise < NOT_RULED_OUT)) return { index, isLopsided }
    // Rates that have gone so far together only get harder to solve.
    if (p.filter(isFarOut).length > 1) break
  }
  return { index, isLopsided, end: profiler.last }
}

/** Those that went along with it, by a large factor. */
function movedIn(index: number, end: Float64Array, doubtful: readonly number[], { p }: BestFit): number[] {
  const hasMoved = (j: number): boolean => Math.abs(Math.log(Math.abs(end[j] / p[j]))) > Math.log(FACTOR)
  return doubtful.filter((j) => j === index || hasMoved(j))
}

function openWarning(fit: BestFit, group: number[], ends: readonly Float64Array[]): Warning {
  const parameters = group.map((j) => fit.cost.problem.free[j])
  const names = listWords(parameters)
  const steady = steadyCombinations(fit, group, ends).map(
    (found) => `${found.formula} = ${roundedText(roundEstimate(found))}`
  )
  const determined =
    steady.length > 0 ? ` Only ${listWords(steady)} ${steady.length > 1 ? 'are' : 'is'} determined.` : ''
  const side = fit.p[group[0]] < 0 ? 'lower' : 'upper'
  const message =
    group.length > 1
      ? `The data cannot tell ${names} apart: changed together by large factors they fit about as well, so their separate values and errors mean little.${determined} Fix one of them, or measure what depends on one alone.`
      : `The data set no ${side} limit on ${names}, so its error means little. If it is a rate, its step is too fast to be seen: measure earlier, fix it, or leave that step out.`
  return { code: 'unidentifiable', parameters, message }
}

export const probeDeadline = (): number => routineWork.count + MOST_WORK

/** `warned` need no word on the shape of their error. */
export function looseRates(
  fit: BestFit,
  warned: readonly string[],
  among = [...fit.p.keys()],
  deadline = probeDeadline()
): Warning[] {
  const { cost, p, covariance } = fit
  const { free } = cost.problem
  const doubtful = among.filter((j) => covariance.error(j) > DOUBTFUL * Math.abs(p[j]))
  const isLinear = (j: number): boolean => modelsOf(cost.problem).every((model) => model.isLinearIn([free[j]]))
  const looseness = (j: number): number => (isLinear(j) ? 0 : covariance.error(j) / Math.abs(p[j]))
  const probes = [...doubtful]
    .sort((a, b) => looseness(b) - looseness(a) || 0)
    .map((index) => probe(fit, index, () => routineWork.count > deadline))
  const open = probes.flatMap(({ index, end }) => (end ? { index, end } : []))
  const groups = mergeOverlapping(open.map(({ index, end }) => movedIn(index, end, doubtful, fit)))
  const ends = open.map(({ end }) => end)
  const isNamed = (j: number): boolean => groups.flat().includes(j) || warned.includes(free[j])
  const lopsided = probes
    .filter(({ index, isLopsided }) => isLopsided && !isNamed(index))
    .map(({ index }) => free[index])
  const message = `The data hold ${listWords(lopsided)} only loosely, and a symmetric error misleads there. Quote profile errors.`
  return [
    ...groups.map((group) => openWarning(fit, group, ends)),
    ...(lopsided.length > 0 ? [{ code: 'approximate-errors' as const, parameters: lopsided, message }] : [])
  ]
}

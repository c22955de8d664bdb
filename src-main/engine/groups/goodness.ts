/** How well each group is fitted. Among many, a few look poor by chance, so every threshold is divided by their number. */
import type { FitResult, GroupResult, Warning } from '@shared/contract/result'
import { finiteOrNull, median, sum } from '@shared/numeric/arrays'
import { brief, listWords } from '@shared/words'
import { chi2Tail, fTail } from '../diagnostics/distributions'
import { FEW_RUNS, POOR_P_VALUE, runProbabilities, runsMessage } from '../diagnostics/poor-fit'
import { type Minimised, spreadOf, type Sums } from '../diagnostics/statistics'
import { degreesOfFreedom, isWeighted, modelsOf, pointCount } from '../problem/problem'
import type { Family } from './family'
import { groupWords } from './remarks'

/** A group at the minimum of the whole fit, with its own share of the cost. */
export interface Share extends Minimised {
  label: string
  sums: Sums
}

/** Below this factor in σ, one scatter for all groups does little harm. */
const UNEQUAL = 2
/** Times the usual error of a parameter among the groups. */
const LOOSER = 3

export function groupResult({ label, cost: { problem }, sums }: Share): GroupResult {
  return {
    label,
    points: sum(problem.datasets.map(pointCount)),
    chi2: finiteOrNull(sums.chi2),
    sse: finiteOrNull(sums.sse),
    r2: finiteOrNull(1 - sums.sse / spreadOf(problem))
  }
}

function poorIn(shares: readonly Share[], message: (whose: string) => string): Warning[] {
  const groups = shares.map(({ label }) => label)
  return groups.length > 0 ? [{ code: 'poor-fit', groups, message: message(`the ${groupWords(groups)}`) }] : []
}

/** Single groups that stand out, or else all together by Fisher's sum of logarithms. */
function longRuns(shares: readonly Share[]): Warning[] {
  const byGroup = shares.map((share) => runProbabilities(share).filter(Number.isFinite))
  const all = byGroup.flat()
  const plain = shares.filter((_, g) => byGroup[g].some((probability) => probability < FEW_RUNS / all.length))
  if (plain.length > 0) return poorIn(plain, (whose) => runsMessage(` of ${whose}`))
  const combined = chi2Tail(-2 * sum(all.map((probability) => Math.log(probability))), 2 * all.length)
  return combined < FEW_RUNS ? [{ code: 'poor-fit', message: runsMessage(' of the groups') }] : []
}

function largeChi2(shares: readonly Share[], freedom: readonly number[]): Warning[] {
  const poor = shares.filter(
    ({ sums }, g) => freedom[g] > 0 && chi2Tail(sums.chi2, freedom[g]) < POOR_P_VALUE / shares.length
  )
  return poorIn(
    poor,
    (whose) =>
      `The points of ${whose} scatter about the model more than their uncertainties allow. Look at the residuals there, and for outliers.`
  )
}

/** Without uncertainties, the errors of all groups come from one common scatter. */
function unequalScatter(shares: readonly Share[], freedom: readonly number[]): Warning[] {
  const squares = shares.map(({ value }) => value)
  const total = sum(squares)
  const ndf = sum(freedom)
  const ratios = squares.map((own, g) => own / freedom[g] / ((total - own) / (ndf - freedom[g])))
  const noisy = [...shares.keys()].filter(
    (g) =>
      freedom[g] > 0 &&
      ndf > freedom[g] &&
      ratios[g] > UNEQUAL ** 2 &&
      fTail(ratios[g], freedom[g], ndf - freedom[g]) < POOR_P_VALUE / shares.length
  )
  if (noisy.length === 0) return []
  const groups = noisy.map((g) => shares[g].label)
  const factor = brief(Math.sqrt(median(noisy.map((g) => ratios[g]))), 2)
  const message = `The points of the ${groupWords(groups)} scatter about ${factor} times as much as the others. The errors take one scatter for all, so they are too small there and too large elsewhere. Look for outliers, weight by the model, or give uncertainties.`
  return [{ code: 'approximate-errors', groups, message }]
}

/** A curve through noise can have errors that look harmless at 1σ. `warned` need no second word. */
function flatGroups(
  family: Family,
  shares: readonly Share[],
  { parameters, statistics, warnings }: FitResult
): Warning[] {
  const { settings, whole } = family
  const errorOf = (name: string, label: string): number => parameters[settings.keyOf(name, label)]?.error ?? NaN
  const nonlinear = settings.local.filter((name) => modelsOf(whole).some((model) => !model.isLinearIn([name])))
  const usual = nonlinear.map((name) => median(shares.map(({ label }) => errorOf(name, label)).filter(Number.isFinite)))
  const warned = new Set(warnings.flatMap(({ code, groups = [] }) => (code === 'unidentifiable' ? groups : [])))
  const flat = shares.filter(({ label, cost: { problem }, sums }) => {
    const local = problem.free.length - family.shared.length
    const variance = Number.isNaN(sums.chi2) ? (statistics.rmse ?? NaN) ** 2 : sums.sse / sums.chi2
    const isLoose = nonlinear.some((name, n) => errorOf(name, label) > LOOSER * usual[n])
    return (
      local > 1 &&
      isLoose &&
      !warned.has(label) &&
      chi2Tail(Math.max(0, spreadOf(problem) - sums.sse) / variance, local) > POOR_P_VALUE
    )
  })
  if (flat.length === 0) return []
  const groups = flat.map(({ label }) => label)
  const message = `A constant fits the ${groupWords(groups)} about as well as the curve does, so the values of ${listWords(nonlinear)} there mean little. Report no response, or leave ${groups.length > 1 ? 'them' : 'it'} out.`
  return [{ code: 'unidentifiable', groups, message }]
}

/** `result` holds the warnings so far. */
export function goodnessWarnings(family: Family, shares: readonly Share[], result: FitResult): Warning[] {
  const { statistics } = result
  const { scaled } = family.whole
  const freedom = shares.map(({ cost }) => degreesOfFreedom(cost.problem) + family.shared.length)
  const isPoor = (statistics.pValue ?? 1) < POOR_P_VALUE
  const poor = scaled || shares.length === 1 ? [] : largeChi2(shares, freedom)
  const isExact = (statistics.r2 ?? 0) > 1 - 1e-14
  return [
    ...(isWeighted(family.whole) ? [] : flatGroups(family, shares, result)),
    ...(isPoor && poor.length === shares.length ? [] : poor),
    ...(isPoor ? [] : longRuns(shares)),
    ...(scaled && !isExact && !shares[0].cost.isRobust ? unequalScatter(shares, freedom) : [])
  ]
}

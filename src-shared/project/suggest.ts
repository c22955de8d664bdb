/** Picks a simple model that suits the data, for the first fit of a table. */
import { mapColumns } from '../contract/columns'
import type { FitResult } from '../contract/result'
import { isComplex } from '../contract/scope'
import { libraryModel } from '../formula/library'
import { spelled } from '../formula/spelling'
import { InputError } from '../input-error'
import { extent, pick, sum, tabulate } from '../numeric/arrays'
import { isAngular, isImpedance } from '../table/complex-columns'
import { doseScale } from '../table/doses'
import { activationModels } from '../table/rates'
import { withNewLocal } from './group-edits'
import { DOSE_MODELS, withModel } from './library-choice'
import { looksMirrored, withOtherSign } from './phase-sign'
import {
  type Column,
  type Data,
  findColumn,
  type Fit,
  mainColumnId,
  type Project,
  variableColumnIds,
  withDataset
} from './project'
import { resolveFit, type ResolvedRequest } from './resolve'
import { onlyRows, typicalGroups } from './sample-groups'
import { withXOnY } from './x-on-y'
import { isOnX } from './x-values'

const MOST_POINTS = 800
/** A response over frequency is smooth, and its models are slow. */
const MOST_COMPLEX_POINTS = 120
/** By how much of BIC a later candidate must beat an earlier one: strong evidence, on Kass and Raftery's scale. */
const EVIDENCE = 6
const WELL_FITTED = 0.9
/** The least R² at which a noisy assay still shows a response. */
const CLEAR_RESPONSE = 0.7
const FEWEST_FOR_TWO_PEAKS = 100
const SHORTLIST = 3
const GOLDEN = (Math.sqrt(5) - 1) / 2

const COMPLEX_CANDIDATES = [
  'bode-low-pass',
  'bode-high-pass',
  'bode-resonance',
  'bode-band-pass',
  'bode-resonant-high-pass',
  'impedance-rc',
  'impedance-rlc',
  'bode-notch',
  'impedance-randles',
  'impedance-arcs:1',
  'impedance-arcs:2'
]

/** Simple and common models first. */
function candidatesFor(project: Project, data: Data): string[] {
  if (data.type === 'indexed') return ['constant']
  if (data.type === 'unbinned') return ['normal', 'exponential-density', 'gaussian-mixture']
  if (data.type === 'histogram')
    return [
      'normal',
      'exponential-density',
      'decay',
      'gaussian:1:constant',
      'gaussian:1:linear',
      'gaussian:1:exponential',
      'gaussian-mixture'
    ]
  if (isComplex(data)) return complexCandidates(project, data)
  if (typeof data.x !== 'string') return ['plane', 'gaussian-2d']
  return [
    ...activationModels(findColumn(project, data.x), findColumn(project, data.y)),
    'line',
    'decay',
    'growth',
    'power-law',
    'saturation',
    'quadratic',
    'michaelis-menten',
    'logistic',
    'gaussian',
    'lorentzian',
    'sine',
    'low-pass',
    'amplitude-resonance',
    'gaussian:1:linear',
    'gaussian:1:exponential',
    'damped-oscillation',
    'gaussian:2:constant',
    'gaussian:2:linear'
  ]
}

/** Circuits need a frequency that is not angular, and are the only choice for an impedance. */
function complexCandidates(project: Project, data: Data): string[] {
  const x = findColumn(project, variableColumnIds(data)[0])
  const y = findColumn(project, mainColumnId(data))
  const filters = COMPLEX_CANDIDATES.filter((name) => name.startsWith('bode'))
  const circuits = COMPLEX_CANDIDATES.filter((name) => !filters.includes(name))
  return x && isAngular(x) ? filters : y && isImpedance(y) ? circuits : COMPLEX_CANDIDATES
}

/** Unevenly spaced rows, since every nth one would alias a wave. */
function sampled(request: ResolvedRequest): ResolvedRequest {
  const [{ data, groups, exclude = [] }] = request.datasets
  // One group is taken out first, by its rows in the whole stack.
  if (groups !== undefined) return request
  const size = (data.type === 'xy' ? data.y : data.type === 'unbinned' ? data.values : []).length
  const most = isComplex(data) ? MOST_COMPLEX_POINTS : MOST_POINTS
  if (size <= most || exclude.length > 0) return request
  const rows = tabulate(most, (n) => Math.floor(((n + ((n * n * GOLDEN) % 1)) * size) / most))
  return mapColumns<Float64Array, Float64Array>(request, (values) => pick(values, rows))
}

/** A second peak that only mimics a background fits well, and leaves most of its parameters without a value. */
function isVague({ parameters }: FitResult): boolean {
  const all = Object.values(parameters)
  const vague = all.filter(({ value, error }) => (error ?? 0) > Math.abs(value ?? 0))
  return vague.length > 2 && vague.length >= all.length / 2
}

interface Trial {
  fit: Fit
  result: FitResult
}

/** Undefined where the engine refuses the fit. */
type Attempt = (fit: Fit) => Promise<FitResult | undefined>

const has = (result: FitResult | undefined, code: string): boolean =>
  result?.warnings.some((warning) => warning.code === code) ?? false
const sizeOf = ({ result }: Trial): number => result.covariance.names.length
const passesTest = (result?: FitResult): boolean => (result?.statistics.pValue ?? 0) > 0.05

function isBeyondDoubt({ fit, result }: Trial): boolean {
  const { ndf, points, r2 } = result.statistics
  if (has(result, 'exact-fit') && (ndf ?? 0) > 1) return true
  // Counts bring their own uncertainties, so the test is a fair one, and a needless mixture is slow to fit.
  if (fit.request.datasets[0].data.type === 'histogram' && passesTest(result)) return true
  // Among this many points, a model that missed a feature would show it in its residuals.
  const enough = isComplex(fit.request.datasets[0].data) ? 40 : 100
  return points >= enough && (r2 ?? 0) > 0.99 && !has(result, 'poor-fit')
}

/** The candidates that mean something, or only the first that is beyond doubt. */
async function tryEach(candidates: readonly Fit[], attempt: Attempt): Promise<Trial[]> {
  const trials: Trial[] = []
  for (let fit of candidates) {
    let result = await attempt(fit)
    if (has(result, 'not-normalized')) {
      fit = withDataset(fit, 0, { normalize: true })
      result = await attempt(fit)
    }
    const isMeaningless = has(result, 'unidentifiable') || has(result, 'unphysical')
    if (result?.status !== 'converged' || isMeaningless || isVague(result)) continue
    const trial = { fit, result }
    if (isBeyondDoubt(trial)) return [trial]
    if ((result.statistics.ndf ?? Infinity) >= Math.max(2, sizeOf(trial))) trials.push(trial)
  }
  return trials
}

/** The phase is counted the other way round only for a model that then fits well. */
async function tryBothSigns(candidates: readonly Fit[], isMirrored: boolean, attempt: Attempt): Promise<Trial[]> {
  const mirrored = isMirrored ? await tryEach(candidates.map(withOtherSign), attempt) : []
  const good = mirrored.filter(({ result }) => (result.statistics.r2 ?? 0) > WELL_FITTED)
  return good.length > 0 ? good : tryEach(candidates, attempt)
}

function bestOf(trials: readonly Trial[]): Trial | undefined {
  if (trials.length < 2) return trials[0]
  // Uncertainties that are too small would make every further parameter look worth having.
  const inflation = Math.max(
    1,
    Math.min(...trials.map(({ result: { statistics } }) => (statistics.chi2 ?? 0) / (statistics.ndf ?? 1)))
  )
  const scoreOf = (trial: Trial): number => {
    const { bic, points } = trial.result.statistics
    const penalty = sizeOf(trial) * Math.log(points)
    return ((bic ?? Infinity) - penalty) / inflation + penalty
  }
  const best = Math.min(...trials.map(scoreOf))
  return trials.filter((trial) => scoreOf(trial) <= best + EVIDENCE).sort((a, b) => sizeOf(a) - sizeOf(b))[0]
}

/** Noise in x rounds off the ends of a curve, which a larger model mimics. So its rivals get the proper test. */
async function simplerRival(best: Trial, trials: readonly Trial[], attempt: Attempt): Promise<Trial | undefined> {
  const isClose = ({ result }: Trial): boolean =>
    (result.statistics.chi2 ?? NaN) < 2 * (best.result.statistics.chi2 ?? 0)
  const rivals = trials.filter((trial) => sizeOf(trial) < sizeOf(best) && isClose(trial))
  for (const rival of rivals) if (passesTest(await attempt(rival.fit))) return rival
  return undefined
}

/** A simpler curve may fit as well, but the EC50 is what was asked. It must lie among the doses. */
async function doseResponse(fit: Fit, doses: Column, attempt: Attempt): Promise<Fit | undefined> {
  const names = { dose: DOSE_MODELS, 'log-dose': ['log-dose-response'], none: [] }
  const [low, high] = extent(doses.values)
  for (const candidate of withModels(fit, names[doseScale(doses) ?? 'none'])) {
    const result = await attempt(candidate)
    if (result?.status !== 'converged' || has(result, 'unidentifiable') || has(result, 'unphysical')) continue
    const { top, bottom, EC50, IC50, logEC50 } = result.parameters
    const middle = (EC50 ?? IC50 ?? logEC50).value ?? NaN
    const isUpright = logEC50 !== undefined || (top.value ?? 0) > (bottom.value ?? 0)
    if (isUpright && middle > low && middle < high && (result.statistics.r2 ?? 0) > CLEAR_RESPONSE) return candidate
  }
  return undefined
}

function withModels(fit: Fit, names: readonly string[]): Fit[] {
  return names.flatMap((name) => libraryModel(name) ?? []).map((model) => withModel(fit, 0, model))
}

type Run = (request: ResolvedRequest) => Promise<FitResult>

function attemptBy(project: Project, run: Run): Attempt {
  return (candidate) =>
    Promise.resolve()
      .then(() => run(resolveFit(project, candidate)))
      .catch((error: unknown) => (error instanceof InputError ? undefined : Promise.reject(error)))
}

/** Each trial with the χ² and the likelihood of all groups, as if one fit had been made of them. */
async function overGroups(trials: readonly Trial[], others: readonly Attempt[]): Promise<Trial[]> {
  const pooled: Trial[] = []
  for (const { fit, result } of trials) {
    const all = [result.statistics]
    for (const attempt of others) {
      const other = await attempt(fit)
      if (other?.status === 'converged') all.push(other.statistics)
    }
    const total = (key: 'bic' | 'chi2' | 'ndf'): number => sum(all.map((statistics) => statistics[key] ?? 0))
    const statistics = { ...result.statistics, bic: total('bic'), chi2: total('chi2'), ndf: total('ndf') }
    if (all.length > others.length) pooled.push({ fit, result: { ...result, statistics } })
  }
  return pooled
}

/** The first group tries every candidate, and the others only those that did best there. */
async function bestCandidate(project: Project, fit: Fit, candidates: Fit[], runs: Run[]): Promise<Fit | undefined> {
  const { data, uncertainties = [] } = fit.request.datasets[0]
  const [roughly, ...others] = runs.map((run) =>
    attemptBy(project, (request) => run(withXOnY(sampled(request), MOST_POINTS)))
  )
  const properly = attemptBy(project, (request) => runs[0](sampled(request)))
  const trials = isComplex(data)
    ? await tryBothSigns(candidates, looksMirrored(project, data), roughly)
    : await tryEach(candidates, roughly)
  const best = bestOf(trials)
  const rival = best && uncertainties.some(isOnX) ? await simplerRival(best, trials, properly) : undefined
  if (rival || !best || others.length === 0 || trials.length < 2) return (rival ?? best)?.fit
  const byBic = [...trials].sort((a, b) => (a.result.statistics.bic ?? 0) - (b.result.statistics.bic ?? 0))
  const shortlist = trials.filter((trial) => trial === best || byBic.indexOf(trial) < SHORTLIST)
  return (bestOf(await overGroups(shortlist, others)) ?? best).fit
}

/** The rows of a few groups. None where the fit has no groups, or is refused. */
function groupsToTry(project: Project, fit: Fit): number[][] {
  try {
    return fit.grouping ? typicalGroups(resolveFit(project, fit)) : []
  } catch (error) {
    if (error instanceof InputError) return []
    throw error
  }
}

async function chooseModel(project: Project, fit: Fit, run: Run): Promise<Fit> {
  const { data } = fit.request.datasets[0]
  if (data.type === 'xy' && typeof data.x !== 'string' && Object.keys(data.x).length !== 2)
    return withDataset(fit, 0, {
      model: [...Object.keys(data.x).map((name, n) => `a${n + 1}*${spelled(name)}`), 'c'].join(' + ')
    })
  const groups = groupsToTry(project, fit)
  const runs =
    groups.length > 0
      ? groups.map(
          (rows): Run =>
            (request) =>
              run(sampled(onlyRows(request, rows)))
        )
      : [run]
  const x = data.type === 'xy' && typeof data.x === 'string' && !isComplex(data) && findColumn(project, data.x)
  const dosed =
    x &&
    (await doseResponse(
      fit,
      x,
      attemptBy(project, (request) => runs[0](sampled(request)))
    ))
  // Two peaks take the longest to rule out, and the short curves of a family cannot carry them.
  const isShort = groups.length > 0 && groups[0].length < FEWEST_FOR_TWO_PEAKS
  const names = candidatesFor(project, data).filter((name) => !(isShort && name.startsWith('gaussian:2')))
  const candidates = withModels(fit, names)
  return dosed || ((await bestCandidate(project, fit, candidates, runs)) ?? candidates[0])
}

/** `run` asks the engine. The fit comes back with the first candidate where none can be fitted. */
export async function suggestModel(project: Project, fit: Fit, run: Run): Promise<Fit> {
  return withNewLocal(project, undefined, await chooseModel(project, fit, run))
}

/** Picks a simple model that suits the data, for the first fit of a table. */
import { mapColumns } from '../contract/columns'
import type { FitResult } from '../contract/result'
import { libraryModel } from '../formula/library'
import { InputError } from '../input-error'
import { pick, tabulate } from '../numeric/arrays'
import { withModel } from './library-choice'
import { spelled } from './names'
import { type Data, type Fit, type Project, withDataset } from './project'
import { resolveFit, type ResolvedRequest } from './resolve'

const MOST_POINTS = 800
/** By how much of BIC a later candidate must beat an earlier one: strong evidence, on Kass and Raftery's scale. */
const EVIDENCE = 6
const GOLDEN = (Math.sqrt(5) - 1) / 2

/** Simple and common models first. */
function candidatesFor(data: Data): string[] {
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
  if (typeof data.x !== 'string') return ['plane', 'gaussian-2d']
  return [
    'line',
    'decay',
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

/** Unevenly spaced rows, since every nth one would alias a wave. */
function sampled(request: ResolvedRequest): ResolvedRequest {
  const [{ data, exclude = [] }] = request.datasets
  const size = (data.type === 'xy' ? data.y : data.type === 'unbinned' ? data.values : []).length
  if (size <= MOST_POINTS || exclude.length > 0) return request
  const rows = tabulate(MOST_POINTS, (n) => Math.floor(((n + ((n * n * GOLDEN) % 1)) * size) / MOST_POINTS))
  return mapColumns<Float64Array, Float64Array>(request, (values) => pick(values, rows))
}

/** A second peak that only mimics a background fits well, and leaves most of its parameters without a value. */
function isVague({ parameters }: FitResult): boolean {
  const all = Object.values(parameters)
  const vague = all.filter(({ value, error }) => (error ?? 0) > Math.abs(value ?? 0))
  return vague.length > 2 && vague.length >= all.length / 2
}

/** `run` asks the engine. The fit comes back with the first candidate where none can be fitted. */
export async function suggestModel(
  project: Project,
  fit: Fit,
  run: (request: ResolvedRequest) => Promise<FitResult>
): Promise<Fit> {
  const { data } = fit.request.datasets[0]
  if (data.type === 'xy' && typeof data.x !== 'string' && Object.keys(data.x).length !== 2)
    return withDataset(fit, 0, {
      model: [...Object.keys(data.x).map((name, n) => `a${n + 1}*${spelled(name)}`), 'c'].join(' + ')
    })
  const fits = candidatesFor(data)
    .flatMap((name) => libraryModel(name) ?? [])
    .map((model) => withModel(fit, 0, model))
  const tried: { fit: Fit; result: FitResult }[] = []
  const resultOf = (candidate: Fit): Promise<FitResult | undefined> =>
    Promise.resolve()
      .then(() => run(sampled(resolveFit(project, candidate))))
      .catch((error: unknown) => (error instanceof InputError ? undefined : Promise.reject(error)))
  for (let candidate of fits) {
    let result = await resultOf(candidate)
    if (result?.warnings.some(({ code }) => code === 'not-normalized')) {
      candidate = withDataset(candidate, 0, { normalize: true })
      result = await resultOf(candidate)
    }
    const codes = result?.warnings.map(({ code }) => code) ?? []
    if (result?.status !== 'converged' || codes.includes('unidentifiable') || isVague(result)) continue
    if (codes.includes('exact-fit') && (result.statistics.ndf ?? 0) > 1) return candidate
    // Counts bring their own uncertainties, so the test is a fair one, and a needless mixture is slow to fit.
    if (data.type === 'histogram' && (result.statistics.pValue ?? 0) > 0.05) return candidate
    // Among this many points, a model that missed a feature would show it in its residuals.
    if (result.statistics.points >= 100 && (result.statistics.r2 ?? 0) > 0.99 && !codes.includes('poor-fit'))
      return candidate
    if ((result.statistics.ndf ?? Infinity) >= Math.max(2, result.covariance.names.length))
      tried.push({ fit: candidate, result })
  }
  // Uncertainties that are too small would make every further parameter look worth having.
  const inflation = Math.max(
    1,
    Math.min(...tried.map(({ result: { statistics } }) => (statistics.chi2 ?? 0) / (statistics.ndf ?? 1)))
  )
  const scoreOf = ({ statistics: { bic, points }, covariance }: FitResult): number => {
    const penalty = covariance.names.length * Math.log(points)
    return ((bic ?? Infinity) - penalty) / inflation + penalty
  }
  const best = Math.min(...tried.map(({ result }) => scoreOf(result)))
  const size = ({ result }: (typeof tried)[number]): number => result.covariance.names.length
  return (
    tried.filter(({ result }) => scoreOf(result) <= best + EVIDENCE).sort((a, b) => size(a) - size(b))[0]?.fit ??
    fits[0]
  )
}

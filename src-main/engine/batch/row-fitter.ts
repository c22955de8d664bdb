import { indicesWhere, standardDeviation, zeroColumns } from '@shared/numeric/arrays'
import type { RawKernel } from '../kernel/kernel'
import { Random } from '../random'
import type { BestFit } from '../uncertainty/covariance'
import type { Plan } from './plan'
import { failure, load, type PointEstimate, pointEstimate, type Series, weightOf } from './point-estimate'
import { hashValues } from './row-hash'
import { type Resample, rowResampler } from './row-resampler'
import { SeriesSolver } from './series-solver'

/** One column for each quantity, and one row for each refit that succeeded. */
export type Records = Float64Array[]

export interface RowFindings extends PointEstimate {
  points: number
  bootstrap?: Records
  replicates?: Records
  convergence?: Records
}

/** With an error above this share of its size, a resample may have its minimum elsewhere. */
const DOUBTFUL = 0.4
/** A bootstrap spread of this many standard errors comes from a few refits that ran far off. */
const WILD = 30

/** Fits the rows of a batch. A row's findings depend on its own values and the plan, and on nothing else. */
export class RowFitter {
  private readonly solver: SeriesSolver
  private readonly derived: RawKernel[]

  constructor(private readonly plan: Plan) {
    const { problem, settings } = plan
    this.solver = new SeriesSolver(problem, settings.x)
    this.derived = [...problem.derived.values()].map((model) => model.kernelOverParameters())
  }

  /** `keep` sees the resample behind each bootstrap record. */
  fit(y: Float64Array, sigma?: Float64Array, keep?: (resample: Resample) => void): RowFindings {
    const { problem, settings } = this.plan
    const samples = indicesWhere(
      y.length,
      (i) => Number.isFinite(y[i]) && !(settings.excludeZeros && y[i] === 0) && !Number.isNaN(sigma?.[i])
    )
    const series = { samples, y, sigma }
    const bad = sigma && samples.find((sample) => !(sigma[sample] > 1e-150 && sigma[sample] < 1e150))
    const estimate =
      bad === undefined
        ? pointEstimate(problem, this.solver, series)
        : failure(
            problem,
            `The sigma of sample ${bad + 1} is ${sigma?.[bad]}. It must be above 0, or empty to leave the point out.`
          )
    const findings: RowFindings = { ...estimate, points: samples.length }
    const { fit } = estimate
    if (!fit) return findings
    const seed = hashValues(
      sigma ?? y,
      0,
      y.length,
      hashValues(y, 0, y.length, hashValues(Float64Array.of(problem.seed), 0, 1, 0))
    )
    if (settings.bootstrap && this.canResample(series, fit)) {
      findings.bootstrap = this.bootstrap(series, fit, estimate, new Random(seed), keep)
      if (
        (estimate.flag === '' || estimate.flag === 'at-limit') &&
        this.lacksLimit(findings.bootstrap, estimate.errors)
      )
        findings.flag = 'poorly-determined'
    }
    if (settings.replicates) findings.replicates = this.replicates(series)
    if (settings.convergence)
      findings.convergence = this.convergence(series, settings.convergence.count, new Random(seed + 1))
    return findings
  }

  /** Where every resample is the series itself, its interval would have no width. */
  private canResample({ samples }: Series, { p, covariance }: BestFit): boolean {
    const { settings, strata } = this.plan
    const method = settings.bootstrap?.method
    if (method === 'parametric') return samples.length > 1 && !Number.isNaN(covariance.unit)
    const hasChoice = (stratum: number[]): boolean => stratum.filter((sample) => samples.includes(sample)).length > 1
    return samples.length > p.length && (method !== 'stratified' || strata.some(hasChoice))
  }

  /** An end of the 95 % interval is only where the parameter stopped changing the curve, or wild refits rule the mean. */
  private lacksLimit(records: Records, errors: Float64Array): boolean {
    if (records.some((column, j) => standardDeviation(column) > WILD * errors[j])) return true
    return this.solver.countAtReach(records) > 0.025 * records[0].length
  }

  /** `attempt` fills the parameters, and tells whether it succeeded. */
  private collect(count: number, attempt: (p: Float64Array, n: number) => boolean): Records {
    const size = this.plan.problem.free.length
    const records = zeroColumns(this.plan.quantities.length, count)
    const p = new Float64Array(size)
    let done = 0
    for (let n = 0; n < count; n++) {
      if (!attempt(p, n)) continue
      for (let j = 0; j < size; j++) records[j][done] = p[j]
      done++
    }
    this.derived.forEach((kernel, n) => kernel(p, records, 0, done, [records[size + n]]))
    return records.map((column) => column.subarray(0, done))
  }

  private bootstrap(
    series: Series,
    fit: BestFit,
    { errors, flag, isOpen }: PointEstimate,
    random: Random,
    keep?: (resample: Resample) => void
  ): Records {
    const { solver } = this
    const { points } = solver
    const { method = 'data', count = 0 } = this.plan.settings.bootstrap ?? {}
    const draw = rowResampler(method, series, this.plan.strata, fit, random)
    const isDoubtful =
      flag === 'undetermined' ||
      fit.p.some((value, j) => solver.isNonlinear[j] && errors[j] > DOUBTFUL * Math.abs(value))
    const weights = series.y.map((_, sample) => weightOf(series, sample))
    // A blank or the input pool is an x that says nothing of any parameter.
    const slopes = fit.cost.problem.datasets[0].models[0].evaluate(fit.p, [points.places], true).slice(1)
    const blanks = indicesWhere(points.places.length, (group) => slopes.every((slope) => slope[group] === 0))
    const tellingGroups = (): number => {
      let groups = points.filled
      for (let n = 0; n < blanks.length; n++) if (points.weight[blanks[n]] > 0) groups--
      return groups
    }
    const leastGroups = Math.min(tellingGroups(), fit.p.length)
    const records = this.collect(count, (p) => {
      const drawn = draw()
      const { samples, y } = drawn
      points.clear(y[0])
      for (let i = 0; i < y.length; i++) points.add(samples[i], y[i], weights[samples[i]])
      points.close()
      // With too few different x, a resample fits perfectly in many ways.
      if (tellingGroups() < leastGroups || !solver.refit(p, fit.p, isDoubtful)) return false
      keep?.(drawn)
      return true
    })
    // A parameter that has no effect stays where it started, which is no narrow interval.
    return records.map((column, j) => (isOpen[j] ? column.fill(NaN) : column))
  }

  private replicates(series: Series): Records {
    const { problem, replicates, quantities } = this.plan
    const estimates = replicates
      .map((set) =>
        pointEstimate(problem, this.solver, {
          ...series,
          samples: set.filter((sample) => series.samples.includes(sample))
        })
      )
      .filter(({ fit }) => fit)
    return quantities.map((_, j) => Float64Array.from(estimates, ({ values, isOpen }) => (isOpen[j] ? NaN : values[j])))
  }

  private convergence(series: Series, count: number, random: Random): Records {
    const ranges = this.plan.startRanges
    load(this.solver, series)
    return this.collect(count, (p) => {
      for (let j = 0; j < p.length; j++) p[j] = ranges[j][0] + random.uniform() * (ranges[j][1] - ranges[j][0])
      return this.solver.descend(p)
    })
  }
}

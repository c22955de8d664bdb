/** Complex data as two real quantities over x. */
import { type DatasetRequest, toFloats } from '@shared/contract/request'
import type { Trace, ViewOptions } from '@shared/contract/view'
import { concatenate, extent, type Numbers, pick, tabulate } from '@shared/numeric/arrays'
import { pointSigmas } from '../costs/point-errors'
import { predict } from '../costs/predictor'
import { type Problem, rowOf } from '../problem/problem'
import type { RawData } from '../problem/read-data'
import type { BestFit } from '../uncertainty/covariance'
import { ComplexValues, modelAt, type Parts, PHASE_FEATURES, placesFor, readAll } from './complex-model'
import { nearestTurn, type Reading } from './complex-readings'
import { landmarksOf } from './curve-view'
import { type Guide, phaseGuide } from './phase-guide'
import { ifAny, rawDataOf, shownExcludedRows, variableErrors } from './shown-points'

export class ComplexTraces {
  readonly parts: Parts
  /** With several variables, it counts the rows. */
  readonly x: Float64Array
  readonly xError?: Float64Array
  readonly excludedX: Float64Array
  readonly hasOneVariable: boolean
  private readonly raw: RawData
  private readonly excludedRows: Float64Array
  /** Of each part, from the y sources. */
  private readonly sigmas?: Float64Array[]

  constructor(
    private readonly request: DatasetRequest,
    private readonly problem: Problem,
    private readonly index: number,
    private readonly fit: BestFit | undefined
  ) {
    const real = problem.datasets[index]
    const other = real.complex?.other ?? index
    this.parts = [real, problem.datasets[other]]
    this.hasOneVariable = real.x.length === 1
    this.raw = rawDataOf(request)
    this.excludedRows = shownExcludedRows(request, real, this.raw)
    this.x = this.hasOneVariable ? real.x[0] : tabulate(real.y.length, (i) => rowOf(real, i) + 1)
    this.excludedX = this.excludedRows.map((row) => (this.hasOneVariable ? this.raw.x[0][row] : row + 1))
    this.xError = this.hasOneVariable ? variableErrors(problem, index, 0) : undefined
    if (!problem.scaled) this.sigmas = [index, other].map((d) => pointSigmas(problem, d, fit?.p ?? problem.start, 'y'))
  }

  /** At all fitted points. */
  measured(reading: Reading): Float64Array {
    return readAll(reading, this.parts[0].y, this.parts[1].y)
  }

  /** Of the two parts at all fitted points; none without a fit. */
  residuals(): Float64Array[] {
    const { fit, parts } = this
    return fit ? parts.map((part) => predict(part, fit.p)[0].map((value, i) => part.y[i] - value)) : []
  }

  private atRows({ of }: Reading, rows: Float64Array): Float64Array {
    return rows.map((row) => of(this.raw.y[row], this.raw.imaginary?.[row] ?? NaN))
  }

  private guideFor(reading: Reading, logX: boolean): Guide {
    const { fit, parts } = this
    const { data } = this.request
    if (!reading.period || data.type !== 'xy') return () => NaN
    // An outlier that was excluded between the points must not add a turn.
    const [first, last] = extent(this.x)
    const isBeyond = (_: number, n: number): boolean => this.excludedX[n] < first || this.excludedX[n] > last
    const fittedRows = tabulate(this.x.length, (i) => rowOf(parts[0], i))
    const rows = concatenate([fittedRows, fit ? [] : this.excludedRows.filter(isBeyond)])
    const x = concatenate([this.x, fit ? [] : this.excludedX.filter(isBeyond)])
    const sign = data.negated ? -1 : 1
    const phases = data.phase
      ? pick(toFloats(data.phase), rows).map((phase) => sign * phase)
      : this.atRows(reading, rows)
    const all = concatenate([this.x, this.excludedX])
    const range = extent(logX ? all.filter((at) => at > 0) : all)
    if (!fit || !this.hasOneVariable || !(range[0] < range[1])) return phaseGuide({ x, phases }, reading.period)
    const places = placesFor(fit, parts, PHASE_FEATURES, { range, logX, landmarks: landmarksOf(fit, this.x) }).x
    return phaseGuide({ x, phases }, reading.period, { x: places, phases: modelAt(fit, parts, reading, [places]) })
  }

  /** The variance that the errors of the variables add to a reading, through the model's slopes. */
  private varianceFromX(fit: BestFit, slopes: readonly number[][], kept: Numbers, at: Float64Array[]): Float64Array {
    const variance = new Float64Array(kept.length)
    at.forEach((_, variable) => {
      const errors = variableErrors(this.problem, this.index, variable)
      if (!errors) return
      const [re, im] = this.parts.map(({ models }) => models[0].slope(variable).evaluate(fit.p, at)[0])
      slopes.forEach(([a, b], n) => (variance[n] += (errors[kept[n]] * (a * re[n] + b * im[n])) ** 2))
    })
    return variance
  }

  private points(reading: Reading, guide: Guide, kept: Numbers): Trace['points'] {
    const { fit, parts, sigmas } = this
    const [re, im] = parts.map(({ y }) => pick(y, kept))
    const x = pick(this.x, kept)
    const y = readAll(reading, re, im).map((value, n) => nearestTurn(value, guide(x[n]), reading.period))
    const slopes = Array.from(re, (value, n) => reading.slopes(value, im[n]))
    const errors =
      sigmas && x.map((_, n) => Math.hypot(slopes[n][0] * sigmas[0][kept[n]], slopes[n][1] * sigmas[1][kept[n]]))
    const rows = tabulate(kept.length, (n) => rowOf(parts[0], kept[n]))
    const points = { x, y, rows, xError: this.xError && pick(this.xError, kept), yError: errors && ifAny(errors) }
    if (!fit || kept.length === 0) return points
    const at = parts[0].x.map((column) => pick(column, kept))
    const values = new ComplexValues(fit, parts, at)
    const fromX = this.varianceFromX(fit, slopes, kept, at)
    return {
      ...points,
      model: values.read(reading).map((value, n) => nearestTurn(value, y[n], reading.period)),
      sigma: errors?.map((error, n) => Math.hypot(error, Math.sqrt(fromX[n]))),
      modelError: values.errors(() => reading)
    }
  }

  /** `kept` are the points to draw, and `curve` holds the model where it is drawn. */
  trace(reading: Reading, kept: Numbers, curve: DrawnCurve | undefined, options: ViewOptions): Trace {
    const guide = this.guideFor(reading, Boolean(options.logX))
    const guided = (values: Float64Array, x: Float64Array): Float64Array =>
      values.map((value, i) => nearestTurn(value, guide(x[i]), reading.period))
    const rows = this.excludedRows
    const trace = {
      points: this.points(reading, guide, kept),
      excluded: { x: this.excludedX, y: guided(this.atRows(reading, rows), this.excludedX), rows }
    }
    if (!curve) return trace
    const { x, poles, values } = curve
    const y = guided(values.read(reading), x).map((value, i) =>
      Number.isFinite(value) && !poles.has(x[i]) ? value : NaN
    )
    const [lower, upper] = values.band(() => reading, options.band).map((edge) => edge.map((step, i) => y[i] + step))
    return { ...trace, curve: { x, y, lower, upper, components: [] } }
  }

  /** The model over a range, at places that suit both readings. */
  curve(readings: readonly Reading[], range: [number, number], logX: boolean, logY: boolean): DrawnCurve | undefined {
    const { fit, parts } = this
    if (!fit || !this.hasOneVariable || !(range[0] < range[1])) return undefined
    const features = readings.flatMap((reading, n) => {
      if (reading.period) return PHASE_FEATURES
      const isLog = logY && n === 0
      return { reading, logY: isLog, heights: extent(this.measured(reading).filter((value) => !isLog || value > 0)) }
    })
    const isLogX = logX && range[0] > 0
    const along = { range, logX: isLogX, withZero: isLogX && this.x.includes(0), landmarks: landmarksOf(fit, this.x) }
    const { x, poles } = placesFor(fit, parts, features, along)
    return { x, poles, values: new ComplexValues(fit, parts, [x]) }
  }
}

export interface DrawnCurve {
  x: Float64Array
  poles: ReadonlySet<number>
  values: ComplexValues
}

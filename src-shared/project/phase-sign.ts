/** Many count a lag as a positive phase, or write −Z″ under the heading Z″. */
import { ascendingOrder, dot, indicesWhere, pick, sum, tabulate } from '../numeric/arrays'
import {
  type Data,
  type Fit,
  type Project,
  requireColumn,
  variableColumnIds,
  withDataset,
  type XyData
} from './project'

export function withOtherSign(fit: Fit): Fit {
  const { data } = fit.request.datasets[0]
  return data.type === 'xy' ? withDataset(fit, 0, { data: { ...data, negated: data.negated ? undefined : true } }) : fit
}

/** ln|y| and the phase in radians. */
function polarOf(project: Project, data: XyData): Float64Array[] {
  const first = requireColumn(project, data.y).values
  const second = requireColumn(project, data.yImag ?? data.phase ?? data.y).values.map((value) =>
    data.negated ? -value : value
  )
  if (data.phase === undefined)
    return [first.map((re, i) => Math.log(Math.hypot(re, second[i]))), first.map((re, i) => Math.atan2(second[i], re))]
  return [
    first.map((size) => (data.decibel ? (size * Math.LN10) / 20 : Math.log(size))),
    second.map((angle) => (data.radians ? angle : (angle * Math.PI) / 180))
  ]
}

/** By Bode's relation, the phase of a passive system rises and falls with the slope of ln|y| over ln x. */
export function looksMirrored(project: Project, data: Data): boolean {
  if (data.type !== 'xy') return false
  const columns = [requireColumn(project, variableColumnIds(data)[0]).values.map(Math.log), ...polarOf(project, data)]
  const whole = indicesWhere(columns[0].length, (row) => columns.every((column) => Number.isFinite(column[row])))
  const rows = pick(whole, ascendingOrder(pick(columns[0], whole)))
  const [along, rise, turns] = columns.map((column) =>
    tabulate(Math.max(0, rows.length - 1), (n) => column[rows[n + 1]] - column[rows[n]])
  )
  let reached = 0
  const phases = turns.map((turn) => {
    const step = turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI))
    reached += step
    return reached - step / 2
  })
  return dot(rise, phases) < (sum(rise) * dot(along, phases)) / sum(along)
}

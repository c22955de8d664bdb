/** One row with its records. These are not stored: a row's random numbers follow from its values, so they are drawn again. */
import type { RowDetail } from '@shared/batch/results'
import { finiteOrNull, pick } from '@shared/numeric/arrays'
import { keepEntries } from '@shared/records'
import { planOf } from '../engine/batch/plan'
import { type Records, RowFitter } from '../engine/batch/row-fitter'
import { SummaryColumns } from '../engine/batch/summary-columns'
import type { BatchFolder } from './folder'

const SHOWN_RECORDS = 20

export function rowDetail(folder: BatchFolder, index: number, name: string): RowDetail {
  const { y, sigma } = folder.series(index, 1)
  const { flag, reason, values, errors, bootstrap, convergence } = new RowFitter(
    planOf(folder.config.settings, folder.config.hasSigmas)
  ).fit(y, sigma)
  const few = (records?: Records): Records | undefined => records?.map((column) => column.slice(0, SHOWN_RECORDS))
  return {
    index,
    name,
    y,
    sigma,
    flag,
    reason,
    values,
    errors,
    bootstrap: few(bootstrap),
    convergence: few(convergence)
  }
}

/** In the shape of k-seq's file for one sequence. */
export function rowJson(folder: BatchFolder, index: number, name: string): string {
  const { settings, hasSigmas, samples } = folder.config
  const { records: most = Infinity, keepData } = settings.bootstrap ?? {}
  const plan = planOf(settings, hasSigmas)
  const { y, sigma } = folder.series(index, 1)
  const list = (values: ArrayLike<number>): (number | null)[] => Array.from(values, finiteOrNull)
  const resamples: object[] = []
  const row = new RowFitter(plan).fit(
    y,
    sigma,
    (drawn) =>
      keepData &&
      resamples.length < most &&
      resamples.push({ x_data: list(pick(settings.x, drawn.samples)), y_data: list(drawn.y) })
  )
  const named = (valueOf: (j: number) => number): object =>
    Object.fromEntries(plan.quantities.map((quantity, j) => [quantity, finiteOrNull(valueOf(j))]))
  const recordsOf = (records?: Records, count = Infinity): object[] | null =>
    records ? Array.from(records[0].subarray(0, count), (_, n) => named((j) => records[j][n])) : null
  const columns = new SummaryColumns(plan)
  const cells = new Float64Array(columns.names.length)
  columns.write(row, cells, 0)
  const summary = (pattern: RegExp): object =>
    keepEntries(Object.fromEntries(columns.names.map((column, n) => [column, finiteOrNull(cells[n])])), (column) =>
      pattern.test(column)
    )
  const { fit } = row
  const { free } = plan.problem
  return JSON.stringify({
    name,
    flag: row.flag,
    reason: row.reason,
    point_estimation: {
      params: named((j) => row.values[j]),
      names: free,
      pcov: fit ? free.map((_, i) => free.map((_, j) => finiteOrNull(fit.covariance.between(i, j)))) : null
    },
    uncertainty: {
      summary: summary(/^(bs_|rep_|gamma$|fold_range$)/),
      bs_records: recordsOf(row.bootstrap, most)?.map((record, n) => ({ ...record, ...resamples[n] })) ?? null,
      rep_results: recordsOf(row.replicates)
    },
    convergence: { summary: summary(/^conv_/), records: recordsOf(row.convergence) },
    data: {
      x_data: settings.x,
      y_data: list(y),
      sigma: sigma ? list(sigma) : null,
      x_label: settings.model.variable,
      y_label: name,
      samples
    }
  })
}

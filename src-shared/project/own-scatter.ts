/** Without uncertainties, the residuals of all datasets are added up as bare numbers. That needs them to be alike. */
import type { FitResult } from '../contract/result'
import type { DatasetView } from '../contract/view'
import { norm, sum } from '../numeric/arrays'
import { listWords } from '../words'
import { conversionFactor } from '../table/conversion'
import { findColumn, type Fit, mainColumnId, type Project } from './project'

export interface Fitted {
  result?: FitResult
  views: readonly DatasetView[]
}

/** Columns without units count as different quantities if their scatter differs by this factor. */
const UNLIKE = 3
const MOST_ROUNDS = 6
const DIGITS = 2

function residualNorm({ points: { y, model }, total }: DatasetView): number {
  return model && y.length === total ? norm(y.map((value, i) => value - model[i])) : NaN
}

/**
 * σ² = Σ r² / (n · ndf/N) for each dataset, which thus bears its share of the parameters. Nothing where the views lack
 * some points, or where the model could pass through all those of a dataset.
 */
export function scattersOf({ result, views }: Fitted): number[] | undefined {
  if (result?.status !== 'converged') return undefined
  const pieces = views.map((view) => view.groups ?? [view])
  const totals = pieces.map((own) => sum(own.map(({ total }) => total)))
  const all = sum(totals)
  const ndf = result.statistics.ndf ?? NaN
  const scatters = totals.map((total, d) =>
    total > all - ndf ? norm(Float64Array.from(pieces[d], residualNorm)) / Math.sqrt((total * ndf) / all) : NaN
  )
  return scatters.every((scatter) => scatter > 0) ? scatters : undefined
}

/** What to tell the user where the weights of the datasets are an accident of their units. */
export function poolingWarning(project: Project, { request }: Fit, fitted: Fitted): string | undefined {
  const { result } = fitted
  const isScaled = result?.status === 'converged' && result.statistics.chi2 === null
  const isLeastSquares = request.datasets.every(
    ({ data, cost = 'chi2' }) => cost === 'chi2' && (data.type === 'xy' || data.type === 'indexed')
  )
  if (!isScaled || !isLeastSquares) return undefined
  const all = request.datasets.map(({ data }) => findColumn(project, mainColumnId(data))?.unit ?? '')
  const units = [...new Set(all)].filter(Boolean)
  const advice =
    'so their weights in this fit are arbitrary, and its values and errors may be wrong. Give each an uncertainty.'
  if (units.some((unit) => conversionFactor(unit, units[0]) !== 1))
    return `The datasets are in ${listWords(units, 4)} and have no uncertainties, ${advice}`
  const scatters = all.includes('') ? scattersOf(fitted) : undefined
  return scatters && Math.max(...scatters) > UNLIKE * Math.min(...scatters)
    ? `The datasets differ widely in their scatter and have no uncertainties, ${advice}`
    : undefined
}

/** New weights move the curves, and with them the scatter, so `run` fits again until that has settled. */
export async function withOwnScatter(fit: Fit, first: Fitted, run: (fit: Fit) => Promise<Fitted>): Promise<Fit> {
  let weighted = fit
  let before: number[] = []
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const scatters = scattersOf(round === 0 ? first : await run(weighted))
    const values = scatters?.map((scatter) => Number(scatter.toPrecision(DIGITS)))
    if (!values || String(values) === String(before)) break
    const datasets = fit.request.datasets.map((dataset, d) => ({
      ...dataset,
      uncertainties: [...(dataset.uncertainties ?? []), { name: 'Own scatter', value: values[d] }]
    }))
    weighted = { ...fit, request: { ...fit.request, datasets } }
    before = values
  }
  return weighted
}

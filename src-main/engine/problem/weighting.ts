/** Weights that are not known uncertainties: those by the model, and those from the scatter of a few replicates. */
import type { FitRequest } from '@shared/contract/request'
import type { Warning } from '@shared/contract/result'
import { InputError } from '@shared/input-error'
import { indicesWhere } from '@shared/numeric/arrays'
import { listRows } from '@shared/words'
import { type Dataset, ofDataset, type Problem, rowOf } from './problem'

/** With more, the SD of the replicates errs by less than a third. */
const FEW_REPLICATES = 5

function checkSigns(problem: Problem, dataset: Dataset): void {
  const { y, weighting } = dataset
  const sign = y.filter((value) => value < 0).length > y.length / 2 ? -1 : 1
  const unfit = indicesWhere(y.length, (i) => sign * y[i] < 0 || (y[i] === 0 && weighting === '1/y^2'))
  if (unfit.length === 0) return
  const rows = listRows(unfit.map((point) => rowOf(dataset, point)))
  throw new InputError(
    `Weights of ${weighting} take the scatter to vanish at y = 0, so all y must lie on one side of 0, and y in ${rows}${ofDataset(problem, dataset)} does not. Exclude ${unfit.length > 1 ? 'those' : 'it'}, or give an absolute and a relative uncertainty in place of the weights.`
  )
}

export function checkWeighting(problem: Problem): void {
  const { datasets, scaled } = problem
  const weighted = datasets.find(({ weighting }) => weighting)
  if (!weighted) return
  const refuse = (complaint: string): never => {
    throw new InputError(`Weights of ${weighted.weighting} ${complaint}`)
  }
  if (
    datasets.some(
      ({ edges, complex, isImplicit, cost, approximatesCounts }) =>
        edges ?? complex ?? (isImplicit || approximatesCounts || cost !== 'chi2')
    )
  )
    refuse('need real xy or indexed data with the chi2 cost. Remove the weights.')
  if (!scaled) refuse('stand in for uncertainties, and this fit has some. Remove one of the two.')
  if (datasets.some(({ weighting }) => weighting !== weighted.weighting))
    refuse('are scaled by one scatter for the whole fit. Give all datasets the same weights.')
  if (datasets.some(({ loss }) => loss !== 'linear')) refuse('do not go with a robust loss. Remove one of the two.')
  for (const dataset of datasets) checkSigns(problem, dataset)
}

export function fewReplicates({ datasets }: FitRequest): Warning[] {
  const sources = datasets.flatMap(({ uncertainties = [] }) => uncertainties).filter(({ enabled }) => enabled !== false)
  const fewest = Math.min(...sources.map(({ replicates = Infinity }) => replicates))
  if (fewest > FEW_REPLICATES) return []
  const message = `The uncertainties come from the scatter of only ${fewest} values each, so they differ mostly by chance. Points whose values happen to agree then decide the fit, and its errors are too small. Fit the single values, or the means with no uncertainties.`
  return [{ code: 'approximate-errors', message }]
}

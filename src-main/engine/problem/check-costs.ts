import type { CostName, DatasetRequest } from '@shared/contract/request'
import { InputError } from '@shared/input-error'
import { indicesWhere } from '@shared/numeric/arrays'
import { listRows } from '@shared/words'
import { type Dataset, ofDataset, type Problem, rowOf, type Source } from './problem'

const COSTS_OF: Record<Dataset['kind'], CostName[]> = {
  xy: ['chi2', 'poisson', 'gauss_approximation'],
  indexed: ['chi2', 'poisson', 'gauss_approximation'],
  histogram: ['poisson', 'chi2', 'gauss_approximation'],
  unbinned: ['nll']
}

export function costOf({ data, cost }: DatasetRequest, field: string): Pick<Dataset, 'cost' | 'approximatesCounts'> {
  const allowed = COSTS_OF[data.type]
  if (cost && !allowed.includes(cost))
    throw new InputError(`${field}.cost "${cost}" does not suit ${data.type} data. Use ${allowed.join(' or ')}.`)
  const chosen = cost ?? allowed[0]
  return chosen === 'gauss_approximation' ? { cost: 'chi2', approximatesCounts: true } : { cost: chosen }
}

export function sourcesOf(sources: readonly Source[], dataset: number): Source[] {
  return sources.filter(({ parts }) => parts.some((part) => part.dataset === dataset))
}

export function isPlain(source: Source): boolean {
  return source.follows === 'nothing' && source.correlation === 0
}

/** Datasets that a shared source ties together have one joint covariance. */
export function tiedGroups(problem: Problem): number[][] {
  let groups = problem.datasets.map((_, index) => [index])
  for (const { parts } of problem.sources.filter((source) => !isPlain(source))) {
    const tied = groups.filter((group) => parts.some(({ dataset }) => group.includes(dataset)))
    groups = [...groups.filter((group) => !tied.includes(group)), tied.flat()]
  }
  return groups
}

export function hasUncertainX({ sources }: Problem, dataset: number): boolean {
  return sourcesOf(sources, dataset).some(({ follows }) => typeof follows === 'number')
}

/** Whether a group of tied datasets is fitted by orthogonal distance. */
export function isMeasured(problem: Problem, members: readonly number[]): boolean {
  return members.some((d) => problem.datasets[d].xValues === 'measured' && hasUncertainX(problem, d))
}

function checkMeasuredGroup(problem: Problem, members: readonly number[]): void {
  const measured = members.find((d) => isMeasured(problem, [d]))
  const set = members.find((d) => hasUncertainX(problem, d) && !isMeasured(problem, [d]))
  const counted = members.find((d) => problem.datasets[d].approximatesCounts)
  if (measured !== undefined && counted !== undefined)
    throw new InputError(
      `The gauss_approximation cost of "${problem.datasets[counted].name}" does not go with x that was measured. Take x as set, or use chi2 with a column of √N as the y uncertainty.`
    )
  if (measured === undefined || set === undefined) return
  throw new InputError(
    `"${problem.datasets[measured].name}" and "${problem.datasets[set].name}" share an uncertainty, but only the first has x that was measured. Give their x the same meaning, or each its own uncertainty.`
  )
}

export function refuseZeroUncertainty(
  problem: Problem,
  dataset: Dataset,
  points: readonly number[],
  remedy: string
): void {
  if (points.length === 0) return
  const rows = listRows(
    points.map((point) => rowOf(dataset, point)),
    dataset.edges ? 'bin' : 'row'
  )
  throw new InputError(
    `The total uncertainty is zero in ${rows}${ofDataset(problem, dataset)}, which would mean infinite weight. ${remedy}`
  )
}

function checkKind(problem: Problem, index: number): void {
  const { complex, isImplicit, approximatesCounts, loss, name } = problem.datasets[index]
  const cost = approximatesCounts ? 'gauss_approximation' : problem.datasets[index].cost
  if ((complex || isImplicit) && cost !== 'chi2')
    throw new InputError(
      `The ${cost} cost needs counts, and "${name}" ${complex ? 'is complex' : 'has an implicit curve'}. Use chi2.`
    )
  if (approximatesCounts && loss !== 'linear')
    throw new InputError(`The robust loss "${loss}" does not go with the ${cost} cost of "${name}". Remove the loss.`)
  if (isImplicit && loss !== 'linear')
    throw new InputError(
      `The robust loss "${loss}" weighs distances in y, and an implicit curve has none. Remove the loss, and exclude the outliers.`
    )
  if (isMeasured(problem, [index]) && sourcesOf(problem.sources, index).some(({ follows }) => follows === 'modulus'))
    throw new InputError(
      'Complex data with measured x cannot have an uncertainty relative to the model. Make it relative to the data.'
    )
}

/** Refuses combinations of cost, loss, data and uncertainties that have no meaning. */
export function checkCosts(problem: Problem): void {
  for (const members of tiedGroups(problem)) checkMeasuredGroup(problem, members)
  problem.datasets.forEach((dataset, d) => {
    const sources = sourcesOf(problem.sources, d)
    const where = ofDataset(problem, dataset)
    checkKind(problem, d)
    if (dataset.loss !== 'linear' && (dataset.cost !== 'chi2' || !sources.every(isPlain))) {
      throw new InputError(
        `The robust loss "${dataset.loss}"${where} needs the chi2 cost with independent y uncertainties, or none. Remove the loss, or the x, correlated and model-relative sources.`
      )
    }
    const negative = dataset.cost === 'poisson' ? dataset.y.findIndex((value) => value < 0) : -1
    if (negative >= 0) {
      throw new InputError(
        `The Poisson cost needs counts, but row ${rowOf(dataset, negative) + 1}${where} is negative. Fit the raw counts with a background term, or use chi2.`
      )
    }
    if (dataset.cost !== 'chi2' || problem.scaled) return
    if (sources.length === 0) {
      throw new InputError(
        `The dataset "${dataset.name}" has no uncertainties while others in this fit do, so their weights cannot be compared. Give it uncertainties too.`
      )
    }
    const sizes = sources.flatMap(({ parts }) => parts.filter((part) => part.dataset === d).map((part) => part.size))
    if (sizes.some((size) => !size.includes(0))) return
    const exact = indicesWhere(dataset.y.length, (i) => sizes.every((size) => size[i] === 0))
    refuseZeroUncertainty(problem, dataset, exact, 'Give it an uncertainty above zero, or exclude it.')
  })
}

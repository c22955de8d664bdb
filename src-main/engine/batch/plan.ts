/** A batch's settings after checking. Bad settings are refused here, before any row is fitted. */
import { usualPair } from '@shared/batch/models'
import type { BatchSettings } from '@shared/batch/settings'
import { InputError } from '@shared/input-error'
import { count } from '@shared/words'
import { prepare } from '../problem/prepare'
import type { Problem } from '../problem/problem'
import { checkPair, startRanges } from '../uncertainty/repeats'

export interface Plan {
  settings: BatchSettings
  /** Over all samples, with stand-ins for a row's values. */
  problem: Problem
  /** The free parameters, then the derived quantities. */
  quantities: string[]
  /** Places among the free parameters. */
  pair?: [number, number]
  /** Lists of samples. */
  strata: number[][]
  replicates: number[][]
  startRanges: [number, number][]
}

/** The samples of each label, leaving out those with an empty one. */
function setsOf(labels: readonly (string | number)[]): number[][] {
  const sets = new Map<string | number, number[]>()
  labels.forEach((label, sample) => label !== '' && (sets.get(label)?.push(sample) ?? sets.set(label, [sample])))
  return [...sets.values()]
}

function checkLabels(labels: readonly string[], samples: number, what: string): readonly string[] {
  if (labels.length === samples) return labels
  throw new InputError(
    `The ${what} have ${count(labels.length, 'label')}, but there are ${count(samples, 'sample')}. Give one label for each sample.`
  )
}

function strataOf({ x, bootstrap }: BatchSettings): number[][] {
  if (bootstrap?.method !== 'stratified') return []
  if (bootstrap.groups?.includes(''))
    throw new InputError('Each sample needs a bootstrap group, and one label is empty.')
  const strata = setsOf(bootstrap.groups ? checkLabels(bootstrap.groups, x.length, 'bootstrap groups') : x)
  if (strata.length === x.length)
    throw new InputError(
      'The stratified bootstrap needs groups of two or more samples. Give the groups, or use another method.'
    )
  return strata
}

function replicatesOf({ x, replicates }: BatchSettings): number[][] {
  if (!replicates) return []
  const seen = new Map<number, number>()
  const labels =
    replicates === 'repeats'
      ? x.map((value) => seen.set(value, (seen.get(value) ?? 0) + 1).get(value) ?? 0)
      : checkLabels(replicates, x.length, 'replicates')
  const sets = setsOf(labels)
  if (sets.length < 2)
    throw new InputError('Replicates need at least two sets of samples. Repeat the x values, or label the samples.')
  return sets
}

export function planOf(settings: BatchSettings, hasSigmas: boolean): Plan {
  const { model, x, convergence, method, seed } = settings
  const problem = prepare({
    datasets: [
      {
        data: { type: 'xy', x: { [model.variable]: x }, y: x.map(() => 1) },
        model: model.formula,
        uncertainties: hasSigmas ? [{ value: 1 }] : []
      }
    ],
    curves: model.curves,
    parameters: model.parameters,
    derived: model.derived,
    method,
    seed
  })
  const { free, derived } = problem
  if (free.length === 0) throw new InputError('The model has no free parameter. Free one, or change the formula.')
  if (settings.pair) checkPair(settings.pair, problem)
  const pair = settings.pair ?? usualPair(free)
  return {
    settings,
    problem,
    quantities: [...free, ...derived.keys()],
    pair: pair && [free.indexOf(pair[0]), free.indexOf(pair[1])],
    strata: strataOf(settings),
    replicates: replicatesOf(settings),
    startRanges: convergence ? startRanges(convergence, problem) : []
  }
}

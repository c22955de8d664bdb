import type { DatasetRequest, FitRequest } from '@shared/contract/request'
import type { FitResult } from '@shared/contract/result'
import { GroupPlan } from '@main/engine/groups/fit-groups'
import type { FitOutcome } from '@main/engine/outcome'
import { Random } from '@main/engine/random'
import { times, total, xy } from '../support/requests'

export const labelsOf = (count: number): string[] => times(count, (g) => `w${g}`)
export const local = (...names: string[]) => Object.fromEntries(names.map((name) => [name, { local: true }]))

/** Rows of all groups, interleaved so that none is contiguous. */
export function stacked(
  count: number,
  x: readonly number[],
  f: (x: number, group: number) => number,
  sigma: number,
  seed = 1
) {
  const random = new Random(seed)
  const rows = x.flatMap((at) => times(count, (g) => ({ at, g })))
  return {
    x: rows.map(({ at }) => at),
    y: rows.map(({ at, g }) => f(at, g) + sigma * random.normal()),
    groups: rows.map(({ g }) => `w${g}`)
  }
}

export type Stack = ReturnType<typeof stacked>

export const datasetOf = ({ x, y, groups }: Stack, model: string, sigma?: number, rest: Partial<DatasetRequest> = {}) =>
  xy(x, y, model, sigma, { groups, ...rest })

export const rowsOf = (stack: Stack, label: string) => ({
  x: stack.x.filter((_, row) => stack.groups[row] === label),
  y: stack.y.filter((_, row) => stack.groups[row] === label)
})

/** A small request takes the one way or the other. */
export const WAYS: Record<string, (request: FitRequest) => FitOutcome> = {
  jointly: (request) => new GroupPlan(request).fit(),
  'by blocks': (request) => new GroupPlan(request, undefined, 0).fit()
}

export const covarianceIn = ({ covariance: { names, matrix } }: Pick<FitResult, 'covariance'>, a: string, b: string) =>
  matrix[names.indexOf(a)][names.indexOf(b)]

/** Parallel lines a·x + b[group], as in the analysis of covariance. Variances are for σ = 1. */
export function parallelLines(stack: Stack) {
  const groups = [...new Set(stack.groups)].map((label) => {
    const { x, y } = rowsOf(stack, label)
    const n = x.length
    const xMean = total(x) / n
    const yMean = total(y) / n
    const sxx = total(x.map((at) => (at - xMean) ** 2))
    const sxy = total(x.map((at, i) => (at - xMean) * (y[i] - yMean)))
    const syy = total(y.map((at) => (at - yMean) ** 2))
    return { n, xMean, yMean, sxx, sxy, syy }
  })
  const sxx = total(groups.map((group) => group.sxx))
  const a = total(groups.map(({ sxy }) => sxy)) / sxx
  return {
    groups,
    a,
    sxx,
    b: groups.map(({ xMean, yMean }) => yMean - a * xMean),
    between: (g: number, h: number) => Number(g === h) / groups[g].n + (groups[g].xMean * groups[h].xMean) / sxx,
    sse: total(groups.map(({ syy }) => syy)) - a * a * sxx,
    separateSse: total(groups.map((group) => group.syy - group.sxy ** 2 / group.sxx))
  }
}

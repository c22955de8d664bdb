/**
 * All groups as one surface, with their constants as further variables and every other parameter shared. The search
 * then reads scales from the constants as it does from x: a resonance lies among the frequencies that were tried.
 */
import { type DatasetRequest, isSeries } from '@shared/contract/request'
import { keepEntries } from '@shared/records'
import { datasetName, prepare } from '../problem/prepare'
import type { Problem } from '../problem/problem'
import type { Family } from './family'

/** `problems` are those of the groups. Undefined where there is no constant, or the data can take no more variables. */
export function overConstants(family: Family, problems: readonly Problem[]): Problem | undefined {
  const { request, settings, labelled, whole, groups } = family
  const constants = settings.local.filter((name) => problems.every(({ fixed }) => fixed.has(name)))
  const isPlain = whole.datasets.every(({ kind, isImplicit }) => kind === 'xy' && !isImplicit)
  if (constants.length === 0 || !isPlain) return undefined
  const fixedIn = new Map(groups.map(({ label }, g) => [label, problems[g].fixed]))
  const datasets = labelled.map(({ origin, request: dataset, rows }, d): DatasetRequest => {
    const { data } = dataset
    if (data.type !== 'xy') return dataset
    const columnOf = (name: string): Float64Array => {
      const column = new Float64Array(data.y.length).fill(NaN)
      for (const [label, own] of rows)
        for (const row of own ?? column.keys()) column[row] = fixedIn.get(label)?.get(name) ?? NaN
      return column
    }
    const { variables } = whole.datasets[d].models[0]
    const x = {
      ...(isSeries(data.x) ? { [variables[0]]: data.x } : data.x),
      ...Object.fromEntries(constants.map((name) => [name, columnOf(name)]))
    }
    // An uncertainty of x would now be one of the constants too.
    const uncertainties = whole.scaled
      ? []
      : dataset.uncertainties?.filter(({ axis, enabled }) => axis !== 'x' && enabled !== false)
    const sized = whole.scaled || uncertainties?.length ? uncertainties : [{ value: 1 }]
    return { ...dataset, name: datasetName(request, origin), data: { ...data, x }, uncertainties: sized }
  })
  const isKept = (name: string): boolean => whole.names.includes(name) && !constants.includes(name)
  const parameters = keepEntries(
    request.parameters,
    (name, { fixed, start }) => isKept(name) && !(fixed && typeof start !== 'number')
  )
  const { definitions, curves, seed } = request
  return prepare({ datasets, parameters, definitions, curves, seed })
}

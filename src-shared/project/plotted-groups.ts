/** What a figure needs to know of the groups of a fit. */
import { localName } from '../contract/groups'
import type { FitResult } from '../contract/result'
import type { PlottedDataset, PlottedFit } from '../figure/plots/plotted-fit'
import { MOST_PAIRED } from '../figure/plots/shown-parameters'
import { commonQuantity, RESPONSE } from '../figure/text/common-label'
import { literal, unitLabel } from '../figure/text/labels'
import { entryOf } from '../records'
import { isCondition } from '../table/replicates'
import { constantsOf } from './group-constants'
import { labelsOf, partsOf } from './groups'
import { parametersOf } from './names'
import { type Column, type Dataset, findColumn, type Fit, mainColumnId, type Project } from './project'
import type { QuantityOf } from './quantities'
import type { ResolvedRequest } from './resolve'

/** A dataset of a grouped fit that is not divided is one group, called `name`. */
export function withGroups(whole: PlottedDataset, name: string, isOnly: boolean): PlottedDataset {
  const { view, unobserved } = whole
  if (isOnly || !view.groups) return { ...whole, group: { label: view.groups?.[0].label ?? name, isOnly } }
  const groups = view.groups.map(({ label, ...own }): PlottedDataset => {
    const states = unobserved?.flatMap((state) => {
      const curve = own.states?.find((other) => other.state === state.curve.state)
      return curve ? { ...state, curve } : []
    })
    return { ...whole, view: own, name: literal(label), group: { label, isOnly }, unobserved: states }
  })
  return { ...whole, groups }
}

/** One name for measured columns of different names, which the legend tells apart. */
export function commonColumn(project: Project, fit: Fit, dataset: Dataset): Pick<Column, 'name' | 'unit'> | undefined {
  const columns = partsOf(project, fit, dataset).map(({ column }) => column)
  const names = [...new Set(columns.map(({ name }) => name))]
  if (names.length < 2) return undefined
  const { type } = dataset.data
  const unit = findColumn(project, mainColumnId(dataset.data))?.unit || columns.find(({ unit }) => unit)?.unit
  const name = commonQuantity(names) ?? (type === 'xy' || type === 'indexed' ? RESPONSE : 'Value')
  return { name, unit: unit && !isCondition(unit) ? unit : '' }
}

/** The first local parameter that is fixed in every group, and not at one value. */
function constantIn({ local = [], groups = [], parameters }: FitResult): [string, Map<string, number>] | undefined {
  for (const name of local) {
    const all = groups.map(({ label }) => entryOf(parameters, localName(name, label)))
    const values = all.map((estimate) => (estimate?.fixed ? estimate.value : null) ?? NaN)
    if (values.every(Number.isFinite) && new Set(values).size > 1)
      return [name, new Map(groups.map(({ label }, n) => [label, values[n]]))]
  }
  return undefined
}

/** The fit has converged, so its constants can be read. */
function constantOf(project: Project, fit: Fit, result: FitResult, quantity: QuantityOf): PlottedFit['constant'] {
  const [name, values] = constantIn(result) ?? []
  if (name === undefined || !values) return undefined
  const { latex, unit: inferred } = quantity(name)
  const unit = entryOf(fit.display, name)?.unit ?? (constantsOf(project, fit, [name]).at(0)?.unit || inferred)
  return { title: unit ? `$${latex}$ (${unitLabel(unit)})` : `$${latex}$`, unit, values }
}

export function groupQuantities(
  project: Project,
  fit: Fit,
  result: FitResult | undefined,
  quantity: QuantityOf
): Pick<PlottedFit, 'constant' | 'groupsName'> {
  return {
    constant: result && constantOf(project, fit, result, quantity),
    groupsName: findColumn(project, fit.grouping?.column)?.name
  }
}

/** Every pair of free values, or where groups make those many, the pairs of the shared ones and the first group's. */
export function contourPairs(project: Project, fit: Fit, { parameters }: ResolvedRequest): true | [string, string][] {
  const labels = labelsOf(project, fit)
  if (labels.length < 2) return true
  const freeIn = (name: string, among: readonly string[]): string[] => {
    const { local, fixed } = entryOf(parameters, name) ?? {}
    const keys = local ? among.map((label) => localName(name, label)) : [name]
    return keys.filter((key) => !(entryOf(parameters, key)?.fixed ?? fixed))
  }
  const names = parametersOf(project, fit.request)
  if (names.flatMap((name) => freeIn(name, labels)).length <= MOST_PAIRED) return true
  // Another dataset's parameters may have no value in this group.
  const own = parametersOf(project, { ...fit.request, datasets: fit.request.datasets.slice(0, 1) })
  const keys = names.flatMap((name) => freeIn(name, own.includes(name) ? labels.slice(0, 1) : []))
  return keys.flatMap((a, n) => keys.slice(n + 1).map((b): [string, string] => [a, b]))
}

/** What the panel tells of the data of all members together. */
import { extent } from '../numeric/arrays'
import { unitFactor } from '../table/units'
import { labelOfRow, ownExclusions, partsOf, standIn } from './groups'
import { type Dataset, findColumn, type Fit, mainColumnId, type Project, variableColumnIds } from './project'

/** How far a column of a dataset goes, in all members. */
export function extentOf(project: Project, fit: Fit, id: string): [number, number] {
  const own = findColumn(project, id)
  const columns = new Set([own, ...(fit.grouping?.members ?? []).map((member) => standIn(project, fit, member, id))])
  const ends = [...columns].flatMap((column) =>
    column && own ? extent(column.values).map((end) => end * (unitFactor(column.unit, own.unit) ?? 1)) : []
  )
  return extent(ends.filter(Number.isFinite))
}

/** How far a group's x goes, in the unit of the dataset's own. */
export function extentOfGroup(project: Project, fit: Fit, label: string): [number, number] {
  const [dataset] = fit.request.datasets
  const own = findColumn(project, variableColumnIds(dataset.data)[0])
  const ends = partsOf(project, fit, dataset).flatMap((part) => {
    const x = own && part.labels.includes(label) && standIn(project, fit, part.member, own.id)
    if (!x) return []
    const values = x.values.filter((_, row) => row < part.length && labelOfRow(part, row) === label)
    return extent(values).map((end) => end * (unitFactor(x.unit, own.unit) ?? 1))
  })
  return extent(ends.filter(Number.isFinite))
}

/** How many values the fit itself leaves out. */
export function excludedCount(project: Project, fit: Fit, dataset: Dataset): number {
  const id = mainColumnId(dataset.data)
  const members = fit.grouping?.members ?? [{ label: '', columns: {} }]
  const columns = new Set(members.flatMap((member) => standIn(project, fit, member, id) ?? []))
  return [...columns].reduce((total, column) => total + ownExclusions(fit, dataset, column).length, 0)
}

/** Keeps the fits on a table in step with what its columns hold. */
import { listWords } from '../words'
import { isAmong, pairedSources } from './first-fit'
import { withoutLostMembers } from './group-edits'
import { type Dataset, type Fit, mainColumnId, type Project, type Table, variableColumnIds, withTable } from './project'
import { withNewXMeasured } from './x-values'

function repaired(dataset: Dataset, old: Table, table: Table): { dataset: Dataset; news: string[] } {
  const { data, uncertainties = [] } = dataset
  const before = pairedSources(old, data)
  const after = pairedSources(table, data)
  const nameOf = (id: unknown): string =>
    [...table.columns, ...old.columns].find((column) => column.id === id)?.name ?? ''
  const lost = uncertainties.filter((source) => isAmong(before, source) && !isAmong(after, source))
  const gained = after.filter((source) => !isAmong(before, source) && !isAmong(uncertainties, source))
  const errorOf = ({ columns }: Table, id: string): string | undefined =>
    columns.find((column) => column.id === id)?.errorOf
  const fitted = [mainColumnId(data), ...variableColumnIds(data)]
  const turned = fitted.filter((id) => errorOf(table, id) && !errorOf(old, id))
  const has = ({ columns }: Table, id: string): boolean => columns.some((column) => column.id === id)
  const deleted = fitted.filter((id) => has(old, id) && !has(table, id))
  const news = [
    ...deleted.map((id) => `has lost its column “${nameOf(id)}”`),
    ...lost.map(({ value, axis = 'y' }) => `no longer uses “${nameOf(value)}” as the uncertainty of ${axis}`),
    ...gained.map(({ value, axis }) => `now uses “${nameOf(value)}” as the uncertainty of ${axis}`),
    ...turned.map((id) => `still fits “${nameOf(id)}” as values, though it now holds errors`)
  ]
  const sources = [...gained, ...uncertainties.filter((source) => !lost.includes(source))]
  return { news, dataset: lost.length + gained.length > 0 ? { ...dataset, uncertainties: sources } : dataset }
}

/** The members' measured columns that the table no longer has. */
function lostNames({ grouping }: Fit, old: Table, table: Table): string {
  const used = new Set(grouping?.members?.flatMap(({ columns }) => Object.values(columns)))
  const left = new Set(table.columns.map(({ id }) => id))
  const names = old.columns.filter(({ id }) => used.has(id) && !left.has(id)).map(({ name }) => `“${name}”`)
  return names.length > 0 ? `${listWords(names, 4)} of “${old.name}”` : `“${old.name}”`
}

/** The project with a changed table, and a sentence for each fit whose uncertainties follow the change. */
export function withPairingsFollowed(project: Project, old: Table, table: Table): { project: Project; news: string[] } {
  const news: string[] = []
  const after = withTable(project, table)
  const fits = project.fits.map((whole): Fit => {
    const fit = withoutLostMembers(project, after, whole)
    if (fit !== whole) news.push(`The fit “${fit.name}” carries on without ${lostNames(whole, old, table)}.`)
    const changes = fit.request.datasets.map((dataset) => repaired(dataset, old, table))
    const told = changes.flatMap((change) => change.news)
    if (told.length === 0) return fit
    news.push(`The fit “${fit.name}” ${told.join(', and ')}.`)
    const datasets = changes.map(({ dataset }) => dataset)
    return withNewXMeasured(fit, { ...fit, request: { ...fit.request, datasets } })
  })
  return { news, project: withTable(news.length > 0 ? { ...project, fits } : project, table) }
}

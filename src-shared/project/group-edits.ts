/** Changes of how a fit is grouped. */
import { mapData, mapSource } from '../contract/columns'
import { localName } from '../contract/groups'
import { isComplex } from '../contract/scope'
import { groupKey } from '../figure/plots/series'
import { InputError } from '../input-error'
import { entryOf, keepEntries, mapValues, withEntry } from '../records'
import { withData } from './data-kinds'
import { labelsOf, standIn, twinIn } from './groups'
import { type Choice, choicesOf, companions, memberKind } from './member-choices'
import { parametersOf } from './names'
import {
  findColumn,
  type Fit,
  type Grouping,
  mainColumnId,
  type Member,
  type Project,
  requireColumn,
  tableOf,
  variableColumnIds,
  withDataset,
  withoutItem
} from './project'
import { relabelledDerived, withAnalysesRelabelled } from './relabel-request'

export const withGrouping = (fit: Fit, change: Partial<Grouping>): Fit => ({
  ...fit,
  grouping: { ...fit.grouping, ...change }
})

/** What the fit left out of a column stays with that column, whichever is the dataset's own. */
function withExclusionsKept(project: Project, before: Fit, after: Fit): Fit {
  const own = before.request.datasets.map(({ data, exclude = [] }) => [mainColumnId(data), exclude] as const)
  const all = { ...before.grouping?.excluded, ...Object.fromEntries(own) }
  const datasets = after.request.datasets.map((dataset) => {
    const rows = entryOf(all, mainColumnId(dataset.data))
    return { ...dataset, exclude: rows?.length ? rows : undefined }
  })
  const isOther = (id: string, rows: number[]): boolean =>
    rows.length > 0 && Boolean(findColumn(project, id)) && datasets.every(({ data }) => mainColumnId(data) !== id)
  const excluded = keepEntries(all, isOther)
  const changed = { ...after, request: { ...after.request, datasets } }
  return after.grouping
    ? withGrouping(changed, { excluded: Object.keys(excluded).length > 0 ? excluded : undefined })
    : changed
}

/** The fit with a member's columns as its datasets' own. */
function rebased(project: Project, fit: Fit, member: Member): Fit {
  const moved = (id: string): string => standIn(project, fit, member, id)?.id ?? id
  const datasets = fit.request.datasets.map((dataset) => ({
    ...dataset,
    data: mapData(dataset.data, moved),
    uncertainties: dataset.uncertainties?.map((source) => mapSource(source, moved))
  }))
  const sharedUncertainties = fit.request.sharedUncertainties?.map((source) => mapSource(source, moved))
  const changed = { ...fit, request: { ...fit.request, datasets, sharedUncertainties } }
  const { members, column, constants } = fit.grouping ?? {}
  const rekeyed = (other: Member): Member => ({
    ...other,
    columns: Object.fromEntries(Object.entries(other.columns).map(([own, id]) => [moved(own), id]))
  })
  const regrouped = withGrouping(changed, {
    members: members?.map(rekeyed),
    column: column && moved(column),
    constants: constants && mapValues(constants, (known) => ({ column: known.column && moved(known.column) }))
  })
  return withExclusionsKept(project, fit, regrouped)
}

/** With a label column, that stays. */
function withoutMembers(fit: Fit): Fit {
  return fit.grouping?.column ? withGrouping(fit, { members: undefined, excluded: undefined }) : ungrouped(fit)
}

/** The first is the datasets' own, and one alone is no grouping. */
function withMembers(project: Project, fit: Fit, members: Member[]): Fit {
  if (members.length === 0) throw new InputError('Choose at least one.')
  if (members.some(({ label }) => label.trim() === '')) throw new InputError('Each needs the name of its group.')
  const grouped = rebased(project, withGrouping(fit, { members }), members[0])
  return members.length > 1 ? grouped : withoutMembers(grouped)
}

/** The fit on several measured columns of its table. */
export function withColumns(project: Project, fit: Fit, choices: readonly Choice[]): Fit {
  const [dataset] = fit.request.datasets
  const table = tableOf(project, dataset.data)
  if (!table || choices.length === 0) throw new InputError('Choose at least one column.')
  const columnsOf = companions(table, dataset)
  const members = choices.map(({ id, label }) => ({ label, columns: columnsOf(requireColumn(project, id)) }))
  // The first column may bring uncertainties that the fit's own had not, or lack them.
  const data = mapData(dataset.data, (id: string) => entryOf(members[0].columns, id) ?? id)
  const { uncertainties } = withData(dataset, table, data)
  const grouped = withMembers(project, fit, members)
  return choices[0].id === mainColumnId(dataset.data) ? grouped : withDataset(grouped, 0, { uncertainties })
}

/** The fit on the like-named columns of several tables. */
export function withTables(project: Project, fit: Fit, choices: readonly Choice[]): Fit {
  const { data } = fit.request.datasets[0]
  const own = requireColumn(project, mainColumnId(data))
  const needed = variableColumnIds(data).map((id) => requireColumn(project, id))
  const tables = new Map(project.tables.map((table) => [table.id, table]))
  const members = choices.map(({ id, label }) => {
    const table = tables.get(id)
    const [twin] = [own, ...needed].map((column) => {
      const found = table && twinIn(table, column)
      if (found) return found
      throw new InputError(
        `"${table?.name}" has no column "${column.name}". Rename its column to match, or leave it out.`
      )
    })
    return { label, columns: { [own.id]: twin.id } }
  })
  return withMembers(project, fit, members)
}

export function withLabelColumn(fit: Fit, column: string | undefined): Fit {
  const omitted = column === fit.grouping?.column ? fit.grouping?.omitted : undefined
  return column !== undefined || fit.grouping?.members ? withGrouping(fit, { column, omitted }) : ungrouped(fit)
}

/** The fit on its datasets' own columns. */
export function ungrouped({ grouping, ...fit }: Fit): Fit {
  const all = fit.request.parameters ?? {}
  const isOfOne = (key: string): boolean =>
    key.endsWith(']') && entryOf(all, key.slice(0, key.indexOf('[')))?.local !== undefined
  const plain = mapValues(all, ({ local, ...settings }) => settings)
  const parameters = keepEntries(plain, (key, settings) => !isOfOne(key) && Object.keys(settings).length > 0)
  return { ...fit, request: { ...fit.request, parameters, compare: undefined } }
}

function namesIn(project: Project, fit: Fit): string[] | undefined {
  try {
    return parametersOf(project, fit.request)
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

/** Parameters start local: when a fit is grouped, and when they come into the formula of one that is. */
export function withNewLocal(project: Project, before: Fit | undefined, after: Fit): Fit {
  const names = after.grouping && namesIn(project, after)
  if (!names) return after
  const old = before?.grouping ? (namesIn(project, before) ?? []) : []
  const settingsOf = (fit: Fit | undefined, name: string): { local?: boolean } =>
    entryOf(fit?.request.parameters, name) ?? {}
  const fresh = names.filter(
    (name) => settingsOf(after, name).local === undefined && (!old.includes(name) || settingsOf(before, name).local)
  )
  if (fresh.length === 0) return after
  // Each word that was typed on the way to a name would otherwise stay in the document.
  const kept = keepEntries(
    after.request.parameters,
    (name, { local, ...rest }) => names.includes(name) || !local || Object.keys(rest).length > 0
  )
  const added = fresh.map((name) => [name, { ...settingsOf(after, name), local: true }])
  return { ...after, request: { ...after.request, parameters: { ...kept, ...Object.fromEntries(added) } } }
}

/** The group's range, settings, tests, formulas and look keep to it. Another group's name makes them replicates. */
export function withGroupRenamed(fit: Fit, old: string, label: string): Fit {
  const { members = [], ranges } = fit.grouping ?? {}
  const isTaken = members.some((member) => member.label === label)
  const renamed = <T>(
    record: Record<string, T> | undefined,
    from: string,
    to: string
  ): Record<string, T> | undefined => {
    const value = entryOf(record, from)
    return value === undefined
      ? record
      : withEntry(withEntry<T>(record, from, undefined), to, isTaken ? entryOf(record, to) : value)
  }
  const suffix = localName('', old)
  const names = Object.keys(fit.request.parameters ?? {}).flatMap((key) =>
    key.endsWith(suffix) ? key.slice(0, -suffix.length) : []
  )
  const parameters = names.reduce(
    (all, name) => renamed(all, localName(name, old), localName(name, label)),
    fit.request.parameters
  )
  const elements = renamed(fit.style.elements, groupKey(old), groupKey(label))
  const request = isTaken
    ? fit.request
    : { ...withAnalysesRelabelled(fit.request, old, label), derived: relabelledDerived(fit, old, label) }
  return withGrouping(
    { ...fit, style: { ...fit.style, elements }, request: { ...request, parameters } },
    {
      members: members.map((member) => (member.label === old ? { ...member, label } : member)),
      ranges: renamed(ranges, old, label)
    }
  )
}

/** The fit after an edit of its datasets. Columns that were chosen to stand in for another y no longer do. */
export function withMembersFollowed(project: Project, before: Fit, after: Fit): Fit {
  const [old, now] = [before, after].map(({ request }) => request.datasets[0].data)
  if (!after.grouping || old === now) return after
  if (tableOf(project, old) !== tableOf(project, now)) return ungrouped(after)
  if (memberKind(project, before) !== 'columns') return withExclusionsKept(project, before, after)
  const isSameY = mainColumnId(old) === mainColumnId(now)
  return isSameY && isComplex(old) === isComplex(now)
    ? withColumns(project, after, choicesOf(project, before))
    : withoutMembers(after)
}

/** The fit of `before`, less the members whose measured columns are not in `after`. With none left, it is unchanged. */
export function withoutLostMembers(before: Project, after: Project, fit: Fit): Fit {
  const { members = [] } = fit.grouping ?? {}
  const ids = fit.request.datasets.map(({ data }) => mainColumnId(data))
  const isKept = (member: Member): boolean => ids.some((id) => findColumn(after, standIn(before, fit, member, id)?.id))
  const kept = members.filter(isKept)
  return kept.length === members.length || kept.length === 0 ? fit : withMembers(before, fit, kept)
}

/** Undefined where none would go, or none would be left. Their data stay in the tables. */
export function withoutGroups(project: Project, fit: Fit, labels: readonly string[]): Fit | undefined {
  const { members = [], column, omitted = [] } = fit.grouping ?? {}
  if (column) {
    const all = labelsOf(project, fit)
    const going = all.filter((label) => labels.includes(label))
    if (going.length === 0 || going.length === all.length) return undefined
    return withGrouping(fit, { omitted: [...omitted, ...going] })
  }
  const kept = members.filter(({ label }) => !labels.includes(label))
  return kept.length === 0 || kept.length === members.length ? undefined : withMembers(project, fit, kept)
}

/** Removes a table, fit or figure. A fit of several tables carries on with those that are left. */
export function withoutItemOrMember(project: Project, itemId: string): Project {
  const after = withoutItem(project, itemId)
  return withoutItem({ ...project, fits: project.fits.map((fit) => withoutLostMembers(project, after, fit)) }, itemId)
}

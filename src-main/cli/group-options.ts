/** `fit` on several y columns, a column of labels or several files. */
import { splitLocal } from '@shared/contract/groups'
import type { ParameterRequest, Weighting } from '@shared/contract/request'
import { InputError } from '@shared/input-error'
import { groupOffer } from '@shared/project/first-groups'
import { withColumns, withGrouping, withLabelColumn, withTables } from '@shared/project/group-edits'
import { type Choice, choicesOf, columnChoices, memberKind, tableChoices } from '@shared/project/member-choices'
import { labelsOf } from '@shared/project/groups'
import { parametersOf } from '@shared/project/names'
import {
  type Column,
  type Data,
  findColumn,
  type Fit,
  mainColumnId,
  type Project,
  type Table,
  variableColumnIds
} from '@shared/project/project'
import { entryOf } from '@shared/records'
import { count, didYouMean, listWords } from '@shared/words'
import { requireParameter } from '../engine/problem/read-parameters'
import { requireColumn } from './named-columns'
import { tell } from './terminal'

export interface GroupOptions {
  group?: string
  replicates?: 'names' | 'all' | 'none'
  local?: string
  shared?: string
  known?: string
  compare?: string
  weights?: Weighting
  lackOfFit?: boolean
}

const namesIn = (text: string | undefined): string[] => text?.split(',').flatMap((name) => name.trim() || []) ?? []

function labelled(byName: Choice[], items: readonly { name: string }[], options: GroupOptions): Choice[] {
  const { replicates = 'names' } = options
  if (replicates === 'names') return byName
  return byName.map(({ id }, n) => ({ id, label: replicates === 'all' ? 'Replicates' : items[n].name }))
}

function tellOfReplicates(choices: readonly Choice[], items: readonly { name: string }[]): void {
  const labels = choices.map(({ label }) => label)
  const repeated = labels.find((label, n) => labels.indexOf(label) < n)
  if (repeated === undefined) return
  const names = items.flatMap(({ name }, n) => (labels[n] === repeated ? `"${name}"` : []))
  tell(
    `Note: by their names, ${listWords(names, 4)} are replicates; there ${new Set(labels).size > 1 ? 'are' : 'is'} ${count(new Set(labels).size, 'group')}. To fit each alone: --replicates none`
  )
}

/** The fit of the first of the `columns` in the first of the `tables`, spread over all. */
export function withGroups(
  project: Project,
  fit: Fit,
  { tables, columns, labels }: { tables: Table[]; columns: Column[]; labels?: Column },
  options: GroupOptions
): Fit {
  if (tables.length > 1 && columns.length > 1)
    throw new InputError('Several files and several y columns cannot be combined. Name one column with --y.')
  const divided = labels ? withLabelColumn(fit, labels.id) : fit
  const items = tables.length > 1 ? tables : columns
  if (items.length < 2) return divided
  const choices = labelled(tables.length > 1 ? tableChoices(tables) : columnChoices(columns), items, options)
  if (options.replicates === undefined) tellOfReplicates(choices, items)
  return (tables.length > 1 ? withTables : withColumns)(project, divided, choices)
}

/** A script's result must not change with a guess, so the command only says how to ask for it. */
export function tellOfGroups(project: Project, fit: Fit, table: Table): void {
  const offer = groupOffer(project, fit, [table])
  if (!offer?.isSure) return
  const numberOf = (id: string): number => table.columns.findIndex((column) => column.id === id) + 1
  const { data } = offer.fit.request.datasets[0]
  const ids = memberKind(project, offer.fit) ? choicesOf(project, offer.fit).map(({ id }) => id) : [mainColumnId(data)]
  const numbers = ids.map(numberOf)
  const isRun = numbers.length > 2 && numbers.every((number, n) => number === numbers[0] + n)
  const labelId = offer.fit.grouping?.column
  const flags = [
    `--x ${numberOf(variableColumnIds(data)[0])}`,
    `--y ${isRun ? `${numbers[0]}:${numbers.at(-1)}` : numbers.join()}`,
    ...(labelId ? [`--group ${numberOf(labelId)}`] : [])
  ]
  tell(`Note: ${offer.text.replace(/[“”]/g, '"')}. To fit them all: ${flags.join(' ')}`)
}

export function tellOfAxes({ columns }: Table, data: Data): void {
  const [y, x] = [mainColumnId(data), ...variableColumnIds(data)].map((id) =>
    columns.find((column) => column.id === id)
  )
  if (x && y) tell(`Note: fitting "${y.name}" over "${x.name}". To change that: --x and --y`)
}

export function tellOfCommonErrors(project: Project, fit: Fit): void {
  const { data, uncertainties = [] } = fit.request.datasets[0]
  const columns = uncertainties.flatMap(
    ({ axis, value }) => (axis === 'y' && typeof value === 'string' && findColumn(project, value)) || []
  )
  const common = columns.find(({ errorOf }) => errorOf !== mainColumnId(data))
  if (common && memberKind(project, fit) === 'columns')
    tell(`Note: "${common.name}" is the uncertainty of every y column.`)
}

function constantsFrom(table: Table, known: string | undefined): Record<string, { column?: string }> {
  const entries = namesIn(known).map((part) => {
    const [name, column] = part.split(/\s*=\s*(.*)/s)
    return [name, column === undefined ? {} : { column: requireColumn(table, column, '--known').id }]
  })
  return Object.fromEntries(entries)
}

function requireGroups(options: GroupOptions): void {
  const option = (['local', 'shared', 'known', 'compare', 'replicates'] as const).find(
    (key) => options[key] !== undefined
  )
  if (option)
    throw new InputError(`--${option} needs groups. Give several columns with --y, a --group column, or several files.`)
}

/** The fit with its parameters' settings. Without --local, all are local but those of --shared. */
export function withParameters(
  project: Project,
  fit: Fit,
  table: Table,
  settings: Record<string, ParameterRequest>,
  options: GroupOptions
): Fit {
  const names = parametersOf(project, fit.request)
  if (!fit.grouping) {
    requireGroups(options)
    for (const name of Object.keys(settings)) requireParameter(name, names, 'The command')
    return { ...fit, request: { ...fit.request, parameters: settings } }
  }
  const constants = constantsFrom(table, options.known)
  const listed = {
    local: namesIn(options.local),
    shared: namesIn(options.shared),
    compare: namesIn(options.compare),
    known: Object.keys(constants)
  }
  if (options.local !== undefined && options.shared !== undefined)
    throw new InputError(
      '--local and --shared exclude each other. Give one, and the other parameters are of the other kind.'
    )
  for (const [option, own] of Object.entries(listed))
    for (const name of own) requireParameter(name, names, `--${option}`)
  const local = options.local === undefined ? names.filter((name) => !listed.shared.includes(name)) : listed.local
  const labels = labelsOf(project, fit)
  for (const key of Object.keys(settings)) requireSetting(key, names, local, labels, listed.known)
  const held = listed.compare.find((name) => listed.known.includes(name) || entryOf(settings, name)?.fixed)
  if (held)
    throw new InputError(`--compare: ${held} is not fitted, so it cannot be compared. Free it, or name another.`)
  if (listed.compare.length > 0 && labels.length === 1)
    throw new InputError('--compare needs two groups or more, and these are replicates of one. Give --replicates none.')
  const flags = Object.fromEntries(local.map((name) => [name, { ...entryOf(settings, name), local: true }]))
  const compare = listed.compare.length > 0 ? listed.compare : undefined
  const changed = { ...fit, request: { ...fit.request, parameters: { ...settings, ...flags }, compare } }
  return listed.known.length > 0 ? withGrouping(changed, { constants }) : changed
}

/** The window keeps a setting that names nothing, but on the command line it is a slip. */
function requireSetting(key: string, names: string[], local: string[], labels: string[], known: string[]): void {
  const { name = key, label } = splitLocal(key, names) ?? {}
  requireParameter(name, names, 'The command')
  if (known.includes(name))
    throw new InputError(`${name} is given by --known, and takes no other setting. Remove one of the two.`)
  if (label === undefined) return
  if (!local.includes(name))
    throw new InputError(`The command names "${key}", but ${name} is shared. Make it local, or write ${name}.`)
  if (labels.length > 0 && !labels.includes(label))
    throw new InputError(
      `The command names "${key}", and no group is called that.${didYouMean(label, labels)} The groups are ${listWords(labels)}.`
    )
}

/** Rows, formulas and calibrations know a group by its label, so a new label is passed on to them. */
import { mapValues } from '../../records'
import { labelsOf } from '../groups'
import type { Column, Fit, Project, Table } from '../project'
import { relabelledKey } from '../relabel-request'
import { cellText } from '../table-edits'
import { isUntouched, settingMade, settingsByLabel } from './setting-column'

interface Renaming {
  fit: string
  from: string
  to: string
}

function inColumn(column: Column, { fit, from, to }: Renaming): Column {
  const { uses, calibration } = column
  if (calibration?.fit === fit && calibration.group === from)
    return { ...column, calibration: { ...calibration, group: to } }
  const renamed = (key: string): string => relabelledKey(key, from, to)
  return uses
    ? { ...column, uses: mapValues(uses, (use) => (use.fit === fit ? { fit, key: renamed(use.key) } : use)) }
    : column
}

function inRows(table: Table, { fit, from, to }: Renaming): Table {
  const { origin, columns } = table
  const labels = columns.find(({ id }) => id === origin?.columns[0].id)
  if (origin?.fit !== fit || !origin.labels || !labels || origin.labels.includes(to)) return table
  const relabelled = (label: string): string => (label === from ? to : label)
  const after = origin.labels.map(relabelled)
  const numberOf = settingsByLabel(after, origin)
  const settingId = settingMade(origin)?.id
  const renamed = (column: Column): Column => {
    if (column === labels) return { ...column, text: mapValues(labels.text ?? {}, relabelled) }
    if (column.id !== settingId || !isUntouched(column, labels, origin)) return column
    return {
      ...column,
      values: column.values.map((value, row) => numberOf.get(relabelled(cellText(labels, row))) ?? value)
    }
  }
  return { ...table, columns: columns.map(renamed), origin: { ...origin, labels: after } }
}

/** `fit` still has the old label. A group that joins another is gone, and takes nothing along. */
export function withLabelPassedOn(project: Project, fit: Fit, from: string, to: string): Project {
  if (labelsOf(project, fit).includes(to)) return project
  const renaming = { fit: fit.id, from, to }
  const passed = (table: Table): Table =>
    table.origin || table.borrowed
      ? inRows({ ...table, columns: table.columns.map((column) => inColumn(column, renaming)) }, renaming)
      : table
  return { ...project, tables: project.tables.map(passed) }
}

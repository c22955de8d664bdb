/** Puts a fresh sheet into a live table. The order of rows, and all that the user added, renamed or deleted, stay. */
import { InputError } from '../../input-error'
import { indicesWhere, tabulate } from '../../numeric/arrays'
import { uniqueName } from '../../table/table'
import { listWords } from '../../words'
import { recompute } from '../computed'
import { type Column, isComputed, newId, type Project, rowCount, type Table, withTable } from '../project'
import { cellText, keepingMeanings, renameColumn, withRowOrder } from '../table-edits'
import { isUsed } from './dependencies'
import { keyMade, LABEL, labelsMade, type MadeColumn, type Origin, SETTING } from './schema'
import { isUntouched, settingColumn } from './setting-column'
import type { Sheet, SheetColumn } from './sheet'

/** A row that the user made, and one whose label the sheet no longer has. Any other is given by its place in the sheet. */
const OWN = -1
const GONE = -2

const tableIn = (project: Project, id: string): Table => project.tables.filter((table) => table.id === id)[0]
const quoted = (names: readonly string[]): string =>
  listWords(
    names.map((name) => `“${name}”`),
    5
  )

/** For each row of the table. Of two rows with one label, the first has the first such row of the sheet. */
function placesOf(labels: Column, origin: Origin, sheet: Sheet): number[] {
  const waiting = new Map<string, number[]>()
  sheet.rows.forEach(({ label, former = label }, place) => waiting.set(former, [...(waiting.get(former) ?? []), place]))
  const made = new Set(labelsMade(origin))
  return Array.from(labels.values, (_, row) => {
    const label = cellText(labels, row)
    return waiting.get(label)?.shift() ?? (made.has(label) ? GONE : OWN)
  })
}

/** Adds the new rows, and drops those that are gone unless they hold something of the user's. */
function withRows(
  project: Project,
  table: Table,
  places: number[],
  added: number[],
  own: Column[]
): [Project, number[]] {
  const isKept = (row: number): boolean =>
    places[row] !== GONE || table.excluded.includes(row) || own.some((column) => cellText(column, row) !== '')
  const arranged = (kept: number[]): [Project, number[]] => [
    withRowOrder(project, table, [...kept, ...added.map(() => -1)]),
    [...kept.map((row) => places[row]), ...added]
  ]
  try {
    return arranged(indicesWhere(places.length, isKept))
  } catch (error) {
    // A fit holds on to the order of the rows.
    if (error instanceof InputError) return arranged([...places.keys()])
    throw error
  }
}

class Refill {
  private made: MadeColumn[]
  private readonly notes: string[]
  private places: number[] = []

  constructor(
    private project: Project,
    private readonly id: string,
    private readonly origin: Origin,
    private readonly sheet: Sheet
  ) {
    const byName = (name: string): string => sheet.columns.find((column) => column.name === name)?.key ?? name
    this.made = origin.columns.map((column, n) => ({ ...column, key: keyMade(column, n) ?? byName(column.name) }))
    this.notes = [...sheet.notes]
  }

  private get table(): Table {
    return tableIn(this.project, this.id)
  }

  private columnOf(key: string | undefined): Column | undefined {
    const id = this.made.find((column) => column.key === key)?.id
    return this.table.columns.find((column) => column.id === id)
  }

  private setColumns(columns: Column[]): void {
    this.project = withTable(this.project, { ...this.table, columns })
  }

  private replace(column: Column): void {
    this.setColumns(this.table.columns.map((other) => (other.id === column.id ? column : other)))
  }

  private valuesFrom(fresh: readonly number[], old?: Float64Array, isResult = true): Float64Array {
    return tabulate(this.places.length, (row) => {
      const place = this.places[row]
      const isUnsaid = !isResult && (place === GONE || Number.isNaN(fresh[place]))
      const stays = place === OWN || isUnsaid || this.sheet.rows[place]?.isLost
      return (stays ? old?.[row] : fresh[place]) ?? NaN
    })
  }

  private arrangeRows(labels: Column, follows: (column: Column) => boolean): void {
    const { table, sheet } = this
    const places = placesOf(labels, this.origin, sheet)
    // A label that was made before and has no row was deleted by the user.
    const known = new Set(rowCount(table) > 0 || this.made.length > 1 ? labelsMade(this.origin) : [])
    const shown = new Set(places)
    const isNew = (place: number): boolean =>
      !shown.has(place) && !known.has(sheet.rows[place].former ?? sheet.rows[place].label)
    const own = table.columns.filter((column) => !isComputed(column) && !follows(column))
    const [project, arranged] = withRows(this.project, table, places, indicesWhere(sheet.rows.length, isNew), own)
    this.project = project
    this.places = arranged
  }

  /** Gives the labels that have lost their source but stay in the table. */
  private writeLabels(labels: Column): string[] {
    const text = { ...labels.text }
    for (const [row, place] of this.places.entries()) if (place >= 0) text[row] = this.sheet.rows[place].label
    this.replace({ ...labels, name: labels.name || this.sheet.heading, text })
    return indicesWhere(this.places.length, (row) => this.places[row] === GONE).map((row) => text[row])
  }

  private add({ key, name, unit, values, errorOf }: SheetColumn, after: Column | undefined): Column {
    const { columns } = this.table
    const taken = columns.map((other) => other.name)
    const owner = errorOf === undefined ? undefined : this.columnOf(errorOf)
    const column = {
      id: newId(),
      name: uniqueName(name, taken),
      unit,
      values: this.valuesFrom(values),
      errorOf: owner?.id
    }
    const place = columns.findIndex(({ id }) => id === after?.id) + 1
    this.setColumns(keepingMeanings(columns, [...columns.slice(0, place), column, ...columns.slice(place)]))
    this.made.push({ id: column.id, key, name, unit })
    return column
  }

  /** The name follows unless the user gave another. The unit follows whenever the source changes it. */
  private renew(column: Column, made: MadeColumn, fresh: SheetColumn): void {
    const keepsWords = made.key === SETTING && made.unit === undefined
    const hasNewUnit = !keepsWords && fresh.unit !== (made.unit ?? '')
    const unit = hasNewUnit ? fresh.unit : column.unit
    const renewed = { ...column, unit, values: this.valuesFrom(fresh.values, column.values, made.key !== SETTING) }
    this.replace(renewed)
    if (keepsWords) return
    if (column.name === made.name && fresh.name !== made.name)
      this.project = renameColumn(this.project, this.table, renewed, fresh.name)
    made.name = fresh.name
    made.unit = fresh.unit
  }

  private fillColumns(fresh: readonly SheetColumn[]): void {
    let previous = this.columnOf(LABEL)
    for (const source of fresh) {
      const made = this.made.find(({ key }) => key === source.key)
      const column = this.columnOf(source.key)
      if (made && column) this.renew(column, made, source)
      previous = made ? (column ?? previous) : this.add(source, previous)
    }
    for (const made of this.made) made.common = fresh.find(({ key }) => key === made.key)?.common
  }

  /** A result that the model no longer has is emptied. Its column goes, unless something depends on it. */
  private clearColumns(): void {
    const { sheet } = this
    const left = this.made
      .filter(({ key }) => key !== LABEL && key !== SETTING && !sheet.columns.some((column) => column.key === key))
      .flatMap(({ key }) => this.columnOf(key) ?? [])
    const emptied = left.map((column) => ({ ...column, values: this.valuesFrom([], column.values) }))
    emptied.forEach((column) => this.replace(column))
    // A fit that fails altogether says nothing about which results there are.
    if (sheet.columns.length === 0) return
    const isNeeded = ({ id, name, values }: Column): boolean =>
      values.some(Number.isFinite) ||
      name !== this.made.find((made) => made.id === id)?.name ||
      isUsed(this.project, id)
    const needed = new Set(emptied.filter(isNeeded).map(({ id, errorOf }) => errorOf ?? id))
    const gone = new Set(emptied.filter(({ id, errorOf }) => !needed.has(errorOf ?? id)).map(({ id }) => id))
    this.setColumns(this.table.columns.filter(({ id }) => !gone.has(id)))
    this.made = this.made.filter(({ id }) => !gone.has(id))
    const names = emptied.filter(({ id }) => !gone.has(id)).map(({ name }) => name)
    if (names.length > 0) this.notes.push(`The fit no longer gives ${quoted(names)}, so the cells are empty.`)
  }

  private noteUnread({ name }: Column, { values }: SheetColumn): void {
    const unread = this.sheet.rows.filter((_, place) => Number.isNaN(values[place])).map(({ label }) => label)
    if (unread.length > 0)
      this.notes.push(`“${name}” cannot be read from ${quoted(unread)}. It stays as it was there, and you can type it.`)
  }

  run(labels: Column, stamp: Pick<Origin, 'rows' | 'wording'>): Project {
    const { sheet, origin } = this
    const setting = this.columnOf(SETTING)
    const followsLabels = !setting || isUntouched(setting, labels, origin)
    this.arrangeRows(labels, (column) =>
      column === setting ? followsLabels : this.made.some(({ id }) => id === column.id)
    )
    const gone = this.writeLabels(this.columnOf(LABEL) ?? labels)
    const all = [...sheet.rows.map(({ label }) => label), ...gone]
    const hasSetting = followsLabels && (setting !== undefined || sheet.setting !== undefined)
    this.clearColumns()
    const settings = hasSetting ? [settingColumn(all, origin, sheet.setting)] : []
    this.fillColumns([...settings, ...sheet.columns])
    if (setting && hasSetting) this.noteUnread(setting, settings[0])
    if (gone.length > 0) this.notes.push(`The fit no longer has ${quoted(gone)}. What you added to those rows stays.`)
    const isListed = sheet.rows.every(({ former }) => former !== undefined)
    const table = recompute({
      ...this.table,
      notes: this.notes.map((message) => ({ message })),
      origin: { ...origin, ...stamp, labels: isListed ? undefined : all, columns: this.made }
    })
    return withTable(this.project, table)
  }
}

/** `stamp` says what the sheet was made from. */
export function refilled(
  project: Project,
  table: Table,
  sheet: Sheet,
  stamp: Pick<Origin, 'rows' | 'wording'>
): Project {
  const { origin } = table
  const labels = table.columns.find(({ id }) => id === origin?.columns[0].id)
  if (origin && labels) return new Refill(project, table.id, origin, sheet).run(labels, stamp)
  const message =
    'These numbers are out of date, and cannot follow their fits without the column that named the rows. Make a new table.'
  return withTable(project, { ...table, origin: undefined, notes: [{ message }] })
}

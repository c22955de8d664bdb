/** Turns one column of the grid into values: thousands marks, typed units, uncertainties in cells, dates. */
import { indicesWhere } from '@shared/numeric/arrays'
import { Form } from '@shared/table/cell'
import type { ImportedColumn } from '@shared/table/table'
import { listRows } from '@shared/words'
import { type GridColumn, isNumber, isValue } from '../grid'
import type { Heading } from '../header/heading'
import { columnUnit, factorInto } from './column-unit'
import { isNoValueCode } from './missing-code'
import { asDuration, elapsedTime, isDuration } from './moments'
import { settlePrefixes } from './prefixes'
import { scaled } from './scaled'
import type { ColumnContext } from './context'

export function textColumn(
  { grid, rows, notes }: ColumnContext,
  column: number,
  { name, unit }: Heading
): ImportedColumn {
  const text: Record<number, string> = {}
  const hasWords = rows.some((row) => grid.form(row, column) !== Form.Empty && grid.form(row, column) !== Form.Missing)
  if (hasWords) rows.forEach((row, n) => grid.form(row, column) !== Form.Empty && (text[n] = grid.text(row, column)))
  const cells = Object.values(text)
  if (cells.length > 1 && cells.every((cell) => /^[(<>~]?[-+−]?\d|^["″〃]$/.test(cell)))
    notes.push({
      message: `The cells of "${name}", such as "${cells[0].slice(0, 30)}", could not be read as numbers, and stay text. Correct them if they are measurements.`
    })
  return { name, unit, values: new Float64Array(rows.length).fill(NaN), text }
}

/** The text of a row's date, time or duration. */
function momentReader({ grid, rows }: ColumnContext, column: number): (row: number) => string | undefined {
  const { forms, rich } = grid.columns[column]
  const first = rows.find((row) => forms[row] === Form.Moment)
  const hasDurations = first !== undefined && isDuration(grid.text(first, column))
  return (row) =>
    forms[row] === Form.Moment ? grid.text(row, column) : hasDurations ? asDuration(rich[row]) : undefined
}

export function holdsMoments(context: ColumnContext, column: number): boolean {
  const { forms } = context.grid.columns[column]
  if (!forms.includes(Form.Moment)) return false
  const momentIn = momentReader(context, column)
  return context.rows.reduce((balance, row) => balance + (momentIn(row) ? 1 : isValue(forms[row]) ? -1 : 0), 0) > 0
}

function noteUnread({ grid, rows, notes }: ColumnContext, column: number, imported: ImportedColumn): void {
  const { forms, texts, rich } = grid.columns[column]
  const unread: number[] = []
  // Bare numbers are always read, and a column of nothing else keeps no text.
  const length = texts.length > rows[0] || rich.length > 0 ? rows.length : 0
  for (let n = 0; n < length; n++) {
    const form = forms[rows[n]]
    if (form === Form.Empty || form === Form.Missing || !Number.isNaN(imported.values[n])) continue
    ;(imported.text ??= {})[n] = grid.text(rows[n], column)
    unread.push(rows[n])
  }
  if (unread.length === 0) return
  const example = grid.text(unread[0], column).slice(0, 30)
  notes.push({
    message: `In "${imported.name}", ${listRows(unread)} of the file could not be read like the rest ("${example}") and ${unread.length > 1 ? 'count' : 'counts'} as empty. Correct the cell if it is a measurement.`
  })
}

/** `companions` hold the times of day that go with this column's dates, and AM or PM. */
export function momentColumn(
  context: ColumnContext,
  column: number,
  heading: Heading,
  companions: { time?: number; halfDay?: number } = {}
): ImportedColumn {
  const { grid, rows, options, notes } = context
  const { time, halfDay } = companions
  const momentAt = (row: number, at: number): string | undefined =>
    grid.form(row, at) === Form.Moment ? grid.text(row, at) : undefined
  const momentIn = momentReader(context, column)
  const cells = Array.from(rows, (row) => {
    const moment =
      time === undefined
        ? momentIn(row)
        : momentAt(row, time) && `${momentAt(row, column) ?? ''} ${momentAt(row, time)}`.trim()
    return halfDay === undefined ? moment : moment && `${moment} ${grid.text(row, halfDay)}`.trim()
  })
  const elapsed = elapsedTime(cells, heading.name, heading.unit, options, context.clock)
  context.clock ??= elapsed.clock
  notes.push(...elapsed.notes)
  const imported = { name: heading.name, unit: elapsed.unit, values: elapsed.values }
  noteUnread(context, column, imported)
  return imported
}

function emptyMissing({ rows, notes, missingCode }: ColumnContext, { name, values }: ImportedColumn): void {
  if (missingCode === undefined) return
  const missing = indicesWhere(values.length, (n) => values[n] === missingCode)
  if (missing.length === 0) return
  for (const n of missing) values[n] = NaN
  notes.push({
    message: `In "${name}", ${missingCode} in ${listRows(missing.map((n) => rows[n]))} of the file counts as empty: the file declares it as its code for a missing value.`
  })
}

/** An instrument's code for no value is no reading. A logger's -9999 may be one. */
function handlePlaceholders({ rows, notes }: ColumnContext, { name, values }: ImportedColumn): void {
  const overloads: number[] = []
  const nines: number[] = []
  // Among stellar masses or luminosities, such a number is a measurement.
  const isHuge = (value: number): boolean => Math.abs(value) > 1e36 && Math.abs(value) < 1e40 && !isNoValueCode(value)
  let code: number | undefined
  let hasHuge: boolean | undefined
  for (let n = 0; n < values.length; n++) {
    if (isNoValueCode(values[n])) {
      hasHuge ??= values.some(isHuge)
      if (hasHuge && Math.abs(values[n]) < 1e40) continue
      code ??= values[n]
      overloads.push(rows[n])
      values[n] = NaN
    } else if (values[n] === -999 || values[n] === -9999) nines.push(rows[n])
  }
  if (code !== undefined)
    notes.push({
      message: `In "${name}", ${code.toExponential(2)} in ${listRows(overloads)} of the file counts as empty: it is an instrument's code for an overload or for no value.`
    })
  if (nines.length > 0 && !values.some((value) => value < -500 && value !== -999 && value !== -9999))
    notes.push({
      message: `In "${name}", -999 or -9999 in ${listRows(nines)} of the file was read as a number. If it marks a missing value, exclude it.`
    })
}

const ungrouped = (value: number, form: number, thousands: readonly number[]): number =>
  thousands.includes(form) ? Math.round(value * 1000) : value

/** An unbroken run of bare numbers is taken over from the grid, which spares a large file a copy. */
function valuesIn({ forms, numbers, rich }: GridColumn, rows: Uint32Array, thousands: readonly number[]): Float64Array {
  const [from, to] = [rows[0], rows[rows.length - 1] + 1]
  const isWhole = to - from === rows.length && rows.length > numbers.length / 2
  const isPlain = isWhole && thousands.length === 0 && rich.length === 0
  const values = isPlain ? numbers.subarray(from, to) : new Float64Array(rows.length)
  for (let n = 0; n < rows.length; n++) {
    const form = forms[rows[n]]
    if (!isNumber(form)) values[n] = NaN
    else if (!isPlain) values[n] = ungrouped(numbers[rows[n]], form, thousands)
  }
  return values
}

/** The values, followed by a column of uncertainties where the cells hold those too. */
export function numberColumns(
  context: ColumnContext,
  column: number,
  heading: Heading,
  thousands: readonly number[]
): ImportedColumn[] {
  const { grid, rows, notes } = context
  const { rich, lastFraction = -1 } = grid.columns[column]
  const values = valuesIn(grid.columns[column], rows, thousands)

  const cells = rich.length > 0 ? Array.from(rows, (row) => rich[row]) : []
  const { unit, typed, isBorrowed } = columnUnit(heading, cells, values)
  const errors = cells.some((cell) => cell?.error) ? new Float64Array(rows.length).fill(NaN) : undefined
  const converted = new Set<string>()
  const factors = new Map<string, number | undefined>()
  const inUnit = (value: number, from: string | undefined): number => {
    if (from && !factors.has(from)) factors.set(from, factorInto(unit, from))
    const factor = from ? factors.get(from) : 1
    if (from && factor !== undefined && factor !== 1) converted.add(from)
    return factor === undefined ? NaN : scaled(value, factor)
  }
  cells.forEach((cell, n) => {
    if (!cell) return
    values[n] = inUnit(values[n], cell.unit)
    if (!cell.error || !errors) return
    const error = ungrouped(cell.error.value, cell.error.form, thousands)
    errors[n] =
      cell.errorIsPercent && unit !== '%' ? scaled(Math.abs(values[n] * error), 0.01) : inUnit(error, cell.error.unit)
  })
  if (converted.size > 0)
    notes.push({
      message: `In "${heading.name}", cells typed in ${[...converted].join(' and ')} were converted to ${unit}.`
    })
  const sexagesimal = cells.findIndex((cell, n) => cell?.unit === '′' && /['′’´] ?\d/.test(grid.text(rows[n], column)))
  if (sexagesimal >= 0)
    notes.push({
      message: `In "${heading.name}", cells such as ${grid.text(rows[sexagesimal], column)} were read as minutes and seconds, of which 60 make a minute.`
    })
  const relative = cells.findIndex((cell) => cell?.errorIsPercent && !cell.unit)
  if (relative >= 0 && unit !== '%')
    notes.push({
      message: `In "${heading.name}", the uncertainty in cells such as ${grid.text(rows[relative], column)} was read as a percentage of the value. Write (45 ± 2) % if both are percentages.`
    })
  if (isBorrowed)
    notes.push({
      message:
        unit === '%'
          ? `In "${heading.name}", only some cells have a % sign. All were read as percentages: 12 % as 12, and 0.12 as 0.12 %.`
          : `In "${heading.name}", only some cells have a unit. The others were read as ${unit} too.`
    })
  const isFraction = lastFraction >= rows[0] && rows.includes(lastFraction) && !typed
  const imported = { name: heading.name, unit: isFraction && unit === '%' ? '' : unit, values }
  if (isFraction) {
    context.fractions.add(imported)
    notes.push({ message: `"${heading.name}" is shown in percent, and was read as it is stored: 12 % as 0.12.` })
  }
  if (heading.error) context.stated.set(values, heading.error)
  settlePrefixes(context, column, imported)
  noteUnread(context, column, imported)
  emptyMissing(context, imported)
  handlePlaceholders(context, imported)
  return errors ? [imported, { name: `${heading.name} uncertainty`, unit, values: errors }] : [imported]
}

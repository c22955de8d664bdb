/** Reads the names and units of the columns from the rows above the table. */
import { isBareUncertaintyName } from '@shared/table/pairing'
import type { Note } from '@shared/table/table'
import { isUnit, unitFactor } from '@shared/table/units'
import { withoutError } from '../columns/stated-errors'
import { doubtsAbout } from './doubts'
import { BRACKETED, type HeaderRow, type Subject } from './header-row'
import { type Heading, splitUnit } from './heading'
import { detectLevels, givenLevels, type Levels, VALUE_WORD } from './levels'
import { settingsAbove } from './settings'
import { namesGroups, repeatsReadings } from './shared-names'
import { statedHeadings, STATING_KEY, UNITS_LABEL, withStatedUnits } from './stated-names'

export interface Header {
  /** One for each of the layout's columns. */
  headings: Heading[]
  /** The row of the names, counted from 1, or 0. */
  row: number
  /** All rows that were read, counted from 0. */
  rows: number[]
  notes: Note[]
}

const LEAST_TRIAL_ROWS = 3

export const hasNames = ({ headings }: Header): boolean => headings.some(({ name }) => name)

export const namesOf = ({ headings }: Header): string => headings.map(({ name }) => name).join('\t')

/** After how many columns some names start again, if they do so throughout. */
function periodOf(names: readonly string[]): number | undefined {
  const period = names.indexOf(names[0], 1)
  return period > 1 && names.every((name, n) => name === names[n % period]) ? period : undefined
}

/** A group reaches to the next one, or to an empty column. Over names that repeat, it may stand anywhere in its turn. */
function spreadGroups({ layout: { columns } }: Subject, groups: HeaderRow, names: HeaderRow): string[] {
  if (groups.spreads) return groups.cells
  const period = periodOf(names.cells.map((cell) => splitUnit(cell).name)) ?? 0
  const turnOf = (n: number): string[] =>
    groups.cells.slice(n - (n % period), n - (n % period) + period).filter(Boolean)
  if (period > 0 && groups.cells.every((_, n) => turnOf(n).length === 1))
    return groups.cells.map((_, n) => turnOf(n)[0])
  let group = ''
  return groups.cells.map((cell, n) => {
    group = cell || (columns[n] === columns[n - 1] + 1 ? group : '')
    return group
  })
}

/** One name may stand over a group of columns, over several trials, or over the same quantity in two units. */
function spreadNames(subject: Subject, { names, units }: Levels): string[] {
  const { columns } = subject.layout
  if (namesGroups(columns, names.cells)) return spreadGroups(subject, names, names)
  const isConverted = (n: number): boolean =>
    columns[n] === columns[n - 1] + 1 &&
    Boolean(units?.cells[n]) &&
    unitFactor(unitOf(units?.cells[n]), unitOf(units?.cells[n - 1])) !== undefined
  const spread: string[] = []
  for (const [n, name] of names.cells.entries()) {
    // Of several trials, the last may be short.
    const least = names.cells[n - 1] ? LEAST_TRIAL_ROWS : 1
    const isShared = !name && Boolean(spread[n - 1]) && (isConverted(n) || repeatsReadings(subject, n, least))
    spread.push(isShared ? spread[n - 1] : name)
  }
  return spread
}

function unitOf(cell = ''): string {
  if (UNITS_LABEL.test(cell)) return ''
  return cell.replace(BRACKETED, '$1').replace(/^(in |\/ ?)|^[-–#]$|^(sequence|na)$/i, '')
}

/** Over a unit of its own, the bracket of "Strain (Extension)" and the slash of "Power/kg" are part of the name. */
function isWholeName(text: string, split: Heading, unitBelow: string): boolean {
  if (!isUnit(split.unit)) return isUnit(unitBelow)
  const isAfterSlash = text.slice(split.name.length).replace(/^ ?\/ ?/, '') === split.unit
  // Under "Mass/kg", an m is the symbol of the quantity.
  const isSymbol = /^d?[A-Za-z]\d?$/.test(unitBelow)
  const isPlainlyUnit = !isSymbol && isUnit(unitBelow.replace(/\/\p{L}+$/u, ''))
  return isAfterSlash && isPlainlyUnit && unitFactor(split.unit, unitBelow) !== 1
}

function combine(subject: Subject, levels: Levels): Heading[] {
  const { names, units, groups } = levels
  const groupCells = groups && spreadGroups(subject, groups, names)
  return spreadNames(subject, levels).map((name, n) => {
    // In a column here and there, people write the unit above the name.
    const below = units?.cells[n] ?? ''
    const isSwapped = /^\p{L}{2,}$/u.test(name) && isUnit(name) && /^\p{L}/u.test(below) && !isUnit(unitOf(below))
    const lower = withoutError(isSwapped ? below : name)
    const isCompanion = !name && subject.roles[n] !== undefined
    const upper = withoutError(isCompanion ? '' : (groupCells?.[n] ?? ''))
    const split = splitUnit(lower.text, names.cells)
    const own = !isSwapped && isWholeName(lower.text, split, unitOf(below)) ? { name: lower.text, unit: '' } : split
    const isUnitOnly = /^in /.test(upper.text) && isUnit(unitOf(upper.text))
    const group = isUnitOnly ? { name: '', unit: unitOf(upper.text) } : splitUnit(upper.text)
    const word = isBareUncertaintyName(own.name) && group.name ? own.name.toLowerCase() : own.name
    const unit = own.unit || unitOf(isSwapped ? name : below) || group.unit
    return {
      name:
        group.name && (VALUE_WORD.test(own.name) || own.name === group.name)
          ? group.name
          : `${group.name} ${word}`.trim(),
      unit,
      // The error of a group is in the group's unit, which may not be that of the column.
      error: lower.error ?? (upper.error && { ...upper.error, unit: upper.error.unit || group.unit })
    }
  })
}

/** Settings name the columns unless a true header stands right above the numbers and says something else. */
function yieldsTo(stated: readonly Heading[], { names, units }: Levels, firstRow: number): boolean {
  const isApart = !units && names.index < firstRow - 1
  const isSame = names.cells.every((name, n) => name === stated[n].name)
  return isApart || isSame || STATING_KEY.test(names.cells[0])
}

/** `headerRow` is the row of the names counted from 1, or 0 for none. */
export function readHeader(subject: Subject, headerRow: number | undefined): Header {
  const { grid, layout } = subject
  const unnamed = layout.columns.map(() => ({ name: '', unit: '' }))
  if (headerRow === 0) return { headings: unnamed, row: 0, rows: [], notes: [] }
  const levels = headerRow === undefined ? detectLevels(subject) : givenLevels(subject, headerRow)
  const isOpen = headerRow === undefined && subject.text
  const stated = isOpen ? statedHeadings(grid, layout, settingsAbove(grid, layout.rows[0])) : undefined
  if (!levels || (stated && yieldsTo(stated, levels, layout.rows[0])))
    return { headings: stated ?? unnamed, row: 0, rows: [], notes: [] }
  const { names, units, groups } = levels
  const statedUnit = (name: string, n: number): string => (stated?.[n].name === name ? stated[n].unit : '')
  const headings = combine(subject, levels).map((heading, n) => ({
    ...heading,
    unit: heading.unit || statedUnit(heading.name, n)
  }))
  return {
    headings: withStatedUnits(subject.preamble, layout, headings),
    row: names.index + 1,
    rows: [groups, names, units].flatMap((level) => level?.index ?? []),
    notes: doubtsAbout(subject, levels, headerRow !== undefined)
  }
}

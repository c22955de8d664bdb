/** Reads the names and units of the columns from the rows above the table. */
import type { NumberCell } from '@shared/table/cell'
import { isBareUncertaintyName } from '@shared/table/pairing'
import { isUnit } from '@shared/table/units'
import type { Role } from './companions'
import { type Grid, isValue } from './grid'
import type { Layout } from './layout'
import { withoutError } from './stated-errors'

export interface Heading {
  name: string
  unit: string
  /** An uncertainty that is stated for the whole column. */
  error?: NumberCell
}

const MOST_ROWS_ABOVE = 7
const LONGEST_NAME = 300
const RULE = /^[\s\-=_*+|#~:]*$/
const UNITS_LABEL = /^(?:(x|horizontal)|y|vertical)?[ _]?(?:units?|einheit(?:en)?)(?:[ _]label)?:?$/i
const MOST_SETTINGS = 40
const VALUE_WORD = /^(values?|val\.?|wert|messwert|valeur|mean|reading)$/i
/** A sentence may happen to have as many words as the table has columns. */
const PROSE_WORD = /^(the|by|of|with|from|and|for|der|die|und|von|mit)$/
const BRACKETED = /^[([{]\s*(.*?)\s*[)\]}]$/

function cleaned(text: string): string {
  return text
    .slice(0, LONGEST_NAME)
    .normalize('NFC')
    .replace(/[（）［］]/g, (wide) => wide.normalize('NFKC'))
    .replace(/;$/, '')
    .replace(/^[A-Z]+=(?=")/, '')
    .replace(/^"([^"]*)"/, '$1')
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
}

/** "Time (s)", "Time [s]", "t / s", "t in s" and "Time, s"; but "σ(x)" and "f(t)" are names. */
export function splitUnit(text: string, others: readonly string[] = []): Heading {
  const bracket = [...text.matchAll(/(\s?)(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^[\]]*)\])/g)]
    .reverse()
    .find(({ 0: whole, 1: space, 2: round, 3: square, index }) => {
      const inner = (round ?? square).trim()
      const isArgument =
        !space &&
        round !== undefined &&
        /^([uσΔδ]|err|sigma|ln|log|exp|sqrt|sin|cos)$/i.test(text.slice(0, index)) &&
        (!isUnit(inner) || others.some((other) => other !== text && other.split(/[ ([/]/)[0] === inner))
      // SPICE calls a node's voltage V(in).
      if (inner === 'in' && !space && /^[VI]\(/.test(text)) return false
      const endsName = index + whole.length === text.length
      return (
        index > 0 &&
        !isArgument &&
        (isUnit(inner) ||
          (endsName && (square !== undefined || Boolean(space)) && inner.length <= 14 && !/^\d+$/.test(inner)))
      )
    })
  if (bracket) {
    const name = `${text.slice(0, bracket.index)} ${text.slice(bracket.index + bracket[0].length)}`
      .replace(/\s+/g, ' ')
      .replace(/\s*\/\s*$/, '')
      .trim()
    return {
      name,
      unit: (bracket[2] ?? bracket[3])
        .trim()
        .replace(/^in /, '')
        .replace(/^[-–]$/, '')
    }
  }
  for (const { 0: mark, index } of text.matchAll(/ ?\/ ?| in | en |, /g)) {
    const [name, unit] = [text.slice(0, index), text.slice(index + mark.length)]
    if (/\p{L}/u.test(name) && !/\([^)]*$/.test(name) && isUnit(unit)) return { name, unit }
  }
  return { name: text, unit: '' }
}

/** The ways to cut a line of names that the file's own separator does not cut into the right number. */
function otherSplits(line: string): string[][] {
  const text = line.trim().replace(/^(columns?|fields?)\s*[:=]\s*/i, '')
  const words = text
    .replace(/\s+(\/|in)\s+/g, '\0$1\0')
    .replace(/\s+(?=[([])|(?<=[([][^)\]]{0,20})\s+/g, '\0')
    .split(/\s+/)
    .map((word) => word.replaceAll('\0', ' '))
  // "Fall time (s) Drop height (m)": each name ends at its unit.
  return [
    text.split(/\s*\t\s*|\s{2,}/),
    text.split(/\s*;\s*/),
    text.split(/\s*,\s*/),
    words,
    text.split(/(?<=[)\]])\s+/)
  ]
}

interface Row {
  index: number
  cells: string[]
  /** The share of the numeric columns that it names. */
  coverage: number
  spreads: boolean
  /** Its names were moved past a first column of row labels. */
  skipsFirst: boolean
}

class HeaderReader {
  constructor(
    private readonly grid: Grid,
    private readonly layout: Layout,
    private readonly bySpaces: boolean,
    private readonly roles: readonly Role[]
  ) {}

  /** Puts names over the columns, passing over those that only complete their neighbour. */
  private placed(names: readonly string[]): string[] | undefined {
    if (names.length === this.roles.length) return [...names]
    let next = 0
    const cells = this.roles.map((role) => (role ? '' : names[next++]))
    return next === names.length ? cells : undefined
  }

  /** R writes no name over the first column, which names or counts the rows. Without its quotes, only a count shows it. */
  private skipsRowNames(line: string, count: number): boolean {
    const { rows, columns, numeric } = this.layout
    if (count !== columns.length - 1 || this.grid.columns.length !== columns.length) return false
    const isQuoted = line.startsWith('"')
    if (!isQuoted && (count < 2 || !/^\p{L}[\p{L}\d._]*([ \t]\p{L}[\p{L}\d._]*)+$/u.test(line))) return false
    return (isQuoted && !numeric.includes(0)) || rows.every((row, n) => this.grid.columns[0].numbers[row] === n + 1)
  }

  private row(index: number): Row {
    const { grid, layout } = this
    const merged = (column: number): string => {
      const merge = grid.merges.find(({ top, left, right }) => top === index && column > left && column <= right)
      return grid.text(index, merge?.left ?? column)
    }
    let cells = layout.columns.map(merged)
    const line = grid.lines.get(index)
    const count = grid.rowTexts(index).filter(Boolean).length
    const skipsFirst = line !== undefined && !cells.at(-1) && this.skipsRowNames(line, count)
    if (skipsFirst) cells = ['', ...cells.slice(0, -1)]
    else if (line !== undefined && (this.bySpaces || (grid.comments.has(index) && count < cells.length))) {
      const fitting = [...otherSplits(line), line.trim().split(/\s+/)]
        .map((split) => this.placed(split))
        .find((split) => split && !split.some((name) => PROSE_WORD.test(name)))
      const quoted =
        this.bySpaces && /(^|\s)"/.test(line)
          ? (this.placed(grid.rowTexts(index).filter(Boolean)) ?? (count > cells.length ? cells.map(() => '') : cells))
          : undefined
      cells = quoted ?? fitting ?? (this.bySpaces && count >= cells.length ? cells.map(() => '') : cells)
    }
    cells = cells.map(cleaned)
    const spreads = cells.some((cell, n) => cell !== '' && cell === cells[n - 1])
    // One title merged across the whole table names no column, and neither does a setting.
    const isTitle = cells.length > 2 && new Set(cells).size === 1 && count === 1
    const isSetting =
      cells.some((cell) => /^[:=]$|^[^"]*=|:$/.test(cell)) &&
      ((cells.length <= 3 && cells.some((cell) => /^[-+]?\d/.test(cell))) ||
        cells.some((cell) => /^[:=]$/.test(cell)) ||
        (grid.comments.has(index) && cells[0].endsWith(':') && !cells.at(-1)?.endsWith(':')))
    const own = cells.filter((_, n) => !this.roles[n] && layout.numeric.includes(layout.columns[n]))
    return {
      index,
      cells,
      spreads,
      skipsFirst,
      coverage: isTitle || isSetting ? 0 : own.filter(Boolean).length / own.length
    }
  }

  private isUnitsRow({ cells }: Row): boolean {
    const filled = cells.filter((cell) => cell && !/^[-–1#]$|^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(cell))
    return (
      filled.length > 0 &&
      filled.filter(
        (cell) => BRACKETED.test(cell) || (!cell.includes(' / ') && isUnit(cell.replace(/^(in |\/ ?)/, '')))
      ).length >
        filled.length / 2 - Number(filled.length > 2) / 2
    )
  }

  /** The nearest rows above the table, from the bottom up, as far as the next blank one. */
  private candidates(): Row[] {
    const rows: Row[] = []
    for (let index = this.layout.rows[0] - 1; index >= 0 && index >= this.layout.rows[0] - MOST_ROWS_ABOVE; index--) {
      const texts = this.grid.rowTexts(index)
      if (!RULE.test(texts.join(''))) rows.push(this.row(index))
      else if (texts.every((text) => !text) && rows.some(({ coverage }) => coverage > 0.5)) break
    }
    return rows
  }

  private namesColumns(row: Row | undefined): row is Row {
    if (!row || row.coverage < 0.5 || (row.coverage === 0.5 && this.layout.numeric.length === 2 && row.cells[0] !== ''))
      return false
    const numbers = this.layout.numeric.filter(
      (column) =>
        isValue(this.grid.form(row.index, column)) &&
        row.cells[this.layout.columns.indexOf(column)] === this.grid.text(row.index, column)
    ).length
    // "Operator, 12" over two columns is a setting; "Time, 1, 2, 5" and "x-axis, 1" over a row of units are names.
    if (numbers === 0) return true
    if (numbers === this.layout.numeric.length) return false
    if (this.layout.numeric.length > 2) return row.coverage === 1 || row.cells.filter(Boolean).length > 3
    const below = row.index + 1 < this.layout.rows[0] ? this.row(row.index + 1) : undefined
    return below !== undefined && this.isUnitsRow(below) && !below.cells.every((cell) => /^[A-Z]?$/.test(cell))
  }

  /** Settings such as "Y_Unit_Label, Volts, Newtons" give each unit above its column, and that of x apart. */
  private withUnitSettings(headings: Heading[]): Heading[] {
    const { grid, layout } = this
    for (let row = layout.rows[0] - 1; row >= Math.max(0, layout.rows[0] - MOST_SETTINGS); row--) {
      const label = UNITS_LABEL.exec(grid.text(row, 0))
      const isTime = /^x[ _]dimension$/i.test(grid.text(row, 0)) && /^time$/i.test(grid.text(row, 1))
      headings.forEach((heading, n) => {
        const column = layout.columns[n]
        const isX = column === 0 || /^x[ _]value$/i.test(heading.name)
        const unit = isX
          ? isTime
            ? 's'
            : label?.[1] && grid.text(row, 1)
          : label && !label[1] && grid.text(row, column)
        if (unit && layout.numeric.includes(column) && !/^[-\d]+$/.test(unit))
          heading.unit ||= unit.replace(/^CH\d:/, '')
      })
    }
    return headings
  }

  /** An upper row that groups the names below it: merged over them, or standing over the first of each group. */
  private groupsAbove(names: Row, upper: Row | undefined): string[] | undefined {
    if (upper?.index !== names.index - 1 || upper.coverage === 0) return undefined
    const bare = names.cells.filter(Boolean)
    const isGeneric = new Set(bare).size < bare.length || bare.some((cell) => VALUE_WORD.test(cell))
    const hasGaps = names.cells.some((cell, n) => !cell && upper.cells[n])
    if (new Set(upper.cells.filter(Boolean)).size < 2 && !bare.some((cell) => VALUE_WORD.test(cell))) return undefined
    if (!isGeneric && !upper.spreads && !hasGaps) return undefined
    let group = ''
    return upper.cells.map((cell) => (upper.spreads ? cell : (group = cell || group)))
  }

  private combine(names: Row, units: Row | undefined, groups: string[] | undefined): Heading[] {
    return names.cells.map((cell, n) => {
      const [lower, upper] = [cell, groups?.[n] ?? ''].map(withoutError)
      const own = splitUnit(lower.text, names.cells)
      const group = splitUnit(upper.text)
      const unit =
        own.unit ||
        (UNITS_LABEL.test(units?.cells[n] ?? '') ? '' : (units?.cells[n] ?? ''))
          .replace(BRACKETED, '$1')
          .replace(/^(in |\/ ?)|^[-–#]$|^sequence$/i, '') ||
        group.unit
      const word = isBareUncertaintyName(own.name) && group.name ? own.name.toLowerCase() : own.name
      return {
        name: group.name && VALUE_WORD.test(own.name) ? group.name : `${group.name} ${word}`.trim(),
        unit,
        error: lower.error ?? upper.error
      }
    })
  }

  read(headerRow: number | undefined): { headings: Heading[]; row: number } {
    const rows = this.candidates()
    const standsOverUnits = (row: Row, n: number): boolean =>
      n > 0 && n <= 3 && this.isUnitsRow(rows[n - 1]) && rows[n - 1].index === row.index + 1 && this.namesColumns(row)
    const overWords = rows.findIndex(
      (row, n) => standsOverUnits(row, n) && !this.isUnitsRow(row) && !standsOverUnits(rows[n - 1], n - 1)
    )
    // Symbols such as m and F are units too, so of two such rows the upper one holds the names.
    const overUnits = overWords >= 0 ? overWords : rows.findIndex(standsOverUnits)
    const at =
      overUnits >= 0
        ? overUnits
        : rows.findIndex(
            (row, n) =>
              n <= 2 && this.namesColumns(row) && (n === 0 || !this.grid.comments.has(row.index) || row.coverage === 1)
          )
    if (headerRow === 0 || (at < 0 && headerRow === undefined))
      return { headings: this.layout.columns.map(() => ({ name: '', unit: '' })), row: 0 }
    const names = headerRow === undefined ? rows[at] : this.row(headerRow - 1)
    if (names.skipsFirst && !this.grid.lines.get(names.index)?.startsWith('"'))
      this.layout.notes.push({
        message: 'The header has one name too few, so the first column was taken to label the rows, as R writes them.'
      })
    const below = names.index + 1 < this.layout.rows[0] ? this.row(names.index + 1) : undefined
    const groups = names.index > 0 && headerRow === undefined ? this.groupsAbove(names, rows[at + 1]) : undefined
    return {
      headings: this.withUnitSettings(this.combine(names, below && this.isUnitsRow(below) ? below : undefined, groups)),
      row: names.index + 1
    }
  }
}

/** One heading for each of the layout's columns, and the row of the names counted from 1, or 0. */
export function readHeader(
  grid: Grid,
  layout: Layout,
  headerRow: number | undefined,
  bySpaces: boolean,
  roles: readonly Role[]
): { headings: Heading[]; row: number } {
  return new HeaderReader(grid, layout, bySpaces, roles).read(headerRow)
}

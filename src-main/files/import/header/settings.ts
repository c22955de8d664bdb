/** Settings above a table: "Sample rate: 2 Hz", "Delta_X<tab>0.5<tab>0.5", or a label with its number below it. */
import { Form, parseNumberCell } from '@shared/table/cell'
import type { ImportOptions } from '@shared/table/table'
import { type Grid, isValue } from '../grid'
import { splitUnit } from './heading'

export interface Setting {
  /** With spaces for underscores, and without its unit or the mark that makes it a keyword. */
  label: string
  unit: string
  /** What follows the label in its cell or line. */
  inline: string
  /** A comma follows the label, so it parts the values too. */
  hasCommas: boolean
  /** An equals sign follows the label. */
  isAssigned: boolean
  /** The cells to its right. */
  beside: string[]
  below: string
}

export interface Quantity {
  value: number
  unit: string
}

const LONGEST_LABEL = 60
const MOST_ROWS = 200
const MOST_CELLS = 50

function settingsIn(grid: Grid, row: number, hasRowBelow: boolean): Setting[] {
  const cells = grid.rowTexts(row).slice(0, MOST_CELLS)
  const line = grid.lines.get(row)
  return [...cells, ...(line ? [line] : [])].flatMap((text, column) => {
    const [, key = text, marks = '', inline = ''] = /^([^:=,;\t]*)([:=,;\t]+)(.*)$/.exec(text) ?? []
    if (key.length > LONGEST_LABEL || !/\p{L}/u.test(key)) return []
    const { name, unit } = splitUnit(key.replace(/^[*$@]+|_/g, ' ').trim())
    // Over several numbers, the label is the name of a column.
    const below = hasRowBelow && !isValue(grid.form(row + 2, column)) ? grid.text(row + 1, column) : ''
    return {
      label: name,
      unit,
      inline: inline.trim(),
      hasCommas: marks.includes(','),
      isAssigned: marks.includes('='),
      beside: cells.slice(column + 1),
      below
    }
  })
}

/** The nearest to the row first. */
export function settingsAbove(grid: Grid, above: number): Setting[] {
  const length = Math.min(MOST_ROWS, above - grid.top)
  return Array.from({ length }, (_, n) => settingsIn(grid, above - 1 - n, n > 0)).flat()
}

function quantityIn(text: string, unit: string, decimal: ImportOptions['decimal']): Quantity | undefined {
  const cell = parseNumberCell(text)
  if (!cell) return undefined
  const isGrouped = decimal && cell.form === (decimal === 'point' ? Form.CommaOrThousands : Form.PointOrThousands)
  return { value: isGrouped ? Math.round(cell.value * 1000) : cell.value, unit: cell.unit ?? unit }
}

/** The first number after, beside or below a label. */
export function numberSetting(
  settings: readonly Setting[],
  label: RegExp,
  decimal?: ImportOptions['decimal']
): Quantity | undefined {
  return settings
    .filter((setting) => label.test(setting.label))
    .flatMap(({ inline, beside, below, unit }) =>
      [inline, inline.split(/[;\t]|, /)[0], beside[0] ?? '', below].map((text) => quantityIn(text, unit, decimal))
    )
    .find(Boolean)
}

/** All that follows a label, such as one value for each channel. */
export function listSetting(settings: readonly Setting[], label: RegExp): string[] {
  const lists = settings
    .filter((setting) => label.test(setting.label))
    .map(({ inline, hasCommas, beside }) =>
      [...inline.split(hasCommas ? /\s*,\s*/ : /\s*[\t;]\s*/), ...beside].filter(Boolean)
    )
  return lists.find((list) => list.length > 0 && !/^[=:]$/.test(list[0])) ?? []
}

/** Oscilloscopes and loggers often write no time column, only its start and its increment. */
import { tabulate } from '@shared/numeric/arrays'
import { Form, parseNumberCell } from '@shared/table/cell'
import type { ImportedColumn, ImportOptions, Note } from '@shared/table/table'
import { unitFactor } from '@shared/table/units'
import { brief } from '@shared/words'
import type { Grid } from './grid'
import { splitUnit } from './header'

const START = /^(start( ?time)?|[xt] ?(0|zero|start|origin)|first ?x)$/i
const INCREMENT =
  /^([xt] ?)?(inc(r|rement)?|(time ?)?step|interval)$|^(delta ?[xt]|d[xt]|Δ[xt]|time (increment|interval)|sampl(e|ing) ?(interval|period|time))$/i
const RATE = /^sampl(e|ing) ?(rate|frequency)$/i
const LONGEST_LABEL = 60
const MOST_ROWS = 200
const PREFIX_POWERS: Record<string, number> = { k: 1e3, M: 1e6, G: 1e9 }

/** The number beside, below or after a label among the rows above the table. */
function setting(
  grid: Grid,
  above: number,
  label: RegExp,
  decimal: ImportOptions['decimal']
): { value: number; unit: string } | undefined {
  for (let row = above - 1; row >= Math.max(0, above - MOST_ROWS); row--) {
    const line = grid.lines.get(row)
    const cells = [...grid.rowTexts(row), ...(line ? [line] : [])]
    for (const [column, text] of cells.entries()) {
      const [, key = text, inline = ''] = /^([^:=,;\t]*)[:=,;\t]+(.*)$/.exec(text) ?? []
      if (key.length > LONGEST_LABEL) continue
      const { name, unit } = splitUnit(key.replace(/_/g, ' ').trim())
      if (!label.test(name)) continue
      const places = [
        inline,
        inline.split(/[;\t]|, /)[0],
        grid.text(row, column + 1),
        row + 1 < above ? grid.text(row + 1, column) : ''
      ]
      const cell = places.map(parseNumberCell).find(Boolean)
      if (!cell) continue
      const isGrouped = decimal && cell.form === (decimal === 'point' ? Form.CommaOrThousands : Form.PointOrThousands)
      return { value: isGrouped ? Math.round(cell.value * 1000) : cell.value, unit: cell.unit ?? unit }
    }
  }
  return undefined
}

/** Steps of about the same size, up or down: a sweep, or a clock that keeps the increment with some jitter. */
function isEvenlySpaced(values: Float64Array, increment: number): boolean {
  const step = (values[values.length - 1] - values[0]) / (values.length - 1)
  const thousands = Math.log10(Math.abs(step) / increment) / 3
  const slack = values.length > 20 || Math.abs(thousands - Math.round(thousands)) < 0.02 ? 0.5 : 0.05
  return values.every((value, n) => n === 0 || Math.abs(value - values[n - 1] - step) < slack * Math.abs(step))
}

/** A time column to put first, unless the table already has an axis of its own. */
export function timeAxis(
  grid: Grid,
  firstRow: number,
  columns: readonly ImportedColumn[],
  decimal: ImportOptions['decimal']
): { column: ImportedColumn; note: Note } | undefined {
  const rate = setting(grid, firstRow, RATE, decimal)
  const increment =
    setting(grid, firstRow, INCREMENT, decimal) ??
    (rate && { value: 1 / (rate.value * (PREFIX_POWERS[rate.unit[0]] ?? 1)), unit: 's' })
  const first = columns.find(({ values }) => values.some(Number.isFinite))
  if (!increment || !first || !(increment.value > 0 && increment.value < Infinity)) return undefined
  const { values, name, unit } = first
  const isCounter =
    !unit &&
    !/time|zeit|^t$/i.test(name) &&
    (values[0] === 0 || values[0] === 1) &&
    values.every((value, n) => value === values[0] + n)
  const isAxis =
    /time|zeit|^[tx]([ _]value)?$/i.test(name) || (columns.length > 1 && isEvenlySpaced(values, increment.value))
  const hasClock = columns.some((column) => /^(time|zeit|t)$/i.test(column.name))
  if (hasClock || (isAxis && !isCounter)) return undefined
  const start = setting(grid, firstRow, START, decimal)
  const timeUnit = increment.unit || 's'
  const origin = start ? start.value * (unitFactor(start.unit || timeUnit, timeUnit) ?? 1) : 0
  return {
    // Rounding to a ten-billionth of a step removes the binary noise of start + n × increment.
    column: {
      name: 'Time',
      unit: timeUnit,
      values: tabulate(values.length, (n) => tidy(origin + n * increment.value, increment.value))
    },
    note: {
      message: `Added a time column from the start (${brief(origin, 8)}) and the increment (${brief(increment.value, 8)}) that the file gives.`
    }
  }
}

function tidy(time: number, step: number): number {
  const scale = 10 ** (10 - Math.floor(Math.log10(step)))
  return Math.abs(time * scale) < 2 ** 52 ? Math.round(time * scale) / scale : time
}

import { type CellObject, SSF, type WorkSheet } from 'xlsx'
import { LIMITS } from '@shared/limits'
import { Form } from '@shared/table/cell'
import { type Formula, Grid, type GridColumn } from '../grid'
import { calculatedFromNothing, formulaAt } from './formulas'
import { momentText } from './times'

/** A number merged down over several rows, such as one x beside its repeated readings, holds for each of them. */
function fillMergedNumbers(grid: Grid): void {
  for (const { top, bottom, left, right } of grid.merges) {
    if (left !== right || grid.form(top, left) !== Form.Stored) continue
    const { forms, numbers, formulas } = grid.columns[left]
    forms.fill(Form.Stored, top, bottom + 1)
    numbers.fill(numbers[top], top, bottom + 1)
    for (let row = top + 1; formulas[top] && row <= Math.min(bottom, grid.rows - 1); row++)
      formulas[row] = formulas[top]
  }
}

/** A formula that is filled down is kept once. */
function setFormula({ formulas }: GridColumn, row: number, formula: Formula): void {
  const above = formulas[row - 1]
  const isSame = above?.isSummary === formula.isSummary && above.inputs.join() === formula.inputs.join()
  formulas[row] = isSame ? above : formula
}

export function gridOf(sheet: WorkSheet, from1904: boolean): Grid {
  const rows: (CellObject[] | undefined)[] = sheet['!data'] ?? []
  // Formatting may reach to the last row of the sheet.
  const height = rows.reduce((last, cells, row) => (cells?.some((cell) => cell?.v !== undefined) ? row + 1 : last), 0)
  const grid = new Grid(height)
  const isDate = new Map<unknown, boolean>()
  rows.forEach((cells = [], row) => {
    const idle = calculatedFromNothing(cells, row)
    if (idle.size > 0) grid.idleRows.push(row)
    cells.forEach((cell: CellObject | undefined, column) => {
      if (!cell || idle.has(column)) return
      // A slip of the keys leaves a word in the sheet's last column, which makes the table no wider.
      if (column >= LIMITS.columns && cell.t === 's' && cells[column - 1]?.v === undefined) return
      if (cell.t === 'z' || cell.v === undefined) return void (grid.uncalculated += Number(Boolean(cell.f)))
      const formula = formulaAt(rows, row, column)
      if (formula) setFormula(grid.column(column), row, formula)
      if (cell.t === 'e') return grid.setText(row, column, cell.w ?? '#N/A')
      // Reports draw the lines between their pages with bars.
      if (cell.v === '|') return
      if (typeof cell.v !== 'number') return grid.setText(row, column, String(cell.v))
      if (!isDate.has(cell.z)) isDate.set(cell.z, typeof cell.z === 'string' && Boolean(SSF.is_date(cell.z)))
      if (isDate.get(cell.z) && cell.v >= 0 && cell.v < 2.9e6)
        grid.setText(row, column, momentText(cell.v, String(cell.z), from1904))
      else if (!Number.isFinite(cell.v)) grid.setText(row, column, '#NUM!')
      else {
        grid.setNumber(row, column, cell.v, Form.Stored)
        if (typeof cell.z === 'string' && /[0#] ?%/.test(cell.z)) grid.columns[column].lastFraction = row
      }
    })
  })
  grid.merges = (sheet['!merges'] ?? []).map(({ s, e }) => ({ top: s.r, bottom: e.r, left: s.c, right: e.c }))
  fillMergedNumbers(grid)
  return grid
}

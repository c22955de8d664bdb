/** The number that a file's settings declare to stand for no reading. */
import type { Grid } from '../grid'

const MOST_ROWS = 500
const DECLARATION =
  /^\W*(?:null|missing|no[ _]?data|_?fill(?=[ _]?value))(?:[ _]?(?:data|values?|code|flag))*[\s.:=,;"]*?[\s:=,;"]([-+]?\d+(?:\.\d*)?(?:e[-+]?\d+)?)[\s,;"]*(?:$|[:#])/i

/** "Missing: 3" is a count, and "Null: -0.2" the zero of a scale. */
const isCode = (value: number): boolean =>
  /^(-9{2,}|9{3,})(\.\d+)?$/.test(String(value)) || value <= -999 || value >= 1e20

/** As in "NULL. -999.25", "missing = -999" and "NODATA_value -9999", somewhere above a row. */
export function missingCodeAbove(grid: Grid, above: number): number | undefined {
  for (let row = above - 1; row >= Math.max(grid.top, above - MOST_ROWS); row--) {
    const line = grid.lines.get(row) ?? grid.rowTexts(row).join('\t')
    const code = Number(DECLARATION.exec(line.slice(0, 200))?.[1])
    if (isCode(code)) return code
  }
  return undefined
}

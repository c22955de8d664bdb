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

/** SCPI's overload and its "no reading", and the largest numbers of single and double precision. */
const CODES = [9.9e37, 9.91e37, 3.4028234663852886e38, Number.MAX_VALUE]
const SHORT_CODES = [3.4e38, 3.402e38, 3.403e38, 1.79e308, 1.797e308]
/** A code may be stored in single precision, or printed to five digits. */
const CODE_TOLERANCE = 6e-5

/** Whether instruments write this number where they have no value. */
export function isNoValueCode(value: number): boolean {
  const size = Math.abs(value)
  if (!(size > 9e37)) return false
  return SHORT_CODES.includes(size) || CODES.some((code) => Math.abs(size / code - 1) < CODE_TOLERANCE)
}

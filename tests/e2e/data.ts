import { execFileSync } from 'node:child_process'

/** Five points about y = 2x + 1 whose residuals are orthogonal to 1 and x, so that the fit is exactly that line. */
export const LINE = { x: [1, 2, 3, 4, 5], y: [3.1, 4.8, 7, 9.2, 10.9], sigma: 0.2 }
/** σ/√Σ(x − x̄)² and σ√(1/n + x̄²/Σ(x − x̄)²) */
export const LINE_ERRORS = { a: 0.2 / Math.sqrt(10), b: 0.2 * Math.sqrt(1 / 5 + 9 / 10) }

export function csv(header: string, ...columns: readonly (number | string)[][]) {
  return `${[header, ...columns[0].map((_, row) => columns.map((column) => column[row]).join(','))].join('\n')}\n`
}

export const lineCsv = (slope = 2) =>
  csv(
    'Current I (A),Voltage U (V),U_err (V)',
    LINE.x,
    LINE.y.map((y, i) => +(y + (slope - 2) * LINE.x[i]).toFixed(6)),
    LINE.x.map(() => LINE.sigma)
  )

export const poppler = (tool: string, ...args: string[]) => execFileSync(tool, args, { encoding: 'utf8' })

import { InputError } from '@shared/input-error'
import { parseTypedNumber } from '@shared/table/cell'

export function requireNumber(text: string): number {
  const value = parseTypedNumber(text)
  if (value === undefined || !Number.isFinite(value))
    throw new InputError(`“${text.trim()}” is not a number. Write it as in 2.5 or 1e-6.`)
  return value
}

/** Numbers separated by spaces or semicolons, or by commas where those cannot be decimal marks. */
export function numbersOf(text: string): number[] {
  const byComma = !/[;\t]/.test(text) && (/,\s/.test(text) || text.includes('.') || /^\S*,\S*,\S*$/.test(text.trim()))
  return text
    .split(byComma ? /[\s,[\]]+/ : /[\s;[\]]+/)
    .filter(Boolean)
    .map(requireNumber)
}

export function matrixOf(text: string): number[][] {
  const rows = text
    .trim()
    .split(/\r?\n|\],/)
    .map(numbersOf)
    .filter((row) => row.length > 0)
  const uneven = rows.findIndex((row) => row.length !== rows.length)
  if (rows.length === 0) throw new InputError('Paste a square matrix, one row on each line.')
  if (uneven >= 0)
    throw new InputError(
      `The matrix has ${rows.length} rows, but row ${uneven + 1} has ${rows[uneven].length} numbers. It must be square.`
    )
  return rows
}

export const matrixText = (rows: readonly number[][]): string => rows.map((row) => row.join('\t')).join('\n')

export const numbersText = (values: readonly number[] = []): string =>
  values.map((value) => (value && Math.abs(value) < 1e-3 ? value.toExponential() : value)).join(' ')

/** Undefined for an empty field. */
export const wordsOf = (text: string): string[] | undefined =>
  text.trim() ? text.trim().split(/\s*[,;]\s*/.test(text) ? /\s*[,;]\s*/ : /\s+/) : undefined

import { InputError } from '@shared/input-error'

export const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

export function numberIn(value: unknown, key: string): number {
  const number = typeof value === 'number' ? value : typeof value === 'string' && value.trim() ? Number(value) : NaN
  if (Number.isNaN(number))
    throw new InputError(`${key} holds ${JSON.stringify(value) ?? 'nothing'} where a number is needed.`)
  return number
}

export function listIn(value: unknown, key: string): unknown[] {
  if (!Array.isArray(value)) throw new InputError(`${key} must be a list, as in [1, 2, 3].`)
  return value
}

export const numbersIn = (value: unknown, key: string): number[] =>
  listIn(value, key).map((item) => numberIn(item, key))

/** A list of rows, or lines of numbers. A lower triangle stands for the symmetric matrix. */
export function matrixIn(value: unknown, key: string): number[][] {
  const lines =
    typeof value === 'string'
      ? value
          .trim()
          .split('\n')
          .map((line) => line.trim().split(/\s+/))
      : listIn(value, key)
  const rows = lines.map((line) => numbersIn(line, key))
  return rows.every((row, i) => row.length === i + 1)
    ? rows.map((_, i) => rows.map((_, j) => rows[i][j] ?? rows[j][i]))
    : rows
}

/** A mapping whose keys are ticked off as they are read, so that the rest can be named. */
export class Section {
  private readonly entries: Map<string, unknown>

  constructor(value: unknown, name: string) {
    if (!isMapping(value)) throw new InputError(`${name} must hold keys with values, as kafe2 writes them.`)
    this.entries = new Map(Object.entries(value))
  }

  take(key: string): unknown {
    const value = this.entries.get(key)
    this.entries.delete(key)
    return value ?? undefined
  }

  get unread(): string[] {
    return [...this.entries].filter(([, value]) => value !== null).map(([key]) => key)
  }
}

import { InputError } from '@shared/input-error'

export const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** For a message. A list or a mapping is not written out, since through an alias it may hold itself. */
function shown(value: unknown): string {
  if (value === undefined || value === null) return 'nothing'
  return Array.isArray(value) ? 'a list' : typeof value === 'object' ? 'a mapping' : `"${String(value).slice(0, 60)}"`
}

export function numberIn(value: unknown, key: string): number {
  // Python's YAML allows 1_000.
  const number =
    typeof value === 'number'
      ? value
      : typeof value === 'string' && value.trim()
        ? Number(value.replace(/(?<=\d)_/g, ''))
        : NaN
  if (Number.isNaN(number)) throw new InputError(`${key} holds ${shown(value)} where a number is needed.`)
  return number
}

export function textIn(value: unknown, key: string): string {
  if (value === undefined || typeof value === 'object')
    throw new InputError(`${key} holds ${shown(value)} where text is needed.`)
  return String(value)
}

/** Python's YAML also reads yes, no, on and off. Absent is false. */
export function flagIn(value: unknown, key: string): boolean {
  const word = typeof value === 'object' ? '' : String(value ?? false)
  if (!/^(true|yes|on|1|false|no|off|0)$/i.test(word))
    throw new InputError(`${key} holds ${shown(value)} where true or false is needed.`)
  return /^(true|yes|on|1)$/i.test(word)
}

/** Whether a matrix holds covariances, and not correlations. */
export function isCovariance(type: unknown, key: string): boolean {
  const word = textIn(type, `${key}: matrix_type`)
  if (!/^co[vr]/i.test(word))
    throw new InputError(`${key} has the matrix_type ${shown(word)}. Write covariance or correlation.`)
  return /^cov/i.test(word)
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
  private readonly parts: Section[] = []

  constructor(
    value: unknown,
    name: string,
    private readonly prefix = ''
  ) {
    if (!isMapping(value)) throw new InputError(`${name} must hold keys with values, as kafe2 writes them.`)
    this.entries = new Map(Object.entries(value))
  }

  take(key: string): unknown {
    const value = this.entries.get(key)
    this.entries.delete(key)
    return value ?? undefined
  }

  /** A mapping within this one, whose unread keys are named with its own. */
  part(value: unknown, name: string): Section {
    const part = new Section(value, name, `${name}: `)
    this.parts.push(part)
    return part
  }

  get unread(): string[] {
    const own = [...this.entries].filter(([, value]) => value !== null).map(([key]) => this.prefix + key)
    return [...own, ...this.parts.flatMap((part) => part.unread)]
  }
}

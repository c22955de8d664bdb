import { InputError } from '@shared/input-error'

export function numberFrom(text: string, option: string): number {
  const value = /^[+-]?inf(inity)?$/i.test(text.trim())
    ? text.includes('-')
      ? -Infinity
      : Infinity
    : text.trim()
      ? Number(text)
      : NaN
  if (Number.isNaN(value))
    throw new InputError(`${option}: "${text}" is not a number. Write it with a point, as in 0.5 or 2e-6.`)
  return value
}

/** A parser for an option that takes a whole number. */
export function wholeNumber(option: string, least = 0, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = numberFrom(text, option)
    if (Number.isInteger(value) && value >= least && value <= most) return value
    throw new InputError(
      `${option} takes a whole number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : ''}, not ${text}.`
    )
  }
}

export const numberList = (text: string, option: string): number[] =>
  text.split(',').map((part) => numberFrom(part, option))

/** "a=1,b=2" as entries. A comma inside brackets, as in max(a, b), does not separate. */
export function assignments(text: string | undefined, option: string): [name: string, value: string][] {
  return (text ? text.split(/,(?=\s*[^,=()]+=)/) : []).map((part) => {
    const [, name, value] = /^\s*([^=]+?)\s*=(.+)$/s.exec(part) ?? []
    if (!name) throw new InputError(`${option}: "${part}" is not of the form NAME=VALUE. Write it as in a=1,b=2.`)
    return [name, value]
  })
}

/** "0:inf", where an empty end is open. */
export function interval(text: string, option: string): [number, number] {
  const ends = text.split(':')
  if (ends.length !== 2)
    throw new InputError(`${option}: "${text}" is not of the form LOW:HIGH. Write it as in 0:1 or 0:inf.`)
  const [low, high] = ends.map((end, n) => (end.trim() ? numberFrom(end, option) : n ? Infinity : -Infinity))
  return [low, high]
}

export interface ParameterOptions {
  start?: string
  fix?: string
  bounds?: string
}

export function parameterSettings({
  start,
  fix,
  bounds
}: ParameterOptions): Record<string, { start?: number; fixed?: boolean; min?: number; max?: number }> {
  const settings = new Map<string, object>()
  const add = (name: string, setting: object): unknown => settings.set(name, { ...settings.get(name), ...setting })
  for (const [name, value] of assignments(start, '--start')) add(name, { start: numberFrom(value, '--start') })
  for (const [name, value] of assignments(fix, '--fix')) add(name, { start: numberFrom(value, '--fix'), fixed: true })
  for (const [name, value] of assignments(bounds, '--bounds')) {
    const [min, max] = interval(value, '--bounds')
    add(name, { ...(min > -Infinity ? { min } : {}), ...(max < Infinity ? { max } : {}) })
  }
  return Object.fromEntries(settings)
}

/** What `--curve` reads from: files, and for `fit` also columns. */
export function curveSources(text: string | undefined): string[] {
  return assignments(text, '--curve').map(([, source]) => source.trim())
}

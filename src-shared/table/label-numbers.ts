/** The number that tells some labels apart, such as the temperature in "run_300K". */
import { unitFactor } from './units'

export interface LabelNumbers {
  values: Float64Array
  /** Empty where the labels give none. */
  unit: string
}

/** A number, and the letters after it. A hyphen after a letter or digit is no minus sign. */
const NUMBER = /((?:(?<![\p{L}\d])[-−])?\d+(?:[.,]\d+)?(?:e[-+]?\d+(?![\p{L}\d]))?) ?([\p{L}°%]*)/gu

const numbersIn = (label: string): { value: number; suffix: string }[] =>
  [...label.matchAll(NUMBER)].map(([, digits, suffix]) => ({
    value: Number(digits.replace(',', '.').replace('−', '-')),
    suffix
  }))

/** Undefined unless each label has such a number. Numbers in like units, such as nM and µM, get the first one's. */
export function labelNumbers(labels: readonly string[]): LabelNumbers | undefined {
  const all = labels.map(numbersIn)
  const [first = []] = all
  if (all.some((own) => own.length !== first.length)) return undefined
  const place = first.findIndex((_, n) => all.some((own) => own[n].value !== first[n].value))
  if (place < 0) return undefined
  const { suffix } = first[place]
  const factors = all.map((own) => (own[place].suffix === suffix ? 1 : unitFactor(own[place].suffix, suffix)))
  if (factors.includes(undefined)) return undefined
  return { values: Float64Array.from(all, (own, n) => own[place].value * (factors[n] ?? 1)), unit: suffix }
}

/** The largest set of labels that hold equally many numbers, and at least one. */
export function mostAlike(labels: readonly string[]): string[] {
  const counts = labels.map((label) => numbersIn(label).length)
  const sets = [...new Set(counts)].filter(Boolean).map((size) => labels.filter((_, n) => counts[n] === size))
  return sets.sort((a, b) => b.length - a.length)[0] ?? []
}

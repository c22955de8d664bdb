/** What the headings of columns side by side say about groups and replicates. */
import { labelNumbers } from './label-numbers'
import type { ImportedColumn } from './table'

type Heading = Pick<ImportedColumn, 'name' | 'unit'>

/** A heading as a name and a number. It is `isStated` where it can mean nothing but a replicate. */
export interface Numbered {
  stem: string
  number: number
  isStated: boolean
}

const REPLICATE = String.raw`rep(?:l|licates?|licas?|eat|etition)?|r[eé]plica[t]?|trial|try|versuch|wdh|essai|prova|tentativa|intento`
const GAP = String.raw`[\s_\-.:,#]`
const STATED = new RegExp(String.raw`^(|.*?(?=${GAP}|[(\[]))${GAP}*[(\[]?(?:${REPLICATE})${GAP}*(\d{1,3})[)\]]?$`, 'iu')
const STATED_FIRST = new RegExp(String.raw`^(?:${REPLICATE})${GAP}*(\d{1,3})${GAP}+(.+)$`, 'iu')
/** Prism calls its subcolumns Y1, Y2 and so on. */
const LETTERED = new RegExp(String.raw`^(.+?)${GAP}+[YRrn](\d{1,3})$`, 'u')
const PLAIN = new RegExp(String.raw`^(.*?[^\d\s_\-.:,#(\[]|.*?\d(?=[\s_\-:#(\[]))${GAP}*[(\[]?(\d{1,3})[)\]]?$`, 'u')
const BLANK = /^(Column |Unnamed: |\.\.\.)\d+$/
const WELL = /^(?:well[ _]?)?([A-P])0?([1-9]|1\d|2[0-4])$/i
/** Fewer columns called A1, A2, B1 are more often replicates than a plate. */
const FEWEST_WELLS = 12
/** Prism leaves out the subcolumns that are empty. */
const MOST_MISSING = 2

/** In "Absorbance (300 K)", the brackets hold a condition and no unit. */
export const isCondition = (unit: string): boolean =>
  /^[-−+]?\d+([.,]\d+)? ?[\p{L}°%]/u.test(unit) && !/^1e/i.test(unit)

/** Whether a column says that it is the SD or SEM of some values. */
export const isScatterName = (name: string): boolean =>
  /(?<!\p{L})(sd|sem?|std|std?[ ._]?(dev|err)|standard (deviation|error))(?!\p{L})/iu.test(name)

export const isBlankHeading = ({ name }: Heading): boolean => BLANK.test(name)

export function numberedName(name: string): Numbered | undefined {
  const [, number, stem] = STATED_FIRST.exec(name) ?? []
  if (stem) return { stem, number: Number(number), isStated: true }
  const stated = STATED.exec(name) ?? LETTERED.exec(name)
  const found = stated ?? PLAIN.exec(name)
  return found ? { stem: found[1].trim(), number: Number(found[2]), isStated: stated !== null } : undefined
}

export function areWells(headings: readonly Heading[]): boolean {
  return headings.length >= FEWEST_WELLS && headings.every(isWell)
}

export const isWell = ({ name }: Heading): boolean => WELL.test(name)

/** A heading that is repeated, or blank, in the file goes on from the one before. */
function numberedIn(headings: readonly Heading[]): Numbered[] {
  const places = new Map(headings.map(({ name }, n) => [name, n]))
  const parsed = headings.map((heading) => (isBlankHeading(heading) ? undefined : numberedName(heading.name)))
  // The importer counts a repeat as in "A 2", and pandas as in "A.1". In "P1, P2, P", the last is their mean.
  const isRepeat = ({ stem, number }: Numbered, n: number): boolean =>
    (places.get(stem) ?? n) < n && [`${stem} ${number}`, `${stem}.${number}`].includes(headings[n].name)
  const repeated = new Set(parsed.flatMap((own, n) => (own && isRepeat(own, n) ? own.stem : [])))
  const all: Numbered[] = []
  headings.forEach((heading, n) => {
    const before = all[n - 1]
    const own = parsed[n]
    const whole = { stem: heading.name, number: NaN, isStated: false }
    const next = headings[n + 1]
    if (isBlankHeading(heading))
      all.push(before?.isStated ? { stem: before.stem, number: before.number + 1, isStated: true } : whole)
    else if (repeated.has(heading.name) || (next && isBlankHeading(next)))
      all.push({ ...whole, number: 1, isStated: true })
    else all.push(own ? { ...own, isStated: own.isStated || repeated.has(own.stem) } : whole)
  })
  return all
}

/** Columns that the headings number 1, 2, 3, by their places. */
export interface Family {
  stem: string
  places: number[]
  isStated: boolean
}

/** Each heading is in one family, if need be alone. "Dose 10" and "Dose 20" count nothing, and so stay apart. */
export function familiesOf(headings: readonly Heading[]): Family[] {
  const numbered = numberedIn(headings)
  const byStem = new Map<string, number[]>()
  const alone = (n: number): Family => ({ stem: headings[n].name, places: [n], isStated: false })
  const unnumbered: Family[] = []
  numbered.forEach(({ stem, number }, n) => {
    if (Number.isNaN(number)) return unnumbered.push(alone(n))
    if (!byStem.has(stem)) byStem.set(stem, [])
    byStem.get(stem)?.push(n)
  })
  const families = [...byStem].flatMap(([stem, places]) => {
    const numbers = places.map((n) => numbered[n].number)
    const isStated = places.every((n) => numbered[n].isStated)
    const counts = places.length > 1 && numbers.every((number) => number <= places.length + MOST_MISSING)
    if (isStated || counts) return { stem, places, isStated }
    return places.map(alone)
  })
  return [...families, ...unnumbered]
}

export const skeletonOf = (name: string): string => name.replace(/[-−]?\d+([.,]\d+)?/g, '#')

/** Like names but for a number, as in "5 mM" and "10 mM", or "run_290K" and "run_300K". */
export function differInNumbers(names: readonly string[]): boolean {
  const isOneSkeleton = names.every((name) => /\d/.test(name) && skeletonOf(name) === skeletonOf(names[0]))
  return isOneSkeleton || Boolean(labelNumbers(names)?.unit)
}

/**
 * A group's label for each heading; replicates get the same. One family alone, as in "Sample 1" to "Sample 8", is
 * taken for as many groups, unless it says that they are replicates.
 */
export function labelsOfHeadings(headings: readonly Heading[]): string[] {
  if (headings.every(({ unit }) => isCondition(unit))) return conditionLabels(headings)
  const labels = headings.map(({ name }) => name)
  if (areWells(headings)) return labels
  const families = familiesOf(headings)
  const areSeveral = families.filter(({ places }) => places.length > 1).length > 1
  for (const { stem, places, isStated } of families)
    if (isStated || areSeveral) for (const n of places) labels[n] = stem || 'Replicates'
  return labels
}

function conditionLabels(headings: readonly Heading[]): string[] {
  const stems = numberedIn(headings).map(({ stem }) => stem)
  const isOneQuantity = stems.every((stem) => stem === stems[0])
  return headings.map(({ unit }, n) => (isOneQuantity ? unit : `${stems[n]} ${unit}`))
}

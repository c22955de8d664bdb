/** Cuts a line of names that the file's own separator does not cut into as many as there are columns. */
import { isUnit } from '@shared/table/units'
import { isMoment } from '../columns/moments'
import type { Spans } from '../text/tokenize'

/** As in "ColumnLabels: energy counts", "Definition=Point, Frequency", "<data>:  B  angle" and SPEC's "#L theta  counts". */
export const NAMES_KEY =
  /^((col(umn)?|field|variable)s?[ _]?(labels?|names?|headers?|titles?)?|definition|spalten) *[:=]\s*|^(<\w+>|data) *:\s+(?=\S(.*\S)?(\t| {2})\s*\S)|^L (?=\S+ {2}\S)/i
/** "*BLOCK 1 ( Time[ns]  Photons )". */
const NAMES_IN_BRACKETS = /^[^()]*\( +([^()]*\S) +\)$/
/** The mark that opens a section may share its line with the names, as in "~A  DEPT  GR". */
const SECTION_MARK = /^~(A|ASCII)\s+(?=\S.*(\t| {2})|[^a-z]*$)/
/** Several numbers and nothing else, with any separator. */
export const ROW_OF_NUMBERS = /^[-+]?\d[-+\d.eE]*[\s;,|][-+\d.eE\s;,|]*\d$/
/** A sentence may happen to have as many words as the table has columns. */
const PROSE_WORD = /^(the|by|of|with|from|and|for|der|die|und|von|mit)$/
const MOST_WORDS_IN_NAME = 6

/** A unit stays with the word before it. */
function words(text: string): string[] {
  return text
    .replace(/\s+(\/|in)\s+/g, '\0$1\0')
    .replace(/(?<![)\]]\s*)\s+(?=[([])|(?<=[([][^)\]]{0,20})\s+/g, '\0')
    .split(/\s+/)
    .map((word) => word.replaceAll('\0', ' '))
}

const isName = (text: string): boolean =>
  !PROSE_WORD.test(text) &&
  !/^(\/$|[,;])/.test(text) &&
  !isMoment(text.replace(/\.$/, '')) &&
  text.split(' ').length <= MOST_WORDS_IN_NAME

const isBracketed = (text: string): boolean => /^[([][^)\]]*[)\]]$/.test(text)

/** In "angle 1  angle 2", the numbers tell two names apart. */
function cutsOffIndex(names: readonly string[]): boolean {
  const indexed = names.filter((name, n) => /^\p{L}/u.test(name) && /^\d{1,2}$/.test(names[n + 1] ?? ''))
  return new Set(indexed).size < indexed.length
}

/** The likeliest first. Single spaces part names only `bySpaces`, since every title has them. */
export function splitsOf(line: string, bySpaces: boolean): string[][] {
  // A quoted title stays whole, unless it is set out in columns.
  const whole = line.trim().replace(/^"([^"]*\S {2,}\S[^"]*)"$/, '$1')
  if (/^"[^"]*"$/.test(whole)) return []
  const text = whole
    .replace(SECTION_MARK, '')
    .replace(NAMES_KEY, '')
    .replace(NAMES_IN_BRACKETS, '$1')
    .replace(/\s#+$/, '')
    .trim()
  const marked = [/\s*\t\s*|\s{2,}/, /\s*;\s*/, /\s*,\s*/, /\s*\|\s*/, /\s+#+\s+/].map((mark) => text.split(mark))
  // "Fall time (s) Drop height (m)": each name ends at its unit.
  const atUnits = text.split(/(?<=[)\]])\s+/)
  const splits =
    bySpaces || NAMES_KEY.test(whole) ? [...marked, words(text), atUnits, text.split(/\s+/)] : [...marked, atUnits]
  // A unit alone is the end of the name before it.
  const cutsOffUnit = (names: string[]): boolean =>
    /^\p{L}.{2}/u.test(names[0]) && !isUnit(names[0]) && names.some(isBracketed)
  // Among units, a dash stands for none.
  const cutsAtDash = (names: string[]): boolean => names.includes('-') && names.some((name) => name.length > 8)
  const isWhole = (names: string[]): boolean => !cutsOffUnit(names) && !cutsAtDash(names) && !cutsOffIndex(names)
  return splits.filter((names) => names.every(isName) && isWhole(names))
}

/** A long name may be wrapped, so that only its unit is left among the other names. This brings the name down. */
export function unwrapped(line: string, above: string): string {
  const phrases = [...line.matchAll(/\S+(?: \S+)*/g)]
  const units = phrases.filter(([phrase]) => isBracketed(phrase))
  const starts = [...above.matchAll(/\S+(?: \S+)*/g)]
  const isOverUnit = ({ 0: start, index }: RegExpExecArray, n: number): boolean =>
    index < units[n].index + units[n][0].length && units[n].index < index + start.length
  if (starts.length !== units.length || units.length > phrases.length / 2 || !starts.every(isOverUnit)) return line
  return phrases.map((phrase) => `${starts[units.indexOf(phrase)]?.[0] ?? ''} ${phrase[0]}`.trim()).join('  ')
}

/** Where the numbers line up, each word or phrase of a line goes to the column that it stands over. */
export function placedOver(line: string, spans: Spans): string[] | undefined {
  const cells = spans.map(() => '')
  for (const { 0: phrase, index } of line.matchAll(/\S+(?: \S+)*/g)) {
    const overlaps = spans.map(([from, to]) => Math.min(to, index + phrase.length) - Math.max(from, index))
    const column = overlaps.indexOf(Math.max(...overlaps))
    if (cells[column] || overlaps.filter((overlap) => overlap > 1).length > 1) return undefined
    cells[column] = phrase
  }
  return cells
}

/** One label for several columns or datasets on an axis. */
import { splitLabel } from './labels'

/** Words that name what was measured on, and not what was measured. */
const SPECIMEN =
  /^(drug|compound|cpd|inhibitor|ligand|sample|specimen|probe|run|trial|rep|replicate|group|set|series|well|col|column|patient|subject|mouse|strain|treatment|condition|batch|exp|experiment)s?$/i
/** LaTeX stays in one piece. */
const WORDS = /\$(?:[^$\\]|\\.)+\$|(?:\\\$|[^\s_,$])+/g
/** A list of more is no label. */
const MOST_LISTED = 3
export const RESPONSE = 'Response'

/** "Signal1" is "Signal" and a count, which "CO2" is not. */
const wordsOf = (name: string): string[] => name.replace(/(?<=\p{Ll}{3})(?=\d)/gu, ' ').match(WORDS) ?? []

/** The words with which all names begin or end: "Signal" of "Signal 1" and "Signal 2". */
export function commonWords(names: readonly string[]): string {
  const all = names.map(wordsOf)
  const [first = []] = all
  const shortest = Math.min(...all.map(({ length }) => length))
  const agree = (at: number): boolean => all.every((words) => words.at(at) === first.at(at))
  let head = 0
  while (head < shortest && agree(head)) head++
  let tail = 0
  while (head + tail < shortest && agree(-1 - tail)) tail++
  const words = head > 0 ? first.slice(0, head) : first.slice(first.length - tail)
  const text = words.join(' ').replace(/(\s+(at|of|for|in|with|[-–:=#(]))+$/, '')
  return /\p{L}/u.test(text) ? text : ''
}

/** What some quantities have in common, if that is a quantity. */
export function commonQuantity(names: readonly string[]): string | undefined {
  const common = commonWords(names)
  return common === '' || SPECIMEN.test(common) ? undefined : common
}

/**
 * The labels of several datasets on one axis. In one unit, they give what their names have in common. Names of
 * specimens, such as "Drug A" and "Drug B", give `otherwise`, as does a long list.
 */
export function joinLabels(labels: readonly string[], otherwise?: string): string {
  const distinct = [...new Set(labels.filter(Boolean))]
  const parts = distinct.map(splitLabel)
  if (parts.length < 2 || parts.some(({ unit }) => unit !== parts[0].unit)) return distinct.join(', ')
  const names = parts.map(({ quantity }) => quantity)
  const isList = commonWords(names) === '' && names.length <= MOST_LISTED
  const name = commonQuantity(names) ?? (isList ? undefined : otherwise) ?? names.join(', ')
  return parts[0].unit ? `${name} (${parts[0].unit})` : name
}

/** Which column of a table holds which state of a system, by their names. */
import { splitName } from '../formula/latex'
import { uniqueName } from '../table/table'
import type { Column, Table } from './project'
import { keepingMeanings } from './table-edits'

const QUANTITY = String.raw`(?:conc(?:entration)?\.?(?: of)?|amount(?: of)?|konz(?:entration)?\.?)`
const OPENING = new RegExp(String.raw`^(?:${QUANTITY}[\s_]*|[cn][\s_]+|[cn](?=[([]))`, 'i')
const ENDING = new RegExp(String.raw`[\s_]+(?:${QUANTITY}|obs|exp|meas(?:ured)?|mean|data)$`, 'i')
const BARE_QUANTITY = new RegExp(String.raw`^(${QUANTITY}|[cn])(?: \d+)?$`, 'i')
const BRACKETED = /^[([](.+)[)\]]$/

/** "A" for "[A]", "c_A", "c(A)", "cA", "A(t)" and "A conc". */
function core(title: string): string {
  const plain = title
    .trim()
    .replace(/\(t\)$/, '')
    .replace(ENDING, '')
    .replace(OPENING, '')
  return plain.replace(BRACKETED, '$1').replace(/^c(?=\p{Lu})/u, '')
}

/** One spelling for phi and φ, for A1, A_1 and A₁, and for the kinds of primes. */
function spellingOf(name: string): string {
  const { base, subscript } = splitName(name.normalize('NFKC').replace(/[′’]/g, "'"))
  return (base + subscript).replace(/[\s_]/g, '')
}

/** In the heading c(A), the importer sees a quantity and its unit, and numbers the further ones. */
function wholeHeading({ name, unit }: Pick<Column, 'name' | 'unit'>, states: readonly string[]): string | undefined {
  const quantity = BARE_QUANTITY.exec(name)?.[1]
  return quantity && states.includes(unit) ? `${quantity}(${unit})` : undefined
}

/** Gives such columns their headings back. The same table where it has none. */
export function withWholeHeadings(table: Table, states: readonly string[]): Table {
  const taken = table.columns.map(({ name }) => name)
  const columns = table.columns.map((column) => {
    const heading = wholeHeading(column, states)
    if (!heading) return column
    const name = uniqueName(heading, taken)
    taken.push(name)
    return { ...column, name, unit: '' }
  })
  const isSame = taken.length === columns.length
  return isSame ? table : { ...table, columns: keepingMeanings(table.columns, columns) }
}

/** 0 where the column is not called after the state. The surer the match, the higher. */
export function likenessTo(state: string, column: Pick<Column, 'name' | 'unit'>): number {
  const name = wholeHeading(column, [state]) ?? column.name
  const wanted = spellingOf(state)
  const whole = [name, core(name)].map(spellingOf)
  const words = name.split(/\s+/).map((word) => spellingOf(core(word)))
  const isInAnyCase = (text: string): boolean => text.toLowerCase() === wanted.toLowerCase()
  const signs = [
    wanted.length > 1 && words.some(isInAnyCase),
    words.includes(wanted),
    whole.some(isInAnyCase),
    whole[1] === wanted,
    whole[0] === wanted
  ]
  return signs.lastIndexOf(true) + 1
}

/** In the order of the states. The surest matches are made first, and no column serves twice. */
export function columnsOfStates(states: readonly string[], columns: readonly Column[]): Map<string, Column> {
  const pairs = states
    .flatMap((state) => columns.map((column) => ({ state, column, likeness: likenessTo(state, column) })))
    .filter(({ likeness }) => likeness > 0)
    .sort((a, b) => b.likeness - a.likeness)
  const made: typeof pairs = []
  for (const pair of pairs)
    if (!made.some(({ state, column }) => state === pair.state || column === pair.column)) made.push(pair)
  made.sort((a, b) => states.indexOf(a.state) - states.indexOf(b.state))
  return new Map(made.map(({ state, column }) => [state, column]))
}

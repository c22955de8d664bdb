/** Curves side by side may each bring an x of their own, as in "t, A, t, B". */
import { numberedName, skeletonOf } from '../table/replicates'
import { unitFactor } from '../table/units'
import type { Column, Table } from './project'

type Key = (column: Column) => string

const wordsOf = ({ name }: Column): string[] => name.split(/[\s_]+/)

/** Headings that differ only in numbers name one quantity. */
const SAME_NAMES: Key[] = [({ name }) => skeletonOf(numberedName(name)?.stem ?? name), ({ name }) => skeletonOf(name)]
/** These say so only where the whole table repeats in step, as in "WT t, WT y, KO t, KO y". */
const LIKE_NAMES: Key[] = [({ unit }) => unit, (column) => wordsOf(column).at(-1) ?? '', (column) => wordsOf(column)[0]]

/** The columns that repeat x, with x itself, in their order. */
export function repeatsOf(table: Table, x: Column): Column[] {
  const columns = table.columns.filter((column) => !column.errorOf || column === x)
  const converts = ({ unit }: Column): boolean => !unit || !x.unit || unitFactor(unit, x.unit) !== undefined
  const placesBy = (key: Key): number[] =>
    columns.flatMap((column, n) => (key(x) !== '' && key(column) === key(x) && converts(column) ? n : []))
  const stepsOf = (places: number[]): number[] => places.slice(1).map((place, n) => place - places[n])
  // Neighbours are one family with x, as in "Column 1, Column 2".
  const areApart = (places: number[]): boolean => places.length > 1 && stepsOf(places).every((step) => step > 1)
  const areInStep = (places: number[], key: Key): boolean => {
    const followers = new Set(places.map((place) => columns[place + 1] && key(columns[place + 1])))
    return areApart(places) && new Set(stepsOf(places)).size === 1 && followers.size === 1
  }
  const found =
    SAME_NAMES.map(placesBy).find(areApart) ??
    LIKE_NAMES.map(placesBy).find((places, n) => areInStep(places, LIKE_NAMES[n]))
  return found?.map((place) => columns[place]) ?? [x]
}

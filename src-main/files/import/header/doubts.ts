/** Notes on a header that could be read in another way. */
import { Form } from '@shared/table/cell'
import { type Note, SEPARATORS } from '@shared/table/table'
import { isNumber } from '../grid'
import { trend } from '../layout/axis'
import { numericHeaderNote } from '../layout/left-out'
import type { Subject } from './header-row'
import type { Levels } from './levels'

/** Numbers that name columns are in order, as temperatures or trials are, and have no names of their own. */
function notesOnNumericNames({ grid, layout }: Subject, { names, groups }: Levels): Note[] {
  const columns = layout.numeric.filter((column) => isNumber(grid.form(names.index, column)))
  const numbers = columns.map((column) => grid.columns[column].numbers[names.index])
  const areTrials = numbers.every((number) => Number.isInteger(number) && number >= 0 && number <= numbers.length + 1)
  const areNamed = columns.every((column) => grid.form(names.index - 1, column) === Form.Text)
  const isDoubtful =
    areNamed ||
    (numbers.length > 1 && names.cells.at(-1) === '') ||
    (numbers.length > 1 && trend(numbers) === 0 && !groups)
  if (areTrials || !isDoubtful || grid.comments.has(names.index) || layout.headerRow) return []
  return [numericHeaderNote(grid, names.index, areNamed ? names.index : 0)]
}

/** Between spaces, names of several words, or on several lines, can end up over the wrong columns. */
function notesOnLooseNames({ grid, layout, text }: Subject, { names, units, groups }: Levels): Note[] {
  const hasLooseUnits = units?.cells.includes('') && !text?.spans
  if (text?.separator !== 'spaces' || (units && !hasLooseUnits) || groups || layout.numeric.length < 3) return []
  const [above, own] = [names.index - 1, names.index].map((row) => grid.lines.get(row) ?? '')
  const isSetInColumns = (line: string): boolean => line.trim().split(/\s{2,}/).length > 2 && !/[:=]|\s\d/.test(line)
  const hasUpperHalf = isSetInColumns(above) && /\p{L}/u.test(above) && isSetInColumns(own)
  const hasGaps = names.coverage < 1 && !names.skipsFirst
  if (!hasUpperHalf && !hasGaps && !hasLooseUnits) return []
  return [
    {
      message: `The names${hasLooseUnits ? ' and units' : ''} were matched to the columns by the spaces in row ${names.index + 1} of the file. Check that each stands over its own numbers.`,
      remedy: { label: 'Use no names', options: { headerRow: 0 } }
    }
  ]
}

/** Without quotes, nothing but the count of the names shows that R wrote them. */
function notesOnMissingName({ grid }: Subject, { names }: Levels): Note[] {
  if (!names.skipsFirst || grid.lines.get(names.index)?.includes('"')) return []
  return [
    {
      message:
        'The header has one name too few, so the first column was taken to label the rows, as R and pandas write them.'
    }
  ]
}

/** In a text, nothing but their order ties names to numbers, so one that is missing shifts those after it. */
function notesOnFewNames({ grid, layout, roles, text }: Subject, { names, groups }: Levels): Note[] {
  if (!text || text.separator === 'spaces' || groups || names.skipsFirst) return []
  const { rows, columns } = layout
  const count = names.cells.indexOf('')
  const isFull = (n: number): boolean =>
    [rows[0], rows[rows.length - 1]].every((row) => isNumber(grid.form(row, columns[n])))
  const unnamed = [...columns.keys()].slice(count).filter((n) => !roles[n] && isFull(n))
  // A spreadsheet writes the separators of the empty names too.
  const isPadded = grid.lines.get(names.index)?.trim().endsWith(SEPARATORS[text.separator])
  if (count < 2 || names.cells.slice(count).some(Boolean) || unnamed.length === 0 || isPadded) return []
  return [
    {
      message: `Row ${names.index + 1} of the file has ${count} names for ${columns.length} columns. They were given from the left: check that each stands over its own numbers.`,
      remedy: { label: 'Use no names', options: { headerRow: 0 } }
    }
  ]
}

export function doubtsAbout(subject: Subject, levels: Levels, isGiven: boolean): Note[] {
  const checks = isGiven
    ? [notesOnMissingName]
    : [notesOnMissingName, notesOnNumericNames, notesOnLooseNames, notesOnFewNames]
  return checks.flatMap((check) => check(subject, levels))
}

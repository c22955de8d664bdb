/** Finds the separator of a text file, by trying each on a sample and seeing which leaves the most in numbers. */
import { InputError } from '@shared/input-error'
import { Form } from '@shared/table/cell'
import { type ImportOptions, type Note, type SeparatorName, SEPARATORS } from '@shared/table/table'
import { isUnit } from '@shared/table/units'
import { type Grid, isValue } from '../grid'
import { applyCommonFactor } from './printed-numbers'
import { rewritten } from './rewrites'
import { sampleLines } from './sample'
import { joinSentences } from './sentences'
import { type Spans, tokenize } from './tokenize'

/** In order of preference: a space or a comma also turns up inside cells, and a tab hardly ever. */
const CANDIDATES: SeparatorName[] = ['tab', 'semicolon', 'pipe', 'comma', 'spaces']

const LONGEST_QUOTE = 40

interface Trial {
  /** Digits that ended up in values, over all rows that were split. */
  score: number
  /** For each row that holds values only: how many. */
  widths: number[]
  /** For the same rows, which cells are filled. */
  patterns: string[]
}

function trial(lines: readonly string[], separator: SeparatorName): Trial {
  const result: Trial = { score: 0, widths: [], patterns: [] }
  let grid: Grid
  try {
    grid = tokenize(Buffer.from(lines.join('\n')), SEPARATORS[separator])
  } catch (error) {
    // A separator that gives too many columns is refused later, if no other one gives a table.
    if (error instanceof InputError) return separator === 'spaces' ? result : { ...result, score: 1 }
    throw error
  }
  for (let row = 0; row < grid.rows; row++) {
    if (grid.comments.has(row)) continue
    const forms = grid.columns.map((column) => column.forms[row])
    const values = forms.filter(isValue).length
    const digitsIn = (text = ''): number => text.replace(/\D/g, '').length
    const inText = forms.reduce(
      (total, form, column) => total + (form === Form.Text ? digitsIn(grid.columns[column].texts[row]) : 0),
      0
    )
    const words = forms.filter((form) => form === Form.Text).length
    const isSplit =
      separator === 'none' ||
      forms.some((form, column) => column > 0 && form !== Form.Empty) ||
      (separator !== 'spaces' && lines[row]?.includes(SEPARATORS[separator]))
    // Prose splits into words and the odd number at any space, so there words count against a row.
    const weight = separator === 'spaces' && words > values ? 0.1 : 1
    if (isSplit && values > 0) result.score += weight * Math.max(0, digitsIn(lines[row]) - inText)
    if (values === 0 || words > 0) continue
    result.widths.push(forms.filter((form) => form !== Form.Empty).length)
    result.patterns.push(forms.map((form) => Number(form !== Form.Empty)).join(''))
  }
  return result
}

const isUniform = (items: readonly unknown[]): boolean => items.every((item) => item === items[0])

/** "1,5" alone on each line is one number or two. A header, or a leading zero after the comma, tells which. */
function commaOrDecimal(lines: readonly string[], options: ImportOptions, notes: Note[]): SeparatorName {
  const first = lines.findIndex((line) => /^\s*[-+−]?\d/.test(line))
  if (first < 0) return 'comma'
  const header = lines
    .slice(0, Math.max(0, first))
    .filter((line) => line.trim())
    .at(-1)
  if (options.decimal) return options.decimal === 'comma' ? 'none' : 'comma'
  // "Time, s" is one name with its unit, if the numbers have no such space.
  const endsInUnit = isUnit(/^[^,]{3,}, (.+)$/.exec(header ?? '')?.[1] ?? '') && !lines[first].includes(', ')
  if (header?.includes(',') && !endsInUnit) return 'comma'
  const rows = lines.slice(first).filter((line) => line.trim())
  const isDecimal = (header !== undefined && !/^\s*[#%]/.test(header)) || rows.some((line) => /,0\d|^[^,]*$/.test(line))
  notes.push(
    isDecimal
      ? {
          message: `Lines such as ${lines[first].trim()} were read as one number with a decimal comma.`,
          remedy: { label: 'Read as two columns', options: { separator: 'comma' } }
        }
      : {
          message: `Lines such as ${lines[first].trim()} were read as two columns, not as one number with a decimal comma.`,
          remedy: { label: 'Read as one column', options: { separator: 'none', decimal: 'comma' } }
        }
  )
  return isDecimal ? 'none' : 'comma'
}

/** "1 200" on every line is two numbers, or one with a space between its thousands. */
function spacesOrThousands(lines: readonly string[], widths: readonly number[], notes: Note[]): SeparatorName {
  const first = lines.findIndex((line) => /^\s*[-+−]?\d{1,3} \d{3}\b/.test(line))
  const isOne = widths.length === 0 || !isUniform(widths) || lines.some((line) => /:\d\d|\d 0\d\d\b/.test(line))
  if (first < 0 || !isUniform(widths) || /\S\s+[^\s([]/.test(lines[first - 1] ?? '')) return isOne ? 'none' : 'spaces'
  notes.push({
    message: `Lines such as ${lines[first].trim()} were read as ${isOne ? 'one number with a space between its thousands' : 'separate columns, not as one number with a space between its thousands'}.`,
    remedy: isOne
      ? { label: 'Read as separate columns', options: { separator: 'spaces' } }
      : { label: 'Read as one column', options: { separator: 'none' } }
  })
  return isOne ? 'none' : 'spaces'
}

/** In "9,82,20,06", nothing but a zero after a comma shows that some commas are decimal marks. */
function cutDecimalNotes(lines: readonly string[]): Note[] {
  const rows = lines.map((line) => line.trim()).filter((line) => line && !/^[#%]/.test(line))
  const isWhole = rows.every((line) => /^-?\d+(,-?\d+){2,}$/.test(line))
  const sign = isWhole && rows.find((line) => /,0\d/.test(line))
  if (!sign) return []
  return [
    {
      message: `Lines such as ${sign.slice(0, LONGEST_QUOTE)} were cut at every comma. If some are decimal marks, save the file with semicolons or tabs between the columns.`
    }
  ]
}

/** A setting such as "Interval: 0,25 s" has marks of its own, which would outvote a short table. */
function withoutSettings(lines: readonly string[]): readonly string[] {
  const rest = lines.filter((line) => !/^\p{L}[^:=\t;,]{0,60}[:=] ?[-+]?[\d.,]+( ?[^\d\s]+)?$/u.test(line))
  return rest.filter((line) => /^\s*[-+−]?\d/.test(line)).length >= 2 ? rest : lines
}

/** The mark that stands right beside the quoted cells of most lines. What is inside the quotes separates nothing. */
function besideQuotes(lines: readonly string[]): SeparatorName | undefined {
  const rows = lines.filter((line) => /\d/.test(line))
  return CANDIDATES.filter((name) => name !== 'spaces').find((name) => {
    const mark = `[${SEPARATORS[name]}]`
    const quoted = new RegExp(`^"[^"]*"${mark}|${mark}"[^"]*"(${mark}|\\s*$)`)
    return rows.filter((line) => quoted.test(line)).length > rows.length / 2
  })
}

function detectSeparator(sample: readonly string[], options: ImportOptions, notes: Note[]): SeparatorName {
  const lines = withoutSettings(sample)
  const declared = /^"?sep=(.)"?$/i.exec(sample[0].trimStart())?.[1]
  const named = CANDIDATES.find((name) => SEPARATORS[name] === declared)
  if (named) return named
  const trials = new Map([...CANDIDATES, 'none' as const].map((name) => [name, trial(lines, name)]))
  const scoreOf = (name: SeparatorName): number => trials.get(name)?.score ?? 0
  const best = Math.max(...[...trials.keys()].map(scoreOf))
  const chosen = CANDIDATES.find((name) => scoreOf(name) > 0 && scoreOf(name) >= 0.75 * best) ?? 'none'
  const marked = chosen === 'spaces' || chosen === 'none' ? besideQuotes(lines) : undefined
  if (marked) return marked
  const [{ widths = [], patterns = [] } = {}, bySpaces] = [trials.get(chosen), trials.get('spaces')]
  const readsWhole = scoreOf('none') >= 0.95 * scoreOf(chosen)
  if (chosen === 'comma' && readsWhole) return commaOrDecimal(lines, options, notes)
  // "25 000" among "630" is one column; so is "1.5 V".
  if (chosen === 'spaces' && readsWhole) return spacesOrThousands(lines, widths, notes)
  // In "0,5 2,25" a comma separator would cut both numbers in two.
  const margin = lines.some((line) => /:\d\d,/.test(line)) ? 1 : 0
  const wholeRows = bySpaces?.widths.filter((width) => width > 1).length ?? 0
  if (chosen === 'comma' && scoreOf('spaces') >= scoreOf('comma') + margin && wholeRows >= Math.max(1, widths.length))
    return 'spaces'
  // Typed by hand, some gaps are spaces and the others tabs.
  const isMixed = chosen === 'tab' && bySpaces && isUniform(patterns) && !patterns[0]?.includes('0')
  if (isMixed && bySpaces.widths.length > widths.length && isUniform([...widths, ...bySpaces.widths])) return 'spaces'
  // Tabs typed to line columns up vary in number, while the count of cells stays the same.
  const isPadded =
    chosen === 'tab' &&
    !isUniform(lines.filter((line) => /^[-+.\d]/.test(line)).map((line) => line.split('\t').length)) &&
    !isUniform(patterns) &&
    isUniform(widths) &&
    bySpaces?.widths[0] === widths[0] &&
    widths[0] > 1 &&
    patterns.every((pattern) => pattern[0] === '1')
  const namesEveryTab = lines.some(
    (line) => /^[^\d\s]/.test(line) && line.split('\t').filter((cell) => cell.trim()).length > widths[0]
  )
  if (!isPadded || namesEveryTab) return chosen
  notes.push({
    message: 'Several tabs in a row were read as one gap between columns, not as empty cells.',
    remedy: { label: 'Read them as empty cells', options: { separator: 'tab' } }
  })
  return 'spaces'
}

/** The places of the columns, if the full rows of numbers line up. */
function alignment(lines: readonly string[]): Spans | undefined {
  const rows = lines.filter((line) => /^[\d .,+\-eEdD]+$/.test(line)).map((line) => [...line.matchAll(/\S+/g)])
  const width = rows.reduce((most, cells) => Math.max(most, cells.length), 0)
  const full = rows.filter((cells) => cells.length === width)
  if (full.length < 2) return undefined
  const spans = full[0].map((_, column) => {
    const [starts, ends] = [
      full.map((cells) => cells[column].index),
      full.map((cells) => cells[column].index + cells[column][0].length)
    ]
    return [Math.min(...starts), Math.max(...ends)] as const
  })
  return spans.every(([from], column) => column === 0 || from > spans[column - 1][1]) ? spans : undefined
}

export function readDelimited(
  file: Buffer,
  options: ImportOptions & { hasLabels?: boolean },
  progress?: (share: number) => void
): { grid: Grid; separator: SeparatorName; spans?: Spans; notes: Note[] } {
  const notes: Note[] = []
  const bytes = rewritten(file, options, notes)
  const lines = sampleLines(bytes)
  const separator = options.separator ?? detectSeparator(lines, options, notes)
  const spans = separator === 'spaces' ? alignment(lines) : undefined
  const grid = tokenize(bytes, SEPARATORS[separator], spans, progress, options.hasLabels)
  if (/^"?sep=/i.test(lines[0])) {
    for (const { forms } of grid.columns) forms[0] = Form.Empty
    grid.lines.delete(0)
  }
  if (separator === 'spaces') joinSentences(grid)
  if (separator === 'comma' && !options.separator) notes.push(...cutDecimalNotes(lines))
  notes.push(...applyCommonFactor(grid, lines))
  return { grid, separator, spans, notes }
}

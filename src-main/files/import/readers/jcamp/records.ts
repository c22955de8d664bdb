/** Finds the tables of a JCAMP-DX file, each with the labels that hold for it. */
import { type Line, linesOf, printedNumber } from '../common/text'

/** By their names in capitals, without the spaces, dashes, slashes and underscores that the format ignores. */
export type Labels = Map<string, string>

export interface DataRecord {
  /** XYDATA, PEAKTABLE, DATATABLE and so on. */
  kind: string
  /** The list of variables, such as (X++(Y..Y)). */
  form: string
  lines: Line[]
  labels: Labels
  /** Those of the block's labels that came after the table before this one. */
  ownLabels: Labels
  /** Counts the blocks. */
  block: number
  isFirstInBlock: boolean
}

const TABLE = /^(XYDATA|XYPOINTS|RADATA|PEAKTABLE|PEAKASSIGNMENTS?|DATATABLE)$/
const NEEDED =
  /^(TITLE|[XYRA](UNITS|LABEL|FACTOR)|(FIRST|LAST|DELTA)[XYRA]|NPOINTS|VARNAME|SYMBOL|VARDIM|UNITS|FIRST|LAST|FACTOR|PAGE)$/

/** A label's number, which may have a decimal comma, or a remark after it. */
export function numberIn(value: string | undefined): number | undefined {
  const number = printedNumber(value?.trim().split(/\s/, 1)[0] ?? '')
  return Number.isFinite(number) ? number : undefined
}

/** A block runs from ##TITLE to ##END, and a link block holds others. */
export function dataRecordsIn(text: string): DataRecord[] {
  const records: DataRecord[] = []
  let block = 0
  let labels: Labels = new Map()
  let ownLabels: Labels = new Map()
  let firstOfBlock: DataRecord | undefined
  let current: DataRecord | string | undefined
  for (const { number, text: whole } of linesOf(text)) {
    const line = whole.split('$$', 1)[0].trim()
    if (!line.startsWith('##')) {
      if (typeof current === 'object' && line) current.lines.push({ number, text: line })
      if (typeof current === 'string') {
        labels.set(current, `${labels.get(current)} ${line}`.trim())
        ownLabels.set(current, labels.get(current) ?? '')
      }
      continue
    }
    const [label] = line.split('=', 1)
    const name = label.toUpperCase().replace(/[#\s/_-]/g, '')
    const value = line.slice(label.length + 1).trim()
    // A label with no name is a comment, which may stand within a table.
    if (!name && typeof current === 'object') continue
    current = undefined
    if (name === 'END' || (name === 'TITLE' && labels.has('TITLE'))) {
      block++
      labels = new Map()
      ownLabels = new Map()
      firstOfBlock = undefined
    }
    if (TABLE.test(name)) {
      const form = value.toUpperCase().replace(/\s/g, '')
      current = {
        kind: name,
        form,
        lines: [],
        labels: new Map(labels),
        ownLabels,
        block,
        isFirstInBlock: !firstOfBlock
      }
      records.push(current)
      firstOfBlock ??= current
      ownLabels = new Map()
    } else if (NEEDED.test(name)) {
      current = name
      labels.set(name, value)
      ownLabels.set(name, value)
      // Labels belong before their table, but some writers put them after it.
      if (firstOfBlock && !firstOfBlock.labels.has(name) && name !== 'PAGE') firstOfBlock.labels.set(name, value)
    }
  }
  return records.filter(({ lines }) => lines.length > 0)
}

/** JCAMP-DX, IUPAC's format for spectra: blocks of ##LABEL=value records, some of which are tables. */
import { InputError } from '@shared/input-error'
import type { ImportOptions, Note } from '@shared/table/table'
import { type Curve, joinedOnX } from './common/curves'
import { withUnread } from './common/sheets'
import { statedSheet } from './common/stated'
import { textOf } from './common/text'
import { tableOf } from './jcamp/curve'
import { type DataRecord, dataRecordsIn } from './jcamp/records'
import type { DataFile, ReadContext, Sheet, Unread } from './reader'

const LONGEST_TITLE = 60
const MOST_NOTES = 4
/** Each may have run into a limit, which takes time. */
const MOST_FAILURES = 10

const isPeakList = ({ kind }: DataRecord): boolean => kind.startsWith('PEAK')
const pageOf = ({ ownLabels }: DataRecord): string => ownLabels.get('PAGE')?.replace(/\s/g, '') ?? ''

function titleOf(record: DataRecord): string {
  const title = record.labels.get('TITLE')?.slice(0, LONGEST_TITLE) || 'Spectrum'
  return isPeakList(record) && !record.isFirstInBlock ? `${title}, peaks` : title
}

/** `isOneOfMany` where other pages have the same variable, as the rows of a 2-D spectrum do. */
function curveOf(record: DataRecord, isOneOfMany: boolean, options: ImportOptions): Curve {
  const { columns, notes } = tableOf(record, options)
  const page = isOneOfMany ? pageOf(record) : ''
  const named = columns.map((column, n) => (n > 0 && page ? { ...column, name: `${column.name} ${page}` } : column))
  return { name: `${titleOf(record)} ${page}`.trim(), columns: named, notes }
}

/** The tables of a block, but all its pages together. */
function runsOf(records: readonly DataRecord[]): DataRecord[][] {
  const runs: DataRecord[][] = []
  for (const record of records) {
    const run = runs.at(-1)
    const goesOn = run?.[0].block === record.block && [run[0], record].every(({ kind }) => kind === 'DATATABLE')
    if (run && goesOn) run.push(record)
    else runs.push([record])
  }
  return runs
}

/** A thousand pages tend to have the same fault. */
function someOf(notes: Note[]): Note[] {
  if (notes.length <= MOST_NOTES + 1) return notes
  return [...notes.slice(0, MOST_NOTES), { message: `Later pages have ${notes.length - MOST_NOTES} more such faults.` }]
}

export async function read(file: DataFile, context: ReadContext): Promise<Sheet[]> {
  const text = await textOf(file, context)
  const records = dataRecordsIn(text)
  if (records.length === 0 && /^##JCAMP-?CS/im.test(text))
    throw new InputError('it is a JCAMP file with a chemical structure and no spectrum. Export the spectrum itself.')
  const sheets: Sheet[] = []
  const unread: Unread[] = []
  for (const run of runsOf(records)) {
    const hasRepeats = new Set(run.map(({ form }) => form)).size < run.length
    const curves: Curve[] = []
    for (const record of run) {
      let curve: Curve
      try {
        curve = curveOf(record, hasRepeats, context.options)
      } catch (error) {
        if (!(error instanceof InputError) || unread.length >= MOST_FAILURES) throw error
        unread.push({
          name: records.length > 1 ? `${titleOf(record)} ${pageOf(record)}`.trim() : '',
          reason: error.message
        })
        continue
      }
      // A repeat count lets a short line stand for millions of points.
      context.allowance.spend(curve.columns.reduce((bytes, { values }) => bytes + values.byteLength, 0))
      if (curve.columns.length > 0) curves.push(curve)
    }
    for (const { name, columns, notes } of joinedOnX(curves))
      sheets.push({
        ...statedSheet(records.length > 1 ? name : '', columns, someOf(notes)),
        isHidden: isPeakList(run[0])
      })
  }
  return withUnread(sheets, unread)
}

/** The other sheets of a workbook. */
import { stemOf } from '@shared/file-name'
import { InputError } from '@shared/input-error'
import { tableFromImport } from '@shared/project/first-fit'
import { type Table, tableOf, withTable } from '@shared/project/project'
import { type Note, uniqueName } from '@shared/table/table'
import { listWords } from '@shared/words'
import { call } from './bridge'
import { useDocument } from './document'
import { useNotices } from './notices'
import { importDetails, importTable } from './project-files'

export const isSheetNote = ({ remedy }: Note): boolean => remedy?.options.sheet !== undefined

/** Adds a table for each further sheet, and names them all after their sheets. */
export async function openAllSheets({ id, source }: Table): Promise<void> {
  const path = source && (await call('dialog:source', { suggested: source.path }))
  if (!source || !path) return
  const { sheets, used } = await importTable(path, source.options)
  const added: Table[] = []
  const passed: string[] = []
  for (const sheet of sheets.filter((other) => other !== used.sheet)) {
    try {
      const { columns, notes, ...details } = await importTable(path, { sheet })
      const table = tableFromImport({ columns, notes, ...details }, sheet, { path, options: { sheet } })
      importDetails.set(table.id, details)
      added.push(table)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      passed.push(`“${sheet}”`)
    }
  }
  useDocument().edit('Open All Sheets', (project) => {
    const first = project.tables
      .filter((table) => table.id === id)
      .map((table) => ({
        ...table,
        name: table.name === stemOf(path) ? (used.sheet ?? table.name) : table.name,
        notes: table.notes.filter((note) => !isSheetNote(note)),
        source: table.source && { ...table.source, options: { ...table.source.options, sheet: used.sheet } }
      }))
    // The first fit is named after the file too, and its name ends up in legends.
    const fits = project.fits.map((fit) =>
      fit.name === stemOf(path) && tableOf(project, fit.request.datasets[0].data)?.id === id
        ? {
            ...fit,
            name: uniqueName(
              first[0].name,
              project.fits.flatMap((other) => (other === fit ? [] : other.name))
            )
          }
        : fit
    )
    return [...first, ...added].reduce(
      (so, table) => {
        const taken = so.tables.filter((other) => other.id !== table.id).map(({ name }) => name)
        return withTable(so, { ...table, name: uniqueName(table.name, taken) })
      },
      { ...project, fits }
    )
  })
  if (passed.length > 0) useNotices().tell(`No table could be read from ${listWords(passed)}.`, 'warning')
}

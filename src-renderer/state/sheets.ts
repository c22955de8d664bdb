/** The other sheets of a file, and the other tables of a sheet. */
import { stemOf } from '@shared/file-name'
import { InputError } from '@shared/input-error'
import { tableFromImport } from '@shared/project/first-fit'
import { type Project, type Table, tableOf, withTable } from '@shared/project/project'
import { withChanged } from '@shared/table/changed-options'
import { type ImportedTable, type ImportOptions, type Note, uniqueName } from '@shared/table/table'
import { listWords } from '@shared/words'
import { call } from './bridge'
import { useDocument } from './document'
import { useNotices } from './notices'
import { importDetails, importTable } from './project-files'

export const isSheetNote = ({ remedy }: Note): boolean => remedy?.options.sheet !== undefined

export const isBlockNote = ({ remedy }: Note): boolean => Object.keys(remedy?.options ?? {}).join() === 'block'

/** One table of a file. */
interface Part {
  name: string
  options: ImportOptions
}

/** The part that a table holds, the others, and which notes offer those. */
interface Parts {
  own: Part
  others: Part[]
  isOffer(note: Note): boolean
}

/** Names a table after its part of the file, and keeps it on that part. */
function withPartNamed(project: Project, id: string, stem: string, { own, isOffer }: Parts): Project {
  const table = project.tables.find((other) => other.id === id)
  if (!table?.source) return project
  const tableNames = project.tables.flatMap((other) => (other === table ? [] : other.name))
  const name = table.name === stem ? uniqueName(own.name, tableNames) : table.name
  // The first fit is named after the file too, and its name ends up in legends.
  const fits = project.fits.map((fit) => {
    if (fit.name !== stem || tableOf(project, fit.request.datasets[0].data) !== table) return fit
    const fitNames = project.fits.flatMap((other) => (other === fit ? [] : other.name))
    return { ...fit, name: uniqueName(name, fitNames) }
  })
  const notes = table.notes.filter((note) => !isOffer(note))
  return withTable({ ...project, fits }, { ...table, name, notes, source: { ...table.source, options: own.options } })
}

/** Adds a table for each further part of a table's file. */
async function openAll({ id, source }: Table, label: string, partsOf: (read: ImportedTable) => Parts): Promise<void> {
  const path = source && (await call('dialog:source', { suggested: source.path }))
  if (!source || !path) return
  const parts = partsOf(await importTable(path, source.options))
  const added: Table[] = []
  const passed: string[] = []
  for (const { name, options } of parts.others) {
    try {
      const { columns, notes, ...details } = await importTable(path, options)
      const table = tableFromImport({ columns, notes, ...details }, name, { path, options })
      importDetails.set(table.id, details)
      added.push(table)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      passed.push(`“${name}”`)
    }
  }
  const withAdded = (project: Project, table: Table): Project => {
    const taken = project.tables.map(({ name }) => name)
    return withTable(project, { ...table, name: uniqueName(table.name, taken) })
  }
  useDocument().edit(label, (project) => added.reduce(withAdded, withPartNamed(project, id, stemOf(path), parts)))
  if (passed.length > 0) useNotices().tell(`No table could be read from ${listWords(passed)}.`, 'warning')
}

export function openAllSheets(table: Table): Promise<void> {
  return openAll(table, 'Open All Sheets', ({ sheets, used }) => ({
    own: { name: used.sheet ?? table.name, options: { ...table.source?.options, sheet: used.sheet } },
    others: sheets.filter((sheet) => sheet !== used.sheet).map((sheet) => ({ name: sheet, options: { sheet } })),
    isOffer: isSheetNote
  }))
}

export function openAllBlocks(table: Table): Promise<void> {
  return openAll(table, 'Open All Tables', ({ blocks, used }) => {
    const options = { ...table.source?.options, sheet: used.sheet }
    const stem = stemOf(table.source?.path ?? '')
    const nameOf = ({ title, range }: ImportedTable['blocks'][number]): string => title || `${stem} ${range}`
    const others = blocks.filter(({ role }) => role === 'table')
    const own = blocks.find(({ role }) => role === 'opened')
    return {
      own: { name: own ? nameOf(own) : table.name, options: { ...options, block: used.block } },
      others: others.map((block) => ({ name: nameOf(block), options: withChanged(options, { block: block.cell }) })),
      isOffer: isBlockNote
    }
  })
}

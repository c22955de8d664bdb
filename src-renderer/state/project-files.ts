/** Opening, saving and reloading. */
import { shallowReactive } from 'vue'
import type { ExampleName } from '@shared/contract/commands'
import { Cancelled } from '@shared/contract/failure'
import { baseName, stemOf } from '@shared/file-name'
import { guessInWindow } from '@shared/project/complex-fit'
import { tableFromImport } from '@shared/project/first-fit'
import { ungrouped } from '@shared/project/group-edits'
import { withPairingsFollowed } from '@shared/project/pairings'
import { EMPTY_PROJECT, type Project, type Table, tableOf, withFit } from '@shared/project/project'
import { reloadTable } from '@shared/project/reload'
import { withChanged } from '@shared/table/changed-options'
import type { ImportedTable, ImportOptions } from '@shared/table/table'
import { call } from './bridge'
import { useDocument } from './document'
import { addTables, suggestFor } from './new-fits'
import { useNotices } from './notices'
import { useTasks } from './tasks'
import { useWorkspace } from './workspace'

/** What the importer last saw of each table's file, for the import panel. */
export const importDetails = shallowReactive(new Map<string, Omit<ImportedTable, 'columns' | 'notes'>>())

export function projectName(): string {
  const { path, project } = useDocument()
  return path ? stemOf(path) : (project.fits[0]?.name ?? project.tables[0]?.name ?? '')
}

/** Ends when all saves so far have. A save that another overtook could be stopped halfway, or name the wrong file. */
let saving: Promise<unknown> = Promise.resolve()

/** False if the user called it off. */
export function save(askForName = false): Promise<boolean> {
  const own = saving.then(() => saveNow(askForName))
  saving = own.catch(() => {})
  return own
}

async function saveNow(askForName: boolean): Promise<boolean> {
  const document = useDocument()
  const path = (!askForName && document.path) || (await call('dialog:save', { kind: 'fitwright', name: projectName() }))
  if (!path) return false
  const { project } = document
  await useTasks().track('save', 'Saving', call('project:save', { path, project }, 'save'))
  document.saved = project
  document.path = path
  return true
}

async function mayLeave(): Promise<boolean> {
  await saving
  const answer = useDocument().isDirty ? await call('dialog:unsaved', undefined) : 'discard'
  return answer === 'save' ? save() : answer === 'discard'
}

async function switchTo(project: Project, path?: string): Promise<void> {
  if (!(await mayLeave())) return
  useDocument().replace(project, { path, isSaved: true })
  const workspace = useWorkspace()
  workspace.dialog = undefined
  workspace.showFit(project.fits[0]?.id ?? '', project.fits.length > 0 || project.tables.length === 0 ? 'fit' : 'data')
}

export const newProject = (): Promise<void> => switchTo(EMPTY_PROJECT)
export const openExample = async (name: ExampleName): Promise<void> => switchTo(await call('example:open', name))

export function importTable(path: string, options: ImportOptions): Promise<ImportedTable> {
  return useTasks().track('import', `Reading ${baseName(path)}`, call('table:import', { path, options }, 'import'))
}

async function addKafe2(path: string): Promise<void> {
  const { project: added } = await call('kafe2:open', { path })
  useDocument().edit('Open kafe2 File', (project) => ({
    ...project,
    tables: [...project.tables, ...added.tables],
    fits: [...project.fits, ...added.fits]
  }))
  useWorkspace().showFit(added.fits[0].id)
}

/** A project replaces the one on show; anything else is added to it. One bad file does not stop the others. */
export async function openPaths(paths: readonly string[]): Promise<void> {
  const tables: Table[] = []
  const failures: unknown[] = []
  for (const path of paths) {
    try {
      if (/\.fitwright$/i.test(path))
        await switchTo(await useTasks().track('open', 'Opening', call('project:open', { path }, 'open')), path)
      else if (/\.ya?ml$/i.test(path)) await addKafe2(path)
      else {
        const { columns, notes, ...details } = await importTable(path, {})
        const table = tableFromImport({ columns, notes, ...details }, stemOf(path), { path, options: {} })
        importDetails.set(table.id, details)
        tables.push(table)
      }
    } catch (error) {
      if (error instanceof Cancelled) break
      failures.push(error)
    }
  }
  // Told last, since a step that works clears the errors before it.
  const adding = tables.length > 0 && addTables('Open Data', tables, true)
  failures.forEach(useNotices().fail)
  await adding
}

export const chooseAndOpen = async (): Promise<void> =>
  openPaths(await call('dialog:open', { kind: 'any', several: true }))

export async function pasteTable(text: string): Promise<void> {
  await addTables('Paste Table', [tableFromImport(await call('table:paste', { text }), 'Pasted data')], true)
}

/** Reads a table from its file again, with `changed` import options on top of its own. */
export async function reload(tableId: string, changed: ImportOptions = {}): Promise<void> {
  const document = useDocument()
  const find = (): Table | undefined => document.project.tables.find(({ id }) => id === tableId)
  const source = find()?.source
  const path = source && (await call('dialog:source', { suggested: source.path }))
  if (!source || !path) return
  const options = withChanged(source.options, changed)
  const { columns, notes, ...details } = await importTable(path, options)
  const table = find()
  if (!table) return
  const renewed: string[] = []
  let followed: string[] = []
  document.edit('Reload Table', (old) => {
    const reloaded = reloadTable(old, table, { columns, notes, ...details }, { path, options })
    const fresh = reloaded.tables[old.tables.indexOf(table)]
    const { project, news } = withPairingsFollowed(reloaded, table, fresh)
    const guessed = guessInWindow(fresh)
    // A fit that lost all its columns, as on another sheet, starts afresh.
    const orphans = project.fits.filter(
      ({ request: { datasets } }) =>
        datasets.length === 1 && tableOf(old, datasets[0].data) && !tableOf(project, datasets[0].data)
    )
    renewed.push(...orphans.map(({ id }) => id))
    followed = orphans.length === 0 ? news : guessed?.note ? [guessed.note] : []
    return guessed
      ? orphans.reduce(
          (so, fit) => withFit(so, { ...ungrouped(fit), request: { datasets: [guessed.dataset] } }),
          project
        )
      : project
  })
  importDetails.set(tableId, details)
  useNotices().tellOfFits(followed)
  for (const id of renewed) await suggestFor(id)
}

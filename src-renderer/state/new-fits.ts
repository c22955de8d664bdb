import { watch } from 'vue'
import type { FitResult } from '@shared/contract/result'
import { InputError } from '@shared/input-error'
import { firstFit } from '@shared/project/first-groups'
import { withMembersFollowed, withNewLocal } from '@shared/project/group-edits'
import {
  type Dataset,
  type Fit,
  type Project,
  type Table,
  withDataset,
  withFit,
  withTable
} from '@shared/project/project'
import type { ResolvedRequest } from '@shared/project/resolve'
import { suggestModel } from '@shared/project/suggest'
import { uniqueName } from '@shared/table/table'
import { useDocument } from './document'
import { askEngine } from './engine'
import { useFits } from './fits'
import { useNotices } from './notices'
import { useTasks } from './tasks'
import { useWorkspace } from './workspace'

/** A candidate that is no longer wanted may take this long, in ms, since to stop it is to restart the engine. */
const GRACE = 300

/** Gives a dataset that has no model a simple one, unless the user is quicker. */
export async function suggestFor(fitId: string, index = 0): Promise<void> {
  const document = useDocument()
  const find = (project: Project): Fit | undefined => project.fits.find(({ id }) => id === fitId)
  const fit = find(document.project)
  if (!fit || fit.request.datasets[index].model !== '') return
  const slot = `suggest ${fitId}`
  const alone = { ...fit, request: { datasets: [fit.request.datasets[index]] } }
  const fits = useFits()
  const workspace = useWorkspace()
  // A text that is no whole model yet, such as a bare scheme, has not reached the document.
  const isTyped = (): boolean =>
    find(document.project)?.request.datasets[index]?.model !== '' ||
    (workspace.fit?.id === fitId && fits.hasBrokenDraft)
  let isSuperseded = false
  let stopWatching = (): void => {}
  const superseded = new Promise<undefined>((resolve) => {
    stopWatching = watch(isTyped, (hasText) => {
      isSuperseded ||= hasText
      if (hasText) resolve(undefined)
    })
  })
  const run = async (trial: ResolvedRequest): Promise<FitResult> => {
    // The remaining candidates would only hold up the user's own model.
    if (isSuperseded) throw new InputError('A model was chosen.')
    return (await askEngine('fit:run', trial, {}, slot)).result
  }
  const tasks = useTasks()
  const search = suggestModel(document.project, alone, run)
  const choice = Promise.race([superseded, search]).finally(stopWatching)
  const request = (await tasks.track(slot, 'Choosing a model', choice))?.request
  if (!request) {
    const timer = setTimeout(() => tasks.cancel(slot), GRACE)
    const spare = (): void => clearTimeout(timer)
    return search.then(spare, spare)
  }
  document.amend((project) => {
    const now = find(project)
    if (
      !now ||
      now.request.datasets[index]?.model !== '' ||
      now.request.datasets[index].data.type !== request.datasets[0].data.type
    )
      return project
    const { model, density, normalize, data } = request.datasets[0]
    // The model may need the phase counted the other way round.
    const isSameData = now.request.datasets[index].data === fit.request.datasets[index].data
    const changed = withDataset(now, index, { model, density, normalize, ...(isSameData && { data }) })
    const derived = { ...request.derived, ...now.request.derived }
    return withFit(project, withNewLocal(project, now, { ...changed, request: { ...changed.request, derived } }))
  })
}

/** Changes the dataset on show, and finds it a model if the change left it without one. */
export function replaceDataset(label: string, dataset: Dataset): Promise<void> {
  const workspace = useWorkspace()
  workspace.editFit(label, (fit) => {
    const datasets = fit.request.datasets.map((old, d) => (d === workspace.datasetIndex ? dataset : old))
    const changed =
      dataset.model === '' && datasets.length === 1
        ? { ...fit, display: {}, style: { ...fit.style, axes: undefined }, request: { datasets } }
        : { ...fit, request: { ...fit.request, datasets } }
    return withMembersFollowed(useDocument().project, fit, changed)
  })
  return suggestFor(workspace.fit?.id ?? '', workspace.datasetIndex)
}

export function startFit(table: Table): Promise<void> {
  const document = useDocument()
  const first = firstFit(document.project, [table])
  if (!first) throw new InputError(`The table "${table.name}" has no numbers yet. Type or paste some first.`)
  const { fit, notes } = first
  document.edit('New Fit', (project) => withFit(project, fit))
  if (notes.length > 0) useNotices().tell(notes.join(' '))
  useWorkspace().showFit(fit.id)
  return suggestFor(fit.id)
}

function withNewTable(project: Project, table: Table): Project {
  const taken = project.tables.map(({ name }) => name)
  return withTable(project, { ...table, name: uniqueName(table.name, taken) })
}

/** Adds tables as one step, with a first fit if `withFirstFit`. */
export async function addTables(label: string, tables: readonly Table[], withFirstFit: boolean): Promise<void> {
  const document = useDocument()
  const workspace = useWorkspace()
  const grown = tables.reduce(withNewTable, document.project)
  const added = grown.tables.slice(-tables.length)
  const [first] = added
  const { fit, notes = [] } = (withFirstFit && firstFit(grown, added)) || {}
  const noted = withTable(grown, { ...first, notes: [...first.notes, ...notes.map((message) => ({ message }))] })
  document.edit(label, () => (fit ? withFit(noted, fit) : noted))
  if (!fit) return workspace.show('table', first.id)
  workspace.showFit(fit.id)
  await suggestFor(fit.id)
}

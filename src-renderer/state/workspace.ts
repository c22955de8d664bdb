import { defineStore } from 'pinia'
import { computed, shallowRef } from 'vue'
import type { FigureStyle } from '@shared/figure/style'
import { recompute } from '@shared/project/computed'
import { withNewLocal } from '@shared/project/group-edits'
import { withPairingsFollowed } from '@shared/project/pairings'
import {
  type Dataset,
  type Figure,
  type Fit,
  type Project,
  type Table,
  tableOf,
  withDataset,
  withFigure,
  withFit,
  withTable
} from '@shared/project/project'
import { withNewXMeasured } from '@shared/project/x-values'
import { useDocument } from './document'
import { useNotices } from './notices'

export const VIEWS = { fit: 'Fit', figure: 'Figure', data: 'Data', batch: 'Batch' }
export type ViewName = keyof typeof VIEWS
export type DialogName =
  'examples' | 'export' | 'library' | 'compare' | 'combine' | 'apply' | 'tabulate' | 'calibrate' | 'new-figure'

export const ownFigure = ({ id, name, style }: Fit): Figure => ({ id, name, fits: [id], style })

const withDefaults = (project: Project, old: Fit, changed: Fit): Fit =>
  withNewLocal(project, old, withNewXMeasured(old, changed))

/** What the window shows of the document, and edits of that. None of it is saved. */
export const useWorkspace = defineStore('workspace', () => {
  const document = useDocument()
  const view = shallowRef<ViewName>('fit')
  const dialog = shallowRef<DialogName>()
  const showsImport = shallowRef(false)
  const chosen = shallowRef<{ fit?: string; figure?: string; table?: string; dataset?: number }>({})

  const fit = computed<Fit | undefined>(
    () => document.project.fits.find(({ id }) => id === chosen.value.fit) ?? document.project.fits.at(-1)
  )
  const datasetIndex = computed(() =>
    Math.min(chosen.value.dataset ?? 0, (fit.value?.request.datasets.length ?? 1) - 1)
  )
  const dataset = computed(() => fit.value?.request.datasets[datasetIndex.value])
  const fitTable = computed(() => dataset.value && tableOf(document.project, dataset.value.data))
  const table = computed<Table | undefined>(
    () =>
      document.project.tables.find(({ id }) => id === chosen.value.table) ??
      fitTable.value ??
      document.project.tables.at(-1)
  )
  const figure = computed<Figure | undefined>(() => {
    const { figures } = document.project
    const separate =
      view.value === 'figure'
        ? (figures.find(({ id }) => id === chosen.value.figure) ?? (fit.value ? undefined : figures[0]))
        : undefined
    return separate ?? (fit.value && ownFigure(fit.value))
  })

  function showFit(id: string, inView: ViewName = 'fit'): void {
    chosen.value = { fit: id }
    view.value = inView
  }

  function show(kind: 'table' | 'figure', id: string): void {
    chosen.value = { ...chosen.value, [kind]: id }
    view.value = kind === 'table' ? 'data' : 'figure'
  }

  function editFit(label: string, change: (fit: Fit) => Fit, merge?: string): void {
    const old = fit.value
    if (old)
      document.edit(
        label,
        (project) => withFit(project, withDefaults(project, old, change(old))),
        merge && `${old.id} ${merge}`
      )
  }

  /** One step, together with the table that holds its new columns. */
  function replaceFit(label: string, changed: Fit, grown?: Table): void {
    const old = fit.value
    if (old)
      document.edit(label, (project) => {
        const base = grown ? withTable(project, grown) : project
        return withFit(base, withDefaults(base, old, changed))
      })
  }

  function editRequest(label: string, change: Partial<Fit['request']>, merge?: string): void {
    editFit(label, (old) => ({ ...old, request: { ...old.request, ...change } }), merge)
  }

  function editDataset(label: string, change: Partial<Dataset>, merge?: string): void {
    editFit(label, (old) => withDataset(old, datasetIndex.value, change), merge)
  }

  function editTable(label: string, change: (table: Table) => Table): void {
    const old = table.value
    if (!old) return
    const { project, news } = withPairingsFollowed(document.project, old, recompute(change(old)))
    document.edit(label, () => project)
    useNotices().tellOfFits(news)
  }

  function setStyle(label: string, style: FigureStyle, merge?: string): void {
    const shown = figure.value
    if (shown?.id === fit.value?.id) editFit(label, (old) => ({ ...old, style }), merge)
    else if (shown)
      document.edit(label, (project) => withFigure(project, { ...shown, style }), merge && `${shown.id} ${merge}`)
  }

  return {
    view,
    dialog,
    showsImport,
    chosen,
    fit,
    dataset,
    datasetIndex,
    fitTable,
    table,
    figure,
    showFit,
    show,
    editFit,
    replaceFit,
    editRequest,
    editDataset,
    editTable,
    setStyle
  }
})

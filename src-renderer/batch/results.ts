/** The batch on show, and how it is filtered and plotted. */
import { defineStore } from 'pinia'
import { computed, shallowReactive, shallowRef } from 'vue'
import { type CloudPlot, usualPlot } from '@shared/batch/charts'
import type { Overview, RowDetail, RowFilter } from '@shared/batch/results'
import type { Scene } from '@shared/figure/scene'
import type { FigureStyle } from '@shared/figure/style'
import { call } from '../state/bridge'
import { useTasks } from '../state/tasks'

export type PlotName = 'cloud' | 'curves' | 'loss'

/** A single column of a journal, which also reads well in half of the window. */
const FIRST_STYLE: FigureStyle = { preset: 'aps-single' }

export const useBatchResults = defineStore('batch results', () => {
  const folder = shallowRef<string>()
  const overview = shallowRef<Overview>()
  /** The signature of the form that gave the batch on show. */
  const madeWith = shallowRef('')
  const isRunning = shallowRef(false)
  const isFinished = computed(
    () => overview.value !== undefined && overview.value.finishedChunks === overview.value.chunks
  )
  const filter = shallowRef<RowFilter>({ text: '', flags: 'all' })
  /** The columns go by their names in files and in the filter, and not by words. */
  const hasShortNames = shallowRef(false)
  const row = shallowRef<RowDetail>()
  const plot = shallowRef<CloudPlot>({ kind: 'points', x: '', y: '' })
  const styles = shallowReactive<Record<PlotName, FigureStyle>>({
    cloud: FIRST_STYLE,
    curves: FIRST_STYLE,
    loss: FIRST_STYLE
  })
  const scenes = shallowReactive<Partial<Record<PlotName, Scene>>>({})
  const rowPlot = shallowRef<Exclude<PlotName, 'cloud'>>('curves')
  /** The plot that Style and Export act on. */
  const active = shallowRef<PlotName>('cloud')

  async function select(index: number): Promise<void> {
    if (folder.value)
      row.value = await useTasks().track(
        'batch row',
        'Refitting the row',
        call('batch:row', { folder: folder.value, index }, 'batch row')
      )
  }

  async function show(path: string, shown: Overview, signature: string): Promise<void> {
    const usual = usualPlot(shown.config)
    folder.value = path
    overview.value = shown
    madeWith.value = signature
    row.value = undefined
    filter.value = { text: '', flags: 'all' }
    plot.value = usual.plot
    styles.cloud = { ...styles.cloud, axes: usual.style.axes }
    if (isFinished.value) await select(0)
  }

  /** Asks first, so that a filter that is refused never stands over rows that it did not choose. */
  async function filterBy(text: string): Promise<void> {
    if (!folder.value) return
    await call(
      'batch:page',
      { folder: folder.value, filter: { ...filter.value, text }, from: 0, count: 1 },
      'batch filter'
    )
    filter.value = { ...filter.value, text }
  }

  return {
    folder,
    overview,
    madeWith,
    filterBy,
    isRunning,
    isFinished,
    filter,
    hasShortNames,
    row,
    plot,
    styles,
    scenes,
    rowPlot,
    active,
    select,
    show
  }
})

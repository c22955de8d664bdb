/** What the user has entered in the Batch view. */
import { defineStore } from 'pinia'
import { shallowRef } from 'vue'
import { batchModelOf, USUAL_AXES, USUAL_DRAWS, USUAL_X } from '@shared/batch/models'
import type { BatchConfig } from '@shared/batch/results'
import type { Analyses, BatchSource, FractionSettings, MapSettings, PoolSettings } from '@shared/batch/settings'
import type { ResponseOf } from '@shared/contract/channels'
import { baseName } from '@shared/file-name'
import { call } from '../state/bridge'
import { useTasks } from '../state/tasks'

export const PANELS = { fit: 'Fit', map: 'Map', pool: 'Simulate', counts: 'Counts', style: 'Style' }

export const USUAL_POOL: Omit<PoolSettings, 'model'> = {
  x: [-1, ...USUAL_X],
  sequences: 2000,
  depth: 400,
  draws: USUAL_DRAWS
}

export const useBatchForm = defineStore('batch form', () => {
  const panel = shallowRef<keyof typeof PANELS>('fit')
  /** Without one, the rows are those that the open batch holds. */
  const source = shallowRef<BatchSource>()
  const inspected = shallowRef<ResponseOf<'batch:inspect'>>()
  const model = shallowRef(batchModelOf('byo'))
  const analyses = shallowRef<Analyses>({ bootstrap: { count: 100, method: 'data' } })
  const mapX = shallowRef(USUAL_X)
  const map = shallowRef<MapSettings>({ axes: USUAL_AXES, size: 10_201, relativeNoise: 0.2 })
  const pool = shallowRef(USUAL_POOL)
  const poolFiles = shallowRef<{ earlier?: string; withExpected?: boolean }>({})
  const counts = shallowRef<string[]>([])
  const fractions = shallowRef<FractionSettings>({ amounts: [] })
  /** The true values of the pool that the counts were simulated from. */
  const truth = shallowRef<string>()

  async function chooseSource(chosen: BatchSource): Promise<void> {
    inspected.value = await useTasks().track(
      'inspect',
      `Reading ${baseName(chosen.table)}`,
      call('batch:inspect', chosen, 'inspect')
    )
    source.value = chosen
    panel.value = 'fit'
  }

  function takeFrom({ settings: { model: used, x, ...rest }, map: mapped }: BatchConfig): void {
    source.value = inspected.value = undefined
    model.value = used
    analyses.value = rest
    if (mapped) [map.value, mapX.value] = [mapped, x]
  }

  /** Changes with whatever a run of rows, or of a map, depends on. */
  const signature = (isMap: boolean): string =>
    JSON.stringify([source.value, model.value, analyses.value, isMap && [map.value, mapX.value]])

  return {
    signature,
    panel,
    source,
    inspected,
    model,
    analyses,
    mapX,
    map,
    pool,
    poolFiles,
    counts,
    fractions,
    truth,
    chooseSource,
    takeFrom
  }
})

import { defineStore } from 'pinia'
import { shallowRef, watch } from 'vue'
import { keysOf } from '@shared/contract/commands'
import { useBatchForm } from './form'
import { useBatchResults } from './results'

const MOST_STEPS = 200
/** Changes of style that follow each other within this time, in ms, as in dragging, are one step. */
const MERGE_TIME = 400

/** Undo and redo of the batch's settings and plots. A new batch starts afresh, as its columns are others. */
export const useBatchHistory = defineStore('batch history', () => {
  const [form, results] = [useBatchForm(), useBatchResults()]
  const { source, inspected, model, analyses, mapX, map, pool, poolFiles, counts, fractions, truth } = form
  let settings = { source, inspected, model, analyses, mapX, map, pool, poolFiles, counts, fractions, truth }
  const looksNow = (): typeof results.styles & { plot: typeof results.plot } => ({
    ...results.styles,
    plot: results.plot
  })
  let looks = looksNow()
  let [run, lastRestyle] = [results.overview?.config.run, 0]
  type Step = { label: string; settings: typeof settings; looks: typeof looks }
  const [past, future] = [shallowRef<Step[]>([]), shallowRef<Step[]>([])]

  const names = keysOf(settings)
  watch(
    () => [names.map((name) => form[name]), looksNow(), results.overview],
    () => {
      const isSet = names.some((name) => form[name] !== settings[name])
      const isRestyled = keysOf(looks).some((name) => looksNow()[name] !== looks[name])
      if (run !== results.overview?.config.run) past.value = future.value = []
      else if (isSet || isRestyled) {
        if (isSet || Date.now() - lastRestyle > MERGE_TIME)
          past.value = [...past.value, { label: isSet ? 'Batch Setting' : 'Plot', settings, looks }].slice(-MOST_STEPS)
        future.value = []
        lastRestyle = isSet ? 0 : Date.now()
      }
      run = results.overview?.config.run
      settings = { ...settings, ...Object.fromEntries(names.map((name) => [name, form[name]])) }
      looks = looksNow()
    }
  )

  function travel(from: typeof past, to: typeof past): void {
    const step = from.value.at(-1)
    if (!step) return
    from.value = from.value.slice(0, -1)
    to.value = [...to.value, { label: step.label, settings, looks }]
    settings = step.settings
    looks = step.looks
    lastRestyle = 0
    const { plot, ...styles } = looks
    Object.assign(form, settings)
    Object.assign(results.styles, styles)
    results.plot = plot
  }

  return { past, future, undo: () => travel(past, future), redo: () => travel(future, past) }
})

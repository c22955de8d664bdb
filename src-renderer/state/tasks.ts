import { defineStore } from 'pinia'
import { computed, shallowReactive } from 'vue'
import { call } from './bridge'

interface Task {
  slot: string
  label: string
  share?: number
  isSlow: boolean
}

/** Work that takes longer than this, in ms, shows its progress and can be cancelled. */
const PATIENCE = 350

export const useTasks = defineStore('tasks', () => {
  const running = shallowReactive(new Set<Task>())
  const slow = computed(() => [...running].find(({ isSlow }) => isSlow))

  async function track<T>(slot: string, label: string, work: Promise<T>): Promise<T> {
    const task = shallowReactive<Task>({ slot, label, isSlow: false })
    const timer = setTimeout(() => (task.isSlow = true), PATIENCE)
    running.add(task)
    try {
      return await work
    } finally {
      clearTimeout(timer)
      running.delete(task)
    }
  }

  function report(slot: string, label: string, share: number): void {
    for (const task of running)
      if (task.slot === slot) Object.assign(task, { label: label[0].toUpperCase() + label.slice(1), share })
  }

  const cancel = (slot: string): Promise<void> => call('job:cancel', { slot })

  return { slow, track, report, cancel }
})

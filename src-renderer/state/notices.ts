import { defineStore } from 'pinia'
import { shallowRef } from 'vue'
import { Cancelled } from '@shared/contract/failure'
import { InputError, messageOf } from '@shared/input-error'

export interface Notice {
  text: string
  tone: 'info' | 'warning' | 'error'
  action?: { label: string; run(): unknown }
}

const SHOWN_FOR = 5000
const MOST_SHOWN = 4

/** Messages in the corner of the window. A plain confirmation fades; anything else stays until it is dismissed. */
export const useNotices = defineStore('notices', () => {
  const shown = shallowRef<Notice[]>([])

  function dismiss(notice: Notice): void {
    shown.value = shown.value.filter((other) => other !== notice)
  }

  function tell(text: string, tone: Notice['tone'] = 'info', action?: Notice['action']): void {
    const notice = { text, tone, action }
    shown.value = [...shown.value.filter((other) => other.text !== text), notice].slice(-MOST_SHOWN)
    if (tone === 'info' && !action) setTimeout(() => dismiss(notice), SHOWN_FOR)
  }

  function fail(error: unknown): void {
    if (error instanceof Cancelled) return
    if (!(error instanceof InputError)) console.error(error)
    tell(
      error instanceof InputError
        ? error.message
        : `Fitwright met a fault of its own, and your work is unchanged: ${messageOf(error)}`,
      'error'
    )
  }

  return { shown, tell, fail, dismiss }
})

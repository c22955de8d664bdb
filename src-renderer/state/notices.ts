import { defineStore } from 'pinia'
import { shallowRef } from 'vue'
import { Cancelled } from '@shared/contract/failure'
import { InputError, messageOf } from '@shared/input-error'
import { count } from '@shared/words'

export interface Notice {
  text: string
  tone: 'info' | 'warning' | 'error'
  action?: { label: string; run(): unknown }
}

const SHOWN_FOR = 5000
const MOST_SHOWN = 4

/** Messages in the corner of the window. A plain confirmation fades; anything else stays until it is dismissed or withdrawn. */
export const useNotices = defineStore('notices', () => {
  const shown = shallowRef<Notice[]>([])

  function withdraw(isOver: (notice: Notice) => boolean): void {
    if (shown.value.some(isOver)) shown.value = shown.value.filter((notice) => !isOver(notice))
  }

  const dismiss = (notice: Notice): void => withdraw((other) => other === notice)

  function tell(text: string, tone: Notice['tone'] = 'info', action?: Notice['action']): void {
    const notice = { text, tone, action }
    // A plain confirmation means that a later step has worked.
    if (tone === 'info' && !action) withdraw((other) => other.tone === 'error')
    shown.value = [...shown.value.filter((other) => other.text !== text), notice].slice(-MOST_SHOWN)
    if (tone === 'info' && !action) setTimeout(() => dismiss(notice), SHOWN_FOR)
  }

  /** One sentence for each fit that followed a change of its table. */
  function tellOfFits([first, ...others]: readonly string[]): void {
    if (first) tell(others.length > 0 ? `${first} The change reaches ${count(others.length, 'other fit')} too.` : first)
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

  return { shown, tell, tellOfFits, fail, dismiss, withdraw }
})

import { defineStore } from 'pinia'
import { shallowRef, watchEffect } from 'vue'
import { type Preferences, preferencesSchema } from '@shared/contract/preferences'
import { call } from './bridge'

export const usePreferences = defineStore('preferences', () => {
  const current = shallowRef(preferencesSchema.parse({}))
  const recent = shallowRef<string[]>([])
  const system = matchMedia('(prefers-color-scheme: dark)')

  function applyTheme(): void {
    const { theme } = current.value
    document.documentElement.dataset.theme = theme === 'system' ? (system.matches ? 'dark' : 'light') : theme
  }
  watchEffect(applyTheme)
  system.addEventListener('change', applyTheme)

  function change(changed: Partial<Preferences>): Promise<void> {
    current.value = { ...current.value, ...changed }
    return call('preferences:set', current.value)
  }

  return { current, recent, change }
})

/** preferences-1.json is frozen: every later Fitwright must keep the models and styles in it. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { PreferenceStore } from '@main/app/preference-store'
import { scratchFolder } from '../e2e/app'

const TEXT = readFileSync(join(__dirname, 'preferences-1.json'), 'utf8')

function opened(text: string) {
  const path = join(scratchFolder(), 'preferences.json')
  writeFileSync(path, text)
  return { path, store: new PreferenceStore(path) }
}

test('format 1 opens whole, and is whole after a change', async () => {
  const { path, store } = opened(TEXT)
  await store.change({ theme: 'light' })
  expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual({ ...JSON.parse(TEXT), theme: 'light' })
  expect(existsSync(`${path}.unread`)).toBe(false)
})

test('what cannot be read is kept aside, and takes nothing else with it', () => {
  const text = TEXT.replace('"grid": true', '"hologram": true')
  const { path, store } = opened(text)
  expect(store.current.models).toHaveLength(1)
  expect(readFileSync(`${path}.unread`, 'utf8')).toBe(text)
})

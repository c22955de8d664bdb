import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { BatchFolder } from '@main/batch/folder'
import { batchPlace } from '../batch/support'

/** Written by the first version of the format. It is never made anew. */
const FROZEN = join(import.meta.dirname, 'batch-v1')
const { ok, path, text } = batchPlace()

it('opens a folder of format 1 whole', async () => {
  const folder = await BatchFolder.openChecked(FROZEN)
  const { names, y, sigma, truth } = folder.input()
  expect(folder.missingChunks({ withValues: true })).toEqual([])
  expect(names).toEqual(['007', 'slow, µ', 'lonely', 'repeat', 'zeros'])
  expect([...y.subarray(8, 16)]).toEqual([0.001, 0.0008, 0.004, 0.005, 0.02, NaN, 0.09, 0.1])
  expect([...sigma!.subarray(-3)]).toEqual([0.02, 0.03, 0.03])
  expect([...truth.get('k')!]).toEqual([100, 3, 50, 100, NaN])
  expect([...folder.places()]).toEqual([0, 1, 2, 0, 3])
  expect(folder.readChunk(2).reasons).toEqual({ 0: 'It has 1 usable point for 2 parameters.' })
})

it('goes on with the same run unless another method is named', async () => {
  cpSync(FROZEN, path('again'), { recursive: true })
  const config = (): { run: string; settings: { method?: string } } => JSON.parse(text('again/config.json'))
  const { run } = config()
  for (const options of ['', ' --method auto']) {
    expect((await ok(`batch again${options}`)).err).toContain('4 rows had been fitted before')
    expect(config().run).toBe(run)
  }
  await ok('batch again --method trf')
  expect(config().run).not.toBe(run)
  expect((await ok('batch again')).err).toContain('4 rows had been fitted before')
  expect(config().settings.method).toBe('trf')
})

it('rebuilds its stored summary from the chunks', async () => {
  cpSync(FROZEN, path('old'), { recursive: true })
  await ok('merge old --out new')
  expect(text('new/summary.csv')).toBe(text('old/summary.csv').replaceAll('\r\n', '\n'))
})

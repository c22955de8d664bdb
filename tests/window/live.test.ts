/** The order of edits, results and undo, with an engine that answers when the test lets it. */
import { createPinia, setActivePinia } from 'pinia'
import { beforeEach, expect, test, vi } from 'vitest'
import { runFit } from '@main/engine/fit'
import { Cancelled } from '@shared/contract/failure'
import { isBehind } from '@shared/project/live/chain'
import { ofFits } from '@shared/project/live/update'
import { withDataset, withFit, withTable } from '@shared/project/project'
import type { ResolvedRequest } from '@shared/project/resolve'
import { withCells } from '@shared/project/table-edits'
import { useDocument } from '../../src-renderer/state/document'
import { useLive } from '../../src-renderer/state/live'
import { usePreferences } from '../../src-renderer/state/preferences'
import { column, fitOf, named, projectOf, table, valuesOf, withLiveTable } from '../project/support'

const asked = vi.hoisted(() => [] as { answer(): void; cancel(): void }[])
vi.stubGlobal('matchMedia', () => ({ addEventListener() {} }))
vi.stubGlobal('document', { documentElement: { dataset: {} } })
vi.mock('../../src-renderer/state/bridge', () => ({ call: async () => undefined }))
vi.mock('../../src-renderer/state/engine', () => ({
  askEngine: (_: string, request: ResolvedRequest) =>
    new Promise((resolve, reject) =>
      asked.push({ answer: () => resolve({ result: runFit(request).result }), cancel: () => reject(new Cancelled()) })
    )
}))

const data = table(column('t', [1, 2]), column('s', [2, 4]))
const fit = fitOf('t', 's', 'v*t', { uncertainties: [{ value: 1 }] })
const start = await withLiveTable(projectOf([data], fit), ofFits([fit]))
const withSlope = (v: number) => withCells(data, 0, 1, [[v, 2 * v]])
const pause = () => new Promise((resolve) => setTimeout(resolve))
const setSlope = (v: number) => useDocument().edit(`Slope ${v}`, (project) => withTable(project, withSlope(v)))

/** Undefined while it is marked as out of date. */
function shown() {
  const { project } = useDocument()
  const results = project.tables[1]
  return isBehind(project, named(results, 'v').id) ? undefined : +valuesOf(results, 'v')[0].toFixed(6)
}

async function answerAll() {
  for (await pause(); asked.length > 0; await pause()) asked.shift()?.answer()
}

beforeEach(() => {
  setActivePinia(createPinia())
  asked.length = 0
  useDocument().replace(start, { isSaved: true })
  useLive()
})

test('a result belongs to the undo step of its edit', async () => {
  const document = useDocument()
  setSlope(3)
  expect(shown()).toBeUndefined()
  await answerAll()
  expect([shown(), document.past.length]).toEqual([3, 1])
  document.undo()
  expect([shown(), document.isDirty]).toEqual([2, false])
  document.redo()
  expect(shown()).toBe(3)
})

test('a late result does not land in a later edit, nor after an undo', async () => {
  const document = useDocument()
  setSlope(3)
  await pause()
  setSlope(4)
  await pause()
  asked.shift()?.answer()
  await pause()
  expect(shown()).toBeUndefined()
  document.undo()
  await answerAll()
  expect([shown(), document.past.length, document.future.length]).toEqual([3, 1, 1])
  document.redo()
  await answerAll()
  expect(shown()).toBe(4)
})

test('an edit elsewhere does not start the fit again', async () => {
  setSlope(3)
  await pause()
  useDocument().edit('Style', (project) => withFit(project, { ...fit, style: { resultBox: true } }))
  await pause()
  expect(asked).toHaveLength(1)
  await answerAll()
  useDocument().undo()
  await pause()
  expect([shown(), asked.length]).toEqual([3, 0])
})

test('a project that was saved out of date is updated on opening, and stays saved', async () => {
  useDocument().replace(withTable(start, withSlope(5)), { isSaved: true })
  await answerAll()
  expect([shown(), useDocument().isDirty, useDocument().past]).toEqual([5, false, []])
})

test('with auto fit off it waits to be asked', async () => {
  usePreferences().current = { ...usePreferences().current, autoFit: false }
  setSlope(3)
  await answerAll()
  expect([shown(), useLive().isWorking]).toEqual([undefined, false])
  await Promise.all([useLive().catchUp(), answerAll()])
  expect(shown()).toBe(3)
})

test('a cancelled update stays out of date, and stops what waited for it', async () => {
  setSlope(3)
  const waiting = useLive().catchUp()
  await pause()
  asked.shift()?.cancel()
  await expect(waiting).rejects.toThrow(Cancelled)
  expect([shown(), useLive().isWorking]).toEqual([undefined, false])
})

test('the edit that closes a cycle is refused', () => {
  const data = { type: 'indexed' as const, values: named(start.tables[1], 'v').id }
  const close = () =>
    useDocument().edit('Data', (project) => withFit(project, withDataset(fit, 0, { data, model: 'v' })))
  expect(close).toThrow('its own result')
  expect(useDocument().project).toBe(start)
})

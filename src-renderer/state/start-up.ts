/** Ties the window to the main process: its start, its events, the title and the recovery copy. */
import { watch } from 'vue'
import type { AppEvent } from '@shared/contract/channels'
import { baseName } from '@shared/file-name'
import { messageOf } from '@shared/input-error'
import { cellCount } from '@shared/project/size'
import { call, onEvent } from './bridge'
import { runCommand } from './commands'
import { useDocument } from './document'
import { useHistory } from './history'
import { useLive } from './live'
import { useNotices } from './notices'
import { usePreferences } from './preferences'
import { openExample, openPaths, projectName, reload } from './project-files'
import { useTasks } from './tasks'

function offerReload(path: string): void {
  const ids = useDocument()
    .project.tables.filter(({ source }) => source?.path === path)
    .map(({ id }) => id)
  const run = async (): Promise<void> => {
    for (const id of ids) await reload(id)
  }
  if (ids.length > 0) useNotices().tell(`${baseName(path)} has changed on disk.`, 'info', { label: 'Reload', run })
}

function handle(event: AppEvent): unknown {
  switch (event.kind) {
    case 'progress':
      return useTasks().report(event.slot, event.task, event.share)
    case 'command':
      return runCommand(event.command)
    case 'open':
      return openPaths(event.paths)
    case 'recent':
      return (usePreferences().recent = event.paths)
    case 'theme':
      return usePreferences().change({ theme: event.theme })
    case 'changed':
      return offerReload(event.path)
  }
}

function reportState(): void {
  const document = useDocument()
  const state = (): Parameters<typeof call<'app:state'>>[1] => ({
    name: projectName(),
    isDirty: document.isDirty,
    undo: useHistory().undoLabel,
    redo: useHistory().redoLabel,
    sources: document.project.tables.flatMap(({ source }) => source?.path ?? [])
  })
  watch(
    () => JSON.stringify(state()),
    () => call('app:state', state()),
    { immediate: true }
  )
}

/** In ms. */
const LONGEST_WAIT = 60_000
const AUTOSAVE_FAILED = 'Autosave failed.'

async function saveRecoveryCopy(): Promise<void> {
  const { project, path } = useDocument()
  try {
    await call('recovery:save', { project, path })
    useNotices().withdraw(({ text }) => text.startsWith(AUTOSAVE_FAILED))
  } catch (error) {
    useNotices().tell(`${AUTOSAVE_FAILED} ${messageOf(error)}`, 'warning')
  }
}

/** Half a second after an edit, and later for a large project, whose copy takes a while to send. */
function keepRecoveryCopy(): void {
  const document = useDocument()
  let isDue = false
  watch(
    () => document.project,
    ({ tables }) => {
      if (isDue) return
      isDue = true
      setTimeout(
        () => {
          isDue = false
          if (document.isDirty) void saveRecoveryCopy()
        },
        Math.min(500 + cellCount(tables) / 100, LONGEST_WAIT)
      )
    }
  )
}

/** An error is about the step that failed. Once a later step has changed or saved the project, it is history. */
function retireErrors(): void {
  const document = useDocument()
  const steps = (): unknown[] => [document.past, document.future, document.saved]
  watch(steps, () => useNotices().withdraw(({ tone }) => tone === 'error'), { flush: 'sync' })
}

export async function startUp(mount: () => void): Promise<void> {
  onEvent(handle, useNotices().fail)
  const { preferences, recent, recovered, files, example } = await call('app:start', undefined)
  Object.assign(usePreferences(), { current: preferences, recent })
  if (recovered) {
    useDocument().replace(recovered.project, { path: recovered.path, isSaved: false })
    useNotices().tell('Fitwright did not close properly last time. Your unsaved work is back.', 'warning')
  }
  useLive()
  mount()
  reportState()
  keepRecoveryCopy()
  retireErrors()
  if (example && !recovered) await openExample(example)
  await openPaths(files)
}

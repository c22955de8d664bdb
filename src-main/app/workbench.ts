import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { app, type BrowserWindow, nativeTheme } from 'electron'
import {
  type AppEvent,
  type Call,
  ENGINE_CHANNELS,
  FILE_CHANNELS,
  type Handlers,
  type MAIN_CHANNELS,
  type Reply,
  type RequestOf
} from '@shared/contract/channels'
import { BATCH_CHANNELS } from '@shared/batch/channels'
import { type ExampleName, keysOf } from '@shared/contract/commands'
import { WIRES } from '@shared/contract/wires'
import { assetPath } from '../files/assets'
import { copyPng, copyText } from './clipboard'
import { Dialogs } from './dialogs'
import { Grants } from './grants'
import { listen } from './ipc'
import { setMenu } from './menu'
import { PreferenceStore } from './preference-store'
import { Recovery } from './recovery'
import { SourceWatcher } from './source-watcher'
import { UtilityHost } from './utility-host'
import { openMainWindow, showManual } from './windows'

const HOSTED = { engine: ENGINE_CHANNELS, files: FILE_CHANNELS, batch: BATCH_CHANNELS }
const MOST_RECENT = 10
const done = (): undefined => undefined

/** The main window, with the processes and the state that serve it. */
export class Workbench {
  private readonly hosts = {
    engine: new UtilityHost('engine'),
    files: new UtilityHost('files'),
    batch: new UtilityHost('batch')
  }
  private readonly grants = new Grants()
  private readonly preferences = new PreferenceStore(join(app.getPath('userData'), 'preferences.json'))
  private readonly recovery = new Recovery(app.getPath('userData'), this.hosts.files)
  private readonly watcher = new SourceWatcher((path) => this.send({ kind: 'changed', path }))
  private readonly window: BrowserWindow
  private readonly dialogs: Dialogs
  private state: RequestOf<'app:state'> = { name: '', isDirty: false, sources: [] }
  private menuKey = ''
  /** Files to open once the page listens; undefined after that. */
  private waiting?: string[] = []

  constructor(private example?: ExampleName) {
    nativeTheme.themeSource = this.preferences.current.theme
    this.window = openMainWindow(this.preferences.current.window)
    this.dialogs = new Dialogs(this.window, this.grants, this.preferences)
    for (const path of this.preferences.current.recent) this.grants.allow('read', path)
    listen(this.window.webContents, this.grants, (call) => this.dispatch(call))
    // They start on demand too. Ahead of the first paint, they would only delay it.
    this.window.webContents.once('did-finish-load', () =>
      setTimeout(
        () => this.window.isDestroyed() || [this.hosts.engine, this.hosts.files].forEach((host) => host.start()),
        200
      )
    )
    this.refreshMenu()
    this.window.on('close', (event) => {
      event.preventDefault()
      void this.askToClose()
    })
    // The page starts again, and finds the recovery copy.
    this.window.webContents.on(
      'render-process-gone',
      (_, { reason }) => reason !== 'clean-exit' && reason !== 'launch-failed' && this.window.reload()
    )
  }

  open(paths: readonly string[]): void {
    const granted = paths.map((path) => this.grants.allow('read', path))
    if (this.waiting) return void this.waiting.push(...granted)
    if (granted.length > 0) this.send({ kind: 'open', paths: granted })
    if (this.window.isMinimized()) this.window.restore()
    this.window.focus()
  }

  private send(event: AppEvent): void {
    if (!this.window.isDestroyed()) this.window.webContents.send(WIRES.event, event)
  }

  private async dispatch(call: Call): Promise<Reply> {
    const { channel, slot = '' } = call
    const progress = (task: string, share: number): void => this.send({ kind: 'progress', slot, task, share })
    const host = keysOf(HOSTED)
      .flatMap((name) => (channel in HOSTED[name] ? this.hosts[name] : []))
      .at(0)
    if (!host)
      return {
        value: await (this.handlers as Record<string, (request: unknown, report: typeof progress) => unknown>)[channel](
          call.request,
          progress
        )
      }
    const reply = await host.run(call, progress)
    if (/^(table:import|project:|kafe2:)/.test(channel) && !('failure' in reply))
      this.addRecent((call.request as { path: string }).path)
    return reply
  }

  private readonly handlers: Handlers<typeof MAIN_CHANNELS> = {
    'app:start': async () => {
      const recovered = await this.recovery.load()
      if (recovered?.path) this.grants.allow('write', recovered.path)
      const start = {
        preferences: this.preferences.current,
        recent: this.preferences.current.recent,
        files: this.waiting ?? [],
        example: this.example,
        recovered
      }
      this.waiting = this.example = undefined
      return start
    },
    'app:state': (state) => {
      if (this.state.isDirty && !state.isDirty) this.recovery.clear()
      this.state = state
      this.window.setTitle(state.name ? `${state.name}${state.isDirty ? ' •' : ''} – Fitwright` : 'Fitwright')
      this.window.setDocumentEdited(state.isDirty)
      this.watcher.watch(state.sources.filter((path) => this.grants.allows('read', path)))
      return void this.refreshMenu()
    },
    'app:close': () => this.close().then(done),
    'app:manual': () => void showManual(),
    'preferences:set': (preferences) => {
      nativeTheme.themeSource = preferences.theme
      return this.preferences.change(preferences).then(() => void this.refreshMenu())
    },
    'example:open': (name) =>
      this.hosts.files.ask('project:open', { path: assetPath('examples', `${name}.fitwright`) }),
    'example:folder': async () => {
      const folder = join(app.getPath('userData'), 'example-batch')
      await rm(folder, { recursive: true, force: true })
      return this.grants.allow('folder', folder)
    },
    'recovery:save': ({ project, path }) =>
      this.recovery.save(project, path && this.grants.allows('write', path) ? path : undefined).then(done),
    'dialog:open': (request) => this.dialogs.open(request),
    'dialog:save': (request) => this.dialogs.save(request),
    'dialog:folder': ({ title }) => this.dialogs.chooseFolder(title),
    'dialog:unsaved': () => this.dialogs.unsaved(this.state.name),
    'dialog:source': ({ suggested }) => this.dialogs.source(suggested),
    'clipboard:text': (text) => copyText(text).then(done),
    'clipboard:figure': async (request) => copyPng(await this.hosts.files.ask('figure:png', request)).then(done),
    'job:cancel': ({ slot }) => void Object.values(this.hosts).forEach((host) => host.cancel(slot))
  }

  private addRecent(path: string): void {
    const recent = [...new Set([path, ...this.preferences.current.recent])].slice(0, MOST_RECENT)
    this.preferences.note({ recent })
    app.addRecentDocument(path)
    this.send({ kind: 'recent', paths: recent })
    this.refreshMenu()
  }

  private refreshMenu(): void {
    const { recent, theme } = this.preferences.current
    const state = { recent, theme, undo: this.state.undo, redo: this.state.redo }
    if (this.menuKey !== (this.menuKey = JSON.stringify(state))) setMenu(state, (event) => this.send(event))
  }

  private async askToClose(): Promise<void> {
    const answer = this.state.isDirty ? await this.dialogs.unsaved(this.state.name) : 'discard'
    if (answer === 'save') this.send({ kind: 'command', command: 'save-and-close' })
    if (answer === 'discard') await this.close()
  }

  private async close(): Promise<void> {
    const { width, height } = this.window.getNormalBounds()
    this.preferences.note({ window: { width, height, isMaximized: this.window.isMaximized() } })
    await this.preferences.written
    for (const host of Object.values(this.hosts)) host.stop()
    this.recovery.clear()
    this.window.destroy()
    app.quit()
  }
}

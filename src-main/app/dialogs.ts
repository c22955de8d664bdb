import { existsSync } from 'node:fs'
import { basename, dirname, extname, join } from 'node:path'
import { app, type BrowserWindow, dialog } from 'electron'
import { FILE_KINDS, type RequestOf, type ResponseOf } from '@shared/contract/channels'
import { fileName } from '@shared/file-name'
import { DATA_EXTENSIONS } from '../files/import/readers/registry'
import type { Grants } from './grants'
import type { PreferenceStore } from './preference-store'

/** The system's dialogs. What the user picks in one is granted to the window. */
export class Dialogs {
  constructor(
    private readonly window: BrowserWindow,
    private readonly grants: Grants,
    private readonly preferences: PreferenceStore
  ) {}

  /** Newer versions of Electron do not remember the last folder. */
  private get folder(): string {
    return this.preferences.current.folder ?? app.getPath('home')
  }

  private remember(path: string | undefined): void {
    if (path) this.preferences.note({ folder: dirname(path) })
  }

  async open({ kind, several, title }: RequestOf<'dialog:open'>, defaultPath = this.folder): Promise<string[]> {
    const { name, extensions } = FILE_KINDS[kind]
    const data = kind === 'any' || kind === 'data' ? DATA_EXTENSIONS : []
    const filters = [
      { name, extensions: [...data, ...extensions] },
      { name: 'All files', extensions: ['*'] }
    ]
    const { filePaths } = await dialog.showOpenDialog(this.window, {
      title,
      defaultPath,
      filters,
      properties: several ? ['openFile', 'multiSelections'] : ['openFile']
    })
    this.remember(filePaths[0])
    return filePaths.map((path) => this.grants.allow('read', path))
  }

  async save({ kind, name, isReadBack }: RequestOf<'dialog:save'>): Promise<string | undefined> {
    const { filePath } = await dialog.showSaveDialog(this.window, {
      defaultPath: join(this.folder, `${fileName(name)}.${kind}`),
      filters: [FILE_KINDS[kind]],
      properties: ['createDirectory', 'showOverwriteConfirmation']
    })
    if (!filePath) return undefined
    this.remember(filePath)
    const path = extname(filePath).toLowerCase() === `.${kind}` ? filePath : `${filePath}.${kind}`
    // The dialog asked about overwriting the name as typed, not the one with the extension added.
    if (
      path !== filePath &&
      existsSync(path) &&
      (await this.ask(`${basename(path)} already exists. Replace it?`, ['Replace', 'Cancel'])) !== 0
    )
      return undefined
    if (isReadBack) this.grants.allow('read', path)
    return this.grants.allow('write', path)
  }

  async chooseFolder(title: string): Promise<string | undefined> {
    const {
      filePaths: [path]
    } = await dialog.showOpenDialog(this.window, {
      title,
      defaultPath: this.folder,
      properties: ['openDirectory', 'createDirectory']
    })
    this.remember(path)
    return path && this.grants.allow('folder', path)
  }

  /** A path that came with a project is someone else's word, so the user confirms it before it is read. */
  async source(suggested: string): Promise<string | undefined> {
    if (this.grants.allows('read', suggested) && existsSync(suggested)) return suggested
    // Even showing a network path in the dialog would connect to its host.
    const start = /^[\\/]{2}/.test(suggested) ? this.folder : suggested
    return (
      await this.open({ kind: 'data', title: `Choose the source of this table (${basename(suggested)})` }, start)
    )[0]
  }

  async unsaved(name: string): Promise<ResponseOf<'dialog:unsaved'>> {
    const answer = await this.ask(
      `Save the changes to ${name}?`,
      ['Save', 'Don’t Save', 'Cancel'],
      'They are lost if you do not save them.'
    )
    return (['save', 'discard', 'cancel'] as const)[answer]
  }

  private async ask(message: string, buttons: string[], detail?: string): Promise<number> {
    return (
      await dialog.showMessageBox(this.window, {
        type: 'question',
        message,
        detail,
        buttons,
        defaultId: 0,
        cancelId: buttons.length - 1,
        noLink: true
      })
    ).response
  }
}

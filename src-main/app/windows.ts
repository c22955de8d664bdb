import { join } from 'node:path'
import { BrowserWindow, nativeTheme, screen, type WebPreferences } from 'electron'
import type { StoredPreferences } from '@shared/contract/preferences'
import { assetPath } from '../files/assets'
import { APP_PAGE, MANUAL } from './security'

const SEALED: WebPreferences = {
  sandbox: true,
  contextIsolation: true,
  nodeIntegration: false,
  webviewTag: false,
  spellcheck: false
}
let manual: BrowserWindow | undefined

export function openMainWindow(last: StoredPreferences['window']): BrowserWindow {
  const room = screen.getPrimaryDisplay().workAreaSize
  const window = new BrowserWindow({
    title: 'Fitwright',
    icon: assetPath('icon.png'),
    width: Math.min(room.width, Math.round(last?.width ?? 1400)),
    height: Math.min(room.height, Math.round(last?.height ?? 880)),
    minWidth: 1000,
    minHeight: 600,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#16191d' : '#f6f7f9',
    webPreferences: { ...SEALED, preload: join(__dirname, '../preload/index.js') }
  })
  if (last?.isMaximized) window.maximize()
  window.on('page-title-updated', (event) => event.preventDefault())
  void window.loadURL(APP_PAGE)
  return window
}

export function showManual(): void {
  if (manual && !manual.isDestroyed()) return manual.focus()
  manual = new BrowserWindow({
    title: 'Fitwright manual',
    width: 1040,
    height: 800,
    autoHideMenuBar: true,
    webPreferences: { ...SEALED, javascript: false }
  })
  void manual.loadURL(`${MANUAL}tutorial.html`)
}

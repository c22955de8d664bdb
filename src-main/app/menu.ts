import { app, Menu, type MenuItemConstructorOptions } from 'electron'
import type { AppEvent } from '@shared/contract/channels'
import { type Command, COMMANDS } from '@shared/contract/commands'
import type { StoredPreferences } from '@shared/contract/preferences'
import { showManual } from './windows'

export interface MenuState extends Pick<StoredPreferences, 'recent' | 'theme'> {
  undo?: string
  redo?: string
}

const SEPARATOR: MenuItemConstructorOptions = { type: 'separator' }
/** In a label, & would mark a shortcut letter. */
const plain = (text: string): string => text.replaceAll('&', '&&')

export function setMenu({ recent, theme, undo, redo }: MenuState, send: (event: AppEvent) => void): void {
  const isMac = process.platform === 'darwin'
  // The page handles the keys itself, since it knows whether a text field has the focus.
  const item = (command: Command, label: string = COMMANDS[command].label): MenuItemConstructorOptions => ({
    id: command,
    label: plain(label),
    accelerator: COMMANDS[command].keys.replace('Mod', 'CmdOrCtrl') || undefined,
    registerAccelerator: false,
    click: () => send({ kind: 'command', command })
  })
  const recents = recent.map((path) => ({ label: plain(path), click: () => send({ kind: 'open', paths: [path] }) }))
  const themes = (['system', 'light', 'dark'] as const).map((choice): MenuItemConstructorOptions => ({
    id: `theme-${choice}`,
    label: { system: 'As the System', light: 'Light', dark: 'Dark' }[choice],
    type: 'radio',
    checked: theme === choice,
    click: () => send({ kind: 'theme', theme: choice })
  }))
  const template: MenuItemConstructorOptions[] = [
    ...(isMac ? [{ role: 'appMenu' as const }] : []),
    {
      label: '&File',
      submenu: [
        item('new-project'),
        item('new-table'),
        item('open'),
        { id: 'recent', label: 'Open Recent', enabled: recents.length > 0, submenu: recents },
        SEPARATOR,
        item('save'),
        item('save-as'),
        SEPARATOR,
        item('export-pdf'),
        item('export-figure'),
        SEPARATOR,
        { role: isMac ? 'close' : 'quit' }
      ]
    },
    {
      label: '&Edit',
      submenu: [
        item('undo', `Undo ${undo ?? ''}`.trim()),
        item('redo', `Redo ${redo ?? ''}`.trim()),
        SEPARATOR,
        { role: 'cut' },
        { role: 'copy' },
        { role: 'paste' },
        { role: 'selectAll' },
        SEPARATOR,
        item('copy-figure'),
        item('fit')
      ]
    },
    {
      label: '&View',
      submenu: [
        item('view-fit'),
        item('view-figure'),
        item('view-data'),
        item('view-batch'),
        SEPARATOR,
        { label: 'Theme', submenu: themes },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' }
      ]
    },
    ...(isMac ? [{ role: 'windowMenu' as const }] : []),
    {
      label: '&Help',
      role: 'help',
      submenu: [
        { id: 'manual', label: 'Manual', accelerator: 'F1', click: showManual },
        item('examples'),
        SEPARATOR,
        { label: 'About Fitwright', click: () => app.showAboutPanel() }
      ]
    }
  ]
  Menu.setApplicationMenu(Menu.buildFromTemplate(template))
}

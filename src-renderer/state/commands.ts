import { type Command, COMMANDS, keysOf } from '@shared/contract/commands'
import { emptyTable } from '@shared/project/table-edits'
import { call } from './bridge'
import { copyFigure, exportFigure } from './exports'
import { useFits } from './fits'
import { useHistory } from './history'
import { addTables } from './new-fits'
import { chooseAndOpen, newProject, save } from './project-files'
import { useWorkspace } from './workspace'

const focused = (): HTMLElement | undefined =>
  document.activeElement instanceof HTMLElement ? document.activeElement : undefined
/** A field with text that has not reached the document yet. */
const isTyping = (): boolean => focused()?.dataset.edited === 'true'

const ACTIONS: Record<Command, () => unknown> = {
  'new-project': newProject,
  'new-table': () => addTables('New Table', [emptyTable('Table')], false),
  open: chooseAndOpen,
  save: () => save(),
  'save-as': () => save(true),
  'save-and-close': async () => (await save()) && call('app:close', undefined),
  'export-pdf': () => exportFigure('pdf'),
  'export-figure': () => (useWorkspace().dialog = 'export'),
  'copy-figure': copyFigure,
  undo: () => (isTyping() ? document.execCommand('undo') : useHistory().undo()),
  redo: () => (isTyping() ? document.execCommand('redo') : useHistory().redo()),
  fit: () => useFits().fitNow(),
  'view-fit': () => (useWorkspace().view = 'fit'),
  'view-figure': () => (useWorkspace().view = 'figure'),
  'view-data': () => (useWorkspace().view = 'data'),
  'view-batch': () => (useWorkspace().view = 'batch'),
  examples: () => (useWorkspace().dialog = 'examples')
}

export async function runCommand(command: Command): Promise<void> {
  // Leaving a field commits it, so that what is saved or exported is what is on show.
  if (isTyping() && command !== 'undo' && command !== 'redo') focused()?.blur()
  await ACTIONS[command]()
}

export function commandFor(event: KeyboardEvent): Command | undefined {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || document.querySelector('dialog[open]')) return undefined
  const keys = `mod+${event.shiftKey ? 'shift+' : ''}${event.key.toLowerCase()}`
  return keys === 'mod+y' ? 'redo' : keysOf(COMMANDS).find((command) => COMMANDS[command].keys.toLowerCase() === keys)
}

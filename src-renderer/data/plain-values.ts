import { noteOnFreezing } from '@shared/project/live/notes'
import type { Column } from '@shared/project/project'
import { useDocument } from '../state/document'
import { requireCurrent } from '../state/exports'
import { useNotices } from '../state/notices'

/** Makes an edit after which these columns follow nothing. What is out of date is brought up to date first. */
export async function freeze(columns: readonly Column[], edit: () => void): Promise<void> {
  await requireCurrent(columns.map(({ id }) => id))
  const note = noteOnFreezing(useDocument().project, columns)
  edit()
  if (note) useNotices().tell(note, 'warning')
}

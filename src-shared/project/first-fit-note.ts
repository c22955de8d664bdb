/** A table's note on how its first fit was grouped holds only until that changes. */
import type { Note } from '../table/table'
import { labelsOf } from './groups'
import { type Fit, mainColumnId, type Project, type Table, tableOf, variableColumnIds, withTable } from './project'

export const FIRST_FIT_TAKES = 'The first fit takes'

const isOnFirstFit = ({ message }: Note): boolean => message.startsWith(FIRST_FIT_TAKES)

/** All that such a note may tell. */
function groupsIn(project: Project, fit: Fit | undefined): string {
  if (!fit) return ''
  const { data } = fit.request.datasets[0]
  const { members, column } = fit.grouping ?? {}
  return JSON.stringify([labelsOf(project, fit), members, column, mainColumnId(data), variableColumnIds(data)])
}

export function withoutOutdatedNotes(before: Project, after: Project): Project {
  const isOutdated = ({ id, notes }: Table): boolean => {
    if (!notes.some(isOnFirstFit)) return false
    const first = before.fits.find(({ request }) => tableOf(before, request.datasets[0].data)?.id === id)
    const now = after.fits.find((fit) => fit.id === first?.id)
    return groupsIn(before, first) !== groupsIn(after, now)
  }
  const cleared = (table: Table): Table => ({ ...table, notes: table.notes.filter((note) => !isOnFirstFit(note)) })
  return after.tables.filter(isOutdated).map(cleared).reduce(withTable, after)
}

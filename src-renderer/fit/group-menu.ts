import { hasNumbers, type Fit } from '@shared/project/project'
import { useDocument } from '../state/document'
import { useGroups } from '../state/groups'
import { useWorkspace } from '../state/workspace'
import type { MenuItem } from '../ui/menu-item'

/** The ways to group a fit. */
export function groupMenu({ request: { datasets } }: Fit): MenuItem[] {
  const groups = useGroups()
  const columns = useWorkspace().fitTable?.columns ?? []
  const { type } = datasets[0].data
  return [
    {
      label: type === 'xy' ? 'Several y columns…' : 'Several columns…',
      disabled: datasets.length > 1 || columns.filter(hasNumbers).length < (type === 'xy' ? 3 : 2),
      run: () => (groups.choosing = 'columns')
    },
    {
      label: 'By a column of labels…',
      disabled: columns.length < (type === 'xy' ? 3 : 2),
      run: () => (groups.choosing = 'labels')
    },
    {
      label: 'Several tables…',
      disabled: useDocument().project.tables.length < 2,
      run: () => (groups.choosing = 'tables')
    }
  ]
}

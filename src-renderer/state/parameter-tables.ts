/** Making a table of parameters, and bringing it up to date. */
import { InputError } from '@shared/input-error'
import { parameterTable, type TableOutcome } from '@shared/project/apply-to-tables'
import { fitOnTable } from '@shared/project/fit-on-table'
import { type Fit, type Project, type Table, withTable } from '@shared/project/project'
import { resolveFit } from '@shared/project/resolve'
import { sourceOf, withFreshResults } from '@shared/project/table-origin'
import { refusalIn } from './answer'
import { useDocument } from './document'
import { askEngine } from './engine'
import { useTasks } from './tasks'

export const APPLY_SLOT = 'apply'

export async function fitEach(
  project: Project,
  sources: readonly { table: Table; fit: Fit }[],
  report?: (share: number) => void
): Promise<TableOutcome[]> {
  const outcomes: TableOutcome[] = []
  for (const { table, fit: applied } of sources) {
    report?.(outcomes.length / sources.length)
    try {
      const fit = fitOnTable(project, applied, table)
      const { result } = await askEngine('fit:run', resolveFit(project, fit), {}, APPLY_SLOT)
      outcomes.push({ table, fit, result })
    } catch (error) {
      outcomes.push({ table, refusal: refusalIn(error) })
    }
  }
  return outcomes
}

export async function updateParameterTable({ id, origin }: Table): Promise<void> {
  const document = useDocument()
  const { project } = document
  const sources = origin?.rows.flatMap((row) => sourceOf(project, origin, row) ?? []) ?? []
  if (sources.length === 0) throw new InputError('The fits behind this table are no longer in the project.')
  const outcomes = await useTasks().track(APPLY_SLOT, 'Fitting', fitEach(project, sources))
  const fresh = parameterTable(project, sources[0].fit, outcomes)
  document.edit('Update Table', (now) => {
    const old = now.tables.find((table) => table.id === id)
    return old ? withTable(now, withFreshResults(old, fresh)) : now
  })
}

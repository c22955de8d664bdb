/** Making live tables of parameters. */
import { ofGroups, type OriginStart } from '@shared/project/live/update'
import { type Fit, withFit, withTable } from '@shared/project/project'
import { useDocument } from './document'
import { useLive } from './live'
import { useWorkspace } from './workspace'

interface Extras {
  /** To be added in the same step. */
  fits?: readonly Fit[]
  /** Is called before each fit that has to be made. */
  onFit?: () => void
}

export async function addParameterTable(
  name: string,
  start: OriginStart,
  { fits = [], onFit }: Extras = {}
): Promise<void> {
  const document = useDocument()
  const table = await useLive().newTable(fits.reduce(withFit, document.project), name, start, onFit)
  document.edit('Table of Parameters', (project) => fits.reduce(withFit, withTable(project, table)))
  useWorkspace().show('table', table.id)
}

export const tabulateGroups = (fit: Fit): Promise<void> => addParameterTable(`Parameters of ${fit.name}`, ofGroups(fit))

import { InputError } from '@shared/input-error'
import { useWorkspace } from '../state/workspace'

/** Fits the dataset on show over another range, or over all of it. */
export function setRange(range: [number, number] | undefined): void {
  const workspace = useWorkspace()
  const data = workspace.dataset?.data
  if (!data || data.type === 'indexed') return
  if (data.type === 'histogram' && data.counts)
    throw new InputError(
      'The range of ready counts is that of their bins. To fit a part, fit the counts as x and y data with the Poisson cost.'
    )
  workspace.editDataset('Fit Range', {
    data: data.type === 'histogram' ? { ...data, range, edges: undefined } : { ...data, range },
    // A density that is cut off no longer integrates to 1.
    ...(data.type === 'unbinned' && range ? { normalize: true } : {})
  })
}

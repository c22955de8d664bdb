import { InputError } from '@shared/input-error'
import { withGrouping } from '@shared/project/group-edits'
import { companionsOf } from '@shared/project/observe-states'
import { type Dataset, type Grouping, withDataset, type XyData } from '@shared/project/project'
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

function editCompanions(
  label: string,
  change: (dataset: Dataset, data: XyData) => Dataset,
  ofGroups?: Partial<Grouping>
): void {
  const { dataset, editFit } = useWorkspace()
  if (!dataset) return
  editFit(label, (fit) => {
    const companions = companionsOf(fit, dataset)
    const datasets = fit.request.datasets.map((other) =>
      companions.includes(other) && other.data.type === 'xy' ? change(other, other.data) : other
    )
    const changed = { ...fit, request: { ...fit.request, datasets } }
    return fit.grouping && ofGroups ? withGrouping(changed, ofGroups) : changed
  })
}

/** The species of one table stand in one plot, so a range that is dragged there holds for all of them. */
export function dragRange(range: [number, number] | undefined): void {
  if (useWorkspace().dataset?.data.type !== 'xy') return setRange(range)
  editCompanions('Fit Range', (dataset, data) => ({ ...dataset, data: { ...data, range } }))
}

export function fitAllPoints(): void {
  const workspace = useWorkspace()
  if (workspace.dataset?.data.type === 'xy')
    return editCompanions(
      'Fit All Points',
      (dataset, data) => ({ ...dataset, exclude: undefined, data: { ...data, range: undefined } }),
      { excluded: undefined, ranges: undefined }
    )
  workspace.editFit('Fit All Points', (fit) =>
    withDataset(fit.grouping ? withGrouping(fit, { excluded: undefined }) : fit, workspace.datasetIndex, {
      exclude: undefined
    })
  )
}

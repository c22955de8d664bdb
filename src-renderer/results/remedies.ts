/** What one click can do about a warning. */
import type { XValues } from '@shared/contract/request'
import type { Warning } from '@shared/contract/result'
import { withoutGroups } from '@shared/project/group-edits'
import { labelsOf } from '@shared/project/groups'
import { carriedOver } from '@shared/project/observe-states'
import { scattersOf, withOwnScatter } from '@shared/project/own-scatter'
import { type Column, type Dataset, findColumn, type Fit, mainColumnId } from '@shared/project/project'
import { count, listWords } from '@shared/words'
import { datasetForm } from '../fit/dataset-form'
import { type Meant, meantInRefusal, withMeaning } from '../fit/meant'
import { type Answer, answerTo } from '../state/answer'
import { useDocument } from '../state/document'
import { useNotices } from '../state/notices'
import { useTasks } from '../state/tasks'
import { useWorkspace } from '../state/workspace'
import { automaticStarts, awayFromBound, type Remedy, settling, startingAt } from './parameter-remedies'

function stating(xValues: XValues, { request: { datasets } }: Fit): Remedy {
  const stated = datasets.map((dataset) => ({ ...dataset, xValues: dataset.xValues ?? xValues }))
  return { label: `x was ${xValues}`, run: () => useWorkspace().editRequest('Meaning of x', { datasets: stated }) }
}

const writing = (meant: Meant): Remedy => ({
  label: `Write ${meant.formula}`,
  run: () => useWorkspace().editFit('Formula', (fit) => withMeaning(fit, meant))
})

function remedyFor({ code, parameters: names = [], values }: Warning, fit: Fit): Remedy | undefined {
  const workspace = useWorkspace()
  const name = names.at(-1)
  const compare =
    fit.request.datasets.length === 1 && datasetForm(fit.request.datasets[0], fit.request) !== 'implicit'
      ? { label: 'Compare models', run: () => (workspace.dialog = 'compare') }
      : undefined
  const table = workspace.fitTable
  switch (code) {
    case 'at-bound':
      return name ? awayFromBound(names) : undefined
    case 'unidentifiable':
      return name ? settling(names) : undefined
    case 'approximate-errors':
      return name && !fit.request.profile
        ? { label: 'Show them', run: () => workspace.editRequest('Asymmetric Errors', { profile: true }) }
        : undefined
    case 'second-minimum':
      return values && startingAt(values)
    case 'better-minimum':
    case 'start-replaced':
      return automaticStarts(fit)
    case 'not-converged':
      return automaticStarts(fit) ?? compare
    case 'poor-fit':
    case 'unphysical':
      return compare
    case 'not-normalized':
      return { label: 'Normalise', run: () => workspace.editDataset('Normalise', { normalize: true }) }
    case 'dropped-points':
      return table && { label: 'Show the table', run: () => workspace.show('table', table.id) }
    default:
      return undefined
  }
}

/** For groups that determine no curve, such as dead wells. Where that is most of them, the model is at fault. */
export function leavingOut(warnings: readonly Warning[], fit: Fit): Remedy[] {
  const { project } = useDocument()
  const open = warnings.filter(({ code }) => code === 'unidentifiable')
  const named = new Set(open.flatMap(({ groups = [] }) => groups))
  const all = named.size > 0 ? labelsOf(project, fit) : []
  const labels = all.filter((label) => named.has(label))
  if (2 * labels.length >= all.length) return []
  const reduced = withoutGroups(project, fit, labels)
  if (!reduced) return []
  const run = (): void => {
    useWorkspace().editFit('Leave Out Groups', () => reduced)
    useNotices().tell(`The fit leaves out ${listWords(labels, 6)}. The data stay in the table.`)
  }
  return [{ label: `Leave out ${labels.length === 1 ? labels[0] : count(labels.length, 'group')}`, run }]
}

export function remediesFor(warning: Warning, fit: Fit): Remedy[] {
  if (warning.code === 'x-values') return [stating('measured', fit), stating('set', fit)]
  const remedy = remedyFor(warning, fit)
  return [
    ...(warning.meant ? [writing(warning.meant)] : []),
    ...(remedy ? [remedy] : []),
    ...leavingOut([warning], fit)
  ]
}

/** An uncertainty that was typed for one dataset, such as one species, is mostly meant for the others too. */
function sameUncertainties({ request: { datasets } }: Fit): Remedy[] {
  const model = datasets.find(({ uncertainties = [] }) => uncertainties.length > 0)
  if (!model) return []
  const columnOf = ({ data }: Dataset): Column | undefined => findColumn(useDocument().project, mainColumnId(data))
  const alike = datasets.map((dataset) => {
    const carried = model.uncertainties?.flatMap((source) => carriedOver(source, columnOf(model), columnOf(dataset)))
    return dataset.uncertainties?.length ? dataset : { ...dataset, uncertainties: carried }
  })
  if (alike.some(({ uncertainties }) => !uncertainties?.length)) return []
  const label = model.name ? `Use those of ${model.name} for all` : 'Use the same for all'
  return [{ label, run: () => useWorkspace().editRequest('Uncertainty', { datasets: alike }) }]
}

async function enterOwnScatter(answer: Answer): Promise<void> {
  const { project, fit } = answer
  const workspace = useWorkspace()
  const before = useDocument().project
  const slot = 'own scatter'
  const run = (trial: Fit): Promise<Answer> => answerTo({ project, fit: trial, style: {}, isAlone: true, slot })
  const weighted = await useTasks().track(slot, 'Measuring the scatter', withOwnScatter(fit, answer, run))
  // An edit in the meantime must not be overwritten.
  if (useDocument().project !== before || workspace.fit?.id !== fit.id) return
  workspace.editRequest('Uncertainty', { datasets: weighted.request.datasets })
  useNotices().tell(
    'Each dataset now has its scatter about the curve as its uncertainty, so χ² is no test of the model.'
  )
}

export function remediesForPooling(answer: Answer): Remedy[] {
  return scattersOf(answer) ? [{ label: 'Use the scatter of each', run: () => enterOwnScatter(answer) }] : []
}

export function remediesForRefusal(refusal: string, fit: Fit): Remedy[] {
  if (refusal.includes('has no uncertainties while others')) return sameUncertainties(fit)
  if (fit.request.compare && /\bcompar(e|ison)\b/.test(refusal))
    return [
      { label: 'Stop comparing', run: () => useWorkspace().editRequest('Compare Groups', { compare: undefined }) }
    ]
  const meant = meantInRefusal(fit, refusal)
  return meant ? [writing(meant)] : []
}

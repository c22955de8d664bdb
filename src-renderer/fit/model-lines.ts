import { hasSystem } from '@shared/formula/system/outline'
import { type Choice, withTableOf } from '@shared/project/complete-system'
import { type ModelLines, modelLines } from '@shared/project/formula-label'
import { commonColumn } from '@shared/project/plotted-groups'
import type { Dataset, Fit } from '@shared/project/project'
import { quantitiesOf } from '@shared/project/quantities'
import { refusalIn } from '../state/answer'
import { useDocument } from '../state/document'
import { useParameters } from '../state/parameters'

/** All but the last line, which is the user's to say. */
export function draftPreviewOf(choice: Choice, index: number): ModelLines {
  const project = withTableOf(useDocument().project, choice)
  const { fit } = choice
  const { request } = fit
  return { ...modelLines(project, request.datasets[index], request, quantitiesOf(project, fit)), value: undefined }
}

/** A shared system is typeset beneath the definitions, where it is typed, and the rest beneath the model. */
export function previewOf(fit: Fit, dataset: Dataset, part: 'model' | 'definitions'): ModelLines | undefined {
  const { quantity } = useParameters()
  try {
    const { project } = useDocument()
    const lines =
      quantity && modelLines(project, dataset, fit.request, quantity, commonColumn(project, fit, dataset)?.name)
    if (!lines?.system || hasSystem(String(dataset.model)))
      return part === 'model' && (lines?.value ?? lines?.system) ? lines : undefined
    if (part === 'definitions') return { ...lines, value: undefined }
    return lines.value ? { definitions: [], value: lines.value } : undefined
  } catch (error) {
    refusalIn(error)
    return undefined
  }
}

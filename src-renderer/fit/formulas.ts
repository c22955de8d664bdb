/** All formulas of a fit at once: its definitions, its models and its derived quantities. */
import { scopeOf } from '@shared/contract/scope'
import type { Scope } from '@shared/formula/parse'
import { type Dataset, type Fit, mapModel, modelTexts } from '@shared/project/project'
import { mapValues } from '@shared/records'
import { textOf } from './editor/draft'
import { faultReported } from './editor/faults'

export function textsOf({ request }: Fit): string[] {
  return [...modelTexts(request), ...Object.values(request.derived ?? {})]
}

/** `change` gets the scope of each formula, and none for the definitions. */
export function withFormulas(fit: Fit, change: (text: string, scope?: Scope) => string): Fit {
  const { request } = fit
  const datasets = request.datasets.map((dataset) => {
    const changed = (text: string): string => text && change(text, scopeOf(request, dataset.data))
    return { ...dataset, model: mapModel(dataset.model, changed) }
  })
  const definitions = request.definitions && change(request.definitions)
  const derived = request.derived && mapValues(request.derived, (text) => change(text, scopeOf(request)))
  return { ...fit, request: { ...request, datasets, definitions, derived } }
}

/** The engine does not say which formula it means. Of its messages, these can mean no other than the dataset's. */
export function reportsOn({ request }: Fit, dataset: Dataset, messages: readonly string[]): string[] {
  const others = [
    ...request.datasets.map(({ model, data }) => ({ texts: [model].flat(), scope: scopeOf(request, data) })),
    { texts: Object.values(request.derived ?? {}), scope: scopeOf(request) }
  ]
  const own = [dataset.model].flat()
  const mayMeanOther = (message: string): boolean =>
    others.some(({ texts, scope }) =>
      texts.some((text) => !own.includes(text) && faultReported([message], textOf(text), 'formula', scope))
    )
  return messages.filter((message) => !mayMeanOther(message))
}

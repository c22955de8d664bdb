/** For an implicit curve, y is a second variable: both coordinates are measured, and the model is compared with 0. */
import { InputError } from '@shared/input-error'
import type { Dataset, Source } from './problem'

export function withYAsVariable(dataset: Dataset): Dataset {
  if (!dataset.isImplicit) return dataset
  return { ...dataset, x: [dataset.x[0], dataset.y], y: new Float64Array(dataset.y.length), xValues: 'measured' }
}

/** `datasets` still have their y. */
export function onSecondVariable(source: Source, datasets: readonly Dataset[]): Source {
  const implicit = source.parts.filter(({ dataset }) => datasets[dataset].isImplicit)
  if (implicit.length === 0) return source
  if (source.parts.length > 1)
    throw new InputError('An implicit curve cannot share an uncertainty with another dataset. Give each its own.')
  if (source.follows === 'model')
    throw new InputError(
      'An implicit curve has no model value for an uncertainty to be relative to. Make it relative to the data.'
    )
  return source.follows === 'nothing' ? { ...source, follows: 1, shareOfData: undefined } : source
}

/** With no uncertainties, a distance counts alike in x and in y. */
export function unitSources(datasets: readonly Dataset[]): Source[] {
  return datasets.flatMap(({ isImplicit, y }, dataset) =>
    (isImplicit ? [0, 1] : []).map((follows): Source => ({
      follows,
      correlation: 0,
      parts: [{ dataset, size: y.map(() => 1) }]
    }))
  )
}

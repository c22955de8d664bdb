import { buildNode } from '@shared/formula/build'
import type { Preferences } from '@shared/contract/preferences'
import { evaluateColumns } from '@shared/formula/evaluate'
import { Graph } from '@shared/formula/graph'
import { buildModel } from '@shared/formula/library'
import type { LibraryEntry, ModelText } from '@shared/formula/library-entry'
import { parseFormula } from '@shared/formula/parse'
import { hasSystem } from '@shared/formula/system/outline'
import { linspace } from '@shared/numeric/arrays'
import { entriesFor } from '@shared/project/library-choice'
import type { Data } from '@shared/project/project'
import { entryOf } from '@shared/records'
import { refusalIn } from '../state/answer'

export interface ModelChoice {
  id: string
  name: string
  group: string
  help: string
  model: ModelText & { entry?: LibraryEntry }
}

export const OWN_GROUP = 'My models'

/** The user's models, then those of the library that can describe the data. */
export function modelChoices(data: Data, own: Preferences['models']): ModelChoice[] {
  return [
    ...own.map((model) => ({
      id: `own ${model.name}`,
      name: model.name,
      group: OWN_GROUP,
      help: model.formula,
      model
    })),
    ...entriesFor(data).map((entry) => ({
      id: entry.id,
      name: entry.title,
      group: entry.group,
      help: entry.help,
      model: buildModel(entry)
    }))
  ]
}

const x = linspace(0.02, 1, 120)

/** A typical curve of the model, or of its modulus. */
export function sketchOf({
  formula,
  example,
  entry
}: ModelChoice['model']): { x: Float64Array; y: Float64Array } | undefined {
  // With no example values, a system could keep the window busy for seconds.
  if (!example && hasSystem(formula)) return undefined
  try {
    const isComplex = entry?.describes === 'complex'
    const expression = parseFormula(isComplex ? `abs(${formula})` : formula, { isComplex })
    const [y] = evaluateColumns([buildNode(new Graph(), expression, { time: 'x' })], x.length, (name) =>
      name === 'x' ? x : (entryOf(example, name) ?? 1)
    )
    return { x, y }
  } catch (error) {
    refusalIn(error)
    return undefined
  }
}

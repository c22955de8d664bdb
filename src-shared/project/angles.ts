/** A sine takes radians, so a state within one cannot be the same as a column in degrees. */
import { scopeOf } from '../contract/scope'
import { childrenOf, type Expression, partsIn } from '../formula/syntax'
import { ordersIn, outlineOf, stacked } from '../formula/system/outline'
import { stateText } from './missing-starts'
import { parsedModel } from './parsed-models'
import { findColumn, type Fit, mainColumnId, type Project } from './project'

const DEGREES = /^(°|deg(ree)?s?|grad)(\/\p{L}+)?$/iu

/** The states that a formula adds up, with no factor. */
export function statesSummed(part: Expression): string[] {
  if (part.kind === 'state') return [part.name]
  const isSum = part.kind === 'negate' || (part.kind === 'binary' && (part.operator === '+' || part.operator === '-'))
  return isSum ? childrenOf(part).flatMap(statesSummed) : []
}

export const isCircular = (name: string): boolean => ['sin', 'cos', 'tan'].includes(name)

/** There is a note for each dataset that has changed. */
export function withDegreesConverted(project: Project, fit: Fit): { fit: Fit; notes: string[] } {
  const notes: string[] = []
  const datasets = fit.request.datasets.map((dataset) => {
    const { data, model } = dataset
    const column = findColumn(project, mainColumnId(data))
    if (typeof model !== 'string' || model === '' || !column || !DEGREES.test(column.unit)) return dataset
    const value = parsedModel(model, scopeOf(fit.request, data)).expression
    const angles = partsIn(value).flatMap((part) =>
      part.kind === 'call' && isCircular(part.name) ? statesSummed(part.args[0]) : []
    )
    if (value.kind !== 'state' || value.args.length > 0 || !angles.includes(value.name)) return dataset
    const converted = `180/pi*${stateText(value)}`
    notes.push(`Fits ${converted}, since “${column.name}” is in degrees and the equation needs radians.`)
    return { ...dataset, model: stacked(outlineOf(model, ordersIn(fit.request.definitions, model)).opening, converted) }
  })
  return { fit: notes.length > 0 ? { ...fit, request: { ...fit.request, datasets } } : fit, notes }
}

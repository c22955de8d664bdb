import { isComplex } from '../contract/scope'
import { brief } from '../words'
import { type Data, findColumn, type Fit, mainColumnId, type Project, type Source, variableColumnIds } from './project'
import { isUnfilled } from './source-columns'

/** What a y source of complex data is a share of, or lies on. */
function partsWords(data: Data, { relative }: Source): string {
  if (relative) return 'the modulus'
  return data.type === 'xy' && data.decibel ? 'the modulus, and as much across it' : 'the real and the imaginary part'
}

/** A source of uncertainty in plain words: "2 % of the model, fully correlated". */
export function describeSource(project: Project, data: Data, source: Source): string {
  const x =
    data.type === 'xy' && typeof data.x !== 'string'
      ? source.variable
        ? data.x[source.variable]
        : undefined
      : variableColumnIds(data)[0]
  const measured = findColumn(project, source.axis === 'x' ? x : mainColumnId(data))
  const own = data.type === 'histogram' ? 'the counts' : (measured?.name ?? 'each variable')
  const isOnParts = isComplex(data) && source.axis !== 'x'
  const subject = isOnParts ? partsWords(data, source) : own
  const model = isOnParts ? "the model's modulus" : 'the model'
  const reference = source.reference === 'model' && source.axis !== 'x' ? model : subject
  const nameOf = (id: string): string => findColumn(project, id)?.name ?? 'a deleted column'
  const { value, weights, covariance, correlation, correlationMatrix, relative } = source
  const size = covariance
    ? `a ${covariance.length} × ${covariance.length} covariance matrix ${relative ? `relative to ${reference}` : `on ${subject}`}`
    : weights
      ? `weights 1/σ from “${nameOf(weights)}” on ${subject}`
      : typeof value === 'string'
        ? `“${nameOf(value)}” ${relative ? `relative to ${reference}` : `on ${subject}`}`
        : relative
          ? `${brief(100 * (value ?? 0))} % of ${reference}`
          : `±${brief(value ?? 0)}${measured?.unit && data.type !== 'histogram' ? ` ${measured.unit}` : ''} on ${subject}`
  if (covariance) return size
  if (isUnfilled(project, source)) return `${size}: empty, so not used`
  if (correlationMatrix) return `${size}, correlated by a matrix`
  const apart = source.byRow ? 'rows independent' : 'independent'
  return `${size}, ${!correlation ? apart : correlation === 1 ? 'fully correlated' : `correlation ${brief(correlation)}`}`
}

/** How a source is shared between datasets. */
export const sharingWords = ({ byRow }: Source): string => (byRow ? 'shared row by row' : 'shared')

export function describeSources(project: Project, { request: { datasets, sharedUncertainties = [] } }: Fit): string[] {
  const used = (sources: readonly Source[] = []): Source[] =>
    sources.filter((source) => source.enabled !== false && !isUnfilled(project, source))
  return [
    ...datasets.flatMap(({ data, uncertainties }) =>
      used(uncertainties).map((source) => describeSource(project, data, source))
    ),
    ...used(sharedUncertainties).map(
      (source) => `${describeSource(project, datasets[0].data, source)}, ${sharingWords(source)}`
    )
  ]
}

import type { SourceRequest } from '@shared/contract/request'
import { InputError } from '@shared/input-error'
import { isMapping, matrixIn, numberIn, numbersIn } from './section'

const isPercent = (value: unknown): value is string => typeof value === 'string' && value.trim().endsWith('%')
const shareIn = (value: string, key: string): number => numberIn(value.trim().slice(0, -1), key) / 100

/** One value, or one for each point. A list may mix absolute values with percentages, which makes two sources. */
function plainSources(value: unknown, key: string): SourceRequest[] {
  if (!Array.isArray(value))
    return [isPercent(value) ? { value: shareIn(value, key), relative: true } : { value: numberIn(value, key) }]
  const absolute = value.map((item) => (isPercent(item) ? 0 : numberIn(item, key)))
  const relative = value.map((item) => (isPercent(item) ? shareIn(item, key) : 0))
  return [
    ...(absolute.some(Boolean) ? [{ value: absolute }] : []),
    ...(relative.some(Boolean) ? [{ value: relative, relative: true }] : [])
  ]
}

function describedSources(error: Record<string, unknown>, key: string): SourceRequest[] {
  const common = {
    name: typeof error.name === 'string' ? error.name : undefined,
    ...(error.relative === true ? { relative: true } : {})
  }
  if ((error.type ?? 'simple') === 'simple')
    return plainSources(error.error_value, `${key}: error_value`).map((source) => ({
      ...source,
      ...common,
      correlation: numberIn(error.correlation_coefficient ?? 0, key)
    }))
  if (error.type !== 'matrix')
    throw new InputError(`${key} has the type ${JSON.stringify(error.type)}. kafe2 knows simple and matrix.`)
  const matrix = matrixIn(error.matrix, `${key}: matrix`)
  if (String(error.matrix_type).startsWith('cov')) return [{ ...common, covariance: matrix }]
  const value = Array.isArray(error.error_value)
    ? numbersIn(error.error_value, key)
    : numberIn(error.error_value, `${key}: error_value`)
  return [{ ...common, value, correlationMatrix: matrix }]
}

export function readErrors(value: unknown, key: string, reference: 'data' | 'model'): SourceRequest[] {
  if (value === undefined) return []
  const items = Array.isArray(value) && value.some((item) => typeof item === 'object') ? value : [value]
  const sources = items.flatMap((item) => (isMapping(item) ? describedSources(item, key) : plainSources(item, key)))
  return sources.map((source) => ({
    ...source,
    axis: key.startsWith('x') ? 'x' : 'y',
    ...(reference === 'model' && source.relative ? { reference } : {})
  }))
}

import type { SourceRequest } from '@shared/contract/request'
import { InputError } from '@shared/input-error'
import { flagIn, isCovariance, isMapping, matrixIn, numberIn, numbersIn, type Section, textIn } from './section'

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

function describedSources(error: Section, key: string): SourceRequest[] {
  const [name, size] = [error.take('name'), error.take('error_value')]
  const type = textIn(error.take('type') ?? 'simple', `${key}: type`)
  const common = {
    name: typeof name === 'string' ? name : undefined,
    ...(flagIn(error.take('relative'), `${key}: relative`) ? { relative: true } : {})
  }
  if (type === 'simple') {
    const correlation = numberIn(error.take('correlation_coefficient') ?? 0, key)
    return plainSources(size, `${key}: error_value`).map((source) => ({ ...source, ...common, correlation }))
  }
  if (type !== 'matrix') throw new InputError(`${key} has the type "${type}". kafe2 knows simple and matrix.`)
  const matrix = matrixIn(error.take('matrix'), `${key}: matrix`)
  if (isCovariance(error.take('matrix_type'), key)) return [{ ...common, covariance: matrix }]
  const value = Array.isArray(size) ? numbersIn(size, key) : numberIn(size, `${key}: error_value`)
  return [{ ...common, value, correlationMatrix: matrix }]
}

export function readErrors(section: Section, key: string, reference: 'data' | 'model'): SourceRequest[] {
  const value = section.take(key)
  if (value === undefined) return []
  const items =
    Array.isArray(value) && value.some((item) => typeof item === 'object' && item !== null) ? value : [value]
  const sources = items.flatMap((item) =>
    isMapping(item) ? describedSources(section.part(item, key), key) : plainSources(item, key)
  )
  return sources.map((source) => ({
    ...source,
    axis: key.startsWith('x') ? 'x' : 'y',
    ...(reference === 'model' && source.relative ? { reference } : {})
  }))
}

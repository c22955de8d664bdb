import { expect } from 'vitest'
import type { FitRequest } from '@shared/contract/request'
import { fit } from './requests'

function numbersIn(value: unknown, path = ''): [string, number][] {
  if (typeof value === 'number') return [[path, value]]
  return typeof value === 'object' && value
    ? Object.entries(value).flatMap(([key, inner]) => numbersIn(inner, `${path}.${key}`))
    : []
}

/** Both fits give the same numbers in these parts of their results, to 0.2 %. */
export function expectAlike(
  request: FitRequest,
  twin: FitRequest,
  parts = ['parameters', 'derived', 'band', 'predictions', 'bootstrap']
) {
  const [found, expected] = [request, twin].map(fit)
  expect([found.status, expected.status]).toEqual(['converged', 'converged'])
  const [ours, theirs] = [found, expected].map(
    (result) => new Map(numbersIn(Object.fromEntries(Object.entries(result).filter(([key]) => parts.includes(key)))))
  )
  const apart = [...theirs].filter(
    ([path, value]) => !(Math.abs((ours.get(path) ?? NaN) - value) <= 2e-3 * Math.abs(value) + 1e-5)
  )
  expect(apart.map(([path, value]) => `${path}: ${ours.get(path)} for ${value}`)).toEqual([])
}

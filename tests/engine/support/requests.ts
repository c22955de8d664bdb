import { expect } from 'vitest'
import type { DatasetRequest, FitRequest } from '@shared/contract/request'
import type { FitResult } from '@shared/contract/result'
import { runFit } from '@main/engine/fit'
import { Random } from '@main/engine/random'

export const fit = (request: FitRequest): FitResult => runFit(request).result
export const codesOf = (result: FitResult): string[] => result.warnings.map(({ code }) => code)
export const messageOf = (result: FitResult, code: string): string =>
  result.warnings.flatMap((warning) => (warning.code === code ? warning.message : [])).join(' ')

export const times = <T>(length: number, make: (i: number) => T): T[] => Array.from({ length }, (_, i) => make(i))
export const evenly = (from: number, to: number, length: number): number[] =>
  times(length, (i) => from + ((to - from) * i) / (length - 1))
export const total = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0)

export function noisy(x: readonly number[], f: (x: number) => number, sigma: number, seed = 1): number[] {
  const random = new Random(seed)
  return x.map((at) => f(at) + sigma * random.normal())
}

export const startsAt = (values: Record<string, number>) =>
  Object.fromEntries(Object.entries(values).map(([name, start]) => [name, { start }]))

/** An xy dataset; `sigma` is one absolute y uncertainty. */
export function xy(
  x: number[],
  y: (number | null)[],
  model: string,
  sigma?: number,
  rest: Partial<DatasetRequest> = {}
): DatasetRequest {
  return { data: { type: 'xy', x, y }, model, uncertainties: sigma === undefined ? [] : [{ value: sigma }], ...rest }
}

export function expectNear(actual: number | null | undefined, expected: number, tolerance: number, what = ''): void {
  expect(actual, what).toBeTypeOf('number')
  expect(Math.abs(actual! - expected), `${what} is ${actual}, expected ${expected}`).toBeLessThanOrEqual(tolerance)
}

export function expectRelative(actual: number | null | undefined, expected: number, share = 1e-9, what = ''): void {
  expectNear(actual, expected, share * Math.abs(expected), what)
}

/** The textbook straight line a·x + b through points of equal σ. */
export function textbookLine(x: readonly number[], y: readonly number[], sigma: number) {
  const n = x.length
  const [xMean, yMean] = [total(x) / n, total(y) / n]
  const sxx = total(x.map((at) => (at - xMean) ** 2))
  const syy = total(y.map((at) => (at - yMean) ** 2))
  const a = total(x.map((at, i) => (at - xMean) * (y[i] - yMean))) / sxx
  const b = yMean - a * xMean
  const sse = total(x.map((at, i) => (y[i] - a * at - b) ** 2))
  const errorAt = (at: number): number => sigma * Math.sqrt(1 / n + (at - xMean) ** 2 / sxx)
  return {
    a,
    b,
    sse,
    syy,
    errorAt,
    aError: sigma / Math.sqrt(sxx),
    bError: errorAt(0),
    covariance: (-xMean * sigma ** 2) / sxx
  }
}

export const LINE = { x: [1, 2, 3, 4, 5, 6], y: [2.9, 5.2, 6.8, 9.3, 10.9, 13.1], sigma: 0.2 }
export const lineRequest = (rest: Partial<FitRequest> = {}, dataset: Partial<DatasetRequest> = {}): FitRequest => ({
  datasets: [xy(LINE.x, LINE.y, 'a*x + b', LINE.sigma, dataset)],
  ...rest
})
export const NORMAL = 'exp(-(x - mu)^2/(2*s^2))/(s*sqrt(2*pi))'

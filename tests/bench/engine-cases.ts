/** Times one case inside a process of its own, and prints the seconds and the answer. */
import { readFileSync } from 'node:fs'
import { TotalCost } from '../../src-main/engine/costs/total-cost'
import { runFit } from '../../src-main/engine/fit'
import { prepare } from '../../src-main/engine/problem/prepare'
import { solve } from '../../src-main/engine/solve'
import { bandOf } from '../../src-main/engine/uncertainty/predict'
import { ParameterCovariance } from '../../src-main/engine/uncertainty/covariance'
import { keysOf } from '../../src-shared/contract/commands'
import type { FitRequest } from '../../src-shared/contract/request'
import { PEAK, PREDATOR_PREY_START, SYSTEMS, WELL_POINTS } from './data.mjs'

const [name, path] = process.argv.slice(2)
const { buffer, byteOffset, length } = readFileSync(path)
const all = new Float64Array(buffer, byteOffset, length / 8)
const [x, y, sigma] = [0, 1, 2].map((n) => all.subarray((n * all.length) / 3, ((n + 1) * all.length) / 3))
const starts = (values: Record<string, number>) =>
  Object.fromEntries(Object.entries(values).map(([key, start]) => [key, { start }]))
const peak = (...more: object[]): FitRequest => ({
  datasets: [{ data: { type: 'xy', x, y }, uncertainties: [{ value: sigma }, ...more], model: PEAK.formula }],
  parameters: starts(PEAK.start)
})

function systemRequest(key: keyof typeof SYSTEMS): FitRequest {
  const { definitions, observed, sigma: value } = SYSTEMS[key]
  const size = all.length / (1 + observed.length)
  const columnAt = (n: number) => all.subarray(n * size, (n + 1) * size)
  return {
    definitions,
    datasets: observed.map((model, n) => ({
      data: { type: 'xy', x: columnAt(0), y: columnAt(n + 1) },
      uncertainties: [{ value }],
      model
    }))
  }
}

/** A search that misses the minimum has no time worth giving. */
function unaided(request: FitRequest) {
  return () => {
    const { chi2, pValue } = runFit(request).result.statistics
    if (!(pValue! > 1e-4)) throw new Error(`The search ended at χ² = ${chi2}.`)
    return [chi2]
  }
}

/** From the start values to the parameters and their errors, with the model compiled and the data checked. */
function compiled(request: FitRequest) {
  const problem = prepare(request)
  return () => {
    const cost = new TotalCost(problem)
    const { p } = solve(cost)
    const covariance = new ParameterCovariance(cost, p)
    return [...p, ...p.map((_, j) => covariance.error(j))]
  }
}

/** All that the app does for a request: checks, parsing, statistics and warnings too. */
function whole(request: FitRequest) {
  return () => {
    const estimates = Object.values(runFit(request).result.parameters)
    return [...estimates.map(({ value }) => value), ...estimates.map(({ error }) => error)]
  }
}

const CASES: Record<string, () => () => unknown[]> = {
  peak: () => compiled(peak()),
  'peak-request': () => whole(peak()),
  'peak-unaided': () => whole({ ...peak(), parameters: {} }),
  unbinned: () =>
    whole({
      datasets: [{ data: { type: 'unbinned', values: all }, model: 'exp(-(x - mu)^2/(2*sigma^2))/(sigma*sqrt(2*pi))' }],
      parameters: starts({ mu: 4.7, sigma: 1.5 })
    }),
  correlated: () => whole(peak({ axis: 'x', value: 0.02 }, { value: 0.1, correlation: 1 })),
  'predator-prey': () => whole({ ...systemRequest('predator-prey'), parameters: starts(PREDATOR_PREY_START) }),
  ...Object.fromEntries(keysOf(SYSTEMS).map((key) => [`${key}-unaided`, () => unaided(systemRequest(key))] as const)),
  groups() {
    const groups = Array.from(x, (_, row) => Math.floor(row / WELL_POINTS))
    const request: FitRequest = {
      datasets: [
        { data: { type: 'xy', x, y }, groups, uncertainties: [{ value: 0.03 }], model: 'A*exp(-(k*x)^b) + c' }
      ],
      parameters: { A: { local: true }, k: { local: true }, c: { local: true } }
    }
    return () => {
      const { parameters } = runFit(request).result
      return ['b', 'A[0]', 'k[0]', 'c[0]'].map((key) => parameters[key].value)
    }
  },
  band() {
    const { fit } = runFit(peak())
    return () => {
      const { lower, upper } = bandOf(fit!, { points: 300, method: 'resample', resamples: 5000 }, 0)
      return [lower[150], upper[150]]
    }
  }
}

const work = CASES[name]()
const times: number[] = []
let answer
for (const end = performance.now() + 1000; times.length < 5 || performance.now() < end;) {
  const start = performance.now()
  answer = work()
  times.push(performance.now() - start)
}
console.log(JSON.stringify({ seconds: times.sort((a, b) => a - b)[times.length >> 1] / 1000, answer }))

/** Each grouped request beside the same fit written out as datasets, which SciPy solves with dense matrices. */
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import type { DatasetRequest, FitRequest, ParameterRequest } from '@shared/contract/request'
import { resultSchema } from '@shared/contract/result'
import { Random } from '@main/engine/random'
import { NO_PYTHON, PYTHON, runPython } from '../support/python'
import { evenly, expectNear, expectRelative, NORMAL, times, xy } from '../support/requests'
import { covarianceIn, datasetOf, labelsOf, local, rowsOf, stacked, WAYS } from './support'

const LABELS = labelsOf(3)
const AMPLITUDES = [30, 12, 50]
const decay = (x: number, g: number) => AMPLITUDES[g] * Math.exp(-x / 2) + 3
const MODEL = 'A*exp(-x/tau) + c'
const stack = stacked(3, evenly(0, 6, 8), decay, 0.6)
const random = new Random(4)
const counts = { ...stack, y: stack.x.map((x, row) => random.poisson(decay(x, row % 3))) }
const own = (text: string, label: string) => text.replace(/\b(A|mu)\b/, `$1_${label}`)
const starts = (name: string, values: number[]) =>
  Object.fromEntries(LABELS.map((label, g) => [`${name}_${label}`, { start: values[g] }]))

interface Scenario {
  grouped: FitRequest
  plain: FitRequest
}

function decays(
  rest: Partial<DatasetRequest>,
  data = stack,
  settings: Record<string, ParameterRequest> = {}
): Scenario {
  const written = (key: string) =>
    key === 'A' ? LABELS.map((label) => `A_${label}`) : [key.replace(/\[(.*)\]/, '_$1')]
  const parameters: Record<string, ParameterRequest> = {
    ...starts('A', AMPLITUDES),
    tau: { start: 2 },
    c: { start: 3 }
  }
  for (const [key, setting] of Object.entries(settings))
    for (const name of written(key)) parameters[name] = { ...parameters[name], ...setting }
  return {
    grouped: {
      datasets: [datasetOf(data, MODEL, undefined, rest)],
      parameters: { ...settings, A: { ...settings.A, local: true } }
    },
    plain: {
      datasets: LABELS.map((name) =>
        xy(rowsOf(data, name).x, rowsOf(data, name).y, own(MODEL, name), undefined, { name, ...rest })
      ),
      parameters
    }
  }
}

function draws(type: 'histogram' | 'unbinned'): Scenario {
  const groups = times(150, (i) => LABELS[i % 3])
  const values = groups.map((_, i) => (i % 3) - 1 + 0.8 * random.normal())
  const data = (some: number[]) => ({
    type,
    values: some,
    range: [-5, 5] as [number, number],
    ...(type === 'histogram' && { bins: 12 })
  })
  return {
    grouped: { datasets: [{ data: data(values), groups, model: NORMAL }], parameters: local('mu') },
    plain: {
      datasets: LABELS.map((label) => ({
        data: data(values.filter((_, i) => groups[i] === label)),
        model: own(NORMAL, label)
      })),
      parameters: { ...starts('mu', [-1, 0.1, 1]), s: { start: 0.8 } }
    }
  }
}

function commonOffset(): Scenario {
  const offset = { value: 0.5, correlation: 0.8 }
  const { plain } = decays(known)
  return {
    grouped: decays({ uncertainties: [{ value: 0.6 }, offset] }).grouped,
    plain: { ...plain, sharedUncertainties: [{ ...offset, datasets: LABELS }] }
  }
}

const known = { uncertainties: [{ value: 0.6 }] }
const onX = { uncertainties: [{ value: 0.6 }, { axis: 'x' as const, value: 0.05 }] }
const SCENARIOS: Record<string, Scenario> = {
  'no uncertainties': decays({}),
  'y uncertainties': decays(known),
  counts: decays({ cost: 'poisson' }, counts),
  'set x': decays({ ...onX, xValues: 'set' }),
  'measured x': decays({ ...onX, xValues: 'measured' }),
  'a source relative to the model': decays({
    uncertainties: [{ value: 0.4 }, { value: 0.04, relative: true, reference: 'model' }]
  }),
  'a robust loss': decays({ ...known, loss: 'soft_l1' }),
  'one value fixed': decays(known, stack, { 'A[w1]': { start: 11.5, fixed: true } }),
  'a constraint on a shared parameter': decays(known, stack, { tau: { constraint: { mean: 2.2, sigma: 0.05 } } }),
  'a constraint in every group': decays(known, stack, { A: { constraint: { mean: 30, sigma: 5 } } }),
  'an offset common to all groups': commonOffset(),
  histograms: draws('histogram'),
  'unbinned values': draws('unbinned')
}

let answers: Record<
  string,
  {
    names: string[]
    values: number[]
    covariance: number[][]
    profile: number[]
    chi2: number | null
    ndf: number | null
  }
>
beforeAll(async () => {
  const plain = Object.fromEntries(Object.entries(SCENARIOS).map(([name, scenario]) => [name, scenario.plain]))
  if (PYTHON)
    answers = JSON.parse(await runPython([join(import.meta.dirname, '../support/oracle.py')], JSON.stringify(plain)))
}, 300_000)

describe.for(Object.keys(WAYS))('%s', (way) => {
  test.for(Object.keys(SCENARIOS))('%s', (name, { skip }) => {
    skip(!PYTHON, NO_PYTHON)
    const { names, values, covariance, profile, chi2, ndf } = answers[name]
    const { result } = WAYS[way]({ ...SCENARIOS[name].grouped, profile: true })
    const keys = names.map((written) => written.replace(/_(.*)/, '[$1]'))
    expect(resultSchema.safeParse(result).error).toBeUndefined()
    expect(result.covariance.names).toEqual(keys)
    // A thousandth of an error is what the numerical derivatives on SciPy's side allow.
    const errors = keys.map((_, j) => Math.sqrt(covariance[j][j]))
    keys.forEach((key, i) => {
      expectNear(result.parameters[key].value, values[i], 1e-3 * errors[i], key)
      keys.forEach((other, j) =>
        expectNear(
          covarianceIn(result, key, other),
          covariance[i][j],
          1e-3 * errors[i] * errors[j],
          `${key} with ${other}`
        )
      )
    })
    expectRelative(result.parameters[keys[0]].errorDown, profile[0], 2e-3)
    expectRelative(result.parameters[keys[0]].errorUp, profile[1], 2e-3)
    expect(result.statistics.ndf).toBe(ndf)
    if (chi2 !== null) expectRelative(result.statistics.chi2, chi2, 1e-4)
  })
})

import { describe, expect, test } from 'vitest'
import type { DatasetRequest, FitRequest } from '@shared/contract/request'
import { runFit } from '@main/engine/fit'
import { Random } from '@main/engine/random'
import { scriptOf } from '@main/engine/script/python-export'
import { FAKE_PLOTS, NO_PYTHON, PYTHON, runPython } from '../support/python'
import { evenly, expectNear, expectRelative, NORMAL, times } from '../support/requests'

const HOSTILE = `'"""); print('broke out') #\\ $µ[1]`
const local = { local: true }

/** Groups of unequal length, whose rows are shuffled among each other. */
function curves(labels: string[], model: string, f: (x: number, g: number) => number, sigma = 0.05): DatasetRequest {
  const random = new Random(3)
  const rows = evenly(0.2, 6, 14).flatMap((x, i) => labels.flatMap((label, g) => (i === g ? [] : { x, g, label })))
  return {
    data: { type: 'xy', x: rows.map(({ x }) => x), y: rows.map(({ x, g }) => f(x, g) + sigma * random.normal()) },
    groups: rows.map(({ label }) => label),
    model
  }
}

const THREE = ['a', 'b', 'c']
const falling = (x: number, g: number): number => (3 + (g % 5)) * Math.exp(-x / (1 + 0.3 * (g % 4))) + 1
const decays = (dataset: Partial<DatasetRequest> = {}, rest: Partial<FitRequest> = {}, labels = THREE): FitRequest => ({
  datasets: [{ ...curves(labels, 'A*exp(-x/tau) + c', falling), ...dataset }],
  ...rest,
  parameters: { A: local, tau: local, ...rest.parameters }
})
const withSources = (...uncertainties: NonNullable<DatasetRequest['uncertainties']>): FitRequest =>
  decays({ uncertainties: [{ value: 0.05 }, ...uncertainties] })
const wells = times(96, (n) => `W${n + 1}`)
const random = new Random(5)
const values = times(400, (i) => 3 + (i % 2) + random.normal())
const halves = values.map((_, i) => (i % 2 ? 'odd' : 'even'))
const plain = curves(THREE, 'A*exp(-x/tau) + c', falling)
const ofOne = (label: string, model: string, f: (x: number) => number): DatasetRequest => ({
  ...curves([label], model, f),
  name: `${label} ${model}`,
  groups: label,
  uncertainties: [{ value: 0.05 }]
})

const FITS: Record<string, FitRequest> = {
  'no uncertainties': decays(),
  'a plate of 96 wells': decays({}, { derived: { rate: '1/tau' } }, wells),
  'hostile labels': decays({}, { derived: { rate: '1/tau' } }, [HOSTILE, '0', '{name}']),
  'nothing shared': decays({}, { parameters: { c: local } }),
  'nothing local': decays({}, { parameters: { A: {}, tau: {} } }),
  'a constant for each group': {
    datasets: [curves(THREE, 'A*exp(-k*T*x)', (x, g) => 2 * Math.exp(-0.2 * (g + 1) * x))],
    parameters: { T: { local: true, fixed: true, start: 1 }, 'T[b]': { start: 2 }, 'T[c]': { start: 3 } }
  },
  'settings of single groups': decays(
    { uncertainties: [{ value: 0.05 }] },
    {
      parameters: {
        'A[a]': { fixed: true, start: 3 },
        'A[b]': { max: 3.9 },
        'tau[c]': { constraint: { mean: 1.5, sigma: 0.02 } },
        c: { constraint: { mean: 1, sigma: 0.01 } }
      }
    }
  ),
  'many values on their limits': decays({}, { parameters: { A: { local: true, max: 5.5 } } }, wells.slice(0, 10)),
  'derived quantities within and across groups': decays(
    {},
    { derived: { area: 'A*tau', twice: '2*area + c', shared: 'c^2', ratio: 'tau/"tau[a]"' } },
    [...THREE, ...wells.slice(0, 20)]
  ),
  'weights of 1/y': decays({ weighting: '1/y' }, { parameters: { c: { constraint: { mean: 1, sigma: 0.5 } } } }),
  'weights of 1/y², without a complex step': decays(
    { weighting: '1/y^2', model: 'A*exp(-x/tau) + c*if(x > 0, 1, 0)' },
    {},
    wells.slice(0, 20)
  ),
  'a robust loss': decays({ loss: 'cauchy', lossScale: 0.05 }),
  'a source relative to the model': withSources({ value: 0.02, relative: true, reference: 'model' }),
  'set x': withSources({ axis: 'x', value: 0.03 }),
  'measured x': decays({ xValues: 'measured', uncertainties: [{ value: 0.05 }, { axis: 'x', value: 0.03 }] }),
  'an offset that ties the groups': withSources({ value: 0.1, correlation: 0.7 }),
  'a gain that ties the groups': withSources({ value: 0.02, relative: true, reference: 'model', correlation: 1 }),
  'a constraint that ties the groups': decays(
    { uncertainties: [{ value: 0.05 }] },
    {
      constraints: [
        {
          names: ['A[a]', 'A[b]'],
          means: [3, 4],
          covariance: [
            [0.002, 0.001],
            [0.001, 0.002]
          ]
        }
      ]
    }
  ),
  'x shared row by row': {
    datasets: [
      { ...ofOne('a', 'A*exp(-x/tau)', (x) => 2 * Math.exp(-x / 2)), name: 'first' },
      { ...ofOne('b', 'A*exp(-x/tau)', (x) => 3 * Math.exp(-x / 2)), name: 'second' }
    ],
    sharedUncertainties: [{ datasets: ['first', 'second'], axis: 'x', value: 0.05, byRow: true }],
    parameters: { A: local }
  },
  'groups with other datasets and formulas': {
    datasets: [
      ofOne('a', 'A*exp(-x/tau)', (x) => 2 * Math.exp(-x / 2)),
      ofOne('a', 'A*(1 - exp(-x/tau)) + c', (x) => 3 - 2 * Math.exp(-x / 2)),
      ofOne('b', 'B*x*exp(-x/tau)', (x) => x * Math.exp(-x / 2))
    ],
    parameters: { A: local, B: local }
  },
  'Poisson counts': {
    datasets: [
      { ...curves(wells.slice(0, 30), 'A*exp(-x/tau) + c', (x, g) => 40 * falling(x, g), 5), cost: 'poisson' }
    ],
    parameters: { A: local, tau: local }
  },
  histograms: {
    datasets: [{ data: { type: 'histogram', values, bins: 12 }, groups: halves, model: NORMAL }],
    parameters: { mu: local }
  },
  'unbinned values': {
    datasets: [{ data: { type: 'unbinned', values }, groups: halves, model: NORMAL, normalize: true }],
    parameters: { mu: local }
  },
  'indexed values': {
    datasets: [
      {
        data: { type: 'indexed', values: [3.1, 0.9, 2.1, 5.2, 2.8, 3.9] },
        groups: ['a', 'a', 'a', 'b', 'b', 'b'],
        model: ['u + v', 'u - v', 'u', 'u + v', 'u - v', 'u']
      }
    ],
    parameters: { u: local }
  },
  'a function without a complex step': decays({ model: 'A*exp(-x/tau) + c*if(x > 0, 1, 0)' }),
  'complex data': {
    datasets: [
      {
        ...plain,
        data: { ...plain.data, yImag: (curves(THREE, '', (x) => 0.5 * x).data as { y: number[] }).y } as never,
        model: 'A*exp(-x/tau) + c + const.j*b*x',
        uncertainties: [{ value: 0.02, relative: true, reference: 'model' }]
      }
    ],
    parameters: { A: local, tau: local }
  },
  'an implicit curve': {
    datasets: [curves(THREE, '0 = x^2 + (y - y0)^2 - r^2', (x, g) => Math.sqrt((7 + g) ** 2 - x * x))],
    parameters: { r: { local: true, start: 8 }, y0: { start: 0 } }
  },
  'a differential equation': decays({ model: "u' = -u/tau; u(0) = A; u + c" }, { derived: { late: 'u(3)' } }),
  'an integral': decays({ model: 'A*(1 - integral(exp(-t/tau)/tau, t, 0, x)) + c' }),
  'parameters that the data cannot tell apart': decays({ model: 'A*B*exp(-x/tau) + c' }, { parameters: { B: local } })
}
const DEAD_WELLS: FitRequest = {
  datasets: [curves(wells.slice(0, 40), 'A*exp(-x/tau) + c', (x, g) => (g % 5 === 1 ? 1 : falling(x, g)))],
  parameters: { A: local, tau: local }
}

const OFF_THE_ANSWER = `minimise(np.clip(START + 0.2 * np.nan_to_num(np.minimum(ERRORS, 0.1 * np.abs(START))), LOWER, UPPER))`

async function linesOf(script: string): Promise<string[]> {
  const printed = await runPython(['-'], `${FAKE_PLOTS}sys.stderr = sys.stdout\n${script}`)
  // The last line is that of the stand-in for matplotlib.
  return printed.trimEnd().split('\n').slice(0, -1)
}

describe.concurrent('the script of a fit of groups', () => {
  const cases = Object.entries({ ...FITS, 'dead wells': DEAD_WELLS })
  test.for(cases)('repeats a fit with %s', async ([, request], { skip }) => {
    skip(!PYTHON, NO_PYTHON)
    const outcome = runFit(request)
    const { parameters, derived } = outcome.result
    // Starting off the answer shows that the script minimises the same cost, and does not just echo its start.
    // The cost of a dead well is no bowl, so there the script only checks that its slope is 0.
    const script = scriptOf(request, outcome)
    const lines = await linesOf(request === DEAD_WELLS ? script : script.replace('minimise(START)', OFF_THE_ANSWER))
    const expected = [
      ...Object.entries(parameters),
      ...Object.entries(derived).map(([name, estimate]) => [`derived: ${name}`, estimate] as const)
    ]
    expect(lines.filter((line) => !expected.some(([name]) => line.startsWith(`${name} `)))).toEqual([])
    expected.forEach(([name, { value, error }], n) => {
      if (value === null) return expect(lines[n]).toBe(`${name} (no value)`)
      expect(lines[n].slice(0, name.length + 3)).toBe(`${name} = `)
      if (error === null) return expect(lines[n]).toMatch(/ \((fixed|not determined|no error)\)$/)
      const [printed, printedError] = lines[n].slice(name.length + 3).split(' +/- ')
      expectNear(Number(printed), value, 2e-3 * error, name)
      expectRelative(Number(printedError), error, 2e-3, `the error of ${name}`)
    })
  })

  test('writes the model and the cost once', () => {
    const request = FITS['a plate of 96 wells']
    const script = scriptOf(request, runFit(request))
    expect(script.match(/^ *def (model|cost)\w*/gm)).toEqual(['def model', 'def cost_of', '    def cost'])
  })

  test('says so where it finds other numbers', async ({ skip }) => {
    skip(!PYTHON, NO_PYTHON)
    const request = decays()
    const lines = await linesOf(scriptOf(request, runFit(request)).replace('/ tau) + c', '/ tau) + c + 0.1'))
    expect(lines.at(-1)).toMatch(/^Fitwright has other numbers: c = /)
  })
})

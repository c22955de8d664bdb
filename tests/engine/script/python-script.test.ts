import { describe, expect, test } from 'vitest'
import type { FitRequest } from '@shared/contract/request'
import { runFit } from '@main/engine/fit'
import { pythonScript } from '@main/engine/script/python-script'
import { valueOf } from '../../formula/arbitraries'
import { FAKE_PLOTS, NO_PYTHON, PYTHON, runPython } from '../support/python'
import { evenly, expectNear, expectRelative, LINE, lineRequest, noisy, xy } from '../support/requests'
import { TAILED_PEAK } from '../support/tailed-peak'
import { SCENARIOS } from '../support/scenarios'

const curve = (x: number[], model: string, f: (x: number) => number, sigma = 0.01): FitRequest => ({
  datasets: [xy(x, noisy(x, f, sigma), model, sigma)]
})
const many = evenly(0, 10, 20_000)
const EVERY_FUNCTION =
  'c + a*(abs(k - x) + min(k*x, 0.3) + max(k, x) + step(x - 0.5) + sinc(k*x) + lgamma(k + x) + gamma(k + x) + atan2(k, x) + erf(k*x) + erfc(k) + asin(k*x) + acos(k*x/2) + atan(k*x) + tan(k*x) + tanh(k*x) + sinh(k*x) + cosh(k*x) + log10(k + x))'
const HOSTILE = `'); print('broke out') #\\`

const AWKWARD: Record<string, FitRequest> = {
  '0/0 at a point': curve(evenly(-4, 4, 21), 'a*(1 - cos(k*x))/x^2', (x) =>
    x ? (1 - Math.cos(1.3 * x)) / x ** 2 : 0.845
  ),
  'a limit from one side': curve(evenly(0, 2, 21), 'a*x*log(k*x) + c', (x) => (x ? x * Math.log(2 * x) : 0) + 1),
  'a power law through the origin': curve(evenly(0, 2, 21), 'a*x^n + c', (x) => 2 * x ** 1.5 + 1),
  'whole numbers beyond 64 bits': curve(LINE.x, 'a*sqrt(x*10^23)/10^11 + b*2^-1', (x) => Math.sqrt(x) + 1),
  'every function': curve(
    evenly(0.1, 0.9, 21),
    EVERY_FUNCTION,
    // k lies between two points, so that the minimum is not on a kink.
    (x) => valueOf(EVERY_FUNCTION, { x, c: 1, a: 2, k: 0.64 }),
    0.001
  ),
  'a parabola over Unix time': curve(
    evenly(1.7e9, 1.7e9 + 1e6, 21),
    'a*x^2 + b*x + c',
    (x) => ((x - 1.7e9) / 1e6) ** 2
  ),
  'exp times erfc beyond the range of doubles': {
    ...curve(TAILED_PEAK.x, TAILED_PEAK.formula, TAILED_PEAK.f),
    parameters: { A: { start: 2 }, tau: { start: 0.2 }, s: { start: 0.3 }, mu: { start: 200 } }
  },
  'a quotient of exponentials that overflow': {
    ...curve([...evenly(-2, 2, 21), 400], 'A*exp(k*x)/(1 + exp(k*x))', (x) => 2 / (1 + Math.exp(-3 * x))),
    parameters: { A: { start: 2 }, k: { start: 3 } }
  },
  'names with an index': curve(LINE.x, 'p[0] + p[1]*x + [2]*x^2', (x) => 1 + x * x),
  'measured x and exact y': {
    datasets: [xy(LINE.x, LINE.y, 'a*x^n', 0, { xValues: 'measured', uncertainties: [{ axis: 'x', value: 0.1 }] })]
  },
  'measured x beside set x': {
    datasets: (['measured', 'set'] as const).map((xValues) =>
      xy(LINE.x, LINE.y, 'a*x + b', 0, { xValues, uncertainties: [{ value: 0.2 }, { axis: 'x', value: 0.1 }] })
    )
  },
  'weights of 1/y, and a y of 0': {
    datasets: [xy([0, 1, 2, 3, 4, 5], [0, 4, 3, 14, 9, 22], 'a*x^2 + b', undefined, { weighting: '1/y' })]
  },
  'weights of 1/y² on two datasets, one below 0': {
    datasets: [
      xy(LINE.x, [2, 6, 5, 12, 9, 16], 'a*x + b', undefined, { weighting: '1/y^2' }),
      xy(LINE.x, [-3, -4, -9, -7, -14, -11], 'if(x > 0, -a*x, 0) + c', undefined, { weighting: '1/y^2' })
    ]
  },
  'a parameter on its limit': lineRequest({ parameters: { b: { min: 1.5 } } }),
  'a Poisson background at zero': {
    datasets: [xy([0, 1, 2, 3, 4], [0, 4, 11, 14, 22], 'a*x + b', undefined, { cost: 'poisson' })],
    parameters: { b: { min: 0 } }
  },
  'a very wide last bin': {
    datasets: [{ data: { type: 'histogram', edges: [0, 1, 2, 1e6], counts: [40, 25, 35] }, model: 'exp(-x/tau)/tau' }]
  },
  'an edge inside a bin': {
    datasets: [
      {
        data: { type: 'histogram', edges: [0, 1, 2, 3, 4], counts: [100, 100, 55, 10] },
        model: '90*step(t - x) + 10',
        density: false
      }
    ]
  },
  'a matrix after a dropped row': lineRequest(
    {},
    { exclude: [1], uncertainties: [{ covariance: LINE.x.map((i) => LINE.x.map((j) => 0.01 * Math.min(i, j))) }] }
  ),
  'many points with a common error': {
    datasets: [
      xy(
        many,
        noisy(many, (x) => 2 * x, 0.1),
        'a*x',
        0,
        { uncertainties: [{ value: 0.1 }, { value: 0.02, correlation: 1 }] }
      )
    ]
  },
  'names that Python or the script use': curve(
    evenly(0, 2, 21),
    'lambda + np*x + special*x^2 + model*x^3 + τ*sin(9*x) + p*cos(9*x)',
    Math.exp
  ),
  'hostile names and labels': lineRequest(
    {},
    { name: `"""${HOSTILE}`, model: `"${HOSTILE}"*x + "{b}😀"`, xLabel: `"\n${HOSTILE}`, yLabel: '$\\frac{ """' }
  )
}

describe.concurrent('the exported script', () => {
  test.for(Object.entries({ ...SCENARIOS, ...AWKWARD }))('repeats a fit with %s', async ([, request], { skip }) => {
    skip(!PYTHON, NO_PYTHON)
    const { result, fit } = runFit(request)
    // Starting off the answer shows that the script minimises the same cost, and does not just echo its start.
    const p = fit!.p.map((value, j) => Math.max(value + 0.3 * fit!.covariance.factor[0][j], fit!.cost.lower[j]))
    const lines = (await runPython(['-', '--no-plot'], pythonScript(request, { ...fit!, p }))).trimEnd().split('\n')
    const parameters = Object.entries(result.parameters)
    expect(lines).toHaveLength(parameters.length)
    parameters.forEach(([name, { value, error }], j) => {
      expect(lines[j].slice(0, name.length + 3)).toBe(`${name} = `)
      const [printed, printedError] = lines[j]
        .slice(name.length + 3)
        .split(' +/- ')
        .map(parseFloat)
      expectNear(printed, value!, 2e-3 * (error ?? 0), name)
      if (error === null) expect(lines[j]).not.toContain('+/-')
      else expectRelative(printedError, error, 2e-3, `the error of ${name}`)
    })
  })

  test('prints no error for parameters that the data cannot tell apart', async ({ skip }) => {
    skip(!PYTHON, NO_PYTHON)
    const request = lineRequest({}, { model: 'a*b*x + c' })
    const printed = await runPython(['-', '--no-plot'], pythonScript(request, runFit(request).fit!))
    expect(printed).toMatch(/^a = \S+ \(not determined\)\nb = \S+ \(not determined\)\nc = \S+ \+\/- /)
  })

  test.for([
    'hostile names and labels',
    'a shared source, listed in reverse order',
    'a histogram with overflow',
    'measured x shared by two datasets',
    'unbinned values normalised over a wide range'
  ])('draws a fit with %s', async (name, { skip }) => {
    skip(!PYTHON, NO_PYTHON)
    const request = { ...SCENARIOS, ...AWKWARD }[name]
    const printed = await runPython(['-'], FAKE_PLOTS + pythonScript(request, runFit(request).fit!))
    const { xLabel = 'x', yLabel = 'y' } = request.datasets.at(-1)!
    // matplotlib would read a bare dollar sign as the start of mathematics.
    expect(JSON.parse(printed.trimEnd().split('\n').at(-1)!)).toEqual({
      xlabel: xLabel,
      ylabel: yLabel.replace('$', '\\$')
    })
  })
})

/** One small request for each data type, cost and kind of uncertainty. The start values are the truth. */
import { type DatasetRequest, type FitRequest, LOSSES } from '@shared/contract/request'
import { Random } from '@main/engine/random'
import { evenly, noisy, NORMAL, startsAt, times, xy } from './requests'

type Sources = DatasetRequest['uncertainties']

const random = new Random(7)
const x = evenly(-1, 6, 15)
// The curve changes sign, so that a source which drops the sign of y gives another answer.
const y = noisy(x, (t) => 4 * Math.exp(-t / 2) - 1, 0.1)
const DECAY = 'A*exp(-x/tau) + c'
const decay = (
  uncertainties: Sources,
  rest: Partial<FitRequest> = {},
  dataset: Partial<DatasetRequest> = {}
): FitRequest => ({
  datasets: [xy(x, y, DECAY, undefined, { uncertainties, ...dataset })],
  ...rest,
  parameters: { ...startsAt({ A: 4, tau: 2, c: -1 }), ...rest.parameters }
})
const plain = { value: 0.1 }
const fading = times(15, (i) => times(15, (j) => 0.6 ** Math.abs(i - j)))
const values = times(300, () => 3 + 1.2 * random.normal())
const waits = times(200, () => -2 * Math.log(random.uniform()))
const single = (dataset: DatasetRequest, truth: Record<string, number>): FitRequest => ({
  datasets: [dataset],
  parameters: startsAt(truth)
})
const histogram: DatasetRequest['data'] = { type: 'histogram', values, edges: [0.5, 1.5, 2, 2.5, 3, 3.2, 4, 5] }
const [u, v] = [times(16, (i) => 1 + (i % 4)), times(16, (i) => 1 + (i >> 2))]
const first = xy(x, y, DECAY, 0.1, { name: 'first' })
const second = xy(
  x.slice(0, 9),
  noisy(x.slice(0, 9), (t) => 2 * Math.exp(-t / 2), 0.1, 2),
  'B*exp(-x/tau)',
  0.1,
  { name: 'second' }
)
const both = (sharedUncertainties: FitRequest['sharedUncertainties']): FitRequest => ({
  datasets: [first, second],
  sharedUncertainties,
  parameters: startsAt({ A: 4, tau: 2, c: -1, B: 2 })
})

const byRow = (source: NonNullable<Sources>[number], xValues?: DatasetRequest['xValues']): FitRequest => ({
  datasets: [
    { ...first, xValues, exclude: [3] },
    xy(
      x,
      noisy(x, (t) => 2 * Math.exp(-t / 2), 0.1, 2),
      'B*exp(-x/tau)',
      0.1,
      { name: 'second', xValues }
    )
  ],
  sharedUncertainties: [{ ...source, datasets: ['first', 'second'], byRow: true }],
  parameters: startsAt({ A: 4, tau: 2, c: -1, B: 2 })
})

const measured = (...uncertainties: NonNullable<Sources>): FitRequest =>
  decay(uncertainties, {}, { xValues: 'measured' })
const bell = (t: number): number => 5 * Math.exp(-((t - 2.5) ** 2) / 2)

export const SCENARIOS: Record<string, FitRequest> = {
  'no uncertainties': decay([]),
  'set x shared row by row': byRow({ axis: 'x', value: 0.1, correlation: 0.3 }),
  'measured x shared row by row': byRow({ axis: 'x', value: 0.1 }, 'measured'),
  'y uncertainties per point, and a disabled source': decay([
    { value: x.map((t) => 0.1 + 0.01 * t) },
    { value: 5, enabled: false }
  ]),
  'a source relative to the data': decay([plain, { value: 0.05, relative: true, correlation: 0.3 }]),
  'sources relative to the model': decay([
    plain,
    { value: 0.04, relative: true, reference: 'model' },
    { value: 0.03, relative: true, reference: 'model', correlation: 1 }
  ]),
  'x uncertainties': decay([plain, { axis: 'x', value: 0.08 }]),
  'relative and partly correlated x uncertainties': decay([
    plain,
    { axis: 'x', value: 0.05, relative: true, correlation: 0.5 }
  ]),
  'a covariance matrix and a common offset': decay([
    { covariance: fading.map((row) => row.map((rho) => 0.01 * rho)) },
    { value: 0.05, correlation: 1 }
  ]),
  'a correlation matrix on x': decay([plain, { axis: 'x', value: 0.1, correlationMatrix: fading }]),
  'a point with only a shared uncertainty': decay([
    { value: x.map((_, i) => (i ? 0.1 : 0)) },
    { value: 0.05, correlation: 1 }
  ]),
  'a fixed parameter and a constraint': decay([plain], {
    parameters: { c: { start: -1, fixed: true }, tau: { start: 2, constraint: { mean: 2.05, sigma: 0.04 } } }
  }),
  'a matrix constraint': decay([plain], {
    constraints: [
      {
        names: ['tau', 'A'],
        means: [2.1, 3.9],
        covariance: [
          [0.01, 0.004],
          [0.004, 0.01]
        ]
      }
    ]
  }),
  ...Object.fromEntries(
    LOSSES.slice(1).map((loss) => [
      `the ${loss} loss`,
      decay([plain], {}, { loss, data: { type: 'xy', x, y: y.map((value, i) => value + (i === 7 ? 2 : 0)) } })
    ])
  ),
  'two variables with an uncertainty on one': single(
    {
      data: {
        type: 'xy',
        x: { u, v },
        y: noisy(
          u.map((at, i) => 2 * at * v[i] ** 0.7),
          (f) => f,
          0.3
        )
      },
      model: 'a*u*v^n',
      uncertainties: [{ value: 0.2 }, { axis: 'x', variable: 'v', value: 0.05 }]
    },
    { a: 2, n: 0.7 }
  ),
  'Poisson counts against x': single(
    xy(
      x,
      x.map((t) => random.poisson(20 * Math.exp(-t / 1.5))),
      'N*exp(-x/tau)',
      undefined,
      { cost: 'poisson' }
    ),
    { N: 20, tau: 1.5 }
  ),
  'counts in the Gaussian approximation, with set x': single(
    xy([0, 1, 2, 3, 4, 5], [412, 236, 151, 83, 59, 31], 'N*exp(-x/tau)', undefined, {
      cost: 'gauss_approximation',
      uncertainties: [{ value: 3 }, { axis: 'x', value: 0.05 }]
    }),
    { N: 400, tau: 2 }
  ),
  'counts in the Gaussian approximation, with a common gain and set x': single(
    xy([0, 1, 2, 3, 4, 5], [412, 236, 151, 83, 59, 31], 'N*exp(-x/tau)', undefined, {
      cost: 'gauss_approximation',
      uncertainties: [
        { value: 0.03, relative: true, reference: 'model', correlation: 1 },
        { axis: 'x', value: 0.05 }
      ]
    }),
    { N: 400, tau: 2 }
  ),
  'indexed values with one formula': single(
    { data: { type: 'indexed', values: [8.1, 3.9, 2.1, 0.9, 0.55] }, model: 'a*q^i', uncertainties: [plain] },
    { a: 8, q: 0.5 }
  ),
  'indexed values with seventy formulas': single(
    {
      data: {
        type: 'indexed',
        values: noisy(
          times(70, (i) => [2, 3, 6 + i][i % 3]),
          (f) => f,
          0.1
        )
      },
      model: times(70, (i) => ['a', 'b', 'a*b + i'][i % 3]),
      uncertainties: [plain]
    },
    { a: 2, b: 3 }
  ),
  'a histogram with overflow': single({ data: histogram, model: NORMAL }, { mu: 3, s: 1.2 }),
  'a normalised histogram': single(
    { data: histogram, model: 'exp(-(x - mu)^2/(2*s^2))', normalize: true },
    { mu: 3, s: 1.2 }
  ),
  'a histogram fitted by χ²': single({ data: histogram, model: NORMAL, cost: 'chi2' }, { mu: 3, s: 1.2 }),
  'a histogram of expected counts with empty bins': single(
    {
      data: { type: 'histogram', bins: 7, range: [0, 14], counts: [40, 13, 6, 0, 1, 0, 0] },
      model: 'N*exp(-x/tau)',
      density: false
    },
    { N: 30, tau: 2 }
  ),
  'unbinned values': single({ data: { type: 'unbinned', values }, model: NORMAL }, { mu: 3, s: 1.2 }),
  'unbinned values normalised over a wide range': single(
    { data: { type: 'unbinned', values: waits, range: [0.2, 2000] }, model: 'exp(-x/tau)', normalize: true },
    { tau: 2 }
  ),
  'a shared source, listed in reverse order': both([
    { datasets: ['second', 'first'], value: times(24, (i) => 0.02 + 0.005 * i), correlation: 0.8 }
  ]),
  'a shared matrix on x': both([
    {
      datasets: ['second', 'first'],
      axis: 'x',
      covariance: times(24, (i) => times(24, (j) => 0.004 * 0.8 ** Math.abs(i - j)))
    }
  ]),
  'measured x, some of it exact': measured(plain, { axis: 'x', value: x.map((_, i) => (i % 5 ? 0.15 : 0)) }),
  'measured x across a peak': single(
    xy(
      noisy(x, (t) => t, 0.2, 3),
      noisy(x, bell, 0.1, 4),
      'A*exp(-(x - m)^2/(2*s^2))',
      undefined,
      {
        xValues: 'measured',
        uncertainties: [plain, { axis: 'x', value: 0.2 }]
      }
    ),
    { A: 5, m: 2.5, s: 1 }
  ),
  'measured x that is partly correlated, and a common offset of y': measured(
    plain,
    { value: 0.05, correlation: 1 },
    { axis: 'x', value: 0.12, correlation: 0.5 }
  ),
  'measured x with a correlation matrix': measured(plain, { axis: 'x', value: 0.1, correlationMatrix: fading }),
  'measured x, and y relative to the model': measured(
    plain,
    { value: 0.08, relative: true, reference: 'model' },
    { axis: 'x', value: 0.1 }
  ),
  'measured x, and a common scale error': measured(
    plain,
    { value: 0.04, relative: true, reference: 'model', correlation: 1 },
    { axis: 'x', value: 0.1 }
  ),
  'two measured variables': single(
    {
      data: { type: 'xy', x: { u, v }, y: u.map((at, i) => 2 * at * v[i] ** 0.7 + 0.3 * Math.sin(7 * i)) },
      model: 'a*u*v^n',
      xValues: 'measured',
      uncertainties: [{ value: 0.2 }, { axis: 'x', value: 0.05 }]
    },
    { a: 2, n: 0.7 }
  ),
  'measured x shared by two datasets': {
    ...both([{ datasets: ['second', 'first'], axis: 'x', value: 0.1, correlation: 0.3 }]),
    datasets: [first, second].map((dataset) => ({ ...dataset, xValues: 'measured' }))
  },
  'xy points and unbinned values at once': {
    datasets: [first, { data: { type: 'unbinned', values: waits }, model: 'exp(-x/tau)/tau' }],
    parameters: startsAt({ A: 4, tau: 2, c: -1 })
  }
}

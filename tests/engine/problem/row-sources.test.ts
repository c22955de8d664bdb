import { describe, expect, test } from 'vitest'
import type { FitRequest, SourceRequest } from '@shared/contract/request'
import { column, fitOf, projectOf, resultOf, table } from '../../project/support'
import { NO_PYTHON, PYTHON, runPython } from '../support/python'
import { evenly, expectNear, expectRelative, fit, noisy, times, xy } from '../support/requests'

const x = evenly(1, 8, 8)
const first = noisy(x, (t) => 2 * t + 1, 0.3)
const second = noisy(x, (t) => 9 - 0.4 * t * t, 0.3, 2)

/** The first dataset excludes row 2, and the second has no value in row 5. */
const request = (source: SourceRequest, xValues?: 'measured'): FitRequest => ({
  datasets: [
    xy(x, first, 'a*x + b', 0.2, { name: 'line', exclude: [2], xValues }),
    xy(x, (second as (number | null)[]).with(5, null), 'c + d*x^2', 0.2, { name: 'parabola', xValues })
  ],
  sharedUncertainties: [{ ...source, datasets: ['line', 'parabola'], byRow: true }]
})

/** The covariance of all rows is a Kronecker product, from which the two missing points are struck. */
const ORACLE = `
import json, sys
import numpy as np
from scipy import optimize
x, first, second, source, measured = json.load(sys.stdin)
x, y = np.array(x, float), np.r_[first, second]
kept = np.delete(np.arange(16), [2, 13])
rho = source.get("correlation", 0)
rows = np.array(source.get("covariance") or np.outer(*[source["value"] * np.ones(8)] * 2) * (rho + (1 - rho) * np.eye(8)))
model = lambda p, x: np.r_[p[0] * x + p[1], p[2] + p[3] * x**2]

def cost(p):
    scale = np.ones(16)
    if source.get("relative"):
        scale = np.r_[x, x] if source.get("axis") == "x" else model(p, x) if source.get("reference") == "model" else y
    if source.get("axis") == "x":
        scale = scale * np.r_[p[0] + 0 * x, 2 * p[3] * x]
    V = (0.2**2 * np.eye(16) + np.kron(np.ones((2, 2)), rows) * np.outer(scale, scale))[np.ix_(kept, kept)]
    r = (y - model(p, x))[kept]
    return r @ np.linalg.solve(V, r) + np.linalg.slogdet(V)[1]

if measured:
    # Each row has one true x, which both datasets see.
    residuals = lambda q: np.r_[(y - model(q, x + q[4:]))[kept] / 0.2, q[4:] / source["value"]]
    found = optimize.least_squares(residuals, np.r_[2, 1, 9, -0.4, np.zeros(8)], xtol=1e-14, ftol=1e-14)
    p, C = found.x[:4], np.linalg.inv(found.jac.T @ found.jac)
else:
    p = optimize.minimize(cost, [2, 1, 9, -0.4], method="Nelder-Mead", options=dict(xatol=1e-8, fatol=1e-12, maxiter=9000)).x
    steps = 1e-4 * np.eye(4)
    H = [[cost(p + a + b) - cost(p + a - b) - cost(p - a + b) + cost(p - a - b) for a in steps] for b in steps]
    C = 2 * np.linalg.inv(np.array(H) / 4e-8)
print(json.dumps([p.tolist(), np.sqrt(np.diag(C)).tolist()]))
`

const SOURCES: [string, SourceRequest, 'measured'?][] = [
  ['on y', { value: 0.5 }],
  ['with a size for each row, and correlated rows', { value: x.map((t) => 0.1 * t), correlation: 0.4 }],
  ['with fully correlated rows', { value: x.map((t) => 0.1 * t), correlation: 1 }],
  ['as a matrix', { covariance: times(8, (i) => times(8, (j) => 0.25 * 0.6 ** Math.abs(i - j))) }],
  ['relative to the data', { value: 0.05, relative: true }],
  ['relative to the model', { value: 0.05, relative: true, reference: 'model' }],
  ['on set x', { axis: 'x', value: 0.2, correlation: 0.3 }],
  ['relative to set x', { axis: 'x', value: 0.03, relative: true }],
  ['on measured x', { axis: 'x', value: 0.2 }, 'measured']
]

describe.concurrent('an uncertainty shared row by row', () => {
  test.for(SOURCES)('agrees with NumPy %s', async ([, source, xValues], { skip }) => {
    skip(!PYTHON, NO_PYTHON)
    const given = JSON.stringify([x, first, second, source, xValues ?? null])
    const [values, errors] = JSON.parse(await runPython(['-c', ORACLE], given))
    Object.values(fit(request(source, xValues)).parameters).forEach(({ value, error }, j) => {
      expectNear(value, values[j], 1e-3 * errors[j])
      expectRelative(error, errors[j], 1e-3)
    })
  })

  test('takes a column of a project in its own unit', () => {
    const columns = [
      column('t', [1, 2, 3]),
      column('u', [4, 5, 6], { unit: 'V' }),
      column('v', [6, 7, 8], { unit: 'V' }),
      column('common', [300, 300, 300], { unit: 'mV' })
    ]
    const datasets = ['u', 'v'].map((y) => ({
      ...fitOf('t', y, 'm', { uncertainties: [{ value: 0.4 }] }).request.datasets[0],
      name: y
    }))
    const sharedUncertainties = [{ datasets: ['u', 'v'], value: 'common', byRow: true }]
    const project = projectOf([table(...columns)], fitOf('t', 'u', 'm', {}, { datasets, sharedUncertainties }))
    // The mean of six points, with three common errors.
    expectRelative(resultOf(project).parameters.m.error, Math.sqrt(0.4 ** 2 / 6 + 0.3 ** 2 / 3))
  })

  test('refuses unequal lengths, too many points, and points that have no other uncertainty', () => {
    const pair = (xs: number[][], sigma?: number): FitRequest => ({
      datasets: xs.map((own, d) => xy(own, noisy(own, Math.sqrt, 0.1, d), 'a*x', sigma, { name: `${d}` })),
      sharedUncertainties: [{ datasets: ['0', '1'], value: 0.3, byRow: true }]
    })
    const many = evenly(0, 1, 1501)
    expect(() => fit(pair([x, x.slice(1)], 0.1))).toThrow('its datasets have 8 and 7 rows')
    expect(() => fit(pair([many, many], 0.1))).toThrow(/ties 3,?002 points together, and the limit is 3000/)
    expect(() => fit(pair([x, x]))).toThrow('Add an independent uncertainty')
  })
})

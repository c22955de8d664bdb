import { describe, expect, test } from 'vitest'
import type { FitRequest } from '@shared/contract/request'
import { datasetViewSchema } from '@shared/contract/view'
import { runFit } from '@main/engine/fit'
import { dataViews, viewsOf } from '@main/engine/view/views'
import {
  codesOf,
  evenly,
  expectNear,
  expectRelative,
  fit,
  messageOf,
  textbookLine,
  times,
  total,
  xy
} from '../support/requests'
import { covarianceIn, datasetOf, labelsOf, local, parallelLines, rowsOf, stacked, WAYS } from './support'

const SIGMA = 0.2
const linesOf = (count: number) => stacked(count, [1, 2, 4, 7], (x, g) => 2 * x + 5 + (g % 7), SIGMA)
const request = (count: number, rest: Partial<FitRequest> = {}): FitRequest => ({
  datasets: [datasetOf(linesOf(count), 'a*x + b', SIGMA)],
  ...rest,
  parameters: { ...local('b'), ...rest.parameters }
})

describe.for([3, 40, 400])('%i parallel lines', (count) => {
  const exact = parallelLines(linesOf(count))
  const derived = { root: '-b/a', twice: '2*a', gap: '"b[w2]" - "b[w0]"', above: 'b - "b[w0]"' }
  const result = fit(request(count, { derived, predict: { x: [3], group: 'w2' }, band: { x: [3], group: 'w1' } }))

  test('have the values and errors of the analysis of covariance', () => {
    expectRelative(result.parameters.a.value, exact.a, 1e-7)
    expectRelative(result.parameters.a.error, SIGMA / Math.sqrt(exact.sxx))
    labelsOf(count).forEach((label, g) => {
      expectRelative(result.parameters[`b[${label}]`].value, exact.b[g], 1e-6)
      expectRelative(result.parameters[`b[${label}]`].error, SIGMA * Math.sqrt(exact.between(g, g)))
    })
    expectRelative(result.statistics.chi2, exact.sse / SIGMA ** 2)
    expect(result.statistics.ndf).toBe(3 * count - 1)
    expect(result.errorMethod).toContain(`of ${count} groups at once (a shared)`)
    expectRelative(total(result.groups!.map(({ chi2 }) => chi2!)), exact.sse / SIGMA ** 2)
    expect(result.warnings).toEqual([])
  })

  test('list the covariance of all values, or beyond 200 that of each group', () => {
    const withSlope = (-exact.groups[1].xMean * SIGMA ** 2) / exact.sxx
    if (count > 200) {
      expect(result.covariance.names).toEqual(['a'])
      expectRelative(covarianceIn({ covariance: result.groups![1].covariance! }, 'a', 'b[w1]'), withSlope)
    } else {
      expectRelative(covarianceIn(result, 'a', 'b[w1]'), withSlope)
      expectRelative(covarianceIn(result, 'b[w2]', 'b[w1]'), SIGMA ** 2 * exact.between(1, 2))
    }
  })

  test('derive local quantities from local parameters, and shared ones from named groups', () => {
    expect(result.local).toEqual(['b', 'root', 'above'])
    expectRelative(result.derived['root[w1]'].value, -exact.b[1] / exact.a, 1e-6)
    expectRelative(result.derived.twice.error, (2 * SIGMA) / Math.sqrt(exact.sxx))
    // All groups have the same x, so the slope drops out of a difference.
    for (const key of ['gap', 'above[w2]']) expectRelative(result.derived[key].error, SIGMA * Math.sqrt(2 / 4))
    expect(result.derived['above[w0]']).toEqual({ value: 0, error: null })
  })

  test('predict within the chosen group', () => {
    const error = SIGMA * Math.sqrt(1 / 4 + (3 - 3.5) ** 2 / exact.sxx)
    expectRelative(result.predictions![0].value, 3 * exact.a + exact.b[2], 1e-6)
    expectRelative(result.predictions![0].error, error)
    expectRelative(result.band!.upper[0], 3 * exact.a + exact.b[1] + error, 1e-6)
  })
})

test('scales the errors of many groups by their common scatter', () => {
  const exact = parallelLines(linesOf(40))
  const result = fit({ datasets: [datasetOf(linesOf(40), 'a*x + b')], parameters: local('b') })
  expectRelative(result.parameters['b[w5]'].error, Math.sqrt((exact.sse / 119) * exact.between(5, 5)), 1e-7)
  expectRelative(result.statistics.aic, 160 * (Math.log((2 * Math.PI * exact.sse) / 160) + 1) + 2 * 42)
})

test('the errors of many groups allow for values that rest on a limit, as those of one do', () => {
  const { parameters } = fit(request(40, { parameters: { b: { local: true, max: 9.5 } } }))
  expect(parameters['b[w6]'].value).toBe(9.5)
  expectRelative(parameters.a.error, SIGMA / Math.sqrt(parallelLines(linesOf(40)).sxx))
})

test('a shared parameter that enters squared is found on its fold', () => {
  const stack = stacked(30, [1, 2, 4, 7], (x, g) => g - 0.002 * x, 0)
  const result = fit({ datasets: [datasetOf(stack, 's^2*x + b', SIGMA)], parameters: local('b') })
  // χ² rises by ((s² + 0.002)² − 0.002²)/σₐ².
  const error = Math.sqrt(Math.hypot(0.002, SIGMA / Math.sqrt(parallelLines(stack).sxx)) - 0.002)
  expectNear(result.parameters.s.value, 0, 0.01 * error)
  expectRelative(result.parameters.s.error, error, 0.02)
  expect(codesOf(result)).toEqual(['at-bound'])
})

test('profiles, contours and bootstraps many groups', () => {
  const exact = parallelLines(linesOf(30))
  const error = SIGMA * Math.sqrt(exact.between(3, 3))
  const contours: FitRequest['contours'] = [
    ['a', 'b[w3]'],
    ['b[w1]', 'b[w3]']
  ]
  const bootstrap = { method: 'parametric' as const, count: 400 }
  const result = fit(request(30, { profile: true, contours, bootstrap, derived: { twice: '2*b' } }))
  expectRelative(result.parameters['b[w3]'].errorUp, error, 1e-3)
  expectRelative(result.parameters.a.errorDown, -SIGMA / Math.sqrt(exact.sxx), 1e-3)
  expect(result.contours!.map(({ names }) => names)).toEqual([contours[0]])
  expectNear(
    Math.max(...result.contours![0].levels[0].y),
    exact.b[3] + result.contours![0].levels[0].nsigma * error,
    0.02 * error
  )
  expect(messageOf(result, 'unused-input')).toContain('no contour of b[w1] and b[w3]')
  // Three standard errors of a standard deviation from 400 draws.
  expectRelative(result.bootstrap!['twice[w3]'].std, 2 * error, 0.11)
  expectRelative(result.bootstrap!.a.std, SIGMA / Math.sqrt(exact.sxx), 0.11)
})

test('takes datasets without groups as groups, and joins those with one label', () => {
  const stack = linesOf(2)
  const [first, second] = labelsOf(2).map((label) => rowsOf(stack, label))
  const half = (from: number) =>
    xy(second.x.slice(from, from + 2), second.y.slice(from, from + 2), 'a*x + b', SIGMA, { groups: 7 })
  const result = fit({
    datasets: [xy(first.x, first.y, 'a*x + b', SIGMA, { name: 'wild type' }), half(0), half(2)],
    parameters: local('b')
  })
  expect(Object.keys(result.parameters)).toEqual(['a', 'b[wild type]', 'b[7]'])
  expectRelative(result.parameters['b[7]'].value, parallelLines(stack).b[1])
})

describe.for(Object.keys(WAYS))('%s', (way) => {
  const solve = (asked: FitRequest) => WAYS[way](asked).result

  test('a known constant of each group separates what one curve cannot', () => {
    const doses = [0, 2, 5, 20]
    const stack = stacked(4, [1, 3, 10, 30, 100], (x, g) => (9 * x) / (6 * (1 + doses[g] ** 1.5 / 4) + x), 0)
    const constants = Object.fromEntries(doses.map((start, g) => [`I[w${g}]`, { start }]))
    const { parameters } = solve({
      datasets: [datasetOf(stack, 'V*x/(Km*(1 + I^1.5/Ki) + x)', 0.1)],
      parameters: { I: { local: true, fixed: true }, ...constants }
    })
    for (const [name, value] of Object.entries({ V: 9, Km: 6, Ki: 4 }))
      expectRelative(parameters[name].value, value, 1e-5)
    expect(parameters['I[w2]']).toEqual({ value: 5, error: null, fixed: true })
  })

  test('a system agrees with its closed form, and shows the states of each group', () => {
    const stack = stacked(3, evenly(0, 8, 12), (x, g) => 4 * (1 - Math.exp(-(0.3 + 0.4 * g) * x)), 0.05)
    const asked = (model: string): FitRequest => ({ datasets: [datasetOf(stack, model, 0.05)], parameters: local('k') })
    const system = asked("A' = -k*A; B' = k*A; A(0) = A0; B(0) = 0; B")
    const outcome = WAYS[way](system)
    const closed = solve(asked('A0*(1 - exp(-k*x))')).parameters
    for (const [key, { value, error }] of Object.entries(closed)) {
      expectNear(outcome.result.parameters[key].value, value!, 0.01 * error!, key)
      expectRelative(outcome.result.parameters[key].error, error!, 1e-3, key)
    }
    const [state] = viewsOf(system, outcome, { states: true })[0].groups![2].states!
    expectRelative(state.y[9], closed.A0.value! * Math.exp(-closed['k[w2]'].value! * state.x[9]), 1e-3)
  })

  test('complex data are grouped whole', () => {
    const { x, y, groups } = stacked(3, [0.1, 0.3, 1, 3, 10], (w, g) => 2 / (1 + (w * (g + 1)) ** 2), 0)
    const yImag = y.map((re, row) => -re * x[row] * ((row % 3) + 1))
    const { parameters, statistics } = solve({
      datasets: [
        { data: { type: 'xy', x, y, yImag }, groups, model: 'R/(1 + j*x*tau)', uncertainties: [{ value: 0.01 }] }
      ],
      parameters: local('tau')
    })
    expectRelative(parameters['tau[w2]'].value, 3, 1e-6)
    expect(statistics.ndf).toBe(26)
  })

  test('implicit curves share their centre', () => {
    const angles = stacked(3, evenly(0, 5.5, 9), (angle, g) => -1 + (g + 2) * Math.sin(angle), 0)
    const x = angles.x.map((angle, row) => 4 + ((row % 3) + 2) * Math.cos(angle))
    const uncertainties = [{ value: 0.1 }, { axis: 'x' as const, value: 0.1 }]
    const { parameters } = solve({
      datasets: [datasetOf({ ...angles, x }, '(x - a)^2 + (y - b)^2 = r^2', undefined, { uncertainties })],
      parameters: local('r')
    })
    for (const [name, value] of Object.entries({ a: 4, b: -1, 'r[w0]': 2, 'r[w2]': 4 }))
      expectRelative(parameters[name].value, value, 1e-5, name)
  })

  test('the index of indexed values starts anew in each group', () => {
    const { y, groups } = stacked(2, [0, 1, 2, 3], (i, g) => 3 * i + 10 * g, 0)
    const { parameters } = solve({
      datasets: [
        { data: { type: 'indexed', values: y }, groups, exclude: [1], model: 'a*i + b', uncertainties: [{ value: 1 }] }
      ],
      parameters: local('b')
    })
    expectRelative(parameters.a.value, 3)
    expectRelative(parameters['b[w1]'].value, 10)
  })

  test('the residual bootstrap draws from the residuals of all groups', () => {
    const stack = stacked(2, [1, 2, 3, 4], (x, g) => (g === 0 ? 5 : (-1) ** x), 0)
    const { bootstrap } = solve({
      datasets: [datasetOf(stack, 'm')],
      parameters: local('m'),
      bootstrap: { method: 'residual' }
    })
    // Half of the residuals are 0 and half ±1, and a mean takes four.
    expectRelative(bootstrap!['m[w0]'].std, Math.sqrt(0.5 / 4), 0.08)
  })

  test('a limit holds for all groups, and one under a label for that one', () => {
    const result = solve(request(3, { parameters: { b: { local: true, max: 6.5 }, 'b[w0]': { min: 5.6 } } }))
    expect([result.parameters['b[w0]'].value, result.parameters['b[w2]'].value]).toEqual([5.6, 6.5])
    expect(result.warnings.filter(({ code }) => code === 'at-bound').map(({ groups }) => groups)).toEqual([
      ['w0'],
      ['w2']
    ])
  })

  test('a domain gives way in the group whose data rule it out', () => {
    const stack = stacked(3, [1, 2, 4, 7], (x, g) => 2 * x + [5, -4, 1][g], SIGMA)
    const result = solve({
      datasets: [datasetOf(stack, 'a*x + b', SIGMA)],
      parameters: { b: { local: true, domain: { min: 0 } } }
    })
    expectRelative(result.parameters['b[w1]'].value, parallelLines(stack).b[1], 1e-6)
    expect(result.warnings).toMatchObject([{ code: 'unphysical', groups: ['w1'] }])
  })

  test('a shared parameter that the local ones stand in for is marked, and their product given', () => {
    const stack = stacked(3, [1, 2, 4, 7], (x, g) => (g + 1) * x, 0)
    const result = solve({ datasets: [datasetOf(stack, 's*a*x', 0.1)], parameters: local('a') })
    expect(result.parameters.s).toMatchObject({ error: null, undetermined: true })
    expect(result.parameters['a[w1]'].undetermined).toBe(true)
    expect(codesOf(result)).toContain('unidentifiable')
    expectRelative(result.combinations!.find(({ formula }) => formula.includes('w2'))!.value, 3, 1e-6)
  })

  test('start values choose their minimum, and a better one is told', () => {
    const bump = (x: number, at: number) => Math.exp(-((x - at) ** 2))
    const stack = stacked(3, evenly(0, 20, 60), (x, g) => bump(x, 5) + (g === 1 ? 3 : 0.3) * bump(x, 15), 0.02)
    const result = solve({
      datasets: [datasetOf(stack, 'A*exp(-(x - mu)^2)', 0.02)],
      parameters: { ...local('A'), mu: { local: true, start: 5.2 } }
    })
    expectNear(result.parameters['mu[w1]'].value, 5, 0.05)
    expect(result.warnings.find(({ code }) => code === 'better-minimum')).toMatchObject({ groups: ['w1'] })
  })

  test('each group has a view, whose rows count in the whole dataset', () => {
    const asked = request(3)
    asked.datasets[0].exclude = [4]
    const exact = (view: { points: { rows?: Float64Array }; excluded: { rows: Float64Array } }) => [
      [...view.points.rows!],
      [...view.excluded.rows]
    ]
    const outcome = WAYS[way](asked)
    const [fitted] = viewsOf(asked, outcome, {})
    for (const view of [fitted, dataViews(asked, {})[0]]) {
      expect(datasetViewSchema.safeParse(view).error).toBeUndefined()
      expect(view.groups!.map(({ label }) => label)).toEqual(labelsOf(3))
      expect(view.groups!.slice(0, 2).map(exact)).toEqual([
        [[0, 3, 6, 9], []],
        [[1, 7, 10], [4]]
      ])
    }
    const { a, 'b[w1]': b } = outcome.result.parameters
    expectRelative(fitted.groups![1].points.model![0], a.value! + b.value!)
  })
})

describe('a group that goes its own way', () => {
  const plate = (odd: (x: number) => number, sigma?: number, noise = 0.02) =>
    fit({
      datasets: [
        datasetOf(
          stacked(30, evenly(0.5, 10, 24), (x, g) => (g === 4 ? odd(x) : (2 * x) / (1 + g / 10 + x)), noise),
          'V*x/(K + x)',
          sigma
        )
      ],
      parameters: local('V', 'K')
    })

  test('has no numbers if it has no minimum, and leaves the others theirs', () => {
    const result = plate((x) => 0.02 * x * x, 0.02, 0)
    expect(result.status).toBe('converged')
    expectRelative(result.parameters['K[w10]'].value, 2, 1e-6)
    expect(result.warnings.some(({ groups }) => groups?.includes('w4'))).toBe(true)
  })

  test('is named where its χ² is lost among the others', () => {
    const result = plate((x) => (2 * x) / (1 + x) + 0.035 * Math.sign(Math.sin(40 * x)), 0.02)
    expect(result.statistics.pValue).toBeGreaterThan(0.001)
    expect(result.warnings).toMatchObject([{ code: 'poor-fit', groups: ['w4'] }])
  })

  test('is named where its scatter is not that of the others', () => {
    const result = plate((x) => (2 * x) / (1 + x) + 0.1 * Math.sign(Math.sin(40 * x)))
    expect(result.warnings).toMatchObject([{ code: 'approximate-errors', groups: ['w4'] }])
  })

  test('is left out, with a word, if it has no point', () => {
    const stack = linesOf(3)
    const y = stack.y.map((value, row) => (row % 3 === 1 ? null : value))
    const result = fit({
      datasets: [xy(stack.x, y, 'a*x + b', SIGMA, { groups: stack.groups })],
      parameters: { ...local('b'), 'b[w1]': { start: 1 } }
    })
    expect(result.groups!.map(({ label }) => label)).toEqual(['w0', 'w2'])
    expect(messageOf(result, 'dropped-points')).toContain('No point is left in the group "w1"')
  })

  test('fails the fit, by its rows, where the formula has no value', () => {
    const stack = linesOf(30)
    stack.x[32] = -1
    const result = fit({ datasets: [datasetOf(stack, 'a*sqrt(x) + b', SIGMA)], parameters: local('b') })
    expect(result.status).toBe('failed')
    expect(messageOf(result, 'not-converged')).toMatch(/^Group "w2": .* row 33 /)
  })
})

test('one group is an ordinary fit', () => {
  const stack = linesOf(1)
  expectRelative(fit(request(1)).parameters['b[w0]'].error, textbookLine(stack.x, stack.y, SIGMA).bError)
})

test('labels are text of any kind, and a row without one is left out with a word', () => {
  const odd = ['a]b[', 'say "x"', '__proto__']
  const stack = linesOf(3)
  const groups = times(12, (row) => (row === 11 ? null : odd[row % 3]))
  const result = fit({
    datasets: [xy(stack.x, stack.y, 'a*x + b', SIGMA, { groups })],
    parameters: { ...local('b'), 'b[a]b[]': { start: 5, fixed: true } }
  })
  expect(Object.keys(result.parameters)).toEqual(['a', ...odd.map((label) => `b[${label}]`)])
  expect(result.parameters['b[a]b[]'].fixed).toBe(true)
  expect(messageOf(result, 'dropped-points')).toContain('row 12')
})

const correlated = request(250)
correlated.datasets[0].uncertainties!.push({ value: 0.1, correlation: 1 })
test.for<[string, FitRequest, RegExp]>([
  ['too few labels', { datasets: [xy([1, 2], [1, 2], 'a*x', 1, { groups: ['A'] })] }, /1 label for 2 rows/],
  [
    'a place without a label',
    { datasets: [xy([1, 2], [1, 2], 'a*x', 1, { groups: { labels: ['A'], index: [0, 1] } })] },
    /holds 1 in row 2/
  ],
  ['an unknown group', request(3, { parameters: { 'b[w7]': { start: 1 } } }), /no group is called "w7"/],
  ['a label on a shared parameter', request(3, { parameters: { 'a[w1]': { start: 1 } } }), /a is shared by all groups/],
  ['an unknown local parameter', request(3, { parameters: local('c') }), /"c", which is not a parameter/],
  [
    'a constant that one group lacks',
    request(2, { parameters: { b: { local: true, fixed: true }, 'b[w0]': { start: 1 } } }),
    /b\[w1\] is fixed but has no start/
  ],
  ['the value of a group without its marks', request(3, { derived: { d: 'b[w1] - 1' } }), /quotation marks: "b\[w1\]"/],
  ['a band of an unknown group', request(3, { band: { group: 'x' } }), /band.group is "x"/],
  ['hundreds of groups tied by an error', correlated, /ties the groups together/]
])('refuses %s', ([, asked, message]) => expect(() => runFit(asked)).toThrow(message))

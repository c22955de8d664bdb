import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { parse, stringify } from 'yaml'
import { runFit } from '@main/engine/fit'
import { viewsOf } from '@main/engine/view/views'
import { projectFromKafe2 } from '@main/files/kafe2/open'
import { InputError } from '@shared/input-error'
import { plottedFit } from '@shared/project/plotted'
import { resolveFit } from '@shared/project/resolve'
import { expectRelative } from '../../engine/support/requests'
import { FUZZ, FUZZ_TIMEOUT, mutatedText, mutatedTree, unlessRefused } from '../../project/mutations'
import { resultOf } from '../../project/support'

const open = (text: string) => projectFromKafe2(text, 'sample')
const fitted = (text: string) => resultOf(open(text).project)
const XY = 'x_data: [-1, 1]\ny_data: [2, 6]\n'
const LINE = `${XY}y_errors: 1\n`
const PAIR = 'type: indexed\ndata: [10, 10]\nmodel_function: "def level(m): return m"\n'
const withModel = (code: string): string => `${LINE}model_function: ${JSON.stringify(code)}\n`

/** In the form in which kafe2 saves a fit. */
const SAVED = `type: xy
dataset:
  type: xy
  x_data: &x [-1.0, 1.0]
  y_data: [2.0, 6.0]
  y_errors:
  - {name: scale, type: simple, error_value: 1.0, relative: false, correlation_coefficient: 0.0}
  label: Spring
  x_label: $F$ (N)
parametric_model:
  type: xy
  x_data: *x
  y_data: [0.0, 0.0]
  model_function:
    python_code: "def f(F, k, c, d):\\n    return k * F + c + d\\n"
  model_parameters: [1.0, 1.0, 1.0]
  model_label: Hooke
minimizer: null
parameter_constraints:
- {type: matrix, indices: [0, 1], values: [4.0, 1.0], matrix: [[0.5, 0.0], [0.0, 0.5]], matrix_type: cov, relative: false}
fixed_parameters: {d: 1.0e+00}
limited_parameters:
  k: !!python/tuple [1.0e-08, null]
fit_results:
  cost: !!python/object/apply:numpy.core.multiarray.scalar [!!binary AAAA]
`

it('fits a line where no model is given', () => {
  const { parameters } = fitted(LINE)
  expectRelative(parameters.a.value, 2)
  expectRelative(parameters.b.error, Math.SQRT1_2)
  expect(open(LINE).notes).toEqual([])
})

it('opens a saved fit, with its labels, limits and constraints by index', () => {
  const { project, notes } = open(SAVED)
  const { parameters } = resultOf(project)
  // Data and constraint weigh the same: k is midway between 2 and 4, and c between 3 and 1.
  expectRelative(parameters.k.value, 3, 1e-6)
  expectRelative(parameters.c.value, 2, 1e-6)
  expect(project.fits[0]).toMatchObject({
    request: {
      datasets: [{ name: 'Spring', xLabel: '$F$ (N)' }],
      parameters: { k: { min: 1e-8 }, d: { fixed: true } }
    },
    style: { elements: { '0.line': { label: 'Hooke' } } }
  })
  expect(notes).toEqual(['Not carried over: fit_results.'])
})

// Two equal values of variance v and covariance c have a mean of variance (v + c)/2.
it.each([
  ['2', 2],
  ['20%', 2],
  ['[2, 20%]', 2],
  ['[[2, 2], [1, 1]]', 2.5],
  ['{error_value: 0.2, relative: yes}', 2],
  ['[{type: simple, error_value: 2, correlation_coefficient: 0.5}]', 3],
  ['[{type: matrix, matrix_type: covariance, matrix: [[4, 1], [1, 4]]}]', 2.5],
  ['[{type: matrix, matrix_type: cov, relative: true, matrix: [[0.04, 0.01], [0.01, 0.04]]}]', 2.5],
  [
    '\n- type: matrix\n  matrix_type: correlation\n  error_value: 2\n  matrix: !symmetric_matrix |\n    1\n    0.5 1\n',
    3
  ]
])('reads the errors %j', (errors, variance) => {
  expectRelative(fitted(`${PAIR}errors: ${errors}`).parameters.m.error, Math.sqrt(variance), 1e-6)
})

it('takes errors under parametric_model as relative to the model', () => {
  const [{ uncertainties }] = open(`${XY}x_errors: 0.1\nparametric_model: {y_errors: 5%}`).project.fits[0].request
    .datasets
  expect(uncertainties).toEqual([
    { axis: 'y', value: 0.05, relative: true, reference: 'model' },
    { axis: 'x', value: 0.1 }
  ])
})

it.each([
  '{a: {value: 4, uncertainty: 0.125, relative: true}}',
  '[{index: 0, value: 4, uncertainty: 0.5}]',
  '[{type: matrix, names: [a], values: [4], matrix_type: cor, matrix: [[1]], uncertainties: [0.5]}]'
])('reads the constraint %s', (constraint) => {
  expectRelative(fitted(`${LINE}parameter_constraints: ${constraint}`).parameters.a.value, (2 * 2 + 4 * 4) / 6)
})

it('fits unbinned values and histograms with a normal density by default', () => {
  const { parameters } = fitted('type: unbinned\ndata: [1, 3, 5, 7]')
  expectRelative(parameters.mu.value, 4, 1e-6)
  expectRelative(Math.abs(parameters.sigma.value!), Math.sqrt(5), 1e-6)
  expectRelative(
    fitted('type: histogram\nn_bins: 3\nbin_range: [0, 6]\nraw_data: [1, 3, 3, 3, 5]').parameters.mu.value,
    3,
    1e-5
  )
})

// The level of the counts 2 and 6 is their mean, or by Pearson's χ² their root mean square. Its variance is half of it.
it.each([
  ['nll', 4],
  ['nllr-poisson', 4],
  ['neg_log_likelihood', 4],
  ['gauss_approximation', Math.sqrt(20)],
  ['gauss-approximation', Math.sqrt(20)]
])('takes the cost %s for counts, with no word of scatter', (cost, level) => {
  const { project, notes } = open(`${XY}cost_function: ${cost}\nmodel_function: x m -> m`)
  const { parameters } = resultOf(project)
  expectRelative(parameters.m.value, level, 1e-6)
  expectRelative(parameters.m.error, Math.sqrt(level / 2), 1e-5)
  expect(notes).toEqual([])
})

describe('the figure', () => {
  function shown(text: string) {
    const { project } = open(text)
    const [fit] = project.fits
    const request = resolveFit(project, fit)
    const run = runFit(request)
    return { fit, ...plottedFit(project, fit, run.result, viewsOf(request, run, {})) }
  }

  it("has the file's labels in its legend and on its axes", () => {
    const { fit, datasets } = shown(`${LINE}label: Run at $T_0$\nmodel_label: Ohm\nx_label: $I$ (A)\ny_label: $U$ (V)`)
    expect(fit.style.elements).toEqual({ '0.data': { label: 'Run at $T_0$' }, '0.line': { label: 'Ohm' } })
    expect(datasets[0]).toMatchObject({ xLabel: '$I$ (A)', yLabel: '$U$ (V)' })
  })

  it.each([
    withModel('def f(theta, a, x): return a * theta + x'),
    withModel('theta a t -> a * theta + t'),
    'type: unbinned\ndata: [1, 2, 4]\nmodel_function: theta t -> exp(-theta/t)/t',
    'type: histogram\nbin_edges: [0, 1, 2, 9]\nraw_data: [0.5, 0.6, 1.5, 3]\nmodel_function: theta t -> exp(-theta/t)/t'
  ])('names the variable as the model does: %#', (text) => {
    const [{ xLabel, formula }] = shown(text).datasets
    expect(xLabel).toBe('$\\theta$')
    expect(formula).toContain('\\theta')
  })

  it('takes symbols from arg_formatters', () => {
    const model = `model_function:
  python_code: "def f(angle, slope, b): return slope * angle + b"
  arg_formatters: {angle: '{\\alpha}', slope: [name: s, latex_name: '\\omega_{0}']}`
    const { datasets, quantity } = shown(LINE + model)
    expect(datasets[0].xLabel).toBe('$\\alpha$')
    expect(quantity('slope').latex).toBe('\\omega_{0}')
    expect(open(LINE + model).notes).toEqual([])
  })
})

describe('a model', () => {
  // Each is A times a known number at the one point x = 2.
  it.each([
    ['def f(t, A):\n  """Doc."""\n  u = t + 1  # shift\n  u = u * 2\n  return A * u ** 2', 36],
    ['import numpy as np  \ndef f(x: float, A: float = 1 / 3) -> float:\n  return A * np.e ** x', Math.exp(2)],
    ['def f(x, A=np.sqrt(2)): return A * np.sinc(x / 4)', 2 / Math.PI],
    ['def f(x, A): return A * np.power(np.square(x) - 1, np.log2(x * 2))', 9],
    ['def f(x, A): return A * np.arctan(x) * -x ** 2', -4 * Math.atan(2)],
    ['f: t A=2 -> A * exp(-t)', Math.exp(-2)],
    ['def f(e, A): return A * e ** 3', 8]
  ])('%j has its value', (code, factor) => {
    expectRelative(
      fitted(`x_data: [2]\ny_data: [1]\ny_errors: 1\nmodel_function: ${JSON.stringify(code)}`).parameters.A.value,
      1 / factor,
      1e-6
    )
  })

  it('keeps a parameter called e under a power', () => {
    expectRelative(fitted(withModel('def f(x, a, e=1): return a * x + e ** 2')).parameters.e.value, 2, 1e-6)
  })

  it.each([
    'def f(x, a):\n  if x > 0:\n    return a\n  return 0',
    'def f(x, a): return __import__("os").getcwd()',
    'def f(x, a): return a * g',
    'def f(x, a): return a * np.max(x)',
    'def f(x, a): return a // x',
    'def f(x, pi): return pi * x',
    `def f(x, a):\n${'  a = a * a\n'.repeat(600)}  return a`,
    `${'import a    \n'.repeat(60)}pass`
  ])('that is more than a formula is named, and the data open: %#', (code) => {
    const { project, notes } = open(withModel(code))
    expect(notes[0]).toMatch(/model was not carried over/)
    expect(project.fits[0].request.datasets[0].model).toBe('')
  })
})

it.each([
  [`${XY}y_errors: {error_value: 1, correlation: 1}`, /y_errors: correlation/],
  [`${LINE}cost_function: chi2_no_errors`, /cost function "chi2_no_errors"/],
  [
    `${XY}y_errors: {error_value: 1, correlation_coefficient: 0.5}\ncost_function: chi2_pointwise`,
    /leaves out correlations/
  ],
  [XY, /no uncertainties/],
  [`${withModel('?')}parameter_constraints: [{index: 0, value: 1, uncertainty: 1}]`, /parameter_constraints: value/]
])('names what it leaves out of %j', (text, note) => expect(open(text).notes.join()).toMatch(note))

const bomb = `a0: &a0 [1, 1]\n${Array.from({ length: 20 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n}, `.repeat(9)}]\n`).join('')}x_data: *a20`
it.each([
  ['a misspelt fixed parameter', `${LINE}fixed_parameters: {A: 1}`, /"A", which is not a parameter/],
  [
    'a misspelt constraint',
    `${LINE}parameter_constraints: {c: {value: 1, uncertainty: 1}}`,
    /"c", which is not a parameter/
  ],
  ['fixed parameters as a list', `${LINE}fixed_parameters: [a]`, /each name with its value/],
  ['a matrix of no stated kind', `${PAIR}errors: [{type: matrix, matrix: [[1]], error_value: 1}]`, /matrix_type/],
  ['unequal columns', 'x_data: [1]\ny_data: [1, 2]', /equally long/],
  ['a file of results', 'did_fit: true\nparameter_values: [1, 2]', /no data/],
  ['another type', 'type: multi', /"multi"/],
  ['broken YAML', 'x_data: [1', /not valid YAML/],
  ['an alias bomb', bomb, /alias/],
  ['a host of aliases', `a: &a 1\nb: [${'*a, '.repeat(5000)}]`, /aliases/],
  ['a list that holds itself', 'x_data: &a [*a]', /a list where a number/],
  ['a mapping that merges itself', 'dataset: &a {<<: *a}', /./],
  ['deep nesting', `x_data: ${'['.repeat(20_000)}`, /not valid YAML/],
  ['a huge file', ' '.repeat(5e6), /larger than 4 MB/]
])('refuses %s', (_, text, message) => {
  expect(() => open(text)).toThrow(InputError)
  expect(() => open(text)).toThrow(message)
})

it('opens and fits a mutated file, or refuses it', { timeout: FUZZ_TIMEOUT }, () => {
  const samples = [
    SAVED,
    `${PAIR}errors: [[1, 5%], {type: matrix, matrix_type: cor, error_value: 1, matrix: [[1], [0.5, 1]]}]\nparameter_constraints: {m: {value: 1, uncertainty: 2}}`,
    'type: histogram\nbin_edges: [0, 2, 4, 6]\nraw_data: [1, 3, 3, 5]\ndensity: true\ncost_function: nll'
  ]
  const pieces = [
    ...'\n:,[]{}"#%-()=*',
    ' ',
    '*x',
    '&x ',
    '<<: ',
    '!!set ',
    '!!omap ',
    '.inf',
    '~',
    'np.power(',
    '->',
    '__proto__'
  ]
  const texts = samples.flatMap((text) => [
    mutatedText(text, pieces),
    mutatedTree(parse(text, { logLevel: 'error' })).map((tree) => stringify(tree))
  ])
  let opened = 0
  fc.assert(
    fc.property(fc.oneof(...texts), (text) => void (unlessRefused(() => fitted(text)) && opened++)),
    { ...FUZZ, endOnFailure: true }
  )
  expect(opened).toBeGreaterThan(FUZZ.numRuns / 20)
})

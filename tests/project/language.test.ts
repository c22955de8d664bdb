/** Definitions, curves, complex data and implicit curves in a project. */
import { describe, expect, test } from 'vitest'
import { runFit } from '@main/engine/fit'
import { renameInFormula } from '@shared/formula/rename'
import { combineFits } from '@shared/project/combine'
import { guessComplexFit } from '@shared/project/complex-fit'
import { withComputed } from '@shared/project/computed'
import { newFit } from '@shared/project/first-fit'
import { requestDigest } from '@shared/project/fit-digest'
import { fitOnTable } from '@shared/project/fit-on-table'
import { formulaLabel } from '@shared/project/formula-label'
import { projectFromRequest } from '@shared/project/from-request'
import { parametersOf } from '@shared/project/names'
import { type Column, newId } from '@shared/project/project'
import { inferredUnits, quantitiesOf } from '@shared/project/quantities'
import { resolveFit } from '@shared/project/resolve'
import { suggestModel } from '@shared/project/suggest'
import { renameColumn } from '@shared/project/table-edits'
import { evenly, expectRelative, noisy, xy } from '../engine/support/requests'
import { column, fitOf, projectOf, resultOf, table, valuesOf } from './support'

const t = [1, 2, 3, 4, 5]
const timed = table(
  column('t', t, { unit: 'ms' }),
  column(
    'U',
    t.map((at) => 6 * at),
    { unit: 'V' }
  )
)
const rampOf = (id: string, slope: number) =>
  table(column(`${id} s`, [0, 0.01], { unit: 's' }), column(id, [0, 10 * slope]))
const ramp = (id: string) => ({ curves: { g: { x: `${id} s`, y: id } } })

describe('measured curves', () => {
  const project = projectOf([timed, rampOf('one', 1), rampOf('two', 2)], fitOf('t', 'U', 'a*g(t)', {}, ramp('one')))

  test('come from any table, in the unit of the data', () => expectRelative(resultOf(project).parameters.a.value, 6))

  test('stay when the fit is applied to another table', () => {
    const other = table(column('t', t, { id: 't2', unit: 'ms' }), column('U', t, { id: 'U2', unit: 'V' }))
    const grown = { ...project, tables: [...project.tables, other] }
    expectRelative(resultOf(grown, fitOnTable(grown, grown.fits[0], other)).parameters.a.value, 1)
  })

  test('of one name stay apart in a combined fit', () => {
    const fits = [project.fits[0], fitOf('t', 'U', 'a*g(t)', {}, ramp('two'))]
    const { a_1, a_2 } = resultOf(project, combineFits(project, fits, [])).parameters
    expectRelative(a_1.value, 6)
    expectRelative(a_2.value, 3)
  })

  test('count in the digest, and are named when they are lost', () => {
    const [changed, first] = [fitOf('t', 'U', 'a*g(t)', {}, ramp('two')), project.fits[0]].map((fit) =>
      requestDigest(resolveFit(project, fit))
    )
    expect(changed).not.toBe(first)
    expect(() => resultOf({ ...project, tables: [timed] })).toThrow('the curve "g"')
    expect(resultOf(projectOf([timed], fitOf('t', 'U', 'a*t', {}, ramp('one')))).status).toBe('converged')
  })

  test('of a request get a table of their own', () => {
    const curves = { g: { x: [0, 10], y: [0, 10] } }
    const made = projectFromRequest({ datasets: [xy(t, t, 'a*g(X) + t')], curves }, 'Fit', newId)
    expect(made.tables.map(({ name }) => name).sort()).toEqual(['Fit', 'g'])
    expect(Object.keys(resultOf(made).parameters)).toEqual(['a', 't'])
  })
})

describe('shared definitions', () => {
  const tied = fitOf('t', 'U', '-b*t', {}, { definitions: 'b = -2*a\nunused = 1 # last', derived: { twice: '2*b' } })
  const project = projectOf([timed], tied, fitOf('t', 'U', 'b*t'))

  test('are no parameters, and tie nothing in another fit', () => {
    const combined = combineFits(project, project.fits, [])
    expect(parametersOf(project, combined.request)).toEqual(['a', 'b'])
    const { parameters, derived } = resultOf(project, combined)
    expectRelative(parameters.a.value, 3)
    expectRelative(parameters.b.value, 6)
    expectRelative(derived.twice.value, -12)
  })

  test('are typeset, each on its line, where the model uses them', () => {
    const lines = formulaLabel(project, tied.request.datasets[0], tied.request, quantitiesOf(project, tied)).split('\n')
    expect(lines).toEqual([expect.stringContaining('b = -2'), expect.stringContaining('U = -b')])
  })

  test('follow a renamed column, past an argument called x', () => {
    const before = projectOf([timed], fitOf('t', 'U', 'f(2)', {}, { definitions: 'f(x) = a*x*t' }))
    expectRelative(resultOf(renameColumn(before, timed, timed.columns[0], 'Delay')).parameters.a.value, 3)
  })
})

test('an implicit curve may call its columns by their names, also after they are renamed', () => {
  const angles = evenly(0, 5, 12)
  const ring = table(
    column(
      'u',
      angles.map((angle) => 1 + 2 * Math.cos(angle)),
      { unit: 'mm' }
    ),
    column(
      'v',
      angles.map((angle) => 2 * Math.sin(angle)),
      { unit: 'mm' }
    )
  )
  const project = projectOf([ring], fitOf('u', 'v', '(u - a)^2 + v^2 = r^2'))
  for (const state of [project, renameColumn(project, ring, ring.columns[1], 'Height')])
    expectRelative(Math.abs(resultOf(state).parameters.r.value!), 2, 1e-6)
  expect(Object.fromEntries(inferredUnits(project, project.fits[0]))).toEqual({ a: 'mm', r: 'mm' })
})

test.each([
  ['K', 'A*exp(-Ea/(const.kB*x))', { A: 'V', Ea: 'J' }],
  ['s', 'f(u) = u/tau\nif(x < x0, 0, A*exp(-f(x)))', { tau: 's', x0: 's', A: 'V' }],
  ['s', 'integral(r*exp(-u/tau), u, 0, x)', { r: 'V/s', tau: 's' }],
  ['s', 'sum(A*sin(n*w*x)/n, n, 1, 9)', { A: 'V', w: '1/s' }],
  ['A', 'solve(v = R*x - v^2/c, v)', { R: 'V/A', c: 'V' }],
  ['Hz', 'const.h*x/const.e - W', { W: 'V' }]
])('units follow through x in %s and %j', (unit, model, expected) => {
  const project = projectOf([table(column('x', t, { unit }), timed.columns[1])], fitOf('x', 'U', model))
  expect(Object.fromEntries(inferredUnits(project, project.fits[0]))).toEqual(expected)
})

test('a computed column takes definitions and an integral, and passes on the uncertainty', () => {
  const from = table(column('r', [1, 2]), column('dr', [0.1, 0.1], { errorOf: 'r' }))
  const made = withComputed(from, column('V', [], { formula: 'shell(s) = 3*s^2; integral(shell(u), u, 0, r)' }))
  expect([...valuesOf(made, 'V'), ...valuesOf(made, 'V error')].map((value) => value.toFixed(8)).map(Number)).toEqual([
    1, 8, 0.3, 1.2
  ])
})

test('renaming keeps comments, and knows p(1) for p[1]', () => {
  expect(renameInFormula('p(1)*exp(a) # a', new Map(Object.entries({ 'p[1]': 'q', a: 'b', exp: 'c' })))).toBe(
    'q*exp(b) # a'
  )
})

describe('complex columns', () => {
  const f = evenly(1, 5, 30).map((power) => 10 ** power)
  const gain = noisy(f, (at) => 2 / Math.hypot(1, at / 1500), 0.005).map(Math.abs)
  const lag = noisy(f, (at) => (Math.atan(at / 1500) * 180) / Math.PI, 0.3, 2)
  const tableOf = (...headings: string[]) =>
    table(
      ...headings.map((heading, n): Column =>
        column(heading.split('|')[0], [f, gain, lag][n], { unit: heading.split('|')[1] ?? '' })
      )
    )

  test.each([
    [['freq|Hz', 'Re(Z)|Ohm', '-Im(Z)|Ohm'], { y: 'Re(Z)', yImag: '-Im(Z)', negated: true }],
    [['Frequency', "Z'", "Z''"], { y: "Z'", yImag: "Z''" }],
    [['Freq|Hz', "Z'(a)", "Z''(b)"], { y: "Z'(a)", yImag: "Z''(b)" }],
    [['f|kHz', 'Zreal', 'Zimag'], { y: 'Zreal', yImag: 'Zimag' }],
    [['f|Hz', 'G|dB', 'φ|°'], { y: 'G', phase: 'φ', decibel: true }],
    [['ω|rad/s', 'Amplitude|mm', 'Phase|rad'], { y: 'Amplitude', phase: 'Phase', radians: true }]
  ])('%j are recognised', (headings, expected) => {
    expect(guessComplexFit(tableOf(...headings))?.dataset.data).toEqual({
      type: 'xy',
      x: headings[0].split('|')[0],
      ...expected
    })
  })

  test.each([[['t|s', 'Amplitude', 'Phase']], [['f|Hz', 'Pressure', 'Trim']], [['f|Hz', 'U|V', 'Phase|V']]])(
    '%j are not',
    (headings) => {
      expect(guessComplexFit(tableOf(...headings))).toBeUndefined()
    }
  )

  test('a lag that is written as a positive phase still finds its filter', async () => {
    const project = projectOf([tableOf('f|Hz', 'gain', 'phase|deg')])
    const first = newFit(project, 'Fit', guessComplexFit(project.tables[0])!.dataset)
    const fit = await suggestModel(project, first, async (request) => runFit(request).result)
    expect(fit.request.datasets[0]).toMatchObject({ model: 'A/(1 + j*x/f_c)', data: { negated: true } })
    expectRelative(resultOf(project, fit).parameters.f_c.value, 1500, 0.02)
  })
})

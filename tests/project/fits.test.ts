import { describe, expect, it } from 'vitest'
import { runFit } from '@main/engine/fit'
import { ofTables } from '@shared/project/live/update'
import { fitOnTable } from '@shared/project/fit-on-table'
import { combineFits, commonParameters } from '@shared/project/combine'
import { projectFromRequest } from '@shared/project/from-request'
import { formulaLabel } from '@shared/project/formula-label'
import { type Fit, newId } from '@shared/project/project'
import { inferredUnits, quantitiesOf } from '@shared/project/quantities'
import { expectRelative, fit } from '../engine/support/requests'
import { SCENARIOS } from '../engine/support/scenarios'
import { column, fitOf, projectOf, resultOf, table, valuesOf, withLiveTable } from './support'

const unit = { uncertainties: [{ value: 1 }] }

describe('a fit of the document', () => {
  it.each(Object.entries(SCENARIOS))('gives what the request gave, with %s', (_, request) => {
    const { parameters, statistics } = runFit(request).result
    expect(resultOf(projectFromRequest(request, 'request', newId))).toMatchObject({ parameters, statistics })
  })

  it.each([
    ['mV', 100],
    ['%', 5],
    ['', 0.1]
  ])('converts uncertainties in "%s"', (errorUnit, size) => {
    const data = table(
      column('x', [1, 2, 3, 4]),
      column('y', [2, 2, 2, 2], { unit: 'V' }),
      column('e', [size, size, size, size], { unit: errorUnit })
    )
    expectRelative(
      resultOf(projectOf([data], fitOf('x', 'y', 'c', { uncertainties: [{ value: 'e' }] }))).parameters.c.error,
      0.1 / 2,
      1e-6
    )
  })

  it('leaves out excluded rows and the empty end of a short column, without a warning', () => {
    const data = { ...table(column('x', [1, 2, 3, 4, 5, 6]), column('y', [1, 90, 3, 80, NaN, NaN])), excluded: [1, 5] }
    const result = resultOf(projectOf([data], fitOf('x', 'y', 'c', { ...unit, exclude: [3] })))
    expectRelative(result.parameters.c.value, 2)
    expect(result.warnings).toEqual([])
  })

  it('keeps what a joint constraint says of the parameters that remain', () => {
    const constraints = [
      {
        names: ['gone', 'c'],
        means: [0, 4],
        covariance: [
          [9, 1],
          [1, 1]
        ]
      }
    ]
    const project = projectOf(
      [table(column('x', [1]), column('y', [2]))],
      fitOf('x', 'y', 'c', unit, { constraints, parameters: { gone: { fixed: true } }, derived: { d: '2*gone' } })
    )
    expectRelative(resultOf(project).parameters.c.value, 3)
  })
})

describe('combined fits', () => {
  const data = table(column('x', [-1, 1]), column('y', [0, 2]), column('z', [2, 8]))
  function combined(first: Partial<Fit['request']>, second: Partial<Fit['request']>, models = ['a*x + b', 'a*x + b']) {
    const project = projectOf([data], fitOf('x', 'y', models[0], unit, first), fitOf('x', 'z', models[1], unit, second))
    expect(commonParameters(project, project.fits)).toContain('a')
    return resultOf(project, combineFits(project, project.fits, ['a']))
  }

  it('share some parameters and number the others', () => {
    const { parameters, derived } = combined({ derived: { d: '2*b' } }, { derived: { d: '2*b' } })
    for (const [name, value] of Object.entries({ a: 2, b_1: 1, b_2: 5, d_1: 2, d_2: 10 }))
      expectRelative({ ...parameters, ...derived }[name].value, value)
    expectRelative(parameters.a.error, 0.5)
  })

  // The data say a = 2 with the weight 4, as does each constraint.
  const told = (mean: number) => ({ parameters: { a: { constraint: { mean, sigma: 0.5 } } } })
  it.each([
    ['a constraint in the second fit', { parameters: { a: { start: 1 } } }, told(4), 3],
    ['the same constraint in both, once', told(4), told(4), 3],
    ['two different constraints', told(4), told(9), 5],
    [
      'a value fixed in the second fit',
      { parameters: { a: { start: 1 } } },
      { parameters: { a: { start: 7, fixed: true } } },
      7
    ],
    ['the narrower limit', { parameters: { a: { min: 0, start: 1 } } }, { parameters: { a: { min: 3 } } }, 3]
  ])('obey %s', (_, first, second, a) => expectRelative(combined(first, second).parameters.a.value, a, 1e-6))

  it('ignore what a fit holds for a name that it no longer has', () => {
    expectRelative(
      combined({ parameters: { c: { start: 0, fixed: true } } }, {}, ['a*x + b', 'a*x + c']).parameters.c.value,
      5
    )
  })
})

describe('one fit on many tables', () => {
  const run = (name: string, slope: number, x = 't', yUnit = 'm') => ({
    ...table(
      column(x, [1, 2, 2], { id: `${name} x`, unit: 's' }),
      column('s', [slope, 2 * slope, 2 * slope], { id: `${name} y`, unit: yUnit })
    ),
    name
  })
  const tables = [run('day 2 at -5,5 C', 3), run('day 2 at 20 C', 7), run('other', 1, 'T'), run('far', 1, 't', 'km')]
  const project = projectOf(tables, fitOf(tables[0].columns[0].id, tables[0].columns[1].id, 'v*t', unit))
  const [base] = project.fits

  it('gives a table of parameters against the number in the names', async () => {
    const runs = [...tables.slice(0, 2), run('day 2 at 30 C', 0, 'u')]
    const summary = (await withLiveTable(projectOf(runs, base), ofTables(base, runs))).tables[3]
    expect(valuesOf(summary, 'Number in name')).toEqual([-5.5, 20, 30])
    expect(valuesOf(summary, 'v')).toEqual([expect.closeTo(3, 9), expect.closeTo(7, 9), NaN])
    expectRelative(valuesOf(summary, 'v error')[1], 1 / 3)
    expect(summary.columns[2].unit).toBe('m/s')
    expect(summary.notes).toContainEqual({ message: expect.stringContaining('day 2 at 30 C: It has no column "t"') })
  })

  it('refuses T for t, another unit, and a fit over several tables', () => {
    expect(() => fitOnTable(project, base, tables[2])).toThrow(/no column "t"/)
    expect(() => fitOnTable(project, base, tables[3])).toThrow(/in km, not in m/)
    const joint = combineFits(project, [base, fitOnTable(project, base, tables[1])], [])
    expect(() => fitOnTable(project, joint, tables[1])).toThrow(/several tables/)
  })
})

it.each([
  ['A*exp(-t/tau) + c', { A: 'm', tau: 's', c: 'm' }],
  ['g*t^2/2 + v*t', { g: 'm/s²', v: 'm/s' }],
  ['A*sin(2*pi*f*t + phi)', { A: 'm', f: '1/s', phi: '' }],
  ['sqrt(D*t)', { D: 'm²/s' }],
  ['a*b*t + c', { c: 'm' }],
  ['A*t^n', { n: '' }],
  ['9.81*k*t', {}],
  ['t + c', {}]
])('infers only the units that %s settles', (model, units) => {
  const project = projectOf(
    [table(column('t', [1], { unit: 's' }), column('y', [1], { unit: 'm' }))],
    fitOf('t', 'y', model)
  )
  expect(Object.fromEntries(inferredUnits(project, project.fits[0]))).toEqual(units)
})

it('writes the unit of g from T² over a length without needless brackets', () => {
  const data = table(column('L', [1], { unit: 'cm' }), column('y', [1], { unit: 's²' }))
  const project = projectOf([data], fitOf('L', 'y', '4*pi^2*L/g'))
  expect(inferredUnits(project, project.fits[0]).get('g')).toBe('cm/s²')
})

it('refuses a parameter called __proto__, whose settings JSON would drop', () => {
  const request = JSON.parse('{"datasets":[{"data":{"type":"xy","x":[1,2],"y":[2,4]},"model":"\\"__proto__\\"*x"}]}')
  expect(() => fit(request)).toThrow('this name is reserved')
  expect(() => resultOf(projectFromRequest(request, 'r', newId))).toThrow('this name is reserved')
})

describe('a fit over a frequency f', () => {
  const data = table(column('f', [1, 2, 3], { unit: 'kHz' }), column('Gain', [0.9, 0.7, 0.5]))
  const own = fitOf('f', 'Gain', 'A*exp(-f*tau)', unit, { contours: [['A', 'gone']] })
  const project = projectOf([data], own)

  it('is not written f(f)', () => {
    expect(formulaLabel(project, own.request.datasets[0], {}, quantitiesOf(project, own))).toContain('g(f) =')
  })

  it('gives a time in ms', () => {
    expect(quantitiesOf(project, own)('tau').unit).toBe('ms')
  })

  it('is not refused for the contours of a parameter that is gone', () => {
    expect(resultOf(project).status).toBe('converged')
  })
})

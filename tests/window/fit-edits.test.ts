import { describe, expect, test } from 'vitest'
import type { Fit } from '@shared/project/project'
import { asComplex, asReal, withSecondPart } from '../../src-renderer/fit/complex-data'
import { checkCurveName, guessCurve, withCurveRenamed } from '../../src-renderer/fit/curves'
import { reportsOn } from '../../src-renderer/fit/formulas'
import { withMeaning } from '../../src-renderer/fit/meant'
import { column, fitOf, projectOf, table } from '../project/support'

const fit = (model: string, request: Partial<Fit['request']> = {}) => fitOf('t', 'signal', model, {}, request)
const data = { type: 'xy', x: 't', y: 'signal' } as const
const filled = (name: string, unit = '') => column(name, [1.5, 2.7, 4.1, 3.3], { unit })

describe('the likely meaning', () => {
  test.each([
    ['sin(2PI*x) # PI', 'PI', 'pi', 'sin(2pi*x) # PI'],
    ['a + cx^2', 'cx', 'c*x', 'a + c*x^2'],
    ['a/bx + e^-bx', 'bx', 'b*x', 'a/(b*x) + e^-(b*x)'],
    ['1/cx^2 + 1/cx²', 'cx', 'c*x', '1/(c*x^2) + 1/(c*x²)'],
    ['line(E) = x - E\nE^line(1)', 'E', 'exp(1)', 'line(E) = x - E\nexp(1)^line(1)'],
    ['j*sum(x^j, j, 0, 2)', 'j', 'const.j', 'const.j*sum(x^j, j, 0, 2)']
  ])('is written into %s', (model, name, formula, expected) => {
    expect(withMeaning(fit(model), { name, formula }).request.datasets[0].model).toBe(expected)
  })

  test('reaches the definitions and the derived quantities', () => {
    const old = fit('a*exp(-x/w)', { definitions: 'w = kB*T', derived: { energy: 'w + kB' } })
    expect(withMeaning(old, { name: 'kB', formula: 'const.kB' }).request).toMatchObject({
      datasets: [{ model: 'a*exp(-x/w)' }],
      definitions: 'w = const.kB*T',
      derived: { energy: 'w + const.kB' }
    })
  })
})

describe('a measured curve', () => {
  const own = table(filled('t'), filled('signal'), filled('dark'), filled('IRF counts'))
  const other = { ...table(filled('delay'), filled('volts')), name: 'lamp' }
  const project = projectOf([own, other])

  test('is guessed from the name of a column or a table, or else is a spare column', () => {
    expect(guessCurve(project, 'irf', data)).toEqual({ x: 't', y: 'IRF counts' })
    expect(guessCurve(project, 'lamp', data)).toEqual({ x: 'delay', y: 'volts' })
    expect(guessCurve(project, 'g', data)).toEqual({ x: 't', y: 'dark' })
    const bare = table(filled('t'), filled('signal'))
    expect(guessCurve(projectOf([other, bare]), 'g', data)).toEqual({ x: 'delay', y: 'volts' })
  })

  const curves = { irf: { x: 't', y: 'dark' } }
  const calling = fit('a*irf(x) + u', { curves, definitions: 'u = irf(0)', derived: { top: 'irf(a)' } })

  test('takes its new name into every formula', () => {
    expect(withCurveRenamed(calling, 'irf', 'lamp').request).toEqual({
      datasets: [{ data, model: 'a*lamp(x) + u' }],
      curves: { lamp: curves.irf },
      definitions: 'u = lamp(0)',
      derived: { top: 'lamp(a)' }
    })
  })

  test('cannot take a name that already means something', () => {
    for (const name of ['', '2a', 'a b', 'pi', 'a', 'u', 'x', 'irf', 'voigt', 'sum'])
      expect(() => checkCurveName(calling, name), name).toThrow(/name/)
  })
})

describe('complex data', () => {
  test('take dB, radians and the sign from the headings', () => {
    const bode = table(filled('t'), filled('signal', 'dB'), filled('phase', 'rad'))
    const polar = withSecondPart(data, bode)
    expect(polar).toEqual({ ...data, phase: 'phase', decibel: true, radians: true })
    expect(asComplex(polar, bode, 'parts', 'phase')).toEqual({ ...data, yImag: 'phase' })
    expect(asReal(polar)).toEqual(data)
    const impedance = table(filled('t'), filled('signal'), filled('-Z"'))
    expect(withSecondPart(data, impedance)).toEqual({ ...data, yImag: '-Z"', negated: true })
  })

  test('need a third column', () => {
    expect(() => withSecondPart(data, table(filled('t'), filled('signal')))).toThrow(/third column/)
  })
})

test('a message that could mean another formula of the fit is not shown in this one', () => {
  const message = 'Formula, character 3: the limits of a sum must be whole numbers.'
  const reports = (derived: string) => {
    const both = fit('a*sum(x^n, n, 0, 2)', { derived: { total: derived } })
    return reportsOn(both, both.request.datasets[0], [message])
  }
  expect(reports('2*a')).toEqual([message])
  expect(reports('a*sum(n, n, 0, 2.5)')).toEqual([])
})

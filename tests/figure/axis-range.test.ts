import { expect, test } from 'vitest'
import type { FigureStyle } from '@shared/figure/style'
import { evenly, expectNear } from '../engine/support/requests'
import { curveData, draw, lineData, textOf } from './support'

const growth = curveData(evenly(1, 100, 100), (x) => x ** 2, 0.5, 'a*x^2')
const shown = (axes: FigureStyle['axes']) => draw(growth, { axes }).areas[0]

test('setting one end of an axis leaves the other close to the data', () => {
  // The room beyond the outermost point is a twentieth of what is on show.
  expectNear(shown({ y: { max: 100 } }).y.min, 1 - 5, 1.5)
  expectNear(shown({ x: { max: 11 } }).x.min, 1 - 0.5, 0.01)
  expectNear(shown({ x: { min: 90 } }).x.max, 100 + 0.5, 0.01)
  expectNear(shown({ y: { max: 100, log: true } }).y.min, 0.6, 0.5)
})

test('an end beyond the data does not move the other', () => {
  expect(shown({ y: { max: 1e5 } }).y.min).toBe(shown({}).y.min)
})

const frequencies = evenly(1, 20, 20)
const gain = curveData(frequencies, (f) => 1 / Math.hypot(1, f / 5), 0.002, 'A/sqrt(1 + (x/fc)^2)', { yLabel: 'Gain' })
const phase = curveData(frequencies, (f) => -Math.atan(f / 5), 0.01, '-atan(x/fc)', { yLabel: 'Phase (rad)' })

test('a logarithmic y spares the panel of a negative quantity, and says so', () => {
  const { areas, hints } = draw({ datasets: [gain, phase] }, { axes: { y: { log: true } }, lower: 'none' })
  expect(areas.map(({ y }) => y.log)).toEqual([true, false])
  expect(areas[1].y.min).toBeLessThan(-1.3)
  expect(hints).toEqual([expect.stringContaining('Panel (b) keeps a linear y axis')])
})

test('a lone panel is logarithmic as asked, and counts the points that it hides', () => {
  expect(draw(phase, { axes: { y: { log: true } } }).hints).toContainEqual(
    expect.stringContaining('cannot show 20 points')
  )
})

test('the residuals keep a short unit that has an exponent', () => {
  expect(textOf(draw(lineData({ yLabel: 'Area (m$^{2}$)' })))).toContain('Resid. (m')
})

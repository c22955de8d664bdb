import { describe, expect, it } from 'vitest'
import type { DatasetRequest, FitRequest } from '@shared/contract/request'
import { contains, drawingSchema } from '@shared/figure/drawing'
import { placeOn } from '@shared/figure/layout/scale'
import { type PresetName, PRESETS } from '@shared/figure/presets'
import type { Scene } from '@shared/figure/scene'
import type { FigureStyle } from '@shared/figure/style'
import { evenly, NORMAL, noisy, times } from '../engine/support/requests'
import { curveData, draw, flawsOf, lineData, textMarks, textOf } from './support'

const LONG = 'Some quantity that was measured with care and is described at length (kg m/s)'
const several: FitRequest = { datasets: times(6, (n) => lineData({ name: `Sample ${n}`, model: `a${n}*x + b` }, n)) }
const pole: FitRequest = {
  datasets: [curveData(evenly(0.2, 9.7, 20), (x) => 1 / (x - 4.95), 0.05, 'a/(x - b)')],
  parameters: { b: { start: 4.9 } }
}
const layerOf = ({ areas }: Scene, key: string) =>
  areas.flatMap(({ layers }) => layers).find(({ element }) => element.key === key)!
const boxOf = ({ regions }: Scene, key: string) =>
  regions.find(({ target }) => target.kind === 'box' && target.key === key)!.box

describe.each(Object.keys(PRESETS) as PresetName[])('with the preset %s, no text is clipped or overlaps', (preset) => {
  it.each<[string, DatasetRequest | FitRequest, FigureStyle]>([
    ['long labels', lineData({ xLabel: LONG, yLabel: LONG }), { title: `${LONG} ${LONG}` }],
    ['a label of one long word', lineData({ yLabel: LONG.replaceAll(' ', '_') }), {}],
    ['a title of one long formula', lineData(), { title: `$${'a + b + '.repeat(20)}c$` }],
    ['Unix time and tiny values', curveData(evenly(1.7e9, 1.7e9 + 600, 9), () => 1.6e-19, 1e-21, 'q'), {}],
    ['one point', curveData([3], () => 2, 0.1, 'a*x'), {}],
    ['a pole', pole, { lower: 'ratio' }],
    ['a tick step that is too fine', lineData(), { axes: { x: { step: 0.1 }, y: { step: 0.1 } } }],
    ['six datasets', several, {}],
    ['six panels', several, { layout: 'panels' }]
  ])('for %s', (_, request, style) => {
    const scene = draw(request, { preset, resultBox: true, ...style })
    expect(flawsOf(scene)).toEqual([])
    expect(drawingSchema.safeParse(scene).error).toBeUndefined()
  })
})

it('keeps to a page that is too low for its text, and says so', () => {
  const scene = draw(lineData({ yLabel: LONG }), { preset: 'aps-single', height: 45, resultBox: true })
  expect(flawsOf(scene)).toEqual([])
  expect(scene.hints.join()).toMatch(/too long|too small/)
})

describe('the legend', () => {
  it.each([
    [1, 'left'],
    [-1, 'right']
  ])('over a line of slope %d stands at the top %s, clear of the points', (slope, side) => {
    const scene = draw(lineData({}, slope))
    const [{ box, x, y }, legend, data] = [scene.areas[0], boxOf(scene, 'legend.0'), layerOf(scene, '0.data')]
    expect([legend.left < box.left + box.width / 2 ? 'left' : 'right', legend.top < box.top + box.height / 4]).toEqual([
      side,
      true
    ])
    expect(
      data.kind === 'points' && times(8, (i) => contains(legend, placeOn(x, data.x[i]), placeOn(y, data.y[i])))
    ).toEqual(times(8, () => false))
  })

  it('stays where it was dragged', () => {
    const scene = draw(lineData(), { places: { 'legend.0': [0.5, 0.25] } })
    const { left, top, width, height } = scene.areas[0].box
    expect(boxOf(scene, 'legend.0')).toMatchObject({ left: left + width / 2, top: top + height / 4 })
  })

  it('names the data first, also where the curve is drawn over them', () => {
    expect(textOf(draw(curveData(evenly(0, 1, 500), (x) => x, 0.1, 'a*x')))).toMatch(/Data Fit/)
  })
})

it('breaks the curve at a pole, and scales the axis to the data', () => {
  const scene = draw(pole)
  const line = layerOf(scene, '0.line')
  const steps = line.kind === 'line' ? times(line.y.length - 1, (i) => line.y[i] * line.y[i + 1]) : []
  expect(steps.length).toBeGreaterThan(300)
  expect(steps.filter((product) => product < 0)).toEqual([])
  expect(scene.areas[0].y.max).toBeLessThan(10)
})

it('counts the points that a log axis cannot show', () => {
  const { hints } = draw(
    { data: { type: 'xy', x: [-1, 1, 2, 3], y: [1, -1, 2, 3] }, model: 'a*x' },
    { axes: { x: { log: true }, y: { log: true } } }
  )
  expect(hints).toEqual(['A logarithmic axis cannot show 2 points at or below zero.'])
})

it('gives the ratio of counts no room below zero', () => {
  const values = noisy(
    times(300, () => 0),
    () => 0,
    1
  )
  const { y } = draw(
    { data: { type: 'histogram', values, bins: 20, range: [-6, 6] }, model: NORMAL },
    { lower: 'ratio' }
  ).areas[1]
  expect(y.min).toBeGreaterThan(-0.1 * y.max)
})

it.each([
  ['residual', [-1, 1], [0.5, 0.5]],
  ['ratio', [0.75, 1.25], [0.125, 0.125]],
  ['pull', [-2, 2], []]
] as const)('shows each %s with its error', (lower, y, errors) => {
  const layer = layerOf(
    draw({ data: { type: 'xy', x: [1, 2], y: [3, 5] }, uncertainties: [{ value: 0.5 }], model: 'c' }, { lower }),
    '0.lower'
  )
  const near = (values: readonly number[]) => values.map((value) => expect.closeTo(value, 8))
  expect(layer.kind === 'points' && [Array.from(layer.y), Array.from(layer.yError ?? [])]).toEqual([
    near(y),
    near(errors)
  ])
})

it.each([
  ['$\\frac{a$', /\$\\frac\{a\$/, /shown as plain text/],
  ['温 K', /□ K/, /fonts lack "温"/],
  ['$\\href{a}{b}$', /\\href/, /shown as plain text/],
  ['µ ° ± Ω αβγ \\$5', /µ ° ± Ω αβγ \$5/, /^$/]
])('sets the label %s, or says what is amiss', (title, text, hint) => {
  const scene = draw(lineData(), { title })
  expect(textOf(scene)).toMatch(text)
  expect(scene.hints.join()).toMatch(hint)
})

it('shows a box for a character that no font has, in LaTeX too', () => {
  const scene = draw(lineData(), { title: '$T_{温}$' })
  expect(scene.marks).toEqual(draw(lineData(), { title: '$T_{□}$' }).marks)
  expect(scene.hints.join()).toMatch(/fonts lack "温"/)
})

it('keeps the numbers of the lower panel clear of those above', () => {
  const scene = draw(lineData(), { axes: { y: { min: 0 }, lower: { min: -1, max: 1 } } })
  const baselines = textMarks(scene)
    .filter(({ text, x }) => /\d/.test(text) && x < scene.areas[0].box.left)
    .sort((a, b) => a.y - b.y)
  expect(baselines.length).toBeGreaterThan(4)
  for (const [n, { y, size }] of baselines.slice(1).entries()) expect(y - baselines[n].y).toBeGreaterThan(0.85 * size)
})

it('states the user’s derived quantity in the result box', () => {
  const data = { type: 'xy' as const, x: [3, 4], y: [6, 8] }
  const request = { datasets: [{ data, uncertainties: [{ value: 0.1 }], model: 'a*x' }], derived: { g: '400*a' } }
  // The slope is 2 with the error 0.1/√(3² + 4²).
  expect(textOf(draw(request, { resultBox: true }))).toMatch(/800\s*±\s*8/)
})

import { describe, expect, it } from 'vitest'
import type { DatasetRequest, FitRequest } from '@shared/contract/request'
import { orderedColor } from '@shared/figure/palette'
import { plateOf } from '@shared/figure/plots/wells'
import type { Scene } from '@shared/figure/scene'
import type { FigureStyle } from '@shared/figure/style'
import { joinLabels } from '@shared/figure/text/common-label'
import { evenly, noisy, times } from '../engine/support/requests'
import { draw, flawsOf, textMarks, textOf } from './support'

const repeated = (labels: readonly string[], each: number): string[] =>
  labels.flatMap((label) => Array<string>(each).fill(label))
const local = (start: number): { local: true; start: number } => ({ local: true, start })

/** Lines whose slope is the group's place, from 1. */
function lines(labels: readonly string[], model = 'a*x + b', parameters: FitRequest['parameters'] = {}): FitRequest {
  const x = times(6 * labels.length, (i) => 1 + (i % 6))
  const y = noisy(times(x.length, Number), (i) => 2 + x[i] * (1 + Math.floor(i / 6)), 0.1)
  const datasets = [{ data: { type: 'xy' as const, x, y }, groups: repeated(labels, 6), model }]
  return { datasets, parameters: { a: local(1), ...parameters } }
}
const named = (count: number, name: (n: number) => string): string[] => Array.from({ length: count }, (_, n) => name(n))
const wells = (rows: number, columns: number): string[] =>
  named(rows * columns, (n) => `${String.fromCharCode(65 + n / columns)}${(n % columns) + 1}`)
const THREE = ['Control', 'Heated', 'Quenched']

const timesSaid = (scene: Scene, text: string): number => textMarks(scene).filter((mark) => mark.text === text).length
const colorsOf = ({ areas }: Scene, area: number, part: string): string[] =>
  areas[area].layers.filter(({ element }) => element.key === `0.${part}`).map(({ element }) => element.look.color)

describe('a few groups', () => {
  it('have one legend entry each, and one colour for their points, line and residuals', () => {
    const scene = draw(lines(THREE))
    expect(THREE.map((label) => timesSaid(scene, label))).toEqual([1, 1, 1])
    const colors = colorsOf(scene, 0, 'data')
    expect(new Set(colors).size).toBe(3)
    expect([colorsOf(scene, 0, 'line'), colorsOf(scene, 1, 'lower')]).toEqual([colors, colors])
  })

  it('take their own look over that of all groups', () => {
    const elements = {
      '0.data': { color: '#111111' },
      'group Heated': { color: '#aa3377', label: 'Warm' },
      'group Quenched': { shown: false }
    }
    const scene = draw(lines(THREE), { elements })
    expect(colorsOf(scene, 0, 'data')).toEqual(['#111111', '#aa3377'])
    expect(colorsOf(scene, 0, 'line')).toEqual(['#0072b2', '#aa3377'])
    expect(['Warm', 'Heated', 'Quenched'].map((label) => timesSaid(scene, label))).toEqual([1, 0, 0])
    expect(scene.elements.filter(({ form }) => form === 'group').map(({ title }) => title)).toEqual(THREE)
  })

  it('keep their labels as text', () => {
    const labels = ['$5 or $6', 'a[1]', '__proto__']
    const scene = draw(lines(labels), { resultBox: true })
    expect([...scene.hints, ...labels.map((label) => timesSaid(scene, label))]).toEqual([1, 1, 1])
  })

  it('list their values in the result box, which many groups do not', () => {
    expect(textOf(draw(lines(THREE), { resultBox: true }))).toMatch(/Control:.*Heated:.*Quenched:/)
    expect(textOf(draw(lines(wells(3, 4)), { resultBox: true }))).toContain('for each of 12 groups')
  })
})

describe('groups that are numbers', () => {
  it('are coloured by their value, on a bar with their unit', () => {
    const kelvins = [300, 280, 290, 310, 320, 330, 340, 350, 380]
    const scene = draw(lines(kelvins.map((T) => `run_${T}K`)))
    expect(scene.axes.z).toBe('Temperature (K)')
    expect(colorsOf(scene, 0, 'line')).toEqual(kelvins.map((T) => orderedColor((T - 280) / 100)))
    expect(textOf(scene)).not.toContain('run')
  })

  it('have a legend in rising order if they are few', () => {
    expect(textOf(draw(lines(['run_310K', 'run_290K', 'run_300K', 'run_320K'])))).toContain('290 K 300 K 310 K 320 K')
  })

  it('follow a constant before their labels', () => {
    const labels = named(9, (n) => `run ${n + 1}`)
    const constants = Object.fromEntries(labels.map((label, n) => [`T[${label}]`, { start: 9 - n }]))
    const scene = draw(lines(labels, 'a*x + b + 0.001*T', { T: { ...local(1), fixed: true }, ...constants }))
    expect(scene.axes.z).toBe('$T$')
    expect(colorsOf(scene, 0, 'line')).toEqual(labels.map((_, n) => orderedColor(1 - n / 8)))
  })

  it('get a stripe each where a zero stands among dilutions', () => {
    const scene = draw(lines(['0 nM', ...named(9, (n) => `${3 ** n} nM`)]))
    expect(colorsOf(scene, 0, 'line')).toEqual(named(10, (n) => orderedColor(n / 9)))
    expect([...scene.hints, ...flawsOf(scene)]).toEqual([])
  })

  it('are not those that only count', () => {
    expect(draw(lines(named(5, (n) => `Sample ${n + 1}`))).usual?.groups).toBe('legend')
  })
})

describe('small multiples', () => {
  it('put each well in its place, on the same axes, and leave a missing one empty', () => {
    const labels = wells(3, 4)
      .filter((label) => label !== 'B2')
      .reverse()
    const { areas } = draw(lines(labels), { lower: 'none' })
    const rankIn = (all: number[], own: number): number => [...new Set(all)].sort((a, b) => a - b).indexOf(own)
    const lefts = areas.map(({ box }) => box.left)
    const tops = areas.map(({ box }) => box.top)
    const places = areas.map(({ box }) => `${'ABC'[rankIn(tops, box.top)]}${rankIn(lefts, box.left) + 1}`)
    expect(places).toEqual([...labels].reverse())
    expect(areas.map(({ group }) => group)).toEqual(places)
    expect(new Set(areas.map(({ x, y }) => [x.min, x.max, y.min, y.max].join())).size).toBe(1)
  })

  it('know a plate only by its wells', () => {
    expect(plateOf(['b02', 'B03', 'C02', 'Well C3'])).toEqual({
      rows: ['B', 'C'],
      columns: ['2', '3'],
      places: [0, 1, 2, 3]
    })
    for (const labels of [wells(1, 12), ['A1', 'P24'], ['A1', 'A01', 'B1', 'B2'], ['A1', 'A2', 'B1', 'Blank']])
      expect(plateOf(labels)).toBeUndefined()
  })

  it.each([
    ['96 wells', wells(8, 12)],
    ['384 wells', wells(16, 24)],
    ['long names', named(40, (n) => `Cell line with a long name, clone ${n + 1}`)]
  ])('hold %s on one page, in text of 5 pt or more', (_, labels) => {
    for (const preset of ['report', 'nature-single'] as const) {
      const scene = draw(lines(labels), { preset })
      expect([...scene.hints, ...flawsOf(scene)]).toEqual([])
      expect(new Set(scene.areas.map(({ group }) => group)).size).toBe(labels.length)
      expect((scene.height * 25.4) / 72).toBeLessThan(231)
      expect(Math.min(...textMarks(scene).map(({ size }) => size))).toBeGreaterThanOrEqual(5)
      expect(scene.marks.filter(({ kind }) => kind === 'path').length).toBeLessThan(100)
    }
  })

  it('say so if they leave groups out', () => {
    expect(draw(lines(named(400, (n) => `g${n}`))).hints).toEqual(['Only the first 384 of 400 groups are drawn.'])
  })
})

/** Three groups of `each` rows, with the group's place and the row's place in it. */
const over = (each: number, value: (group: number, i: number) => number): number[] =>
  noisy(times(3 * each, Number), (n) => value(Math.floor(n / each), n % each), 0.02)
const steps = (each: number, at: (i: number) => number): number[] => times(3 * each, (n) => at(n % each))
const threeOf = (each: number, data: DatasetRequest['data'], model: string): DatasetRequest => ({
  data,
  model,
  groups: repeated(THREE, each)
})
const bell = 'exp(-(x - a)^2/(2*s^2))/(s*sqrt(2*pi))'
const values = noisy(times(180, Number), (n) => 3 + 2 * Math.floor(n / 60), 1)
const f = evenly(0.2, 4, 10)
const lowPass = threeOf(
  10,
  {
    type: 'xy',
    x: steps(10, (i) => f[i]),
    y: over(10, (g, i) => (g + 1) / (1 + f[i] ** 2)),
    yImag: over(10, (g, i) => (-(g + 1) * f[i]) / (1 + f[i] ** 2))
  },
  'a/(1 + j*x)'
)
const species = (name: string, amount: (left: number) => number): DatasetRequest => ({
  ...threeOf(8, { type: 'xy', x: steps(8, Number), y: over(8, (g, t) => amount(Math.exp(-0.3 * (g + 1) * t))) }, name),
  name
})
const KINDS: Record<string, [Omit<FitRequest, 'parameters'>, FigureStyle?]> = {
  histograms: [{ datasets: [threeOf(60, { type: 'histogram', values, bins: 15 }, bell)] }],
  'unbinned values': [{ datasets: [threeOf(60, { type: 'unbinned', values }, bell)] }],
  'Nyquist plots': [{ datasets: [lowPass] }],
  'Bode plots': [{ datasets: [lowPass] }, { complex: 'bode' }],
  circles: [
    {
      datasets: [
        threeOf(
          9,
          { type: 'xy', x: over(9, (g, i) => (g + 1) * Math.cos(i)), y: over(9, (g, i) => (g + 1) * Math.sin(i)) },
          '0 = x^2 + y^2 - a^2'
        )
      ]
    }
  ],
  surfaces: [
    {
      datasets: [
        threeOf(
          9,
          {
            type: 'xy',
            x: { u: steps(9, (i) => i % 3), v: steps(9, (i) => Math.floor(i / 3)) },
            y: over(9, (g, i) => (g + 1) * (i % 3) + Math.floor(i / 3))
          },
          'a*u + b*v'
        )
      ]
    }
  ],
  reactions: [
    {
      datasets: [species('A', (left) => left), species('B', (left) => 1 - left)],
      definitions: 'A -> B + C : a; A(0) = 1'
    },
    { states: true }
  ]
}

describe.each(Object.entries(KINDS))('grouped %s', (_, [request, style]) => {
  it.each(['legend', 'multiples'] as const)('are each drawn and named once, as %s', (groups) => {
    const scene = draw({ ...request, parameters: { a: local(2) } }, { ...style, groups })
    expect([...scene.hints, ...flawsOf(scene)]).toEqual([])
    expect(THREE.map((label) => timesSaid(scene, label))).toEqual([1, 1, 1])
    const layers = scene.areas.flatMap((area) => area.layers)
    expect(new Set(layers.flatMap((layer) => (layer.kind === 'points' && layer.group) || []))).toEqual(new Set(THREE))
    expect(layers.filter(({ kind }) => kind === 'line' || kind === 'regions').length).toBeGreaterThanOrEqual(3)
  })
})

describe.each(['correlation', 'profiles', 'contours', 'corner', 'bootstrap'] as const)('the %s plot', (plot) => {
  const bootstrap = plot === 'bootstrap' ? { count: 8 } : undefined
  const drawn = (labels: string[]): Scene => draw({ ...lines(labels), bootstrap }, { plot })

  it('has the local values of a few groups', () => {
    const scene = drawn(THREE)
    expect([...scene.hints, ...flawsOf(scene)]).toEqual([])
    for (const label of THREE) expect(textOf(scene)).toContain(label)
  })

  it.each([14, 201])('has those of the first among %i, and says so', (count) => {
    const scene = drawn(named(count, (n) => `g${n}`))
    expect([...scene.hints, ...flawsOf(scene)]).toEqual([expect.stringContaining(`Of ${count} groups`)])
    expect(scene.areas.length).toBeLessThanOrEqual(12)
  })
})

it.each([
  [['Drug A (%)', 'Drug B (%)'], 'Response (%)'],
  [['Signal 1 (V)', 'Signal 2 (V)'], 'Signal (V)'],
  [['Signal1', 'Signal2'], 'Signal'],
  [['Absorbance at 300 K', 'Absorbance at 310 K'], 'Absorbance'],
  [['Left force (N)', 'Right force (N)'], 'force (N)'],
  [['Ant', 'Bee', 'Cat', 'Dog'], 'Response'],
  [['$U_{1}$ (V)', '$U_{2}$ (V)'], '$U_{1}$, $U_{2}$ (V)'],
  [['Signal 1 (V)', 'Signal 2 (A)'], 'Signal 1 (V), Signal 2 (A)']
])('labels %j as %s', (labels, label) => {
  expect(joinLabels(labels, 'Response')).toBe(label)
})

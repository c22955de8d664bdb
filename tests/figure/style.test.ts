import { expect, it } from 'vitest'
import type { DatasetRequest, FitRequest } from '@shared/contract/request'
import type { Setting } from '@shared/figure/setting'
import {
  AXIS_SETTINGS,
  ELEMENT_SETTINGS,
  type FigureStyle,
  PAGE_SETTINGS,
  PLOT_SETTINGS,
  portableStyle,
  withPortableStyle
} from '@shared/figure/style'
import { evenly, times } from '../engine/support/requests'
import { curveData, draw, lineData } from './support'

const decay = curveData(evenly(1, 8, 8), (x) => 9 * Math.exp(-x / 3), 0.3, 'A*exp(-x/tau)', { exclude: [2] })
const pair: FitRequest = { datasets: [lineData(), lineData({ model: 'c*x + b' }, 2)] }
const plane: DatasetRequest = {
  data: { type: 'xy', x: { u: times(9, (n) => n % 3), v: times(9, (n) => Math.floor(n / 3)) }, y: times(9, Math.sqrt) },
  model: 'a*u + b*v'
}

function changes(request: DatasetRequest | FitRequest, before: FigureStyle, after: FigureStyle): boolean {
  const [first, second] = [before, after].map((style) => JSON.stringify(draw(request, style).marks))
  return first !== second
}

/** Two values that the setting allows. */
function valuesOf({ control }: Setting): unknown[] {
  if (control.type === 'choice') return Object.keys(control.options).slice(0, 2)
  if (control.type !== 'number')
    return { switch: [true, false], text: ['2 3', '4 5'], color: ['#123456', '#abcdef'] }[control.type]
  return control.min >= 25 ? [100, 120] : control.max === 1 ? [0.3, 0.6] : control.min === 1 ? [1, 2] : [5, 7]
}

const lowPass: DatasetRequest = {
  data: { type: 'xy', x: [0.5, 1, 2], y: [0.8, 0.5, 0.2], yImag: [-0.4, -0.5, -0.4] },
  model: 'A/(1 + j*x)'
}
const doses = curveData([0, 0, 1, 1, 10, 10, 100, 100], (x) => (9 * x) / (x + 5), 0.3, 'A*x/(x + K)')
const NEEDS: Record<string, [DatasetRequest | FitRequest, FigureStyle]> = {
  groups: [{ ...decay, groups: times(8, (n) => `${290 + 10 * (n % 4)} K`) }, {}],
  replicates: [{ ...doses, uncertainties: [], groups: 'Drug' }, {}],
  zeroPlace: [doses, { axes: { x: { log: true } } }],
  complex: [lowPass, {}],
  negated: [lowPass, {}],
  equalScales: [lowPass, {}],
  titleSize: [decay, { title: 'Title' }],
  layout: [{ datasets: [lineData({ yLabel: 'U (V)' }), lineData({ yLabel: 'I (A)' })] }, {}],
  columns: [pair, { layout: 'panels' }],
  bandDraws: [decay, { bandMethod: 'resample' }],
  surface: [plane, {}],
  azimuth: [plane, {}],
  elevation: [plane, {}],
  states: [{ ...decay, model: 'A -> B : k; A(0) = a; A' }, {}]
}

// The unit only says how the inspector shows the size.
it.each(Object.entries({ ...PAGE_SETTINGS, ...PLOT_SETTINGS }).filter(([key]) => key !== 'unit'))(
  'the setting %s changes the figure',
  (key, setting) => {
    const [request, style] = NEEDS[key] ?? [decay, { resultBox: true }]
    const [before, after] = valuesOf(setting).map((value) => ({ ...style, [key]: value }))
    expect(changes(request, before, after)).toBe(true)
  }
)

it.each(['x', 'y', 'lower'])('every setting of the axis %s changes the figure', (axis) => {
  const idle = Object.entries(AXIS_SETTINGS).filter(([key, setting]) => {
    const [before, after] = valuesOf(setting).map((value) => ({
      axes: { [axis]: { min: 0.5, max: 20, [key]: value } }
    }))
    return !changes(decay, before, after)
  })
  expect(idle.map(([key]) => key)).toEqual([])
})

const COMMON = ['shown', 'inLegend', 'label', 'color', 'opacity']
const POINTS = [...COMMON, 'marker', 'size', 'face', 'edge', 'width']
it.each([
  ['data', [...POINTS, 'errorColor']],
  ['excluded', POINTS],
  ['markers', POINTS],
  ['line', [...COMMON, 'dash', 'width']],
  ['band', COMMON],
  ['lower', [...POINTS, 'errorColor']],
  ['lowerBand', COMMON]
])('every setting of the element %s changes the figure', (part, keys) => {
  const idle = Object.entries(ELEMENT_SETTINGS).filter(([key, setting]) => {
    if (!keys.includes(key)) return false
    const values = key === 'width' ? [0.2, 0.4] : valuesOf(setting)
    const [before, after] = values.map((value) => ({
      elements: { [`0.${part}`]: { shown: true, inLegend: true, marker: 'square' as const, [key]: value } }
    }))
    return !changes(decay, before, after)
  })
  expect(idle.map(([key]) => key)).toEqual([])
})

it('carries the look of a saved style to another figure, and none of its words', () => {
  const saved = portableStyle({
    grid: true,
    title: 'Old',
    axes: { x: { max: 1 } },
    elements: { '0.data': { label: 'Old', size: 9 } }
  })
  expect(withPortableStyle({ title: 'New', elements: { '0.data': { label: 'New' } } }, saved)).toEqual({
    grid: true,
    title: 'New',
    elements: { '0.data': { label: 'New', size: 9 } }
  })
})

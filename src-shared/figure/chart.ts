/** What a figure shows, in the units of the data. Plots make charts; the layout turns a chart into a scene. */
import type { Numbers } from '../numeric/arrays'
import { INK } from './palette'
import { withoutUndefined } from './setting'
import type { AxisName, AxisStyle, FigureStyle, FullStyle, Look } from './style'

export interface Axis extends AxisStyle {
  /** The entry of the style that a click on this axis selects. */
  name?: AxisName
  /** Names for the places 0, 1, 2, … in place of numbers. */
  categories?: readonly string[]
  wholeNumbers?: boolean
  /** The automatic range is symmetric about this value. */
  centre?: number
  /** The automatic range starts at zero, unless there are values below it. */
  fromZero?: boolean
  /** The automatic range, where it is not that of the layers. */
  range?: readonly [number, number]
  /** Ticks without numbers, beside a neighbour that has them. */
  bare?: boolean
}

/** Which settings apply to an element. */
export type ElementForm = 'points' | 'line' | 'area' | 'group'

export interface Element {
  /** In `style.elements`. */
  key: string
  title: string
  form: ElementForm
  look: Look
  /** Where it does not stand with its dataset. The datasets have the places 0, 1, 2, … */
  legendPlace?: number
  /** For a part of a group: the key of the group, which a click on it selects. */
  selects?: string
  /** Where one entry of the legend shows a marker and a line. */
  sample?: { marker?: Look; line?: Look }
}

export interface Points {
  kind: 'points'
  x: Numbers
  y: Numbers
  xError?: Numbers
  yError?: Numbers
  /** An interval that need not be symmetric. */
  interval?: readonly [low: Numbers, high: Numbers]
  colors?: readonly string[]
  /** What a click on each point names: a dataset of the figure, and its rows. */
  source?: { dataset: number; rows: Numbers }
  /** The label of their group. */
  group?: string
  /** Where the points are means, of how many values each. */
  counts?: Numbers
  /** The x errors are the bins' widths. */
  bins?: boolean
}

export type Shape =
  | Points
  | { kind: 'line'; x: Numbers; y: Numbers }
  | { kind: 'band'; x: Numbers; lower: Numbers; upper: Numbers; outlined?: boolean }
  | { kind: 'regions'; rings: readonly (readonly (readonly number[])[])[]; outlined?: boolean }
  | { kind: 'rug'; x: Numbers }
  | { kind: 'rule'; x?: number; y?: number }
  | { kind: 'texts'; x: Numbers; y: Numbers; texts: readonly string[]; colors: readonly string[] }

export type Layer = Shape & {
  element: Element
  /** A `soft` layer widens the axes only a little, so that a pole does not flatten the data. */
  reach?: 'soft' | 'none'
  /** It fills the axes, so that no legend can stand on it. */
  backdrop?: boolean
}

export interface ColorBar {
  axis: Axis & { range: readonly [number, number] }
  colors: readonly string[]
}

/** Axes in a stack. */
export interface Tier {
  y: Axis
  layers: Layer[]
}

export interface Panel extends Tier {
  x: Axis
  /** A low strip beneath. It shares the x axis, unless it has its own, and with that its own legend. */
  lower?: Tier & { x?: Axis }
  /** Another quantity over the same x, beneath the first and its strip. */
  second?: Tier & { lower?: Tier }
  /** Both ranges are the plot's own, and may still grow: for the legend, and so that a unit is as long on both. */
  plane?: { hasEqualScales: boolean }
  letter?: string
  /** Lines at the foot of the legend, such as what the error bars mean. */
  notes?: string[]
  /** The lines of the result box. */
  results?: string[]
  colorBar?: ColorBar
}

/** What applies for the settings whose default follows the data. Those that have no bearing on the figure are absent. */
export type Usual = Pick<FigureStyle, 'negated' | 'equalScales' | 'groups' | 'replicates' | 'zeroPlace'>

export interface Chart {
  /** Row by row; a gap leaves its place empty. */
  panels: (Panel | undefined)[]
  columns: number
  /** The height of a panel's axes over their width, where the figure's height is automatic. */
  aspect: number
  /** Panels share their axes, and stand close together. */
  tight?: boolean
  /** What a legend in the empty top right corner names. */
  cornerLegend?: Layer[]
  hints?: string[]
  usual?: Usual
}

export interface Cell {
  title: string
  /** The label of its group, as plain text. */
  group?: string
  /** The layers of each of the axes in its stack. */
  tiers: Layer[][]
}

/** Small panels that share their axes, one for each group. */
export interface Multiples extends Pick<Panel, 'x' | 'notes' | 'results' | 'colorBar' | 'plane'> {
  /** Row by row; a gap leaves its place empty. */
  cells: (Cell | undefined)[]
  columns: number
  /** From the top down. `share` is that of a cell's height. */
  tiers: { y: Axis; share: number }[]
  /** A plate names its rows and columns, and not each well. */
  heads?: { rows: readonly string[]; columns: readonly string[] }
  /** What a legend above the cells names. */
  legend: Layer[]
  /** The height of a cell over its width, where the figure's height is automatic. */
  aspect: number
  hints: string[]
  usual?: Usual
}

/** An element's look: the preset's, then the plot's choice, then the user's, and `last` what the user set for its group. */
export function elementOf(
  style: FullStyle,
  key: string,
  title: string,
  form: ElementForm,
  own: Partial<Look>,
  last?: Partial<Look>
): Element {
  const { base } = style
  const chosen = { ...own, ...withoutUndefined(style.elements?.[key]), ...withoutUndefined(last) }
  const color = chosen.color ?? INK
  const look: Look = {
    shown: true,
    inLegend: Boolean(chosen.label),
    label: '',
    color,
    errorColor: color,
    face: color,
    edge: color,
    marker: 'circle',
    size: base.markerSize,
    dash: 'solid',
    width: form === 'line' ? base.lineWidth : 1.2 * base.frameWidth,
    opacity: 1,
    ...chosen
  }
  return { key, title, form, look }
}

/** An element that belongs to the plot itself, and is not offered in the inspector. */
export function plainElement(style: FullStyle, form: ElementForm, own: Partial<Look>): Element {
  return elementOf(style, '', '', form, own)
}

export function styledAxis(style: FullStyle, name: AxisName, own: Axis): Axis {
  return { ...own, name, ...withoutUndefined(style.axes?.[name]) }
}

/** From the top down. */
export function tiersOf(panel: Panel): Tier[] {
  return [panel, panel.lower, panel.second, panel.second?.lower].filter((tier) => tier !== undefined)
}

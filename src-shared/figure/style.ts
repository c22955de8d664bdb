/** Everything about a figure that a user can set. */
import { z } from 'zod'
import { LIMITS } from '../limits'
import { type Preset, type PresetName, PRESETS } from './presets'
import { choice, color, fallbacksOf, fieldsOf, number, text, toggle, type Values, withoutUndefined } from './setting'

const presetLabels = Object.fromEntries(Object.entries(PRESETS).map(([name, { label }]) => [name, label]))
const fontSize = { min: 3, max: 72, unit: 'pt' }

export const PAGE_SETTINGS = {
  preset: choice(
    'Preset',
    'Width, fonts and line widths for a report, a journal or a slide.',
    presetLabels as Record<PresetName, string>,
    'report'
  ),
  unit: choice('Size in', 'The unit in which the size is shown.', { mm: 'mm', in: 'inches' }, 'mm'),
  width: number('Width', 'The exact width of the exported page.', { min: 30, max: 1200, unit: 'mm' }),
  height: number('Height', 'The exact height. By default it follows the width.', { min: 25, max: 1200, unit: 'mm' }),
  title: text('Title', 'Text above the figure. $...$ is LaTeX.'),
  frame: choice(
    'Frame',
    'A closed frame, or one that is open at the top and right.',
    { box: 'Closed', open: 'Open' },
    'box'
  ),
  grid: toggle('Grid', 'Faint lines at the major ticks.', false),
  font: choice('Font', 'STIX Two Text or Arimo, which has the metrics of Arial.', { serif: 'Serif', sans: 'Sans' }),
  tickSize: number('Tick text', 'The size of the numbers on the axes, and of the legend.', fontSize),
  labelSize: number('Label text', 'The size of the axis labels.', fontSize),
  titleSize: number('Title text', 'The size of the title.', fontSize),
  decimalComma: toggle('Decimal comma', 'Writes 1,5 for 1.5 on the axes and in the result box.', false)
}

export const PLOT_KINDS = {
  fit: 'Data and fit',
  data: 'Data alone',
  profiles: 'Profile curves',
  contours: 'Contours',
  corner: 'Corner plot',
  correlation: 'Correlation matrix',
  bootstrap: 'Bootstrap histograms'
}

export const PLOT_SETTINGS = {
  plot: choice('Show', 'What the figure shows of its fits.', PLOT_KINDS, 'fit'),
  complex: choice(
    'Complex data',
    'Modulus and phase over x, one part over the other, or both parts over x. By default it follows the columns.',
    {
      auto: 'Automatic',
      bode: 'Bode',
      'bode-db': 'Bode in dB',
      nyquist: 'Nyquist',
      parts: 'Re and Im'
    },
    'auto'
  ),
  negated: toggle('Opposite sign', 'Draws −Im in place of Im, or −phase in place of the phase.'),
  equalScales: toggle('Equal scales', 'A unit is as long on the y axis as on the x axis, so that a circle is round.'),
  lower: choice(
    'Lower panel',
    'How far each point lies from the model.',
    { none: 'None', residual: 'Residuals', ratio: 'Ratio', pull: 'Pulls' },
    'residual'
  ),
  layout: choice(
    'Datasets',
    'Several datasets on the same axes, or each in a lettered panel.',
    { auto: 'Automatic', overlay: 'Same axes', panels: 'Lettered panels' },
    'auto'
  ),
  groups: choice(
    'Groups',
    'On the same axes with a legend or a colour scale, or each in a small panel.',
    { auto: 'Automatic', legend: 'Distinct colours', scale: 'Colour scale', multiples: 'Small multiples' },
    'auto'
  ),
  columns: number('Panels per row', 'How many panels stand side by side.', { min: 1, max: 48 }),
  replicates: choice(
    'Replicates',
    'How points of equal x are drawn. The fit always uses the single values.',
    { auto: 'Automatic', single: 'Single values', sd: 'Mean ± SD', sem: 'Mean ± SEM' },
    'auto'
  ),
  zeroPlace: toggle('Zero on a log axis', 'Draws x = 0 at the left, beyond a break in the axis.', true),
  curve: choice(
    'Curve',
    'A smooth curve, or straight lines between the model at the data points.',
    { smooth: 'Smooth', points: 'At the points' },
    'smooth'
  ),
  bandSigma: number(
    'Band width',
    'How many standard deviations the band reaches from the curve.',
    { min: 0.1, max: 10, unit: 'σ' },
    1
  ),
  bandMethod: choice(
    'Band method',
    'Linear error propagation, or quantiles over parameters drawn at random.',
    { linear: 'Linear', resample: 'Resampled' },
    'linear'
  ),
  bandDraws: number(
    'Band draws',
    'The number of parameter vectors for a resampled band.',
    { min: 100, max: LIMITS.resamples },
    5000
  ),
  bandStyle: choice(
    'Band style',
    'A filled area, or two dashed lines.',
    { filled: 'Filled', dashed: 'Dashed' },
    'filled'
  ),
  states: toggle('Unobserved states', 'Also draws the states of a system that no dataset measures.', false),
  legend: toggle('Legend', 'Drag it on the figure to move it.', true),
  resultBox: toggle('Result box', 'The formula, the parameters and the goodness of fit.', false),
  surface: choice(
    'Two variables',
    'How a fit over two variables is drawn.',
    { '3d': 'Surface', map: 'Contour map', points: 'By point' },
    '3d'
  ),
  azimuth: number(
    'Azimuth',
    'The turn of the surface about its vertical axis.',
    { min: -180, max: 180, unit: '°' },
    40
  ),
  elevation: number('Elevation', 'The height of the viewpoint above the floor.', { min: 5, max: 85, unit: '°' }, 25)
}

export const AXIS_SETTINGS = {
  label: text('Label', '$...$ is LaTeX, as in $\\tau$ (ms).'),
  min: number('From', 'The lower end of the axis.'),
  max: number('To', 'The upper end of the axis.'),
  log: toggle('Logarithmic', 'Such an axis leaves out points at or below zero, except for x = 0.', false),
  step: number('Tick step', 'The distance between major ticks on a linear axis.', { min: Number.MIN_VALUE }),
  ticks: text('Ticks at', 'Your own places for the major ticks, separated by spaces.'),
  minor: toggle('Minor ticks', 'Short ticks between the numbered ones.', true)
}

export const MARKERS = {
  circle: 'Circle',
  square: 'Square',
  triangle: 'Triangle',
  diamond: 'Diamond',
  down: 'Triangle down',
  cross: 'Cross',
  plus: 'Plus',
  none: 'None'
}
export const DASHES = { solid: 'Solid', dashed: 'Dashed', dashdot: 'Dash-dot', dotted: 'Dotted' }

export const ELEMENT_SETTINGS = {
  shown: toggle('Shown', 'Hides or shows this element.'),
  inLegend: toggle('In the legend', 'Whether the legend names this element.'),
  label: text('Legend label', '$...$ is LaTeX.'),
  color: color('Colour', 'The colour of the line, the area or the markers.'),
  errorColor: color('Error bars', 'The colour of the error bars.'),
  marker: choice('Marker', 'The shape of the markers.', MARKERS),
  size: number('Marker size', 'The diameter of a marker.', { min: 0.2, max: 40, unit: 'pt' }),
  face: color('Marker face', 'The colour inside the markers.'),
  edge: color('Marker edge', 'The colour of their outline.'),
  dash: choice('Line style', 'The pattern of the line.', DASHES),
  width: number('Line width', 'The width of the line, or of the error bars.', { min: 0.1, max: 20, unit: 'pt' }),
  opacity: number('Opacity', 'From 0, invisible, to 1, solid.', { min: 0, max: 1 })
}

export const ANNOTATION_SETTINGS = {
  text: text('Text', '$...$ is LaTeX. Drag the text on the figure to move it.'),
  size: number('Size', 'The size of the text.', fontSize),
  color: color('Colour', 'The colour of the text.')
}

export const AXIS_NAMES = ['x', 'y', 'z', 'lower', 'y2', 'lower2'] as const
export type AxisName = (typeof AXIS_NAMES)[number]

const axisSchema = z.strictObject(fieldsOf(AXIS_SETTINGS))
const elementSchema = z.strictObject(fieldsOf(ELEMENT_SETTINGS))
/** Shares of a width and a height, from the top left. */
const place = z.tuple([z.number(), z.number()])

export const styleSchema = z.strictObject({
  ...fieldsOf(PAGE_SETTINGS),
  ...fieldsOf(PLOT_SETTINGS),
  axes: z.partialRecord(z.enum(AXIS_NAMES), axisSchema).optional(),
  /** By the dataset's place in the figure and the element's name, as in "0.data". */
  elements: z.record(z.string(), elementSchema).optional(),
  /** Where the user dragged the legend or the result box, by "legend.PANEL" or "results.PANEL". */
  places: z.record(z.string(), place).optional(),
  annotations: z.array(z.strictObject({ ...fieldsOf(ANNOTATION_SETTINGS), at: place })).optional()
})

export type FigureStyle = z.infer<typeof styleSchema>
export type AxisStyle = z.infer<typeof axisSchema>
export type Look = Values<typeof ELEMENT_SETTINGS>
export type PlotKind = keyof typeof PLOT_KINDS

type AllSettings = Values<typeof PAGE_SETTINGS & typeof PLOT_SETTINGS>
type Open = 'height' | 'columns' | 'title' | 'negated' | 'equalScales'
/** A style with its defaults filled in, and the preset's line widths. */
export type FullStyle = Omit<AllSettings, Open> & Omit<FigureStyle, Exclude<keyof AllSettings, Open>> & { base: Preset }

export function fullStyle(style: FigureStyle): FullStyle {
  const base: Preset = PRESETS[style.preset ?? 'report']
  return {
    ...fallbacksOf({ ...PAGE_SETTINGS, ...PLOT_SETTINGS }),
    width: base.width,
    font: base.font,
    tickSize: base.text <= 7 ? base.text : Math.round(base.text * 0.9),
    labelSize: base.text,
    titleSize: base.text <= 7 ? base.text : Math.round(base.text * 1.1),
    ...withoutUndefined(style),
    base
  } as FullStyle
}

/** What a saved style carries to another figure: the look, and nothing that belongs to one set of data. */
export function portableStyle(style: FigureStyle): FigureStyle {
  const { title, plot, complex, negated, equalScales, axes, places, annotations, elements = {}, ...look } = style
  const looks = Object.entries(elements).map(([key, { label, ...element }]) => [key, element] as const)
  return { ...look, elements: Object.fromEntries(looks) }
}

export function withPortableStyle(
  { title, plot, complex, negated, equalScales, axes, places, annotations, elements = {} }: FigureStyle,
  saved: FigureStyle
): FigureStyle {
  const labelled = Object.entries(elements).filter(([, { label }]) => label !== undefined)
  const kept = labelled.map(([key, { label }]) => [key, { ...saved.elements?.[key], label }] as const)
  return {
    ...saved,
    title,
    plot,
    complex,
    negated,
    equalScales,
    axes,
    places,
    annotations,
    elements: { ...saved.elements, ...Object.fromEntries(kept) }
  }
}

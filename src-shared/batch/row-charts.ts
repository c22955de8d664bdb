/** The plots of one row of a batch. */
import { type Axis, type Chart, elementOf, type Layer, styledAxis } from '../figure/chart'
import { INK, PAPER, SERIES_COLORS, tint } from '../figure/palette'
import { colorSteps, contourLayers } from '../figure/plots/contour-map'
import type { AxisStyle, FullStyle } from '../figure/style'
import { literal, quantityLabel } from '../figure/text/labels'
import { InputError } from '../input-error'
import { extent, finiteOnly, indicesWhere, linspace, pick, tabulate } from '../numeric/arrays'
import { columnLabel } from './charts'
import { modelValues } from './model-values'
import { freeNames, kineticWords, usualPair } from './models'
import type { BatchConfig, RowDetail } from './results'

export type RecordKind = 'bootstrap' | 'convergence'

const TITLES = { bootstrap: 'Bootstrap refits', convergence: 'From random starts' }
const SIDE = 101
/** k-seq's ranges for its two parameters. */
const USUAL_RANGES = new Map([
  ['k', [1e-2, 1e4]],
  ['A', [1e-3, 1]]
])

const spread = (from: number, to: number, size: number, isLog?: boolean): Float64Array =>
  isLog ? linspace(Math.log(from), Math.log(to), size).map(Math.exp) : linspace(from, to, size)

function fittedSamples({ settings }: BatchConfig, { y, sigma }: RowDetail): number[] {
  return indicesWhere(
    y.length,
    (i) => Number.isFinite(y[i]) && !(settings.excludeZeros && y[i] === 0) && !Number.isNaN(sigma?.[i])
  )
}

export function rowChart(style: FullStyle, config: BatchConfig, row: RowDetail, kind: RecordKind): Chart {
  const { model } = config.settings
  // The input pool has a label in place of a concentration.
  const words = kineticWords(model, model.variable)
  const samples = fittedSamples(config, row).filter((sample) => !words || config.settings.x[sample] >= 0)
  const x = pick(config.settings.x, samples)
  const [low, high] = extent(x.length > 0 ? x : config.settings.x)
  const axis = styledAxis(style, 'x', {
    label: `${words ?? ''} ${quantityLabel(model.variable)}`.trim(),
    log: low > 0 && high > 100 * low
  })
  const [from, to] = [axis.min ?? low, axis.max ?? high]
  const places = spread(axis.log && from <= 0 ? Math.min(...x.filter((value) => value > 0)) : from, to, 300, axis.log)
  const curve = (valueOf: (j: number) => number): Float64Array =>
    modelValues(model, places.length, (name) =>
      name === model.variable ? places : valueOf(config.quantities.indexOf(name))
    )
  const records = row[kind]?.some((column) => column.every(Number.isNaN)) ? [] : (row[kind] ?? [])
  const faint = elementOf(style, 'records', TITLES[kind], 'line', {
    color: SERIES_COLORS[0],
    opacity: 0.25,
    width: 0.6 * style.base.lineWidth,
    label: TITLES[kind]
  })
  const layers: Layer[] = [
    ...Array.from(records[0] ?? [], (_, n): Layer => ({
      kind: 'line',
      x: places,
      y: curve((j) => records[j][n]),
      reach: 'soft',
      element: n === 0 ? faint : { ...faint, look: { ...faint.look, inLegend: false } }
    })),
    ...(row.flag === 'failed'
      ? []
      : [
          {
            kind: 'line' as const,
            x: places,
            y: curve((j) => row.values[j]),
            reach: 'soft' as const,
            element: elementOf(style, 'line', 'Fit', 'line', { color: SERIES_COLORS[1], label: 'Fit' })
          }
        ]),
    {
      kind: 'points',
      x,
      y: pick(row.y, samples),
      yError: row.sigma && pick(row.sigma, samples),
      element: elementOf(style, 'data', 'Data', 'points', { label: literal(row.name.slice(0, 40)) })
    }
  ]
  return {
    panels: [{ x: axis, y: styledAxis(style, 'y', { label: kineticWords(model) ?? '$y$' }), layers }],
    columns: 1,
    aspect: 0.7
  }
}

function gridAxis(
  name: string,
  label: string,
  value: number,
  error: number,
  usual?: number[],
  own: AxisStyle = {}
): Axis & { range: [number, number] } {
  const [least, most] = usual ?? [value / 30, value * 30]
  // A well-determined parameter, such as a peak's centre, would be a hairline over three decades.
  const log = own.log ?? (usual ? value >= 0 : value > 0 && !(5 * error < value))
  const isWider = value > 0 && usual
  const reach = 5 * error || Math.abs(value) || 1
  const [from, to] = !log
    ? [value - reach, value + reach]
    : isWider
      ? [Math.min(least, value / 3), value > most ? 3 * value : most]
      : [least, most]
  if (log && !((own.min ?? from) > 0))
    throw new InputError(`${name} is not above 0 here, so its axis cannot be logarithmic.`)
  return { label, log, range: [own.min ?? from, own.max ?? to] }
}

/** log₁₀ of the mean squared residual over two parameters, with the others at their best values. */
export function lossChart(style: FullStyle, config: BatchConfig, row: RowDetail, kind: RecordKind): Chart {
  const { model, x } = config.settings
  const free = freeNames(model)
  const pair = config.settings.pair ?? usualPair(free) ?? free.slice(0, 2)
  if (pair.length < 2 || row.flag === 'failed')
    throw new InputError('The loss map needs a row that was fitted, with two or more free parameters.')
  const [i, j] = pair.map((name) => config.quantities.indexOf(name))
  const axes = [i, j].map((n, d) =>
    gridAxis(
      pair[d],
      columnLabel(config, pair[d]),
      row.values[n],
      row.errors[n],
      pair.join() === 'k,A' ? USUAL_RANGES.get(pair[d]) : undefined,
      style.axes?.[d ? 'y' : 'x']
    )
  )
  const [across, down] = axes.map(({ range, log }) => spread(range[0], range[1], SIDE, log))
  const grid = new Map([
    [pair[0], tabulate(SIDE * SIDE, (n) => across[n % SIDE])],
    [pair[1], tabulate(SIDE * SIDE, (n) => down[Math.floor(n / SIDE)])]
  ])
  const samples = fittedSamples(config, row)
  const squares = new Float64Array(SIDE * SIDE)
  for (const sample of samples) {
    const values = modelValues(model, squares.length, (name) =>
      name === model.variable ? x[sample] : (grid.get(name) ?? row.values[config.quantities.indexOf(name)])
    )
    values.forEach((value, n) => (squares[n] += (value - row.y[sample]) ** 2))
  }
  const loss = squares.map((total) => Math.log10(total / samples.length))
  const steps = colorSteps(style, '$\\log_{10}$(mean squared residual)', extent(finiteOnly(loss)))
  const products = elementOf(style, 'products', 'Lines of constant product', 'line', {
    color: tint(INK, 0.3),
    dash: 'dashed',
    width: style.base.frameWidth,
    label: `Constant $${pair.join('')}$, by decades`,
    shown: pair.join() === 'k,A'
  })
  const decade = Math.round(Math.log10(row.values[i] * row.values[j]))
  const records = row[kind]
  const layers: Layer[] = [
    ...contourLayers(style, across, down, loss, steps, [axes[0].log, axes[1].log]),
    ...(Number.isFinite(decade) ? [-2, -1, 0, 1, 2] : []).map((offset): Layer => ({
      kind: 'line',
      x: across,
      y: across.map((value) => 10 ** (decade + offset) / value),
      reach: 'none',
      element: offset === 0 ? products : { ...products, look: { ...products.look, inLegend: false } }
    })),
    ...(records && Number.isFinite(records[i][0] + records[j][0])
      ? [
          {
            kind: 'points' as const,
            x: records[i],
            y: records[j],
            reach: 'none' as const,
            element: elementOf(style, 'estimates', TITLES[kind], 'points', {
              color: PAPER,
              edge: INK,
              width: 0.5 * style.base.frameWidth,
              size: 0.8 * style.base.markerSize,
              label: TITLES[kind]
            })
          }
        ]
      : []),
    {
      kind: 'points',
      x: [row.values[i]],
      y: [row.values[j]],
      reach: 'none',
      element: elementOf(style, 'best', 'Best fit', 'points', {
        color: SERIES_COLORS[1],
        edge: PAPER,
        marker: 'diamond',
        label: 'Best fit',
        size: 1.5 * style.base.markerSize
      })
    }
  ]
  return {
    panels: [{ x: styledAxis(style, 'x', axes[0]), y: styledAxis(style, 'y', axes[1]), layers, colorBar: steps }],
    columns: 1,
    aspect: 0.8
  }
}

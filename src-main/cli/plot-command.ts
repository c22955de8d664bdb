import { cloudChart, usualPlot, withAxesOf } from '@shared/batch/charts'
import { kineticWords } from '@shared/batch/models'
import type { CloudRequest } from '@shared/batch/results'
import { lossChart, type RecordKind, rowChart } from '@shared/batch/row-charts'
import { validate } from '@shared/contract/validate'
import { chartScene } from '@shared/figure/figure'
import type { PresetName } from '@shared/figure/presets'
import { type FigureStyle, styleSchema } from '@shared/figure/style'
import { InputError } from '@shared/input-error'
import { cloudOf } from '../batch/cloud'
import { BatchFolder } from '../batch/folder'
import { BatchResults } from '../batch/results'
import { rowDetail } from '../batch/row-detail'
import { requireFinished } from '../batch/summary'
import { readJson } from '../files/project-store'
import { rowNamed } from './batch-command'
import { typeCase, writeScene } from './figures'

interface PlotOptions extends Partial<Record<'x' | 'y' | 'color' | 'log' | 'filter' | 'row' | 'style', string>> {
  out: string
  kind?: CloudRequest['kind'] | 'curves' | 'loss'
  records?: RecordKind
  preset?: PresetName
  dpi?: number
}

export async function plotCommand(path: string, options: PlotOptions): Promise<void> {
  const folder = await BatchFolder.openChecked(path)
  const { config } = folder
  const usual = usualPlot(config)
  const {
    kind = options.row === undefined ? usual.plot.kind : 'curves',
    records = config.settings.bootstrap ? 'bootstrap' : 'convergence',
    log
  } = options
  const isOfRow = kind === 'curves' || kind === 'loss'
  const given = options.style ? validate(styleSchema, await readJson(options.style), `style ${options.style}`) : {}
  const isUsual = !isOfRow && kind !== 'ranked' && !options.x && !options.y
  const axisOf = (name: 'x' | 'y'): object => ({
    ...(isUsual && usual.style.axes?.[name]),
    // A product of a rate spans decades.
    ...(kind === 'ranked' && name === 'y' && !options.y && kineticWords(config.settings.model) && { log: true }),
    ...given.axes?.[name],
    ...(log && { log: log.includes(name) })
  })
  const style: FigureStyle = {
    ...given,
    preset: options.preset ?? given.preset,
    axes: { ...given.axes, x: axisOf('x'), y: axisOf('y') }
  }
  if (isOfRow) {
    if (options.row === undefined) throw new InputError(`--kind ${kind} draws one row. Name it with --row.`)
    const row = rowDetail(folder, rowNamed(folder, options.row), options.row)
    return writeScene(
      options.out,
      chartScene(typeCase, style, (full) => (kind === 'loss' ? lossChart : rowChart)(full, config, row, records)),
      options
    )
  }
  requireFinished(folder)
  const results = new BatchResults(folder)
  const {
    x = usual.plot.x,
    y = kind === 'ranked' ? (config.quantities.at(-1) ?? '') : usual.plot.y,
    color = isUsual ? usual.plot.color : undefined
  } = options
  const request = withAxesOf(style, { kind, x, y, color })
  const cloud = cloudOf(results, results.filtered({ text: options.filter ?? '', flags: 'all' }), request)
  await writeScene(
    options.out,
    chartScene(typeCase, style, (full) => cloudChart(full, config, request, cloud)),
    options
  )
}

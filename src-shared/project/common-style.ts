/** The style with which a figure of several fits starts. */
import type { AxisStyle, FigureStyle } from '../figure/style'
import { withoutUndefined } from '../figure/setting'
import { type Fit, variableColumnIds } from './project'

const xColumnsOf = ({ request }: Fit): string[] => request.datasets.flatMap(({ data }) => variableColumnIds(data))

/** What the fits' own figures agree on. A column that one of them has on a log axis counts as such for all. */
export function commonStyle(fits: readonly Fit[]): FigureStyle {
  const agreed = <T>(read: (fit: Fit) => T): T | undefined =>
    new Set(fits.map(read)).size === 1 ? read(fits[0]) : undefined
  const logColumns = fits.filter(({ style }) => style.axes?.x?.log).flatMap(xColumnsOf)
  const isLog = (fit: Fit, name: 'x' | 'y'): boolean | undefined =>
    (name === 'x' && xColumnsOf(fit).some((id) => logColumns.includes(id))) || fit.style.axes?.[name]?.log
  const axes = (['x', 'y'] as const).flatMap((name): [string, AxisStyle][] => {
    const axis = withoutUndefined({
      log: agreed((fit) => isLog(fit, name)),
      label: agreed(({ style }) => style.axes?.[name]?.label)
    })
    return Object.keys(axis).length > 0 ? [[name, axis]] : []
  })
  return withoutUndefined({
    axes: axes.length > 0 ? Object.fromEntries(axes) : undefined,
    complex: agreed(({ style }) => style.complex),
    replicates: agreed(({ style }) => style.replicates),
    groups: agreed(({ style }) => style.groups)
  })
}

/** From fits and a style to the scene that the window shows and the exports write. */
import { InputError } from '../input-error'
import type { Chart } from './chart'
import type { Page } from './layout/axes'
import { compose } from './layout/compose'
import { composeMultiples } from './layout/multiples'
import { contourMap } from './plots/contour-map'
import { fitChart } from './plots/fit-chart'
import { groupPlanOf } from './plots/group-plan'
import { contourChart, cornerChart, profileChart } from './plots/likelihood-charts'
import type { PlottedFit } from './plots/plotted-fit'
import { smallMultiples } from './plots/small-multiples'
import { bootstrapChart, correlationChart } from './plots/summary-charts'
import { surfaceScene } from './plots/surface-scene'
import type { Scene } from './scene'
import { type FigureStyle, fullStyle, type FullStyle, PLOT_KINDS } from './style'
import { type TypeCase, Typesetter } from './text/typesetter'

const PARAMETER_CHARTS = {
  profiles: profileChart,
  contours: contourChart,
  corner: cornerChart,
  correlation: correlationChart,
  bootstrap: bootstrapChart
}

export function pageOf(typeCase: TypeCase, given: FigureStyle): Page {
  const style = fullStyle(given)
  return { style, type: new Typesetter(typeCase, style.font) }
}

export function chartScene(typeCase: TypeCase, given: FigureStyle, chartOf: (style: FullStyle) => Chart): Scene {
  const page = pageOf(typeCase, given)
  return compose(page, chartOf(page.style))
}

/** Throws an `InputError` where the fits do not have what the plot shows. */
export function fitScene(typeCase: TypeCase, given: FigureStyle, fits: readonly PlottedFit[]): Scene {
  const page = pageOf(typeCase, given)
  const { style } = page
  const [fit] = fits
  if (!fit) throw new InputError('The figure has no fit. Choose at least one.')
  if (style.plot !== 'fit' && style.plot !== 'data') {
    const least = style.plot === 'contours' || style.plot === 'corner' ? 2 : 1
    const { result } = fit
    const chart =
      result &&
      (result.groups || result.covariance.names.length >= least) &&
      PARAMETER_CHARTS[style.plot](style, fit, result)
    if (chart && chart.panels.length > 0) return compose(page, chart)
    throw new InputError(
      `"${PLOT_KINDS[style.plot]}" needs a converged fit with ${least > 1 ? 'two or more free parameters' : 'a free parameter'}.`
    )
  }
  const groups = groupPlanOf(style, fits)
  if (groups?.form === 'multiples') return composeMultiples(page, smallMultiples(style, fits))
  if (groups) return compose(page, fitChart(style, fits, groups))
  const [dataset] = fit.datasets
  const { surface } = dataset.view
  if (!surface || style.surface === 'points' || fits.length > 1 || fit.datasets.length > 1)
    return compose(page, fitChart(style, fits))
  return style.surface === 'map'
    ? compose(page, contourMap(style, fit, dataset, surface))
    : surfaceScene(page, fit, dataset, surface)
}

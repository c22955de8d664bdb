/** Complex data over x: modulus above phase, or the real part above the imaginary one. */
import type { Trace } from '../../contract/view'
import { extent } from '../../numeric/arrays'
import type { Axis, Panel, Tier } from '../chart'
import { withoutUndefined } from '../setting'
import type { AxisName, FullStyle } from '../style'
import { splitLabel } from '../text/labels'
import { type Member, plainPanel } from './plain-panel'
import type { PlottedDataset } from './plotted-fit'

/** Steps that divide a turn, each of which splits into minor ticks at whole degrees. */
const DEGREE_STEPS = [15, 30, 45, 90, 180, 360, 720]
const MOST_DEGREE_INTERVALS = 4.5

export const opposite = (values: Float64Array): Float64Array => values.map((value) => -value)

function negated({ points, excluded, curve }: Trace): Trace {
  return {
    points: { ...points, y: opposite(points.y), model: points.model && opposite(points.model) },
    excluded: { ...excluded, y: opposite(excluded.y) },
    curve: curve && { ...curve, y: opposite(curve.y), lower: opposite(curve.upper), upper: opposite(curve.lower) }
  }
}

/** One part of complex data, as a dataset of its own. */
export function partOf(dataset: PlottedDataset, part: 0 | 1): PlottedDataset {
  const { view, yLabel, secondLabel = '', isNegated } = dataset
  const trace = view.complex?.parts[part] ?? view
  return {
    ...dataset,
    view: { ...view, ...(part === 1 && isNegated ? negated(trace) : trace) },
    yLabel: part === 0 ? yLabel : secondLabel
  }
}

/** A modulus spans decades, and only as a share of the fit can its residuals be seen in all of them. */
function inPercent(dataset: PlottedDataset): PlottedDataset {
  const { points, curve } = dataset.view
  const over = (values: Float64Array, whole?: Float64Array): Float64Array =>
    values.map((value, i) => (100 * value) / (whole?.[i] ?? NaN))
  const { y, model, sigma, modelError } = points
  const shares = {
    y: over(y, model),
    model: model && over(model, model),
    sigma: sigma && over(sigma, model),
    modelError: modelError && over(modelError, model)
  }
  const level = curve && {
    ...curve,
    y: over(curve.y, curve.y),
    lower: over(curve.lower, curve.y),
    upper: over(curve.upper, curve.y)
  }
  return { ...dataset, view: { ...dataset.view, points: { ...points, ...shares }, curve: level } }
}

function renamed(tier: Tier, name: AxisName): Tier {
  return { y: { ...tier.y, name }, layers: tier.layers }
}

function degreeStep({ label = '', min, max }: Axis, members: readonly Member[]): number | undefined {
  if (!/^(°|deg(ree)?s?|grad)$/i.test(splitLabel(label).unit)) return undefined
  const [low, high] = extent(members.flatMap(({ dataset }) => extent(dataset.view.points.y)))
  const span = Math.abs((max ?? high) - (min ?? low))
  return span > 2.5 * DEGREE_STEPS[0] ? DEGREE_STEPS.find((step) => span / step <= MOST_DEGREE_INTERVALS) : undefined
}

export function complexPanel(style: FullStyle, members: readonly Member[]): Panel {
  const views = members.map(({ dataset }) => dataset.view.complex)
  const hasModulus = views[0]?.form === 'bode'
  const { axes = {} } = style
  const x = { log: views.every((view) => view?.logX), ...withoutUndefined(axes.x) }
  const withoutRatio = style.lower === 'ratio' ? 'residual' : style.lower
  const y = { log: hasModulus, ...withoutUndefined(axes.y) }
  const first = plainPanel(
    { ...style, lower: hasModulus ? style.lower : withoutRatio, axes: { ...axes, x, y } },
    members
  )
  if (hasModulus && y.log && style.lower === 'residual') {
    const shares = members.map((member) => ({ ...member, dataset: inPercent(member.dataset) }))
    first.lower = plainPanel({ ...style, axes: { x, y: { label: 'Share (%)' }, lower: axes.lower } }, shares).lower
  }
  const others = members.map((member) => ({ ...member, dataset: partOf(member.dataset, 1) }))
  const second = plainPanel({ ...style, lower: withoutRatio, axes: { x, y: axes.y2, lower: axes.lower2 } }, others)
  second.y.step ??= degreeStep(second.y, others)
  return {
    ...first,
    second: { ...renamed(second, 'y2'), lower: second.lower && renamed(second.lower, 'lower2') }
  }
}

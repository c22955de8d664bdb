/** How the groups of a figure are told apart. */
import { labelNumbers } from '../../table/label-numbers'
import { GROUP_COLORS } from '../palette'
import type { FullStyle } from '../style'
import { commonWords } from '../text/common-label'
import { quantityLabel, splitLabel } from '../text/labels'
import { groupsIn, type PlottedDataset, type PlottedFit } from './plotted-fit'
import { areWells } from './wells'

export interface GroupNumbers {
  values: readonly number[]
  /** Label text, for a colour bar. */
  title: string
  unit: string
  /** They measure something, and do not just count the groups as "run 1", "run 2" do. */
  isQuantity: boolean
}

export interface GroupPlan {
  form: Exclude<FullStyle['groups'], 'auto'>
  /** Each once, in the order of the data. */
  labels: string[]
  numbers?: GroupNumbers
}

/** More curves than this hide each other, whatever their colours. */
const MOST_ON_A_SCALE = 60
/** Fewer steps than this make no scale for the eye. */
const LEAST_ON_A_SCALE = 4
/** Histograms have long error bars, and no gaps between their points. */
const MOST_HISTOGRAMS = 4

const QUANTITIES: [unit: RegExp, name: string][] = [
  [/^(K|°C|°F)$/, 'Temperature'],
  [/^[fpnµμum]?M$/, 'Concentration'],
  [/^([fpnµμum]?s|min|h)$/, 'Time'],
  [/^[mk]?V$/, 'Voltage'],
  [/^[nµμum]A$/, 'Current'],
  [/^[kMG]?Hz$/, 'Frequency'],
  [/^([hkMG]?Pa|m?bar)$/, 'Pressure'],
  [/^[µμumk]?W$/, 'Power']
]

function numbersOf(fits: readonly PlottedFit[], labels: readonly string[]): GroupNumbers | undefined {
  const [{ constant, groupsName }] = fits
  const known = labels.map((label) => constant?.values.get(label) ?? NaN)
  if (constant && known.every(Number.isFinite))
    return { values: known, title: constant.title, unit: constant.unit, isQuantity: true }
  const found = labelNumbers(labels)
  if (!found || new Set(found.values).size < labels.length) return undefined
  const { unit } = found
  const values = [...found.values]
  const name = groupsName ?? QUANTITIES.find(([units]) => units.test(unit))?.[1] ?? commonWords(labels)
  const sorted = [...values].sort((a, b) => a - b)
  const isCounted = sorted[0] <= 1 && sorted.every((value, n) => value === sorted[0] + n)
  const isQuantity = !areWells(labels) && (unit !== '' || !isCounted)
  return { values, title: quantityLabel(name || 'Group', unit), unit, isQuantity }
}

/** Small multiples share one x axis. */
function haveOneX(datasets: readonly PlottedDataset[]): boolean {
  const traits = datasets.map(({ view, xLabel }) => `${Boolean(view.plane)} ${splitLabel(xLabel).unit}`)
  return new Set(traits).size === 1
}

function usualForm(
  style: FullStyle,
  datasets: readonly PlottedDataset[],
  count: number,
  numbers?: GroupNumbers
): GroupPlan['form'] {
  const isBinned = datasets.some(({ view }) => view.kind === 'histogram' || view.kind === 'unbinned')
  if (isBinned && count > MOST_HISTOGRAMS) return 'multiples'
  if (numbers?.isQuantity && count >= LEAST_ON_A_SCALE && count <= MOST_ON_A_SCALE) return 'scale'
  // The states of a system belong on one pair of axes, which leaves no colours for the groups.
  const hasStates = style.layout === 'auto' && datasets.length > count && datasets.every(({ state }) => state)
  return count > GROUP_COLORS.length || hasStates ? 'multiples' : 'legend'
}

/** Surfaces cannot lie on top of each other. */
export function showsMaps(style: FullStyle, fits: readonly PlottedFit[]): boolean {
  const datasets = fits.flatMap((fit) => fit.datasets)
  return datasets.length === 1 && datasets[0].view.surface !== undefined && style.surface !== 'points'
}

/** Undefined where there are fewer than two groups. */
export function groupPlanOf(style: FullStyle, fits: readonly PlottedFit[]): GroupPlan | undefined {
  const datasets = fits.flatMap((fit) => fit.datasets.flatMap(groupsIn))
  const labels = [...new Set(datasets.flatMap(({ group }) => group?.label ?? []))]
  if (labels.length < 2) return undefined
  const numbers = numbersOf(fits, labels)
  const asked = style.groups === 'auto' ? usualForm(style, datasets, labels.length, numbers) : style.groups
  const overlaid = labels.length > GROUP_COLORS.length ? 'scale' : 'legend'
  const possible = asked !== 'multiples' || haveOneX(datasets) ? asked : overlaid
  return { form: showsMaps(style, fits) ? 'multiples' : possible, labels, numbers }
}

/**
 * Whether a table, or several, holds a family of curves. Columns of different quantities must never be fitted as one,
 * so a first fit is grouped only where the headings and the numbers both say so. Anything less is only offered.
 */
import { extent, median } from '../numeric/arrays'
import { sampleOf, sharedRows } from '../table/column-traits'
import { isUncertaintyName } from '../table/pairing'
import {
  areWells,
  differInNumbers,
  familiesOf,
  type Family,
  numberedName,
  isBlankHeading,
  isCondition,
  isWell,
  skeletonOf
} from '../table/replicates'
import { unitFactor } from '../table/units'
import { count, listWords } from '../words'
import { guessInWindow } from './complex-fit'
import { newFit } from './first-fit'
import { withColumns, withLabelColumn, withNewLocal, withTables } from './group-edits'
import { type Choice, columnChoices, memberKind, tableChoices } from './member-choices'
import { FIRST_FIT_TAKES } from './first-fit-note'
import { levelsOf, twinIn } from './groups'
import { longForm } from './long-form'
import {
  type Column,
  findColumn,
  type Fit,
  hasNumbers,
  mainColumnId,
  type Project,
  type Table,
  tableOf,
  variableColumnIds
} from './project'
import { repeatsOf } from './repeated-x'

export interface GroupOffer {
  /** What was seen, as in "9 columns look like 3 groups". */
  text: string
  /** Whether a first fit should take it unasked. */
  isSure: boolean
  /** What was done, for a fit that took it. */
  note: string
  fit: Fit
}

/** Replicates differ by less than this share of the span of their curve. */
const AGREEMENT = 0.25
const CLOSE_AGREEMENT = 0.05
/** A longer table is a log, whose numbered columns are its sensors. */
const MOST_DESIGN_ROWS = 200

const QUANTITY_NAME =
  /^(\p{L}|ch(an(nel)?)?|sensor|sample|standard|temp(erature)?|hum(idity)?|press(ure)?|volt(age)?|current|time|pos(ition)?|force|angle|speed|mass|col(umn)?|adc|acc|gyro?|mag)\.?$/iu
const STATISTIC_NAME = /(^|[ _])(n|mean|avg|average|median|sum|total|min|max|cv|sd|sem)( \d+)?$/i

const isLikeUnit = (a: Column, b: Column): boolean =>
  isCondition(a.unit) || isCondition(b.unit)
    ? isCondition(a.unit) === isCondition(b.unit)
    : a.unit === b.unit || unitFactor(a.unit, b.unit) !== undefined

function spanOf({ values }: Column): number {
  const [low, high] = extent(sampleOf(values))
  return high - low
}

/** Whether the columns typically differ from the first by less than the tolerance. */
function agree([first, ...others]: readonly Column[], tolerance: number): boolean {
  return others.every(({ values }) => {
    const differences = sharedRows(first.values, values).map((row) => Math.abs(values[row] - first.values[row]))
    return differences.length > 0 && median(differences) < tolerance
  })
}

/** The items A1 to A5, C1 to C5 and N1 to N5 of a questionnaire are no plate. */
function areAdjacentRows(wells: readonly Column[]): boolean {
  const letters = new Set(
    wells.map(({ name }) =>
      name
        .replace(/^well[ _]?/i, '')
        .toUpperCase()
        .charCodeAt(0)
    )
  )
  const [first, last] = extent([...letters])
  return last - first < letters.size + 2
}

const saysReplicate = ({ name }: Column): boolean => numberedName(name)?.isStated ?? false

const isBlock = ({ columns }: Table, family: readonly Column[]): boolean =>
  columns.indexOf(family[family.length - 1]) - columns.indexOf(family[0]) === family.length - 1

/** Groups of one quantity cover some of the same values. */
function overlap(columns: readonly Column[]): boolean {
  const extents = columns.map(({ values }) => extent(sampleOf(values))).sort(([a], [b]) => a - b)
  let reach = extents[0][1]
  return extents.every(([low, high]) => {
    const isJoined = low <= reach
    reach = Math.max(reach, high)
    return isJoined
  })
}

/** The columns that could stand beside the fit's y: no variables, uncertainties or other quantities. */
function likeColumns(table: Table, variables: readonly Column[], y: Column): Column[] {
  const taken = variables.flatMap((x) => repeatsOf(table, x))
  const hasErrors = new Set(table.columns.map(({ errorOf }) => errorOf))
  const free = table.columns.filter(
    (column) => !taken.includes(column) && !column.errorOf && hasNumbers(column) && !isUncertaintyName(column.name)
  )
  const wells = free.filter(isWell)
  if (areWells(wells) && wells.every((well) => isLikeUnit(well, wells[0]))) return wells
  return free.filter(
    (column) =>
      (isLikeUnit(column, y) || isBlankHeading(column)) &&
      hasErrors.has(column.id) === hasErrors.has(y.id) &&
      (hasErrors.has(y.id) || !STATISTIC_NAME.test(column.name))
  )
}

function groupWords(choices: readonly Choice[]): string {
  const labels = [...new Set(choices.map(({ label }) => label))]
  if (labels.length === 1) return 'replicates'
  return labels.length === choices.length ? 'groups' : `${count(labels.length, 'group')} of replicates`
}

/** A well that reads "OVRFLW" throughout would otherwise be missing from the results without a word. */
function withBlankWellsNamed(offer: GroupOffer, { columns }: Table): GroupOffer {
  const blank = columns.filter((column) => isWell(column) && !hasNumbers(column)).map(({ name }) => `"${name}"`)
  if (blank.length === 0) return offer
  return { ...offer, note: `${offer.note} There are no numbers in ${listWords(blank, 3)}.` }
}

function offerOfColumns(project: Project, fit: Fit, table: Table): GroupOffer | undefined {
  const { data } = fit.request.datasets[0]
  const y = findColumn(project, mainColumnId(data))
  const variables = variableColumnIds(data).flatMap((id) => findColumn(project, id) ?? [])
  if (!y || data.type !== 'xy' || (data.yImag ?? data.phase) || variables.length !== 1) return undefined
  const like = likeColumns(table, variables, y)
  const offer = (columns: Column[], isSure: boolean, choices = columnChoices(columns)): GroupOffer => ({
    text: `${columns.length} columns look like ${groupWords(choices)}`,
    note: `${FIRST_FIT_TAKES} ${listWords(
      columns.map(({ name }) => `"${name}"`),
      3
    )} together, as ${groupWords(choices)}.`,
    isSure,
    fit: withColumns(project, fit, choices)
  })
  const [x] = variables
  if (areWells(like)) return withBlankWellsNamed(offer(like, !isWell(x) && areAdjacentRows(like)), table)
  // With x among them, the table has no x at all.
  if (!like.includes(y) || like.length < 2 || skeletonOf(x.name) === skeletonOf(y.name)) return undefined
  if (like.every(({ unit }) => isCondition(unit))) return offer(like, false)
  const apart = (columns: Column[]): GroupOffer | undefined =>
    columns.length >= 3
      ? offer(
          columns,
          false,
          columns.map(({ id, name }) => ({ id, label: name }))
        )
      : undefined
  const families = familiesOf(like)
    .map((family) => ({ ...family, columns: family.places.map((n) => like[n]) }))
    .filter(({ columns }) => columns.length > 1)
  const own = families.find((family) => family.columns.includes(y))
  if (!own || table.columns.some(({ errorOf }) => errorOf === y.id))
    return differInNumbers(like.map(({ name }) => name)) ? apart(like) : undefined
  const replicated = new Set(families.flatMap((family) => family.columns))
  const columns = like.filter((column) => replicated.has(column))
  const span = Math.max(...columns.map(spanOf))
  const hasOneX = repeatsOf(table, x).length === 1
  const isQuantity = ({ stem, isStated }: Family): boolean => !isStated && QUANTITY_NAME.test(stem)
  const isOneQuantity = overlap(columns) && !families.some(isQuantity)
  if (hasOneX && isOneQuantity && families.every((family) => agree(family.columns, AGREEMENT * span))) {
    const areStated = families.every(({ isStated }) => isStated)
    const isDesigned = families.length > 1 && y.values.length <= MOST_DESIGN_ROWS
    const areBlocks = families.every((family) => isBlock(table, family.columns) || family.columns.every(saysReplicate))
    if (areStated || families.length > 1) return offer(columns, areBlocks && (areStated || isDesigned))
  }
  // Readings t1, t2 and t3 of one time differ by next to nothing.
  const areReadings = hasOneX && own.columns.length >= 3 && agree(own.columns, CLOSE_AGREEMENT * spanOf(y))
  if (areReadings)
    return offer(
      own.columns,
      false,
      own.columns.map(({ id }) => ({ id, label: own.stem }))
    )
  return own.columns.some(isBlankHeading) ? undefined : apart(own.columns)
}

/** Replicates side by side may be divided by a column too. */
function withReplicates(project: Project, fit: Fit, table: Table): Fit {
  const offer = offerOfColumns(project, fit, table)
  const labels = new Set(offer?.fit.grouping?.members?.map(({ label }) => label))
  return offer?.isSure && labels.size === 1 ? offer.fit : fit
}

function offerOfLabels(project: Project, fit: Fit, table: Table): GroupOffer | undefined {
  const found = longForm(fit, table)
  if (!found) return undefined
  const { labels, isSure } = found
  const { data } = found.fit.request.datasets[0]
  const [x, y] = [...variableColumnIds(data), mainColumnId(data)].map((id) => findColumn(project, id)?.name)
  const groups = count(levelsOf(labels).labels.length, 'group')
  return {
    text: `“${labels.name}” names ${groups}`,
    note: `${FIRST_FIT_TAKES} "${y}" over "${x}" for each of the ${groups} that "${labels.name}" names.`,
    isSure,
    fit: withLabelColumn(withReplicates(project, found.fit, table), labels.id)
  }
}

/** The tables that have the columns of a fit, in units that convert. */
export function likeTables(project: Project, fit: Fit, among: readonly Table[] = project.tables): Table[] {
  const ids = fit.request.datasets.flatMap(({ data }) => [mainColumnId(data), ...variableColumnIds(data)])
  const columns = ids.flatMap((id) => findColumn(project, id) ?? [])
  const hasTwin = (table: Table, column: Column): boolean => {
    const twin = twinIn(table, column)
    return twin !== undefined && hasNumbers(twin) && (!twin.unit || !column.unit || isLikeUnit(twin, column))
  }
  return among.filter((table) => columns.every((column) => hasTwin(table, column)))
}

function offerOfTables(project: Project, fit: Fit, table: Table, among: readonly Table[]): GroupOffer | undefined {
  const headings = ({ columns }: Table): string => columns.map(({ name, errorOf }) => `${name} ${!errorOf}`).join()
  const tables = likeTables(project, fit, among).filter((other) => headings(other) === headings(table))
  if (tables.length < 2 || !tables.includes(table)) return undefined
  const choices = tableChoices(tables)
  const isSeries = differInNumbers(tables.map(({ name }) => name))
  if (table.columns.every(isBlankHeading) && !isSeries) return undefined
  const { data } = fit.request.datasets[0]
  return {
    text: `${tables.length} tables have these columns`,
    note: `${FIRST_FIT_TAKES} the ${tables.length} tables together, as ${groupWords(choices)}.`,
    // Two like files are as often a sample and its background. The tables of a surface cannot share a plot.
    isSure: tables.length >= 3 && tables.length === among.length && variableColumnIds(data).length < 2,
    fit: withTables(project, fit, choices)
  }
}

/** How an ungrouped fit of one dataset could be grouped, if it plainly could. `tables` may join it. */
export function groupOffer(
  project: Project,
  fit: Fit,
  tables: readonly Table[] = project.tables
): GroupOffer | undefined {
  const [dataset, ...others] = fit.request.datasets
  const table = tableOf(project, dataset.data)
  const isByRow =
    Array.isArray(dataset.model) ||
    dataset.uncertainties?.some((source) => source.covariance ?? source.correlationMatrix)
  if (!table || fit.grouping || others.length > 0 || dataset.groups !== undefined || isByRow) return undefined
  const offers = [
    offerOfLabels(project, fit, table),
    offerOfColumns(project, fit, table),
    offerOfTables(project, fit, table, tables)
  ]
  const offer = offers.find((other) => other?.isSure) ?? offers.find(Boolean)
  return offer && { ...offer, fit: withNewLocal(project, undefined, offer.fit) }
}

/** What some names share before they differ, as "run" of "run_290K" and "run_300K". */
export function commonName(tables: readonly Table[]): string {
  const names = tables.map(({ name }) => name)
  const words = names[0].split(/(?=[\s_\-.]|(?<!\d)\d)/)
  const starts = words.map((_, n) => words.slice(0, n + 1).join(''))
  const shared = starts.filter((start) => names.every((name) => name.startsWith(start))).at(-1) ?? ''
  return shared.replace(/[\s_\-.]+$/, '') || count(names.length, 'table')
}

/** The fit of the first of some new tables, or of all where they are one experiment. `notes` say what was chosen. */
export function firstFit(project: Project, tables: readonly Table[]): { fit: Fit; notes: string[] } | undefined {
  const guess = guessInWindow(tables[0])
  if (!guess) return undefined
  const plain = newFit(project, tables[0].name, guess.dataset, guess.style)
  const offer = groupOffer(project, plain, tables)
  if (!offer?.isSure) return { fit: plain, notes: guess.note ? [guess.note] : [] }
  const { fit, note } = offer
  if (memberKind(project, fit) !== 'tables') return { fit, notes: [note] }
  const { name } = newFit(project, commonName(tables), guess.dataset)
  return { fit: { ...fit, name }, notes: guess.note ? [guess.note, note] : [note] }
}

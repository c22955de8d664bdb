/** A table in long form has a row for each point, and a column that says to which curve the point belongs. */
import { dot, extent, median, pick, squaresAboutMean, sum, tabulate } from '../numeric/arrays'
import { sampleOf, stepsByOne, stepsOf } from '../table/column-traits'
import { doseStyle, type Guess, guessFit, newDataset } from './first-fit'
import { levelsOf } from './groups'
import {
  type Column,
  type Dataset,
  type Fit,
  hasNumbers,
  mainColumnId,
  rowCount,
  type Table,
  variableColumnIds
} from './project'

export interface LongForm {
  labels: Column
  /** The fit on the x and y of one curve, not grouped yet. */
  fit: Fit
  isSure: boolean
}

const FEWEST_POINTS = 4
/** More points at one x of one curve are a sign of a further factor. */
const MOST_REPLICATES = 8
/** A grid with more lines than this is a surface. */
const MOST_GRID_LINES = 10
/** Four points on a line have a roughness of 0.3. */
const ROUGHEST_CURVES = 0.35
const ROUGHEST_OFFERED = 0.5
const MOST_JUDGED_ROWS = 100_000
const SAMPLED_ROWS = 2000
const MOST_LABEL_COLUMNS = 4

const GROUP_NAME =
  /^(group|gruppe|groupe|grupo|condition|treatment|drug|compound|inhibitor|ligand|strain|genotype|mutant|variant|species|subject|patient|animal|mouse|well|sample|series|curve|cell[ _]?line|enzyme|protein|material|specimen|run|batch)s?([ _.]?(id|name|no|nr|number|type)\.?)?$/i
const REPLICATE_NAME =
  /^(bio|tech)?[ _.]?(rep(l|licate|eat|etition)?|trial|exp(eriment)?)s?([ _.]?(id|no|nr|number)\.?)?$/i
/** Such a column says what each row measures, or how it went. */
const NO_GROUP_NAME =
  /(^|[^a-z])(variable|quantity|parameter|measure(ment)?|metric|observable|channel|sensor|unit|key|flag|status|comment|note|remark)s?($|[^a-z])/i
const IDENTIFIER = /[#№]$|(^|[ _.])id$|^(rownames|row|col|block)$/i
const VARIABLE_NAME = /^[txyzXYZ]$|[Tt]ime|[Dd]ate|[Yy]ear|[Dd]ay|^[Aa]ge$|[Dd]ose|[Cc]onc|[Ff]req|[Ww]avel/

/** Rows from all over a table, which may be sorted by its labels. */
const spreadRows = (length: number): Float64Array =>
  tabulate(Math.min(length, SAMPLED_ROWS), (n) => Math.floor(n * Math.max(1, length / SAMPLED_ROWS)))

/** Whether a column has few enough different cells to divide its table into curves. */
export function mayHoldLabels({ values, text = {}, errorOf }: Column, fewestRows = FEWEST_POINTS): boolean {
  const cells = Array.from(spreadRows(values.length), (row) => (Number.isNaN(values[row]) ? text[row] : values[row]))
  const filled = cells.filter((cell) => cell !== undefined)
  const levels = new Set(filled).size
  return !errorOf && levels > 1 && levels * fewestRows <= filled.length && filled.length >= cells.length / 2
}

/** How many different values a column has, as a share of its rows. What was set has fewer than what was read. */
function variety({ values }: Column): number {
  const sample = Array.from(spreadRows(values.length), (row) => values[row]).filter(Number.isFinite)
  return new Set(sample).size / sample.length
}

/** Such a column describes the groups, as a patient's weight does. */
function isSteadyWithin(index: Float64Array, { values }: Column): boolean {
  const first = new Map<number, number>()
  return spreadRows(values.length).every((row) => {
    if (!first.has(index[row])) first.set(index[row], values[row])
    return Object.is(first.get(index[row]), values[row])
  })
}

/** Whether the labels divide the points into curves over much the same x, and also over the very same. */
function division(labels: Column, x: Column, y: Column): { isFamily: boolean; isDesigned: boolean; isClean: boolean } {
  const { index, labels: names } = levelsOf(labels)
  const places = names.map(() => new Set<number>())
  let points = 0
  let unlabelled = 0
  index.forEach((level, row) => {
    if (!Number.isFinite(x.values[row] + y.values[row])) return
    points++
    if (Number.isNaN(level)) unlabelled++
    else places[level].add(x.values[row])
  })
  const curves = places.filter(({ size }) => size >= FEWEST_POINTS).map((own) => [...own])
  const [low, high] = extent(x.values)
  const reaches = curves.map(extent).map(([from, to]) => to - from)
  const all = curves.flat()
  return {
    isFamily: curves.length >= Math.max(2, 0.9 * names.length) && median(reaches) > 0.6 * (high - low),
    isDesigned: new Set(all).size <= 0.75 * all.length,
    isClean: unlabelled === 0 && points <= MOST_REPLICATES * all.length
  }
}

/**
 * Von Neumann's ratio, halved, of y along x within the groups: about 1 for a cloud of points, and near 0 for curves.
 * It tells an experiment from a survey, whose rows are people or plots.
 */
function roughness(labels: Column, x: Column, y: Column): number {
  const { index, labels: names } = levelsOf(labels)
  const groups = names.map((): number[] => [])
  const length = Math.min(index.length, MOST_JUDGED_ROWS)
  for (let row = 0; row < length; row++)
    if (Number.isFinite(index[row] + x.values[row] + y.values[row])) groups[index[row]].push(row)
  const curves = groups
    .filter((rows) => rows.length >= FEWEST_POINTS)
    .map((rows) =>
      pick(
        y.values,
        rows.sort((a, b) => x.values[a] - x.values[b])
      )
    )
  const steps = sum(curves.map(stepsOf).map((differences) => dot(differences, differences)))
  return steps / (2 * sum(curves.map(squaresAboutMean)))
}

/** The table without its labels, and without the columns that describe the groups or count the rows. */
export function curveColumns(table: Table, labels: Column): Table {
  const { index } = levelsOf(labels)
  const countsRows = ({ values }: Column): boolean =>
    stepsByOne(sampleOf(values)) && sampleOf(values).length === Math.min(SAMPLED_ROWS, values.length)
  const isBookkeeping = (column: Column): boolean =>
    REPLICATE_NAME.test(column.name) || countsRows(column) || (!column.errorOf && isSteadyWithin(index, column))
  return { ...table, columns: table.columns.filter((column) => column !== labels && !isBookkeeping(column)) }
}

function axesOf({ columns }: Table, { data }: Dataset): Column[] {
  const ids = [...variableColumnIds(data), mainColumnId(data)]
  return ids.flatMap((id) => columns.find((column) => column.id === id) ?? [])
}

/** Long tables often have the reading before the time or the dose. */
export function uprightGuess(table: Table, guess: Guess): Guess {
  const [x, y, z] = axesOf(table, guess.dataset)
  if (!y || z || y.name.length === 1 || !VARIABLE_NAME.test(y.name) || VARIABLE_NAME.test(x.name)) return guess
  if (variety(y) >= variety(x) / 2) return guess
  const data = { type: 'xy' as const, x: y.id, y: x.id }
  return { dataset: newDataset(table, data), style: doseStyle(table, data) }
}

/** The fit as it is, unless it took the labels or some bookkeeping for its x or y. Undefined where no curve is left. */
export function curveBeside(fit: Fit, table: Table, labels: Column): Fit | undefined {
  const free = curveColumns(table, labels)
  const [own] = fit.request.datasets
  const isKept = variableColumnIds(own.data).length === 1 && axesOf(free, own).length === 2
  const first = isKept ? { dataset: own, style: fit.style } : guessFit(free, true)
  if (!first || axesOf(free, first.dataset).length < 2) return undefined
  const { dataset, style } = uprightGuess(free, first)
  return dataset === own ? fit : { ...fit, style, request: { datasets: [dataset] } }
}

export function longForm(fit: Fit, table: Table): LongForm | undefined {
  const isNamed = ({ name }: Column): boolean => GROUP_NAME.test(name)
  const rank = (column: Column): number => 2 * Number(isNamed(column)) + Number(!hasNumbers(column))
  const isGrid = variableColumnIds(fit.request.datasets[0].data).length > 1
  // Numbers that do not call themselves groups may be anything, unless they lead the table.
  const candidates = table.columns
    .filter((column, n) => rank(column) > 0 || (n < 2 && !VARIABLE_NAME.test(column.name)))
    .filter((column) => !NO_GROUP_NAME.test(column.name) && !REPLICATE_NAME.test(column.name) && mayHoldLabels(column))
    .sort((a, b) => rank(b) - rank(a))
  for (const labels of candidates.slice(0, MOST_LABEL_COLUMNS)) {
    const curve = curveBeside(fit, table, labels)
    const [x, y] = curve ? axesOf(table, curve.request.datasets[0]) : []
    if (!curve) continue
    const { isFamily, isDesigned, isClean } = division(labels, x, y)
    const levels = levelsOf(labels).labels.length
    const isSurface = isGrid && levels > MOST_GRID_LINES && levels * levels >= rowCount(table) / 2
    if (!isFamily || (rank(labels) === 0 && (isSurface || !isDesigned))) continue
    const rough = roughness(labels, x, y)
    if (!(rough < ROUGHEST_OFFERED) || [x, y].some(({ name }) => IDENTIFIER.test(name))) continue
    const isMeasured = variety(y) >= variety(x) || !isDesigned
    return {
      labels,
      fit: curve,
      isSure: rough < ROUGHEST_CURVES && isClean && isMeasured && (isNamed(labels) || (rank(labels) > 0 && isDesigned))
    }
  }
  return undefined
}

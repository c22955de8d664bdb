/** What the user should know about numbers that came from fits. These notes follow from the project as it stands. */
import { InputError } from '../../input-error'
import { brief, listRows, listWords } from '../../words'
import { Computation } from '../computation'
import {
  type Column,
  findColumn,
  type Fit,
  type Project,
  type Table,
  tableOfColumn,
  variableColumnIds
} from '../project'
import { cellText } from '../table-edits'
import { ancestryOf, columnsOfFit, fitsOfColumn } from './dependencies'
import { quotedNames } from './feeds'
import { fitWithId } from './fit-rows'
import { curveIn, unitRead } from './read-curve'
import { isOpenToCorrelation, matrixFor, MOST_CORRELATED_ROWS, rowCorrelationOf } from './row-correlation'
import type { Calibration } from './schema'
import { BARE_NUMBER, COUNTER, isUntouched, settingMade } from './setting-column'
import { sourceOf } from './sources'

export interface LiveNote {
  message: string
  isWarning: boolean
}

const warning = (message: string): LiveNote => ({ message, isWarning: true })
const info = (message: string): LiveNote => ({ message, isWarning: false })

function lostRowNotes(project: Project, { origin }: Table): LiveNote[] {
  const inputs = origin ? sourceOf(origin).inputs(project, origin) : []
  const lost = inputs.filter(({ job }) => !job).map(({ label }) => ({ name: label }))
  if (lost.length === 0) return []
  const rows = lost.length === inputs.length ? 'The table keeps its' : 'Those rows keep their'
  const source = `${origin?.kind === 'groups' ? 'The fit' : 'The source of'} ${quotedNames(lost)}`
  return [warning(`${source} was deleted. ${rows} last numbers, which no longer follow anything.`)]
}

function borrowedNotes(project: Project, { borrowed = [] }: Table, columns: readonly Column[]): LiveNote[] {
  return borrowed.flatMap(({ fit, name, problems }) => {
    const users = columns.filter((column) => fitsOfColumn(column).includes(fit))
    if (users.length === 0) return []
    const subject = `The fit “${name}”, behind ${quotedNames(users)}`
    const lost = fitWithId(project, fit) ? [] : [`${subject}, was deleted. Its last results are still in use.`]
    return [...lost, ...problems.map((problem) => `${subject}: ${problem}`)].map(warning)
  })
}

function calibrationNotes(table: Table, column: Column, calibration: Calibration): LiveNote[] {
  const borrowed = table.borrowed?.find(({ fit }) => fit === calibration.fit)
  const curve = curveIn(borrowed, calibration)
  if (!curve || Object.values(curve.parameters).some((key) => borrowed?.values[borrowed.keys.indexOf(key)] === null))
    return []
  const computation = new Computation(table)
  const reading = computation.readingOf(column, calibration)
  const readout = computation.readout(column, calibration)
  const name = `“${column.name}”`
  if (!readout)
    return [
      warning(
        `${name} is empty: “${reading.name}” is in ${reading.unit}, and the calibration reads ${unitRead(curve, calibration.isInverse)}.`
      )
    ]
  const inUnit = (value: string, unit: string): string => `${value} ${unit}`.trim()
  const range = `the calibrated range, ${brief(curve.range[0])} to ${inUnit(brief(curve.range[1]), curve.units.x)}`
  const about = (rows: readonly number[], words: (where: string) => string): LiveNote[] =>
    rows.length > 0 ? [warning(`${name} ${words(listRows(rows))}`)] : []
  const size = curve.power === 0 ? `, ${inUnit(brief(curve.scatter ?? 0, 2), curve.units.y)},` : ''
  const scatter =
    curve.scatter === null
      ? warning(
          `${name} has no errors: the calibration has too few points to show a scatter. Give “${reading.name}” an uncertainty.`
        )
      : info(
          `“${reading.name}” has no uncertainty, so the scatter of the calibration${size} stands in for it in the error of ${name}.`
        )
  return [
    ...about(readout.outside, (rows) =>
      calibration.extrapolates
        ? `is extrapolated in ${rows}, beyond ${range}.`
        : `is empty in ${rows}, beyond ${range}. Select the column to allow extrapolation.`
    ),
    ...about(readout.unreached, (rows) => `is empty in ${rows}: the calibration has no value for that reading.`),
    ...about(
      readout.ambiguous,
      (rows) => `is empty in ${rows}: the calibration reaches that reading more than once. Narrow its fit range.`
    ),
    ...(computation.takesScatter(column, calibration) ? [scatter] : [])
  ]
}

/** The columns behind these that hold estimates of the fits that gave the table its rows. */
function estimatesBehind(table: Table, column: Column): Column[] {
  const made = new Set(table.origin?.columns.map(({ id }) => id))
  const hasErrors = ({ id }: Column): boolean =>
    table.columns.some((other) => other.errorOf === id && made.has(other.id))
  return ancestryOf(table, column).filter(hasErrors)
}

/** Two estimates of one row are correlated, and the table does not hold by how much. */
function sameFitNotes(table: Table, column: Column): LiveNote[] {
  if (!table.origin || column.formula === undefined) return []
  const isSource = (fit: string): boolean => table.origin?.rows.some((row) => row.fit === fit) ?? false
  const named = ancestryOf(table, column).flatMap(({ uses = {} }) =>
    Object.keys(uses).filter((name) => isSource(uses[name].fit))
  )
  const estimates = estimatesBehind(table, column).map(({ name }) => name)
  if (estimates.length === 0 || estimates.length + named.length < 2) return []
  return [
    warning(
      `The error of “${column.name}” takes ${listWords([...estimates, ...named], 4)} as independent, though one fit gives them. For the right error, add the formula to that fit as a derived quantity.`
    )
  ]
}

function columnNotes(project: Project, table: Table, columns: readonly Column[]): LiveNote[] {
  if (!table.origin && !table.borrowed) return []
  try {
    const own = columns.flatMap((column) =>
      column.calibration ? calibrationNotes(table, column, column.calibration) : sameFitNotes(table, column)
    )
    return [...lostRowNotes(project, table), ...borrowedNotes(project, table, columns), ...own]
  } catch (error) {
    if (error instanceof InputError) return [warning(error.message)]
    throw error
  }
}

export const notesOnTable = (project: Project, table: Table): LiveNote[] => columnNotes(project, table, table.columns)

function correlationNotes(project: Project, fit: Fit, read: readonly Column[]): LiveNote[] {
  const sources = fit.request.datasets.flatMap((dataset) =>
    (dataset.uncertainties ?? []).map((source) => ({ dataset, source }))
  )
  const tied = read.filter(({ id }) => rowCorrelationOf(project, id))
  const isTreated = ({ id }: Column): boolean =>
    sources.some(({ dataset, source }) => source.value === id && matrixFor(project, fit, dataset, source))
  const isStated = ({ id }: Column): boolean =>
    sources.some(({ source }) => source.value === id && !isOpenToCorrelation(source))
  const opening = (errors: readonly Column[]): string =>
    `The rows of ${quotedNames(errors.flatMap(({ errorOf }) => findColumn(project, errorOf) ?? []))} have part of their error in common, from the fit that gave them.`
  const treated = tied.filter(isTreated)
  const ignored = tied.filter((errors) => !isTreated(errors) && !isStated(errors))
  const limits = `That needs a plain χ² fit of one column with up to ${MOST_CORRELATED_ROWS} rows, each with some error of its own.`
  return [
    ...(treated.length > 0 ? [info(`${opening(treated)} This fit allows for that correlation.`)] : []),
    ...(ignored.length > 0
      ? [warning(`${opening(ignored)} This fit cannot allow for that, so its errors may be too small. ${limits}`)]
      : [])
  ]
}

/** x and y of one row may come from the same fit. */
function crossNotes(project: Project, read: readonly Column[]): LiveNote[] {
  const usersOf = new Map<string, Column[]>()
  const uncertain = new Set(read.map(({ errorOf }) => errorOf))
  for (const column of read.filter(({ id }) => uncertain.has(id))) {
    const table = tableOfColumn(project, column.id)
    if (!table?.origin && !table?.borrowed) continue
    const sources = [
      ...ancestryOf(table, column).flatMap(fitsOfColumn),
      ...estimatesBehind(table, column).map(() => table.id)
    ]
    for (const source of new Set(sources)) usersOf.set(source, [...(usersOf.get(source) ?? []), column])
  }
  const tied = [...usersOf.values()].find(({ length }) => length > 1)
  return tied
    ? [
        warning(
          `${quotedNames(tied)} come from one fit, so their errors are correlated. This fit takes them as independent of each other.`
        )
      ]
    : []
}

/** Says what x is, where it was made from labels that give no quantity. To rename or retype it makes it the user's. */
function settingNotes(project: Project, id: string): LiveNote[] {
  const x = findColumn(project, id)
  const origin = tableOfColumn(project, id)?.origin
  const labels = findColumn(project, origin?.columns[0].id)
  if (!x || !origin || !labels || settingMade(origin)?.id !== id || x.unit || !isUntouched(x, labels, origin)) return []
  const example = `“${cellText(labels, 0)}”`
  const remedy = `To fit against a quantity, type its values over “${x.name}” in the Data view.`
  if (x.name === COUNTER)
    return [warning(`x only counts the rows 1, 2, 3, …, since names such as ${example} give no quantity. ${remedy}`)]
  if (x.name !== BARE_NUMBER) return []
  return [
    info(
      `x is the number in each row’s name, such as ${brief(x.values[0], 8)} in ${example}. If that is only a label, type the real values over it in the Data view.`
    )
  ]
}

/** On the columns that the fit reads. */
export function notesOnFit(project: Project, fit: Fit): LiveNote[] {
  if (!project.tables.some(({ origin, borrowed }) => origin ?? borrowed)) return []
  const read = [...new Set(columnsOfFit(project, fit))].flatMap((id) => findColumn(project, id) ?? [])
  const tables = new Set(read.flatMap(({ id }) => tableOfColumn(project, id) ?? []))
  const ofColumns = [...tables].flatMap((table) => {
    const own = read.filter(({ id }) => tableOfColumn(project, id) === table)
    return columnNotes(project, table, [...new Set(own.flatMap((column) => ancestryOf(table, column)))])
  })
  const variables = new Set(
    fit.request.datasets.flatMap(({ data }) => (data.type === 'xy' ? variableColumnIds(data) : []))
  )
  return [
    ...[...variables].flatMap((id) => settingNotes(project, id)),
    ...ofColumns.filter(({ isWarning }) => isWarning),
    ...correlationNotes(project, fit, read),
    ...crossNotes(project, read)
  ]
}

/** What to tell once these columns of `before` have become plain values. */
export function noteOnFreezing(before: Project, columns: readonly Column[]): string | undefined {
  const owners = columns.flatMap(
    ({ id, errorOf }) => (rowCorrelationOf(before, id) && findColumn(before, errorOf)) ?? []
  )
  if (owners.length === 0) return undefined
  return `The rows of ${quotedNames(owners)} have part of their error in common. As plain values, fits take them as independent.`
}

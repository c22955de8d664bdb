/** What each fit and column is made from. Columns count one by one, so a table can hold the residuals of its own fit. */
import { columnsIn } from '../../contract/columns'
import { standIn } from '../groups'
import { columnsCalled, namesInModel } from '../names'
import type { Column, Fit, Project, Table } from '../project'

/** The ids of all columns that the fit reads. */
export function columnsOfFit(project: Project, fit: Fit): string[] {
  const { members = [], column, constants = {} } = fit.grouping ?? {}
  const beside = [column, ...Object.values(constants).map((constant) => constant.column)].filter(
    (id) => id !== undefined
  )
  const own = [...columnsIn<string>(fit.request), ...beside]
  return [...own, ...members.flatMap((member) => own.flatMap((id) => standIn(project, fit, member, id)?.id ?? []))]
}

/** The columns that the values of this one are computed from. */
export function inputsOf({ columns }: Table, column: Column): Column[] {
  const { formula, uses = {}, calibration } = column
  if (calibration) return columns.filter(({ id }) => id === calibration.reading)
  const names = formula === undefined ? [] : namesInModel(formula)
  return names.filter((name) => !Object.hasOwn(uses, name)).flatMap((name) => columnsCalled(columns, name, column))
}

/** The column, and all that it is computed from, however indirectly. */
export function ancestryOf(table: Table, column: Column): Column[] {
  const found = new Set([column])
  for (const known of found) for (const input of inputsOf(table, known)) found.add(input)
  return [...found]
}

/** The same as `inputsOf`, but a propagated uncertainty also reads the uncertainties of all its owner's inputs. */
export function columnsBehind(table: Table, column: Column): Column[] {
  const owner = column.isPropagated ? table.columns.find(({ id }) => id === column.errorOf) : undefined
  if (!owner) return inputsOf(table, column)
  const inputs = new Set(ancestryOf(table, owner).map(({ id }) => id))
  return [owner, ...table.columns.filter(({ errorOf = '', isPropagated }) => inputs.has(errorOf) && !isPropagated)]
}

/** The ids of the fits that the column itself names. */
export function fitsOfColumn({ uses = {}, calibration }: Column): string[] {
  return [...Object.values(uses).map(({ fit }) => fit), ...(calibration ? [calibration.fit] : [])]
}

/** Whether a fit, a figure or a formula reads the column. */
export function isUsed(project: Project, id: string): boolean {
  return (
    project.fits.some((fit) => columnsOfFit(project, fit).includes(id)) ||
    project.figures.some(({ pairs }) => pairs?.includes(id)) ||
    project.tables.some((table) => table.columns.some((user) => inputsOf(table, user).some((input) => input.id === id)))
  )
}

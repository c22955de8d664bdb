import { indicesWhere } from '../numeric/arrays'
import { newFit } from '../project/first-fit'
import { type Column, type Fit, newId, type Project, type Table } from '../project/project'
import { withoutInputPool } from './models'
import type { BatchConfig, RowDetail } from './results'

/** One row of a batch as a table and an ordinary fit, with the same model and limits. */
export function rowAsFit(project: Project, { settings }: BatchConfig, row: RowDetail): { table: Table; fit: Fit } {
  const { formula, variable, parameters, derived } = settings.model
  const column = (name: string, values: ArrayLike<number>, errorOf?: string): Column => ({
    id: newId(),
    name,
    unit: '',
    values: Float64Array.from(values),
    errorOf
  })
  const [x, y] = [column(variable, settings.x), column(variable === 'y' ? 'f' : 'y', row.y)]
  const sigma = row.sigma && column(`${y.name} error`, row.sigma, y.id)
  const excluded = indicesWhere(row.y.length, (i) => settings.excludeZeros === true && row.y[i] === 0)
  const table = {
    id: newId(),
    name: row.name || 'Row',
    columns: [x, y, ...(sigma ? [sigma] : [])],
    excluded,
    notes: []
  }
  const model = settings.x.some((value) => value < 0) ? formula : withoutInputPool(formula)
  const fit = newFit(project, table.name, {
    data: { type: 'xy', x: variable === 'x' ? x.id : { [variable]: x.id }, y: y.id },
    uncertainties: sigma ? [{ axis: 'y', value: sigma.id }] : [],
    model
  })
  return {
    table,
    fit: { ...fit, request: { ...fit.request, parameters, derived, seed: settings.seed, method: settings.method } }
  }
}

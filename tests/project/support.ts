import { runFit } from '@main/engine/fit'
import { newFit } from '@shared/project/first-fit'
import type { RunFit } from '@shared/project/live/job'
import { type OriginStart, running, Updater, upToDate } from '@shared/project/live/update'
import {
  type Column,
  type Dataset,
  EMPTY_PROJECT,
  type Fit,
  type Project,
  type Table,
  withTable
} from '@shared/project/project'
import { resolveFit } from '@shared/project/resolve'

/** Its id is its name, unless another is given. */
export const column = (name: string, values: number[], rest: Partial<Column> = {}): Column => ({
  id: name,
  name,
  unit: '',
  values: Float64Array.from(values),
  ...rest
})
export const table = (...columns: Column[]): Table => ({
  id: `table of ${columns[0].id}`,
  name: 'Table',
  columns,
  excluded: [],
  notes: []
})
export const named = ({ columns }: Table, name: string): Column => columns.find((other) => other.name === name)!
export const valuesOf = (from: Table, name: string): number[] => [...named(from, name).values]

export function fitOf(
  x: string,
  y: string,
  model: string,
  dataset: Partial<Dataset> = {},
  request: Partial<Fit['request']> = {}
): Fit {
  const fit = newFit(EMPTY_PROJECT, 'Fit', { data: { type: 'xy', x, y }, model, ...dataset })
  return { ...fit, request: { ...fit.request, ...request } }
}

export const projectOf = (tables: Table[], ...fits: Fit[]): Project => ({ tables, fits, figures: [] })
export const resultOf = (project: Project, fit = project.fits[0]) => runFit(resolveFit(project, fit)).result

export const engine: RunFit = async (request) => runFit(request).result
export const updated = (project: Project) => upToDate(project, engine)
/** The new table is the last, and is called Results. */
export const withLiveTable = async (project: Project, start: OriginStart) =>
  withTable(project, await new Updater().newTable(project, 'Results', start, running(engine)))

/** `fit --curve irf=COLUMN` takes a column over the fit's x, and `--curve irf=FILE` that file's own x and y. */
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { storedCurve } from '@shared/batch/models'
import type { BatchModel } from '@shared/batch/settings'
import { InputError } from '@shared/input-error'
import { guessFit, tableFromImport } from '@shared/project/first-fit'
import {
  type Data,
  EMPTY_PROJECT,
  type Fit,
  requireColumn as columnWithId,
  type Table,
  variableColumnIds
} from '@shared/project/project'
import { assignments } from './arguments'
import { columnNamed, requireColumn } from './named-columns'
import { readTable } from './table-command'
import { tell } from './terminal'

type Curves = NonNullable<Fit['request']['curves']>

async function curveInFile(name: string, path: string): Promise<{ table: Table; ids: Curves[string] }> {
  const read = await readTable(path, {})
  const table = tableFromImport(read.table, name, { path: resolve(path), options: read.options })
  const data = guessFit(table, true)?.dataset.data
  if (data?.type !== 'xy')
    throw new InputError(`--curve: ${path} has no two columns of numbers. A curve needs x and y.`)
  const ids = { x: variableColumnIds(data)[0], y: data.y }
  const [x, y] = [ids.x, ids.y].map((id) => table.columns.find((column) => column.id === id)?.name)
  if (table.columns.length > 2) tell(`Note: the curve ${name} is "${y}" over "${x}" of ${path}.`)
  return { table, ids }
}

/** With the tables of the curves that come from other files. */
export async function curvesFrom(
  table: Table,
  data: Data,
  given: string | undefined
): Promise<{ curves?: Curves; tables: Table[] }> {
  const curves = new Map<string, Curves[string]>()
  const tables: Table[] = []
  for (const [name, text] of assignments(given, '--curve')) {
    const source = text.trim()
    if (!columnNamed(table, source) && existsSync(source)) {
      const read = await curveInFile(name, source)
      tables.push(read.table)
      curves.set(name, read.ids)
    } else {
      const [x] = variableColumnIds(data)
      if (!x)
        throw new InputError('--curve: a column is a curve over x, and these data have none. Name a file with both.')
      curves.set(name, { x, y: requireColumn(table, source, '--curve').id })
    }
  }
  return { curves: curves.size > 0 ? Object.fromEntries(curves) : undefined, tables }
}

/** For a batch, whose curves all come from files. */
export async function storedCurvesFrom(given: string | undefined): Promise<BatchModel['curves']> {
  const curves = new Map<string, { x: number[]; y: number[] }>()
  for (const [name, path] of assignments(given, '--curve')) {
    const { table, ids } = await curveInFile(name, path.trim())
    const [x, y] = [ids.x, ids.y].map((id) => columnWithId({ ...EMPTY_PROJECT, tables: [table] }, id).values)
    curves.set(name, storedCurve(x, y))
  }
  return curves.size > 0 ? Object.fromEntries(curves) : undefined
}

/** Changes of what a dataset is made of. */
import { renameInFormula } from '../formula/rename'
import { InputError } from '../input-error'
import { guessDataset, isAmong, measuredColumns, newDataset, pairedSources } from './first-fit'
import { variableNames } from './names'
import { type Data, type Dataset, mainColumnId, type Source, type Table, variableColumnIds } from './project'

export const DATA_KINDS = {
  xy: 'x and y',
  indexed: 'Indexed values',
  histogram: 'Histogram',
  unbinned: 'Unbinned values'
}

/** Paired uncertainty columns follow the columns that they belong to; what the user added stays. */
export function withData(dataset: Dataset, table: Table, data: Data): Dataset {
  const [before, after] = [pairedSources(table, dataset.data), pairedSources(table, data)]
  const isVariable = ({ variable }: Source): boolean =>
    variable === undefined || (data.type === 'xy' && typeof data.x !== 'string' && Object.hasOwn(data.x, variable))
  const kept = (dataset.uncertainties ?? []).filter(
    (source) =>
      (!isAmong(before, source) || isAmong(after, source)) &&
      (source.axis !== 'x' || (data.type === 'xy' && isVariable(source)))
  )
  const added = after.filter(
    (source) => !isAmong(kept, source) && (!isAmong(before, source) || isAmong(dataset.uncertainties ?? [], source))
  )
  const isSameY = mainColumnId(data) === mainColumnId(dataset.data)
  const isSameX = String(variableColumnIds(data)) === String(variableColumnIds(dataset.data))
  return {
    ...dataset,
    data,
    uncertainties: [...added, ...kept],
    xLabel: isSameX ? dataset.xLabel : undefined,
    yLabel: isSameY ? dataset.yLabel : undefined
  }
}

/** The same measurements as another kind of data, with no model yet. */
export function asKind(dataset: Dataset, table: Table, type: Data['type']): Dataset {
  const values = mainColumnId(dataset.data)
  const x = measuredColumns(table).find(({ id }) => id !== values)?.id
  if (type === 'xy' && !x) throw new InputError('x and y data need two columns of numbers. Add one in the Data view.')
  const guessed = guessDataset(table)?.data
  const data: Data =
    type !== 'xy'
      ? { type, values }
      : guessed?.type === 'xy' && guessed.x === values
        ? guessed
        : { type, x: x ?? '', y: values }
  return { name: dataset.name, ...newDataset(table, data) }
}

/** The dataset over other variables. With as many as before, the formula follows their names; else it is cleared. */
export function withVariables(dataset: Dataset, table: Table, ids: readonly string[]): Dataset {
  const { data, model } = dataset
  if (data.type !== 'xy') return dataset
  const names = variableNames(ids.map((id) => table.columns.find((column) => column.id === id) ?? { name: '' }))
  const x = ids.length === 1 ? ids[0] : Object.fromEntries(ids.map((id, n) => [names[n], id]))
  const changed = withData(dataset, table, { ...data, x })
  if (ids.length !== variableColumnIds(data).length) return { ...changed, model: '' }
  if (typeof data.x === 'string' || typeof model !== 'string') return changed
  return {
    ...changed,
    model: renameInFormula(
      model,
      new Map(Object.keys(data.x).map((old, n) => [old, ids.length === 1 ? 'x' : names[n]]))
    )
  }
}

import { chartScene } from '../figure/figure'
import { pairChart } from '../figure/plots/summary-charts'
import type { Scene } from '../figure/scene'
import type { FigureStyle } from '../figure/style'
import { quantityLabel } from '../figure/text/labels'
import type { TypeCase } from '../figure/text/typesetter'
import { InputError } from '../input-error'
import type { Project } from './project'
import { includedValues } from './table-edits'

export function pairScene(
  typeCase: TypeCase,
  project: Project,
  columnIds: readonly string[],
  style: FigureStyle
): Scene {
  const columns = project.tables.flatMap((table) =>
    table.columns
      .filter(({ id }) => columnIds.includes(id))
      .map((column) => ({ label: quantityLabel(column.name, column.unit), values: includedValues(table, column) }))
  )
  if (columns.length < 2)
    throw new InputError('A pair plot needs at least two columns. Make a new one in the Data view.')
  return chartScene(typeCase, style, (full) => pairChart(full, columns))
}

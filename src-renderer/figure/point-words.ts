/** What the figure says of a point under the pointer. */
import type { Points } from '@shared/figure/chart'
import { roundedText, roundEstimate } from '@shared/figure/rounding'
import { placeOfRow } from '@shared/project/groups'
import type { Answer } from '../state/answer'

/** Names a row of one of the figure's datasets. */
export type RowNamer = (dataset: number, row: number) => string

const plainRow: RowNamer = (_, row) => `Row ${row + 1}`

/** The rows of a grouped fit are stacked, and the user knows them by their column and their place in the table. */
export function rowNamer(answers: readonly Answer[]): RowNamer {
  const datasets = answers.flatMap((answer) => answer.fit.request.datasets.map((_, d) => ({ ...answer, d })))
  return (dataset, row) => {
    const own = datasets.at(dataset)
    const place = own?.fit.grouping && placeOfRow(own.project, own.fit, own.d, row)
    if (!own || !place) return plainRow(dataset, row)
    const { column, label } = place
    const isReplicate = (own.fit.grouping?.members ?? []).filter((member) => member.label === label).length > 1
    return `Row ${place.row + 1}${isReplicate ? ` of ${column.name}` : ''}`
  }
}

export function pointWords(layer: Points, index: number, nameRow: RowNamer = plainRow): string {
  const { x, y, xError, yError, source, bins, counts, group } = layer
  const written = (value: number, error?: number): string => roundedText(roundEstimate({ value, error: error || null }))
  const values = `${written(x[index], bins ? undefined : xError?.[index])},  ${written(y[index], yError?.[index])}`
  const what = source ? nameRow(source.dataset, source.rows[index]) : counts && `Mean of ${counts[index]}`
  const names = [group, what].filter(Boolean)
  return names.length > 0 ? `${names.join(' · ')}:  ${values}` : values
}

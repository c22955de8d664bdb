/** Links each uncertainty column to its value column, in the value's own unit. */
import { pairUncertainties, uncertaintyOwners, uncertaintyScale } from '@shared/table/pairing'
import type { ImportedColumn, Note } from '@shared/table/table'
import { scaled } from './scaled'

/** A relative uncertainty, or one in another unit, stays as it is and gets a converted copy after the last column. */
export function withUncertainties(
  columns: readonly ImportedColumn[],
  fractions: ReadonlySet<ImportedColumn>,
  notes: Note[]
): ImportedColumn[] {
  const isShare = (n: number, owner: number): boolean => fractions.has(columns[n]) && !fractions.has(columns[owner])
  const direct = pairUncertainties(columns).map((owner, n) =>
    owner !== undefined && isShare(n, owner) ? undefined : owner
  )
  const converted = uncertaintyOwners(columns).flatMap((errorOf, n) => {
    if (errorOf === undefined || direct.includes(errorOf)) return []
    const [error, value] = [columns[n], columns[errorOf]]
    const scale = isShare(n, errorOf) ? { factor: 1, isRelative: true } : uncertaintyScale(error, value)
    if (!scale) return []
    const name = `${value.name} uncertainty`
    const reading = !scale.isRelative
      ? `is in ${error.unit}, and "${value.name}" in ${value.unit}`
      : `was read as a ${scale.factor === 1 ? 'fraction' : 'percentage'} of "${value.name}"`
    notes.push({ message: `"${error.name}" ${reading}. The error bars come from the added column "${name}".` })
    const values = error.values.map((size, row) =>
      scaled(scale.isRelative ? size * Math.abs(value.values[row]) : size, scale.factor)
    )
    return { name, unit: value.unit, values, errorOf }
  })
  return [
    ...columns.map((column, n) => (direct[n] === undefined ? column : { ...column, errorOf: direct[n] })),
    ...converted
  ]
}

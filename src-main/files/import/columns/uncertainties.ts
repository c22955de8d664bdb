/** Links each uncertainty column to its value column, in the value's own unit. */
import { pairUncertainties, uncertaintyOwners, uncertaintyScale } from '@shared/table/pairing'
import type { ImportedColumn, Note } from '@shared/table/table'
import { unitFactor } from '@shared/table/units'
import { scaled } from './scaled'

/** People write an uncertainty that holds throughout on the first row only. */
function isWrittenOnce(error: ImportedColumn, value: ImportedColumn): boolean {
  const isAlone = Number.isFinite(error.values[0]) && !error.values.subarray(1).some(Number.isFinite)
  return isAlone && value.values.subarray(2).some(Number.isFinite)
}

/** A Greek letter with a unit of its own is a quantity, and needs no note. */
function unpairedNotes(error: ImportedColumn, value: ImportedColumn): Note[] {
  if (error.unit && /^(.|sigma|delta)( \d+)?$/iu.test(error.name)) return []
  const differ = error.unit && value.unit && unitFactor(error.unit, value.unit) === undefined
  const reason = differ ? `${error.unit} cannot be converted to ${value.unit}` : 'it is far larger than the values'
  return [{ message: `"${error.name}" was not taken for the uncertainty of "${value.name}": ${reason}.` }]
}

/** A relative uncertainty, one in another unit or one that is written once stays as it is and gets a converted copy after the last column. */
export function withUncertainties(
  columns: readonly ImportedColumn[],
  fractions: ReadonlySet<ImportedColumn>,
  notes: Note[]
): ImportedColumn[] {
  const isShare = (n: number, owner: number): boolean => fractions.has(columns[n]) && !fractions.has(columns[owner])
  const direct = pairUncertainties(columns).map((owner, n) =>
    owner !== undefined && (isShare(n, owner) || isWrittenOnce(columns[n], columns[owner])) ? undefined : owner
  )
  const converted = uncertaintyOwners(columns).flatMap((errorOf, n) => {
    if (errorOf === undefined || direct.includes(errorOf)) return []
    const [error, value] = [columns[n], columns[errorOf]]
    const scale = isShare(n, errorOf) ? { factor: 1, isRelative: true } : uncertaintyScale(error, value)
    if (!scale) {
      notes.push(...unpairedNotes(error, value))
      return []
    }
    const name = `${value.name} uncertainty`
    const isOnce = isWrittenOnce(error, value)
    const readings = [
      isOnce && 'has one number, which was taken for every row',
      scale.isRelative && `was read as a ${scale.factor === 1 ? 'fraction' : 'percentage'} of "${value.name}"`,
      !scale.isRelative && scale.factor !== 1 && `is in ${error.unit}, and "${value.name}" in ${value.unit}`
    ]
    notes.push({
      message: `"${error.name}" ${readings.filter(Boolean).join(', and ')}. The error bars come from the added column "${name}".`
    })
    const sizes = isOnce
      ? value.values.map((measured) => (Number.isNaN(measured) ? NaN : error.values[0]))
      : error.values
    const values = sizes.map((size, row) =>
      scaled(scale.isRelative ? size * Math.abs(value.values[row]) : size, scale.factor)
    )
    return { name, unit: value.unit, values, errorOf }
  })
  return [
    ...columns.map((column, n) => (direct[n] === undefined ? column : { ...column, errorOf: direct[n] })),
    ...converted
  ]
}

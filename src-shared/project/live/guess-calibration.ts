/** Which readings a calibration is likely meant for, and in which direction. */
import { extent, finiteOnly, median } from '../../numeric/arrays'
import { conversionFactor } from '../../table/conversion'
import { nameKey } from '../../table/table'
import { type Column, type Fit, hasNumbers, type Project, type Table } from '../project'
import { axesOf } from './calibrate'
import { readingFactor } from './read-curve'
import { resultNames } from './references'
import type { Calibration } from './schema'

export const readingsIn = ({ columns }: Table): Column[] => columns.filter(({ errorOf }) => errorOf === undefined)

/** The name says most, then the unit, and then whether the numbers lie among those of the calibration. */
function likeness(column: Column, axis: Column | undefined): number {
  const factor = axis && readingFactor(column.unit, axis.unit)
  if (!axis || factor === undefined || !hasNumbers(column)) return -1
  const [low, high] = extent(finiteOnly(axis.values))
  const middle = median(finiteOnly(column.values.subarray(0, 1000))) * factor
  const hasName = nameKey(column.name) === nameKey(axis.name)
  const hasUnit = column.unit !== '' && conversionFactor(column.unit, axis.unit) !== undefined
  return 4 * Number(hasName) + 2 * Number(hasUnit) + Number(middle >= low && middle <= high)
}

/** The best of some columns. Unknowns are more often read backwards, so that direction wins a tie. */
export function guessCalibration(project: Project, fit: Fit, columns: readonly Column[]): Calibration {
  const { x, y } = axesOf(project, fit)
  const choices = columns.flatMap((column) =>
    [true, false].map((isInverse) => ({ reading: column.id, isInverse, score: likeness(column, isInverse ? y : x) }))
  )
  const [{ reading, isInverse } = { reading: '', isInverse: true }] = choices.sort((a, b) => b.score - a.score)
  const { local, labels } = resultNames(project, fit)
  return { fit: fit.id, reading, isInverse, group: local.length > 0 ? labels[0] : undefined }
}

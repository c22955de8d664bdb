import type { BatchSettings } from '@shared/batch/settings'
import { planOf } from '../engine/batch/plan'
import { RowFitter } from '../engine/batch/row-fitter'
import { SummaryColumns } from '../engine/batch/summary-columns'
import type { Chunk } from './folder'

export interface WorkerSetting {
  settings: BatchSettings
  hasSigmas: boolean
}

/** The series of a chunk, row after row. */
export interface ChunkTask {
  y: Float64Array
  sigma?: Float64Array
}

export function chunkFitter({ settings, hasSigmas }: WorkerSetting): (task: ChunkTask) => Chunk {
  const plan = planOf(settings, hasSigmas)
  const [fitter, columns, width] = [new RowFitter(plan), new SummaryColumns(plan), settings.x.length]
  return ({ y, sigma }) => {
    const rows = y.length / width
    const chunk: Chunk = { values: new Float64Array(rows * columns.names.length), reasons: {} }
    for (let row = 0; row < rows; row++) {
      const findings = fitter.fit(
        y.subarray(row * width, (row + 1) * width),
        sigma?.subarray(row * width, (row + 1) * width)
      )
      columns.write(findings, chunk.values, row * columns.names.length)
      if (findings.reason) chunk.reasons[row] = findings.reason
    }
    return chunk
  }
}

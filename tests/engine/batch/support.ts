import { join } from 'node:path'
import { planOf } from '@main/engine/batch/plan'
import { RowFitter } from '@main/engine/batch/row-fitter'
import { SummaryColumns } from '@main/engine/batch/summary-columns'
import { runFit } from '@main/engine/fit'
import { batchModelOf } from '@shared/batch/models'
import type { BatchModel, BatchSettings } from '@shared/batch/settings'
import type { FitRequest } from '@shared/contract/request'
import { runPython } from '../support/python'

export const CONCENTRATIONS = [2e-6, 1e-5, 5e-5, 2.5e-4, 1.25e-3].flatMap((c) => [c, c, c])
export const BYO = batchModelOf('byo')
export const byo = (k: number, A: number, c: number): number => (c < 0 ? 1 : -A * Math.expm1(-43.11 * k * c))

export const formula = (text: string, parameters: BatchModel['parameters'] = {}): BatchModel => ({
  ...batchModelOf(text),
  parameters
})

/** Fits rows, and gives their findings with the cells of the summary by name. */
export function rowFitter(settings: BatchSettings, hasSigmas = false) {
  const plan = planOf(settings, hasSigmas)
  const [fitter, columns] = [new RowFitter(plan), new SummaryColumns(plan)]
  return (y: readonly number[], sigma?: readonly number[]) => {
    const row = fitter.fit(Float64Array.from(y), sigma && Float64Array.from(sigma))
    const cells = new Float64Array(columns.names.length)
    columns.write(row, cells, 0)
    return {
      ...row,
      quantities: plan.quantities,
      cells: Object.fromEntries(columns.names.map((name, n) => [name, cells[n]]))
    }
  }
}

export function fitAlone(
  { model, x, excludeZeros }: BatchSettings,
  y: readonly number[],
  sigma?: readonly number[],
  more: Partial<FitRequest> = {}
) {
  const used = (_: number, i: number): boolean => Number.isFinite(y[i]) && !(excludeZeros && y[i] === 0)
  return runFit({
    datasets: [
      {
        data: { type: 'xy', x: { [model.variable]: x.filter(used) }, y: y.filter(used) },
        model: model.formula,
        uncertainties: sigma ? [{ value: sigma.filter(used) }] : []
      }
    ],
    parameters: model.parameters,
    derived: model.derived,
    ...more
  }).result
}

/** Calls a function of oracle.py for each case, in one process since SciPy is slow to load. NaN travels as null. */
export async function oracle<Answer>(task: string, cases: readonly object[]): Promise<Answer[][]> {
  return JSON.parse(
    await runPython([join(import.meta.dirname, 'oracle.py'), task], JSON.stringify(cases))
  ) as Answer[][]
}

import type { DatasetRequest, FitRequest } from '@shared/contract/request'
import { prepare } from '@main/engine/problem/prepare'
import { Random } from '@main/engine/random'
import { startsAt } from './requests'

type Rest = Partial<FitRequest> & { dataset?: Partial<DatasetRequest>; isComplex?: boolean }

/** A fit that starts at `truth`, to the model's own values with noise. `share` is σ over the largest value. */
export function simulated(
  model: string,
  truth: Record<string, number>,
  x: number[],
  { dataset, isComplex, ...rest }: Rest = {},
  share = 0.005
): FitRequest {
  const requestFor = ([y, yImag]: number[][], sigma: number): FitRequest => ({
    datasets: [{ data: { type: 'xy', x, y, yImag }, model, uncertainties: [{ value: sigma }], ...dataset }],
    ...rest,
    parameters: { ...startsAt(truth), ...rest.parameters }
  })
  const { datasets, start } = prepare(requestFor(isComplex ? [x.map(() => 1), x] : [x.map(() => 1)], 1))
  const exact = datasets.map(({ models }) => Array.from(models[0].evaluate(start, [Float64Array.from(x)])[0]))
  const sigma = share * Math.max(...exact.flat().map(Math.abs))
  const random = new Random(1)
  return requestFor(
    exact.map((values) => values.map((value) => value + sigma * random.normal())),
    sigma
  )
}

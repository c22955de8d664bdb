/**
 * A system takes as long to compile as to fit from near start values, and it is fitted again after each edit of its
 * data or settings. So the last one is kept. Only one, since it also holds its solutions.
 */
import type { FitRequest } from '@shared/contract/request'
import type { Problem } from './problem'
import type { RawData } from './read-data'
import { type Formulas, ModelMaker, readCurves, spanOf } from './read-models'

let last: { key: string; maker: ModelMaker } | undefined

export function makerFor(
  request: FitRequest,
  { fixed, free, start }: Pick<Problem, 'fixed' | 'free' | 'start'>,
  formulas: readonly Formulas[],
  data: readonly RawData[]
): ModelMaker {
  const curves = readCurves(request)
  const span = spanOf(formulas, data)
  const make = (): ModelMaker => new ModelMaker(fixed, free, curves, span)
  // A search would leave many rough solutions behind, and takes far longer than compiling does.
  if (!formulas.every(({ isDynamic }) => isDynamic) || curves.length > 0 || start.some(Number.isNaN)) return make()
  const texts = [request.definitions, request.datasets.map(({ model }) => model), request.derived]
  const key = JSON.stringify([texts, formulas.map(({ variables }) => variables), [...fixed], free, span])
  if (last?.key !== key) last = { key, maker: make() }
  return last.maker
}

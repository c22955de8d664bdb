import { type Dataset, pointCount, type Problem, type Source } from '../problem/problem'
import { scatterAt } from './model-weighted-cost'
import { predict } from './predictor'

/** Σ t² over the sources of one dataset, where `factorFor` gives what multiplies a source's sizes, or skips it. */
export function varianceOf(
  problem: Problem,
  dataset: number,
  factorFor: (source: Source) => Float64Array | number
): Float64Array {
  const variance = new Float64Array(pointCount(problem.datasets[dataset]))
  for (const source of problem.sources) {
    for (const { size } of source.parts.filter((part) => part.dataset === dataset)) {
      const factor = factorFor(source)
      if (factor === 0) continue
      for (let i = 0; i < size.length; i++)
        if (size[i] !== 0) variance[i] += (size[i] * (typeof factor === 'number' ? factor : factor[i])) ** 2
    }
  }
  return variance
}

/** 1/σ from sources that are all independent and constant; 1 where there are none. */
export function plainWeights(problem: Problem, dataset: number): Float64Array {
  if (problem.scaled) return new Float64Array(pointCount(problem.datasets[dataset])).fill(1)
  const [only] = problem.sources.length === 1 ? problem.sources[0].parts.filter((part) => part.dataset === dataset) : []
  if (only) return (only.inverse ??= inverses(only.size))
  const weights = varianceOf(problem, dataset, () => 1)
  for (let i = 0; i < weights.length; i++) weights[i] = 1 / Math.sqrt(weights[i])
  return weights
}

function inverses(sizes: Float64Array): Float64Array {
  const weights = new Float64Array(sizes.length)
  for (let i = 0; i < sizes.length; i++) weights[i] = 1 / Math.abs(sizes[i])
  return weights
}

/** What multiplies the sizes of a source that moves. */
export function followedValues(dataset: Dataset, follows: Source['follows'], p: Float64Array): Float64Array {
  if (typeof follows === 'number') return dataset.models[0].slope(follows).evaluate(p, dataset.x)[0]
  if (follows === 'modulus' && dataset.complex) return dataset.complex.modulus.evaluate(p, dataset.x)[0]
  const [model] = predict(dataset, p)
  return follows === 'counts' ? model.map(Math.sqrt) : model
}

/** Each point's σ at p: from the y sources, or in total with the x sources projected through the slope. */
export function pointSigmas(problem: Problem, index: number, p: Float64Array, from: 'y' | 'total'): Float64Array {
  const dataset = problem.datasets[index]
  if (dataset.cost === 'poisson') return followedValues(dataset, 'counts', p)
  if (dataset.weighting) return predict(dataset, p)[0].map((value) => scatterAt(dataset, value))
  const variance = varianceOf(problem, index, ({ follows }) => {
    if (follows === 'nothing') return 1
    return typeof follows === 'number' && from === 'y' ? 0 : followedValues(dataset, follows, p)
  })
  for (let i = 0; i < variance.length; i++) variance[i] = problem.scaled ? 1 : Math.sqrt(variance[i])
  return variance
}

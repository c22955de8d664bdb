import type { BootstrapMethod } from '@shared/contract/request'
import type { Random } from '../random'
import type { BestFit } from '../uncertainty/covariance'
import { type Series, weightOf } from './point-estimate'

export interface Resample {
  samples: Int32Array
  y: Float64Array
}

/** Each call fills the same arrays with one resample of the series. */
export function rowResampler(
  method: BootstrapMethod,
  series: Series,
  strata: readonly number[][],
  fit: BestFit,
  random: Random
): () => Resample {
  const size = series.samples.length
  const drawn = { samples: Int32Array.from(series.samples), y: new Float64Array(size) }
  if (method === 'data' || method === 'stratified') {
    const used = new Set(series.samples)
    const groups = (
      method === 'data' ? [series.samples] : strata.map((stratum) => stratum.filter((sample) => used.has(sample)))
    ).map((group) => Int32Array.from(group))
    return () => {
      let n = 0
      for (const group of groups)
        for (let left = group.length; left > 0; left--, n++)
          drawn.y[n] = series.y[(drawn.samples[n] = group[random.index(group.length)])]
      return drawn
    }
  }
  const { models, x, y } = fit.cost.problem.datasets[0]
  const [f] = models[0].evaluate(fit.p, x)
  const scale = method === 'pct_res' ? f : f.map((_, i) => 1 / Math.sqrt(weightOf(series, series.samples[i])))
  const pool = f.map((value, i) => (y[i] - value) / scale[i]).filter((_, i) => scale[i] !== 0)
  const spread = Math.sqrt(fit.covariance.unit)
  return () => {
    for (let i = 0; i < size; i++)
      drawn.y[i] =
        f[i] +
        scale[i] *
          (method === 'parametric' ? spread * random.normal() : pool.length > 0 ? pool[random.index(pool.length)] : 0)
    return drawn
  }
}

/** How far two parameters are determined separately, from the records of many refits (Shen et al., 2021). */
import type { Identifiability } from '@shared/contract/result'
import { extent, lastAtOrBelow, mean, quantile, standardDeviation, tabulate } from '@shared/numeric/arrays'

export type Correlations = Record<'pearson' | 'spearman' | 'pearson_log' | 'spearman_log' | 'kendall_log', number>

const LEAST_RECORDS = 11

function pearson(a: Float64Array, b: Float64Array): number {
  const [meanA, meanB] = [mean(a), mean(b)]
  let [ab, aa, bb, variesA, variesB] = [0, 0, 0, false, false]
  for (let i = 0; i < a.length; i++) {
    const u = a[i] - meanA
    const v = b[i] - meanB
    ab += u * v
    aa += u * u
    bb += v * v
    variesA ||= a[i] !== a[0]
    variesB ||= b[i] !== b[0]
  }
  return variesA && variesB ? Math.max(-1, Math.min(1, ab / Math.sqrt(aa) / Math.sqrt(bb))) : NaN
}

interface Ranks {
  /** For each value, the last place of its equals in ascending order. */
  last: Int32Array
  /** By that place, how many are equal. */
  ties: Int32Array
}

function ranksOf(values: Float64Array): Ranks {
  const sorted = values.slice().sort()
  const [last, ties] = [new Int32Array(values.length), new Int32Array(values.length)]
  for (let i = 0; i < values.length; i++) ties[(last[i] = lastAtOrBelow(sorted, values[i]))]++
  return { last, ties }
}

function midRanks({ last, ties }: Ranks): Float64Array {
  const ranks = new Float64Array(last.length)
  for (let i = 0; i < last.length; i++) ranks[i] = last[i] - (ties[last[i]] - 1) / 2
  return ranks
}

/** Kendall's τ-b. Walking up in a, a Fenwick tree counts the earlier records below and above in b. */
function kendall(a: Ranks, b: Ranks): number {
  const size = a.last.length
  const [order, placed, tree, seen] = [0, 0, 1, 0].map((extra) => new Int32Array(size + extra))
  for (let i = 0; i < size; i++) order[a.last[i] - placed[a.last[i]]++] = b.last[i]
  let [score, untiedA, untiedB] = [0, 0, 0]
  for (let end = 0, start = 0; end < size; end++) {
    untiedB += b.ties[end] * (end + 1 - b.ties[end])
    if (a.ties[end] === 0) continue
    untiedA += a.ties[end] * start
    for (let n = start; n <= end; n++) {
      let below = 0
      for (let at = order[n]; at > 0; at -= at & -at) below += tree[at]
      score += 2 * below + seen[order[n]] - start
    }
    for (; start <= end; start++) {
      seen[order[start]]++
      for (let at = order[start] + 1; at <= size; at += at & -at) tree[at]++
    }
  }
  return score / Math.sqrt(untiedA * untiedB)
}

/** The refits differ by no more than the minimiser's tolerance, and a correlation of them would be that of its errors. */
export function allAgree(records: Float64Array, error: number): boolean {
  const [low, high] = extent(records)
  return high - low <= Math.max(0.01 * error || 0, 1e-9 * Math.abs(high))
}

/** NaN with ten records or fewer. The logarithmic ones leave out records that are not above 0. */
export function correlationsOf(a: Float64Array, b: Float64Array): Correlations {
  const found = { pearson: NaN, spearman: NaN, pearson_log: NaN, spearman_log: NaN, kendall_log: NaN }
  if (a.length < LEAST_RECORDS) return found
  let [ranksA, ranksB] = [ranksOf(a), ranksOf(b)]
  found.pearson = pearson(a, b)
  found.spearman = pearson(midRanks(ranksA), midRanks(ranksB))
  let [logA, logB] = [new Float64Array(a.length), new Float64Array(a.length)]
  let size = 0
  for (let i = 0; i < a.length; i++) {
    if (!(a[i] > 0 && b[i] > 0)) continue
    logA[size] = Math.log(a[i])
    logB[size++] = Math.log(b[i])
  }
  if (size < LEAST_RECORDS) return found
  if (size < a.length) {
    ;[logA, logB] = [logA.subarray(0, size), logB.subarray(0, size)]
    ;[ranksA, ranksB] = [ranksOf(logA), ranksOf(logB)]
  }
  found.pearson_log = pearson(logA, logB)
  found.spearman_log = size < a.length ? pearson(midRanks(ranksA), midRanks(ranksB)) : found.spearman
  found.kendall_log = kendall(ranksA, ranksB)
  return found
}

/** γ = log₁₀(σₖ Ā/σₖₐ), and the ratio of the ends of the product's 95 % interval. */
export function productMetrics(
  k: Float64Array,
  amplitude: Float64Array
): Record<keyof Pick<Identifiability, 'gamma' | 'foldRange'>, number> {
  const product = tabulate(k.length, (i) => k[i] * amplitude[i]).sort()
  const low = quantile(product, 0.025)
  return {
    gamma: Math.log10((standardDeviation(k) * Math.abs(mean(amplitude))) / standardDeviation(product)),
    foldRange: low > 0 && k.length > 1 ? quantile(product, 0.975) / low : NaN
  }
}

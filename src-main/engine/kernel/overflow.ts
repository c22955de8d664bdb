import type { Compiler, Node } from '@shared/formula/graph'
import { isSuspect, overflowRisk, WideEvaluator } from '@shared/formula/wide-range'
import type { RawKernel } from './kernel'

/**
 * With this many points in a row that truly have no value, the parameters are a wild trial and not worth the time.
 * It exceeds the number of probes that a quadrature sends into one tail, where a sound integrand may have none.
 */
const MOST_HOPELESS = 128

/** Evaluates again, in a wider range of numbers, the points at which a part of the formula overflowed. */
export function withoutOverflow(
  raw: RawKernel,
  outputs: readonly Node[],
  variables: readonly string[],
  parameters: readonly string[],
  compileInner: Compiler
): RawKernel {
  const risk = overflowRisk(outputs[0])
  if (risk === 'none') return raw
  let wide: WideEvaluator | undefined
  return (p, x, from, count, out) => {
    let isUndefined = raw(p, x, from, count, out)
    for (let i = 0, hopeless = 0; i < count && hopeless < MOST_HOPELESS; i++) {
      let isDoubtful = isSuspect(out[0][i], risk)
      for (let j = 1; j < outputs.length; j++) isDoubtful ||= !Number.isFinite(out[j][i])
      if (!isDoubtful) continue
      wide ??= new WideEvaluator(outputs, compileInner)
      const values = wide.evaluate((name) => x[variables.indexOf(name)]?.[from + i] ?? p[parameters.indexOf(name)])
      values.forEach((value, j) => (out[j][i] = value))
      hopeless = Number.isFinite(values[0]) ? 0 : hopeless + 1
      isUndefined ||= Number.isNaN(values[0])
    }
    return isUndefined
  }
}

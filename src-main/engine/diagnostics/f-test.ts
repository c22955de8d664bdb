import type { FitResult, Statistics, Warning } from '@shared/contract/result'
import { finiteOrNull } from '@shared/numeric/arrays'
import { fTail } from './distributions'

/** Two converged fits of one minimum differ by less than this share of Q. */
const SAME = 1e-6

/**
 * F = (ΔQ/Δndf)/(Q/ndf), with Q the χ², or the SSE where there are no uncertainties. `simplerNdf` comes from the
 * request, since a simpler fit that failed has no statistics.
 */
export function fTestOf(
  full: Statistics,
  simpler: Statistics,
  simplerNdf: number
): { fTest: NonNullable<FitResult['fTest']>; warnings: Warning[] } {
  const [q, qSimpler] = [full, simpler].map(({ chi2, sse }) => chi2 ?? sse ?? NaN)
  const ndfDenominator = full.ndf ?? 0
  const ndfNumerator = simplerNdf - ndfDenominator
  const fault = Number.isNaN(qSimpler)
    ? 'the fit of the simpler model failed. Fit it alone to see why.'
    : qSimpler < (1 - SAME) * q
      ? 'the simpler model fits better, so it is no special case of this one. Compare their AIC instead.'
      : undefined
  const f = !fault && ndfDenominator > 0 ? Math.max(0, qSimpler - q) / ndfNumerator / (q / ndfDenominator) : NaN
  const pValue = fTail(f, ndfNumerator, ndfDenominator)
  return {
    fTest: { f: finiteOrNull(f), ndfNumerator, ndfDenominator, pValue: finiteOrNull(pValue) },
    warnings: fault ? [{ code: 'unused-input', message: `The F test has no result: ${fault}` }] : []
  }
}

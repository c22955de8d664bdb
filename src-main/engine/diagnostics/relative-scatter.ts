/** Complex data span decades, and an unweighted fit of them understates its errors where the noise is a share of the value. */
import type { Warning } from '@shared/contract/result'
import { mean, sum } from '@shared/numeric/arrays'
import { brief } from '@shared/words'
import type { BestFit } from '../uncertainty/covariance'
import { fittedPoints } from '../uncertainty/fitted-points'

/** By how much of −2 ln L a relative scatter must beat a constant one: 5σ. */
const EVIDENCE = 25
/** A smaller share is rounding. */
const LEAST_SHARE = 1e-9

export function relativeScatter(fit: BestFit): Warning[] {
  const { datasets, scaled } = fit.cost.problem
  return datasets.flatMap(({ complex, name }, d): Warning[] => {
    if (!scaled || !complex || complex.isImaginary) return []
    const re = fittedPoints(fit, d)
    const im = fittedPoints(fit, complex.other)
    const squares = re.residuals.map((part, i) => (part ** 2 + im.residuals[i] ** 2) / 2)
    const sizes = re.f.map((part, i) => part ** 2 + im.f[i] ** 2)
    const relative = mean(squares.map((square, i) => square / sizes[i]))
    const gain = 2 * (squares.length * Math.log(mean(squares) / relative) - sum(sizes.map(Math.log)))
    if (!(gain > EVIDENCE && relative > LEAST_SHARE ** 2)) return []
    const which = datasets.length > 2 ? ` of "${name}"` : ''
    const message = `The scatter${which} grows with the modulus, so the largest values decide this fit and its errors may be too small. Add an uncertainty of about ${brief(100 * Math.sqrt(relative), 2)} % of the model.`
    return [{ code: 'approximate-errors', message }]
  })
}

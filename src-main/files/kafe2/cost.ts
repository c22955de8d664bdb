import type { CostName, SourceRequest } from '@shared/contract/request'
import { textIn } from './section'

// These match a name without its underscores and hyphens, of which kafe2 takes several spellings.
const LIKELIHOOD = /^(nllr?|negloglikelihood(ratio)?)$/
const POISSON = /^(nllr?)?poisson$/
const CHI_SQUARE = /^chi(2|squared?)(covariance|pointwise(errors)?)?(fast)?$|^nllr?gaussian$/
const APPROXIMATION = /^gauss(ian)?approximation(covariance|pointwise(errors)?)?(fast)?$/
const IGNORES_CORRELATIONS = /pointwise|^nllr?gaussian$/

const isCorrelated = ({ correlation, covariance, correlationMatrix }: SourceRequest): boolean =>
  Boolean(correlation || covariance || correlationMatrix)

function costCalled(name: string, type: string): CostName | undefined {
  if (LIKELIHOOD.test(name)) return type === 'unbinned' ? 'nll' : 'poisson'
  if (POISSON.test(name)) return 'poisson'
  if (CHI_SQUARE.test(name)) return 'chi2'
  return APPROXIMATION.test(name) ? 'gauss_approximation' : undefined
}

/** The cost, which is undefined for the usual one, and notes on where the fit will differ from kafe2's. */
export function readCost(
  given: unknown,
  type: string,
  sources: readonly SourceRequest[]
): { cost?: CostName; notes: string[] } {
  const spelling = textIn(given ?? '', 'cost_function')
  const name = spelling.toLowerCase().replace(/[-_]/g, '')
  const cost = costCalled(name, type)
  const notes: string[] = []
  const subject = `The cost function "${spelling.slice(0, 40)}"`
  if (name && !cost) notes.push(`${subject} was not carried over. The usual one for this kind of data is used.`)
  if (cost && IGNORES_CORRELATIONS.test(name) && sources.some(isCorrelated))
    notes.push(`${subject} leaves out correlations. Fitwright uses them, so its result may differ from kafe2's.`)
  const lacksErrors = sources.length === 0 && (cost ?? 'chi2') === 'chi2'
  if (lacksErrors && (type === 'xy' || type === 'indexed'))
    notes.push(
      "The file gives no uncertainties. Fitwright estimates them from the scatter, so its errors may differ from kafe2's."
    )
  if (lacksErrors && cost && type === 'histogram')
    notes.push(
      "The file gives no uncertainties. Fitwright takes the expected counts as variances, so its result may differ from kafe2's."
    )
  return { cost, notes }
}

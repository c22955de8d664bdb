import { isComplex, type Shared } from '@shared/contract/scope'
import { isImplicit } from '@shared/project/names'
import type { Dataset } from '@shared/project/project'
import { refusalIn } from '../state/answer'

/** Some costs, uncertainties and analyses need a real y at each x, and are offered only for a `plain` dataset. */
export function datasetForm(dataset: Dataset, shared: Shared): 'plain' | 'complex' | 'implicit' {
  if (isComplex(dataset.data)) return 'complex'
  try {
    return isImplicit(dataset, shared) ? 'implicit' : 'plain'
  } catch (error) {
    refusalIn(error)
    return 'plain'
  }
}

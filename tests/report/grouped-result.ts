/** Results of grouped fits with round numbers, so that what a report must print can be read off. */
import { localName } from '@shared/contract/groups'
import type { Comparison, FitResult, ParameterResult } from '@shared/contract/result'
import { quantitiesOf } from '@shared/project/quantities'
import type { Findings } from '@shared/report/tables'
import { column, fitOf, projectOf, table } from '../project/support'

export const doseFit = fitOf('x', 'y', 'top/(1 + EC50/x)', {}, { parameters: { EC50: { local: true } } })
export const doseProject = projectOf(
  [table(column('x', [1, 2, 3], { unit: 'M' }), column('y', [1, 2, 3], { unit: 'mV' }))],
  doseFit
)

export const THREE_DRUGS: Record<string, ParameterResult> = {
  'Drug A': { value: 2.031e-8, error: 1.2e-9 },
  'Drug B': { value: 1.512e-7, error: 9e-9 },
  'Drug C': { value: 1.004e-6, error: 6e-8 }
}

export const COMPARISON: Comparison = {
  parameter: 'EC50',
  test: 'F',
  statistic: 512.34,
  ndfNumerator: 2,
  ndfDenominator: 86,
  pValue: 1e-30,
  aicc: { shared: 500, local: 300.5 },
  level: 0.95,
  contrasts: [
    {
      group: 'Drug B',
      against: 'Drug A',
      difference: { value: 1.309e-7, error: 9e-9, interval: [1.13e-7, 1.488e-7] },
      ratio: { value: 7.445, error: 0.62, interval: [6.31, 8.78] }
    }
  ],
  sentence: 'EC50 differed between the groups (F(2, 86) = 512, p < 0.001).'
}

export function doseFindings(ec50 = THREE_DRUGS, more: Partial<FitResult> = {}): Findings {
  const local = Object.entries(ec50).map(([label, estimate]) => [localName('EC50', label), estimate])
  const result: FitResult = {
    status: 'converged',
    parameters: { top: { value: 98.01, error: 0.68 }, ...Object.fromEntries(local) },
    derived: {},
    covariance: { names: ['top'], matrix: [[0.4624]], correlation: [[1]] },
    groups: Object.keys(ec50).map((label) => ({ label, points: 30, chi2: null, sse: 271.8, r2: 0.9931 })),
    local: ['EC50'],
    statistics: {
      points: 90,
      ndf: 86,
      chi2: null,
      pValue: null,
      sse: 815.4,
      r2: 0.9931,
      adjustedR2: 0.9929,
      rmse: 3.08,
      aic: 300,
      aicc: 300.5,
      bic: 310
    },
    errorMethod: 'Errors from the scatter.',
    warnings: [],
    ...more
  }
  return { name: 'Dose', result, quantity: quantitiesOf(doseProject, doseFit) }
}

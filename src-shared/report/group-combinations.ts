/** Where the data cannot tell local parameters apart, the combinations of them that they do determine. */
import { splitLocal } from '../contract/groups'
import type { Combination, FitResult } from '../contract/result'
import { wordsIn } from '../formula/rename'
import { type QuantityOf, withoutLabels } from '../project/quantities'
import type { ResultTable } from './result-table'
import { estimateText } from './rows'

export interface GroupCombinations {
  /** By formula and then by label, those that most groups have. Each is a column of the table of groups. */
  common: Map<string, Map<string, Combination>>
  /** The rest, but for those of shared parameters alone. */
  others: Combination[]
}

export function labelsWithin({ formula }: Combination, local: readonly string[]): string[] {
  return [...new Set(wordsIn(formula).flatMap((key) => splitLocal(key, local)?.label ?? []))]
}

export function groupCombinations({ combinations = [], groups = [], local = [] }: FitResult): GroupCombinations {
  const own = combinations.filter((combination) => labelsWithin(combination, local).length > 0)
  const byFormula = new Map<string, Map<string, Combination>>()
  for (const combination of own) {
    const labels = labelsWithin(combination, local)
    if (labels.length !== 1) continue
    const formula = withoutLabels(combination.formula, local)
    byFormula.set(formula, (byFormula.get(formula) ?? new Map<string, Combination>()).set(labels[0], combination))
  }
  const common = new Map([...byFormula].filter(([, byLabel]) => byLabel.size > groups.length / 2))
  const placed = new Set([...common.values()].flatMap((byLabel) => [...byLabel.values()]))
  return { common, others: own.filter((combination) => !placed.has(combination)) }
}

export function combinationTable(result: FitResult, quantity: QuantityOf): ResultTable | undefined {
  const others = groupCombinations(result).others.map((estimate) => ({ estimate, ...quantity(estimate) }))
  if (others.length === 0) return undefined
  const cells = others.map(({ estimate, unit }) => ({ value: estimate.value, text: estimateText(estimate, unit) }))
  return {
    heading: 'Combination',
    rows: others.map(({ name }) => ({ label: name, warnings: [] })),
    columns: [{ key: 'value', name: 'value', unit: '', cells }]
  }
}

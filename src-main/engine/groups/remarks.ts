/** Warnings about single groups, told once for all groups that they concern. */
import type { Warning } from '@shared/contract/result'
import { listWords } from '@shared/words'
import type { Family } from './family'

/** A warning in the names of the formulas, and the place of its group. */
export interface Remark {
  group: number
  warning: Warning
}

const MOST_NAMED = 6

export const groupWords = (labels: readonly string[]): string =>
  `${labels.length > 1 ? 'groups' : 'group'} ${listWords(
    labels.map((label) => `"${label}"`),
    MOST_NAMED
  )}`

/** Alike but for their numbers. */
const kindOf = ({ code, parameters, message }: Warning): string =>
  JSON.stringify([code, parameters, message.replace(/[-+−]?\d[\d.,]*(e[-+]?\d+)?/g, '')])

export function inGroups({ groups, settings }: Family, remarks: readonly Remark[]): Warning[] {
  const kinds = new Map<string, Remark[]>()
  for (const remark of remarks) {
    const kind = kindOf(remark.warning)
    if (!kinds.get(kind)?.push(remark)) kinds.set(kind, [remark])
  }
  return [...kinds.values()].map((alike) => {
    const [{ warning }] = alike
    const { parameters, values } = warning
    if (parameters?.every((name) => !settings.local.includes(name))) return warning
    const labels = [...new Set(alike.map(({ group }) => groups[group].label))]
    const [first, ...others] = labels
    const likewise = others.length > 0 ? ` Likewise in the ${groupWords(others)}.` : ''
    const keyed = values && Object.entries(values).map(([name, value]) => [settings.keyOf(name, first), value])
    return {
      ...warning,
      message: `Group "${first}": ${warning.message}${likewise}`,
      groups: labels,
      ...(parameters && {
        parameters: [...new Set(labels.flatMap((label) => parameters.map((name) => settings.keyOf(name, label))))]
      }),
      ...(keyed && { values: Object.fromEntries(keyed) })
    }
  })
}

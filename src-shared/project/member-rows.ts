/** Messages of the engine count the rows of a stack. The user knows those of the tables. */
import type { FitResult } from '../contract/result'
import { listRows, listWords } from '../words'
import { memberKind } from './member-choices'
import { placeOfRow } from './groups'
import type { Fit, Project } from './project'

const ROWS = /\brows? (\d+(?:, \d+)*(?: and \d+(?! more|\d))?)(?: and (\d+) more)?/g

/** The dataset that a message speaks of, by its field or its name. */
function datasetIn(message: string, { request: { datasets } }: Fit): number | undefined {
  const field = /datasets\[(\d+)\]/.exec(message)
  if (field || datasets.length === 1) return Number(field?.[1] ?? 0)
  const named = datasets.findIndex(({ name }, d) => message.includes(`"${name ?? `dataset ${d + 1}`}"`))
  return named < 0 ? undefined : named
}

/** "rows 14 and 27" becomes 'row 2 of "A 2" and row 3 of "A 3"'. */
export function inTableRows(message: string, project: Project, fit: Fit): string {
  const kind = /\brows? \d/.test(message) ? memberKind(project, fit) : undefined
  const d = kind && datasetIn(message, fit)
  if (d === undefined) return message
  return message.replace(ROWS, (whole, listed: string, more: string | undefined) => {
    const rowsByName = new Map<string, number[]>()
    for (const counted of listed.split(/\D+/)) {
      const place = placeOfRow(project, fit, d, Number(counted) - 1)
      if (!place) return whole
      const { name } = kind === 'tables' ? place.table : place.column
      rowsByName.set(name, [...(rowsByName.get(name) ?? []), place.row])
    }
    const places = [...rowsByName].map(([name, rows]) => `${listRows(rows)} of "${name}"`)
    return listWords(more ? [...places, `${more} more`] : places, Infinity)
  })
}

export function withTableRows(result: FitResult, project: Project, fit: Fit): FitResult {
  if (!fit.grouping?.members) return result
  const warnings = result.warnings.map((warning) => ({
    ...warning,
    message: inTableRows(warning.message, project, fit)
  }))
  return { ...result, warnings }
}

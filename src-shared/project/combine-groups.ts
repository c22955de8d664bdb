/** A fit has one grouping, so fits can be combined only if theirs go together. */
import { InputError } from '../input-error'
import { entryOf } from '../records'
import { listWords } from '../words'
import { parametersOf } from './names'
import type { Fit, Grouping, Project } from './project'
import { resolveFit, withoutModel } from './resolve'

const quoted = (fits: readonly Fit[]): string => listWords(fits.map(({ name }) => `"${name}"`))

/** The members of like place become one. The constants must have their names in the combined fit. */
export function mergeGroupings(all: readonly (Grouping | undefined)[]): Grouping | undefined {
  const groupings = all.filter((grouping) => grouping !== undefined)
  if (groupings.length === 0) return undefined
  const merged = <T>(records: readonly (Record<string, T> | undefined)[]): Record<string, T> | undefined =>
    records.some(Boolean) ? Object.fromEntries(records.flatMap((record) => Object.entries(record ?? {}))) : undefined
  const members = groupings
    .find((grouping) => grouping.members)
    ?.members?.map(({ label }, n) => ({
      label,
      columns: merged(groupings.map((grouping) => grouping.members?.[n]?.columns)) ?? {}
    }))
  return {
    members,
    column: groupings.find((grouping) => grouping.column)?.column,
    omitted: groupings.find((grouping) => grouping.omitted)?.omitted,
    excluded: merged(groupings.map(({ excluded }) => excluded)),
    ranges: merged(groupings.map(({ ranges }) => ranges)),
    constants: merged(groupings.map(({ constants }) => constants))
  }
}

/** A shared parameter must be the same kind of thing in every fit. */
export function checkSharing(project: Project, fits: readonly Fit[], shared: readonly string[]): void {
  for (const name of shared) {
    const kindIn = ({ grouping, request }: Fit): string =>
      entryOf(grouping?.constants, name)
        ? 'is known for each group'
        : entryOf(request.parameters, name)?.local
          ? 'has a value for each group'
          : 'has one value'
    const [first, ...others] = fits.filter(({ request }) => parametersOf(project, request).includes(name))
    const odd = others.find((fit) => kindIn(fit) !== kindIn(first))
    if (odd)
      throw new InputError(
        `${name} ${kindIn(first)} in "${first.name}", but ${kindIn(odd)} in "${odd.name}". Set it alike in both, or do not share it.`
      )
  }
}

/** The points of each dataset, with their groups if the fit says which those are. */
function pointsOf(project: Project, fit: Fit): { points: string; groups?: string }[] {
  return resolveFit(project, withoutModel(fit)).datasets.map(({ data, exclude = [], uncertainties, groups }) => ({
    points: JSON.stringify([data, [...exclude].sort(), uncertainties], (_, value: unknown) =>
      value instanceof Float64Array ? value.join() : value
    ),
    groups: JSON.stringify(groups)
  }))
}

/** Refuses a combination in which some fit would get other points or other groups than it has alone. */
export function checkGroups(project: Project, fits: readonly Fit[], combined: Fit): void {
  if (!combined.grouping) return
  const apart = fits.flatMap((fit) => pointsOf(project, fit))
  const isKept = ({ points, groups }: (typeof apart)[number], d: number): boolean =>
    points === apart[d].points && groups === (apart[d].groups ?? groups)
  try {
    if (pointsOf(project, combined).every(isKept)) return
  } catch (error) {
    if (!(error instanceof InputError)) throw error
  }
  throw new InputError(
    `${quoted(fits)} are not grouped alike, and one fit has one set of groups. Add the other columns or tables to a grouped fit as further groups, or show the fits together in a new figure.`
  )
}

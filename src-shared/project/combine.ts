import { localName, splitLocal } from '../contract/groups'
import type { FitRequest, ParameterRequest } from '../contract/request'
import { renameInFormula, wordsIn } from '../formula/rename'
import { entryOf, keepEntries, mapValues } from '../records'
import { uniqueName } from '../table/table'
import { checkGroups, checkSharing, mergeGroupings } from './combine-groups'
import { commonStyle } from './common-style'
import { newFit } from './first-fit'
import { parametersOf } from './names'
import { type Fit, mapModel, modelTexts, type Project } from './project'
import { constraintsOn, derivedOf, groupValuesOf } from './resolve'
import { standingAlone } from './shared-definitions'

/** The parameters that more than one of the fits has, and that they could therefore share. */
export function commonParameters(project: Project, fits: readonly Fit[]): string[] {
  const all = fits.flatMap(({ request }) => parametersOf(project, request))
  return [...new Set(all.filter((name, n) => all.indexOf(name) < n))]
}

type Constraints = NonNullable<FitRequest['constraints']>

/** A shared parameter obeys what any fit said of it: the first fixed value, the narrowest limits, each constraint. */
function mergeSettings(all: readonly [string, ParameterRequest][]): {
  parameters: Record<string, ParameterRequest>
  further: Constraints
} {
  const further: Constraints = []
  const merged = new Map<string, ParameterRequest>()
  for (const [name, next] of all) {
    const first = merged.get(name) ?? next
    const { start, fixed } = first.fixed || (!next.fixed && typeof first.start === 'number') ? first : next
    const [min, max] = [
      Math.max(first.min ?? -Infinity, next.min ?? -Infinity),
      Math.min(first.max ?? Infinity, next.max ?? Infinity)
    ]
    const constraint = first.constraint ?? next.constraint
    const { mean, sigma } = next.constraint ?? {}
    if (mean !== undefined && sigma !== undefined && (mean !== constraint?.mean || sigma !== constraint.sigma))
      further.push({ names: [name], means: [mean], covariance: [[sigma ** 2]] })
    merged.set(name, {
      start: fixed || (typeof start === 'number' && start >= min && start <= max) ? start : undefined,
      fixed,
      ...(first.local && { local: true }),
      min: min > -Infinity ? min : undefined,
      max: max < Infinity ? max : undefined,
      constraint
    })
  }
  return { parameters: Object.fromEntries(merged), further }
}

/** A fit's definitions go into its own formulas, so that they cannot tie a parameter of another fit. */
function withoutDefinitions(project: Project, fit: Fit): Fit {
  const { request } = fit
  if (!request.definitions) return fit
  const datasets = request.datasets.map((dataset) => {
    const alone = (formula: string): string => standingAlone(formula, request, dataset.data)
    return { ...dataset, model: mapModel(dataset.model, alone) }
  })
  const usable = derivedOf(project, fit)
  const derived = mapValues(usable, (formula) => standingAlone(formula, request))
  return { ...fit, request: { ...request, datasets, derived, definitions: undefined } }
}

/** The curves of a fit whose names mean something else in another, with the number of the fit. */
function renamedCurves(fits: readonly Fit[], n: number): Map<string, string> {
  const ids = (fit: Fit, name: string): string => JSON.stringify(entryOf(fit.request.curves, name))
  const names = ({ request }: Fit): string[] => [
    ...modelTexts(request).flatMap(wordsIn),
    ...Object.keys(request.curves ?? {})
  ]
  const taken = fits.flatMap(names)
  const clashes = (name: string): boolean =>
    fits.some((other) => names(other).includes(name) && ids(other, name) !== ids(fits[n], name))
  const clashing = Object.keys(fits[n].request.curves ?? {}).filter(clashes)
  return new Map(clashing.map((name) => [name, numberedName(name, n, taken)]))
}

function numberedName(name: string, n: number, taken: readonly string[]): string {
  const numbered = `${name}_${n + 1}`
  return taken.includes(numbered) ? numberedName(numbered, n, taken) : numbered
}

/** One simultaneous fit. A common parameter that is not `shared` gets the number of its fit. */
export function combineFits(project: Project, separateFits: readonly Fit[], shared: readonly string[]): Fit {
  const fits = separateFits.map((fit) => withoutDefinitions(project, fit))
  checkSharing(project, fits, shared)
  const separate = commonParameters(project, fits).filter((name) => !shared.includes(name))
  const everyParameter = fits.flatMap(({ request }) => parametersOf(project, request))
  const taken = [...everyParameter, ...fits.flatMap(({ request }) => Object.keys(request.derived ?? {}))]
  const titles: string[] = []
  const parts = fits.map(({ name: title, request, display, grouping }, n) => {
    // What a fit still holds for names that its formula has lost must not reach the other fits.
    const own = parametersOf(project, request)
    const derived = derivedOf(project, fits[n])
    const words = modelTexts(request).flatMap(wordsIn)
    const numbered = (name: string): string => numberedName(name, n, [...taken, ...words])
    const curves = renamedCurves(fits, n)
    const renamed = new Map(separate.filter((name) => own.includes(name)).map((name) => [name, numbered(name)]))
    for (const key of groupValuesOf(project, fits[n])) {
      const value = splitLocal(
        key,
        [...renamed.keys()].filter((name) => own.includes(name))
      )
      if (value) renamed.set(key, localName(numbered(value.name), value.label))
    }
    const rename = (formula: string): string => renameInFormula(formula, renamed, curves)
    for (const [name, formula] of Object.entries(derived)) {
      const isSameEverywhere =
        fits.every((other) => (other.request.derived?.[name] ?? formula) === formula) && rename(formula) === formula
      if (!isSameEverywhere || everyParameter.includes(name)) renamed.set(name, numbered(name))
    }
    const local = own.filter((name) => entryOf(request.parameters, name)?.local)
    const isOwn = (key: string): boolean => own.includes(splitLocal(key, local)?.name ?? key)
    const newKey = (key: string): string => {
      const value = splitLocal(key, local)
      return value ? localName(newKey(value.name), value.label) : (renamed.get(key) ?? key)
    }
    const keyed = <T>(record: Record<string, T> = {}): [string, T][] =>
      Object.entries(record).map(([name, value]) => [newKey(name), value])
    const constrained = request.constraints?.flatMap((constraint) => constraint.names).filter(isOwn) ?? []
    const constants = keyed(keepEntries(grouping?.constants, isOwn))
    const names = request.datasets.map((dataset) => (titles[titles.length] = uniqueName(dataset.name ?? title, titles)))
    const nameOf = (old: string): string => names[request.datasets.findIndex(({ name }) => name === old)] ?? old
    return {
      datasets: request.datasets.map((dataset, d) => ({
        ...dataset,
        name: names[d],
        model: mapModel(dataset.model, rename)
      })),
      curves: Object.entries(request.curves ?? {}).map(([name, ids]) => [curves.get(name) ?? name, ids] as const),
      shared: (request.sharedUncertainties ?? []).map((source) => ({
        ...source,
        datasets: source.datasets.map(nameOf)
      })),
      constraints: (constraintsOn(request.constraints, constrained) ?? []).map((constraint) => ({
        ...constraint,
        names: constraint.names.map(newKey)
      })),
      grouping: grouping && {
        ...grouping,
        constants: constants.length > 0 ? Object.fromEntries(constants) : undefined
      },
      parameters: keyed(keepEntries(request.parameters, isOwn)),
      derived: keyed(mapValues(derived, rename)),
      display: keyed(keepEntries(display, (name) => own.includes(name) || Object.hasOwn(derived, name))).map(
        ([name, shown]) => [name, taken.includes(name) ? shown : { unit: shown.unit }] as const
      )
    }
  })
  const { parameters, further } = mergeSettings(parts.flatMap((part) => part.parameters))
  // The same outside measurement must not count twice.
  const constraints = [
    ...new Map(
      [...parts.flatMap((part) => part.constraints), ...further].map((constraint) => [
        JSON.stringify(constraint),
        constraint
      ])
    ).values()
  ]
  const curves = parts.flatMap((part) => part.curves)
  const backwards = [...parts].reverse()
  const grouping = mergeGroupings(parts.map((part) => part.grouping))
  const combined: Fit = {
    ...newFit(project, 'Simultaneous fit', parts[0].datasets[0], commonStyle(fits)),
    ...(grouping && { grouping }),
    display: Object.fromEntries(backwards.flatMap((part) => part.display)),
    request: {
      datasets: parts.flatMap((part) => part.datasets),
      sharedUncertainties: parts.flatMap((part) => part.shared),
      ...(curves.length > 0 && { curves: Object.fromEntries(curves) }),
      parameters,
      derived: Object.fromEntries(parts.flatMap((part) => part.derived)),
      constraints
    }
  }
  checkGroups(project, fits, combined)
  return combined
}

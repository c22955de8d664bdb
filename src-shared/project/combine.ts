import { mapValues } from '../records'
import { uniqueName } from '../table/table'
import { newFit } from './first-fit'
import { parametersOf, renameInFormula } from './names'
import type { Fit, Project } from './project'
import { usableDerived } from './resolve'

/** The parameters that more than one of the fits has, and that they could therefore share. */
export function commonParameters(project: Project, fits: readonly Fit[]): string[] {
  const all = fits.flatMap(({ request }) => parametersOf(project, request.datasets))
  return [...new Set(all.filter((name, n) => all.indexOf(name) < n))]
}

/** One simultaneous fit. A common parameter that is not `shared` gets the number of its fit. */
export function combineFits(project: Project, fits: readonly Fit[], shared: readonly string[]): Fit {
  const separate = commonParameters(project, fits).filter((name) => !shared.includes(name))
  const taken = fits.flatMap(({ request }) => [
    ...parametersOf(project, request.datasets),
    ...Object.keys(request.derived ?? {})
  ])
  const titles: string[] = []
  const parts = fits.map(({ name: title, request, display }, n) => {
    const derived = usableDerived(request.derived, parametersOf(project, request.datasets))
    const numbered = (name: string): string =>
      taken.includes(`${name}_${n + 1}`) ? numbered(`${name}_${n + 1}`) : `${name}_${n + 1}`
    const renamed = new Map(separate.map((name) => [name, numbered(name)]))
    const rename = (formula: string): string => renameInFormula(formula, renamed)
    for (const [name, formula] of Object.entries(derived)) {
      const isSameEverywhere =
        fits.every((other) => (other.request.derived?.[name] ?? formula) === formula) && rename(formula) === formula
      if (!isSameEverywhere) renamed.set(name, numbered(name))
    }
    const keyed = <T>(record: Record<string, T> = {}): [string, T][] =>
      Object.entries(record).map(([name, value]) => [renamed.get(name) ?? name, value])
    const names = request.datasets.map((dataset) => (titles[titles.length] = uniqueName(dataset.name ?? title, titles)))
    const nameOf = (old: string): string => names[request.datasets.findIndex(({ name }) => name === old)] ?? old
    return {
      datasets: request.datasets.map((dataset, d) => ({
        ...dataset,
        name: names[d],
        model: typeof dataset.model === 'string' ? rename(dataset.model) : dataset.model.map(rename)
      })),
      shared: (request.sharedUncertainties ?? []).map((source) => ({
        ...source,
        datasets: source.datasets.map(nameOf)
      })),
      constraints: (request.constraints ?? []).map((constraint) => ({
        ...constraint,
        names: constraint.names.map((name) => renamed.get(name) ?? name)
      })),
      parameters: keyed(request.parameters),
      derived: keyed(mapValues(derived, rename)),
      display: keyed(display).map(
        ([name, shown]) => [name, taken.includes(name) ? shown : { unit: shown.unit }] as const
      )
    }
  })
  // The same outside measurement must not count twice.
  const constraints = [
    ...new Map(
      parts.flatMap((part) => part.constraints).map((constraint) => [JSON.stringify(constraint), constraint])
    ).values()
  ]
  const backwards = [...parts].reverse()
  return {
    ...newFit(project, 'Simultaneous fit', parts[0].datasets[0]),
    display: Object.fromEntries(backwards.flatMap((part) => part.display)),
    request: {
      datasets: parts.flatMap((part) => part.datasets),
      sharedUncertainties: parts.flatMap((part) => part.shared),
      parameters: Object.fromEntries(backwards.flatMap((part) => part.parameters)),
      derived: Object.fromEntries(parts.flatMap((part) => part.derived)),
      constraints
    }
  }
}

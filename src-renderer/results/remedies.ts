/** What one click can do about a warning. */
import type { Warning } from '@shared/contract/result'
import type { Fit } from '@shared/project/project'
import { mapValues } from '@shared/records'
import { useParameters } from '../state/parameters'
import { useWorkspace } from '../state/workspace'

export interface Remedy {
  label: string
  run(): void
}

function automaticStarts({ request: { parameters = {} } }: Fit): Remedy | undefined {
  if (!Object.values(parameters).some(({ start, fixed }) => typeof start === 'number' && !fixed)) return undefined
  const cleared = mapValues(parameters, (settings) => (settings.fixed ? settings : { ...settings, start: undefined }))
  return {
    label: 'Use automatic start values',
    run: () => useWorkspace().editRequest('Start Values', { parameters: cleared })
  }
}

function withoutLimit(name: string): Remedy {
  const parameters = useParameters()
  const { min, max } = parameters.settingsOf(name)
  const value = parameters.fittedValue(name) ?? NaN
  const isAtMin = Math.abs(value - (min ?? -Infinity)) <= Math.abs(value - (max ?? Infinity))
  return {
    label: 'Remove the limit',
    run: () => parameters.change('Limits', name, isAtMin ? { min: undefined } : { max: undefined })
  }
}

export function remedyFor({ code, parameters: names = [] }: Warning, fit: Fit): Remedy | undefined {
  const workspace = useWorkspace()
  const name = names.at(-1)
  const compare =
    fit.request.datasets.length === 1
      ? { label: 'Compare models', run: () => (workspace.dialog = 'compare') }
      : undefined
  const table = workspace.fitTable
  switch (code) {
    case 'at-bound':
      return name ? withoutLimit(name) : undefined
    case 'unidentifiable':
      return name ? { label: `Fix ${name}`, run: () => useParameters().fix(name, true) } : undefined
    case 'approximate-errors':
      return name && !fit.request.profile
        ? { label: 'Show them', run: () => workspace.editRequest('Asymmetric Errors', { profile: true }) }
        : undefined
    case 'better-minimum':
    case 'start-replaced':
      return automaticStarts(fit)
    case 'not-converged':
      return automaticStarts(fit) ?? compare
    case 'poor-fit':
      return compare
    case 'not-normalized':
      return { label: 'Normalise', run: () => workspace.editDataset('Normalise', { normalize: true }) }
    case 'dropped-points':
      return table && { label: 'Show the table', run: () => workspace.show('table', table.id) }
    default:
      return undefined
  }
}

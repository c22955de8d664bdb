import { defineStore } from 'pinia'
import { computed } from 'vue'
import type { ParameterRequest } from '@shared/contract/request'
import { withoutUndefined } from '@shared/figure/setting'
import { parametersOf } from '@shared/project/names'
import type { Fit } from '@shared/project/project'
import { quantitiesOf } from '@shared/project/quantities'
import { entryOf, withEntry } from '@shared/records'
import { refusalIn } from './answer'
import { useDocument } from './document'
import { useFits } from './fits'
import { useWorkspace } from './workspace'

export function withParameter(fit: Fit, name: string, change: ParameterRequest): Fit {
  const settings = withoutUndefined({ ...entryOf(fit.request.parameters, name), ...change })
  const parameters = withEntry(fit.request.parameters, name, Object.keys(settings).length > 0 ? settings : undefined)
  return { ...fit, request: { ...fit.request, parameters } }
}

/** The parameters of the fit on show. */
export const useParameters = defineStore('parameters', () => {
  const [document, workspace, fits] = [useDocument(), useWorkspace(), useFits()]
  const names = computed(() => {
    try {
      return parametersOf(document.project, workspace.fit?.request ?? { datasets: [] })
    } catch (error) {
      refusalIn(error)
      return []
    }
  })
  const quantity = computed(() => workspace.fit && quantitiesOf(document.project, workspace.fit))

  const settingsOf = (name: string): ParameterRequest => entryOf(workspace.fit?.request.parameters, name) ?? {}
  const fittedValue = (name: string): number | undefined =>
    entryOf(fits.answer?.result?.parameters, name)?.value ?? undefined

  function change(label: string, name: string, changed: ParameterRequest): void {
    workspace.editFit(label, (fit) => withParameter(fit, name, changed))
  }

  /** Holds a parameter at its start value, or else where the fit has put it. */
  function fix(name: string, isFixed: boolean): void {
    const start = settingsOf(name).start ?? Number((fittedValue(name) ?? 1).toPrecision(10))
    change(
      isFixed ? 'Fix Parameter' : 'Free Parameter',
      name,
      isFixed ? { fixed: true, start } : { fixed: undefined, start: undefined }
    )
  }

  function editDisplay(name: string, changed: Fit['display'][string]): void {
    workspace.editFit('Display', (fit) => ({
      ...fit,
      display: withEntry(fit.display, name, withoutUndefined({ ...entryOf(fit.display, name), ...changed }))
    }))
  }

  return { names, quantity, settingsOf, fittedValue, change, fix, editDisplay }
})

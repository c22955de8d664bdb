import { defineStore } from 'pinia'
import { computed } from 'vue'
import { splitLocal } from '@shared/contract/groups'
import type { ParameterRequest } from '@shared/contract/request'
import { withoutUndefined } from '@shared/figure/setting'
import { median } from '@shared/numeric/arrays'
import { parametersOf } from '@shared/project/names'
import type { Fit } from '@shared/project/project'
import { quantitiesOf } from '@shared/project/quantities'
import { groupValuesOf } from '@shared/project/resolve'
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
  const isKnown = (name: string): boolean => entryOf(workspace.fit?.grouping?.constants, name) !== undefined
  /** Those that are fitted, or held, for each group apart. */
  const local = computed(() => names.value.filter((name) => settingsOf(name).local && !isKnown(name)))
  /** Such as `b[KO]`. */
  const groupValues = computed(() =>
    workspace.fit && names.value.length > 0 ? groupValuesOf(document.project, workspace.fit) : []
  )

  /** For a local parameter, the middle one of its values. */
  function fittedValue(key: string): number | undefined {
    const all = fits.answer?.result?.parameters ?? {}
    if (Object.hasOwn(all, key)) return all[key].value ?? undefined
    const values = Object.entries(all).flatMap(([other, { value }]) => (splitLocal(other, [key]) ? (value ?? []) : []))
    return values.length > 0 ? median(values) : undefined
  }

  function change(label: string, name: string, changed: ParameterRequest): void {
    workspace.editFit(label, (fit) => withParameter(fit, name, changed))
  }

  /** Holds a parameter at its start value, or else where the fit has put it. `common` is that of all groups. */
  function fix(name: string, isFixed: boolean, common: ParameterRequest = {}): void {
    const start = settingsOf(name).start ?? Number((fittedValue(name) ?? 1).toPrecision(10))
    change(
      isFixed ? 'Fix Parameter' : 'Free Parameter',
      name,
      isFixed ? { fixed: true, start } : { fixed: common.fixed ? false : undefined, start: undefined }
    )
  }

  /** False is kept, so that a shared parameter stays so while its name is retyped. */
  function share(name: string, isShared: boolean): void {
    change(isShared ? 'Share Parameter' : 'Unshare Parameter', name, { local: !isShared })
  }

  function editDisplay(name: string, changed: Fit['display'][string]): void {
    workspace.editFit('Display', (fit) => ({
      ...fit,
      display: withEntry(fit.display, name, withoutUndefined({ ...entryOf(fit.display, name), ...changed }))
    }))
  }

  return { names, local, groupValues, quantity, settingsOf, fittedValue, change, fix, share, editDisplay }
})

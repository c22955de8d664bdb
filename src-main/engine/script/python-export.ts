import type { FitRequest } from '@shared/contract/request'
import { InputError } from '@shared/input-error'
import type { FitOutcome } from '../outcome'
import { partsOf } from './group-parts'
import { GroupScriptWriter } from './python-groups'
import { pythonScript } from './python-script'

/** The Python script that repeats a fit, with groups or without. */
export function scriptOf(request: FitRequest, { result, problem, fit, grouped, reached }: FitOutcome): string {
  if (grouped && reached) {
    const { family } = grouped
    return new GroupScriptWriter(request, result, family, problem, partsOf(grouped, problem, reached.parts)).write()
  }
  if (!fit) throw new InputError('The fit failed, so there is nothing for a script to repeat.')
  return pythonScript(request, fit)
}

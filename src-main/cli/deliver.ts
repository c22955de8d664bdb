/** Runs the fits of `run` and `fit`, prints their results, and writes the files that were asked for. */
import type { FitRequest } from '@shared/contract/request'
import { InputError } from '@shared/input-error'
import { inTableRows } from '@shared/project/member-rows'
import type { Project } from '@shared/project/project'
import { hasModel, resolveFit } from '@shared/project/resolve'
import { type FitOutcome, runFit } from '../engine/fit'
import { writeAtomically } from '../files/disk'
import { saveProject } from '../files/project-store'
import { bootstrapHelpers } from '../threads/bootstrap-helpers'
import { type OutputOptions, withSuffix } from './deliver-options'
import type { Targets } from './targets'
import { EXIT, progressLine, setExit, sharesOneStream, tell } from './terminal'

export interface Work {
  /** Made only when an output needs it. */
  project(): Project
  /** One for each fit of the project; none for a fit without a model. */
  requests: (FitRequest | undefined)[]
  /** Gives a message about fit `n` the rows of the user's tables. */
  reword?(message: string, n: number): string
}

export function workOn(project: Project): Work {
  return {
    project: () => project,
    requests: project.fits.map((fit) => (hasModel(fit) ? resolveFit(project, fit) : undefined)),
    reword: (message, n) => inTableRows(message, project, project.fits[n])
  }
}

function reworded(run: () => FitOutcome, reword: (message: string) => string): FitOutcome {
  try {
    const outcome = run()
    const warnings = outcome.result.warnings.map((warning) => ({ ...warning, message: reword(warning.message) }))
    return { ...outcome, result: { ...outcome.result, warnings } }
  } catch (error) {
    throw error instanceof InputError ? new InputError(reword(error.message)) : error
  }
}

function fitWithProgress(request: FitRequest): FitOutcome {
  const progress = progressLine()
  const outcome = runFit(
    request,
    (task, share) => progress.show(`${task} ${Math.round(100 * share)} %`),
    bootstrapHelpers()
  )
  progress.end()
  return outcome
}

/** `suffix` tells apart the files that belong to several inputs. */
export async function deliver(work: Work, options: OutputOptions, targets: Targets, suffix = ''): Promise<void> {
  const outcomes = work.requests.map(
    (request, n) =>
      request &&
      reworded(
        () => fitWithProgress(request),
        (message) => work.reword?.(message, n) ?? message
      )
  )
  const needsProject = !options.json || options.out || options.report || options.save
  const outputs = needsProject ? await import('./outputs') : undefined
  const project = await outputs?.styledProject(work.project(), options)
  if (!outcomes.some(Boolean)) tell('Note: there is no fit with a model here.')
  for (const [n, outcome] of outcomes.entries()) {
    const request = work.requests[n]
    if (!outcome || !request) continue
    const { result } = outcome
    const own = suffix + (outcomes.length > 1 ? `-${n + 1}` : '')
    if (options.json) console.log(JSON.stringify(result))
    else if (outputs && project) console.log(outputs.reportText(project, project.fits[n], result))
    if (result.status === 'failed') {
      setExit(EXIT.failed)
      const reason = result.warnings.find(({ code }) => code === 'not-converged')?.message ?? ''
      // The report has said why. A script that reads the two streams apart still finds the reason in each.
      tell(!options.json && sharesOneStream() ? 'The fit failed.' : `The fit failed. ${reason}`)
      continue
    }
    if (result.warnings.some(({ code }) => code === 'x-values'))
      tell('Note: to say what x is, give fit --x-values set or measured, or a dataset "xValues" with one of those.')
    if (options.python)
      await writeAtomically(
        targets.claim('python', withSuffix(options.python, own)),
        (await import('../engine/script/python-export')).scriptOf(request, outcome)
      )
    if (options.report && project)
      await outputs?.writeReport(targets.claim('report', withSuffix(options.report, own)), project, n, outcome)
  }
  if (options.save && project) await saveProject(targets.claim('save', withSuffix(options.save, suffix)), project)
  if (options.out && project)
    await (await import('./figures')).writeFigures(withSuffix(options.out, suffix), project, outcomes, options, targets)
}

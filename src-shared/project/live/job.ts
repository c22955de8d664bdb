/** A fit that something live waits for, and what came of it. */
import type { FitResult } from '../../contract/result'
import { InputError } from '../../input-error'
import { essentialsOf, requestDigest } from '../fit-digest'
import type { Fit, Project } from '../project'
import { hasModel, type ResolvedRequest, resolveFit } from '../resolve'

export interface Job {
  fit: Fit
  /** Empty where the fit cannot be made. */
  digest: string
  /** Equal for jobs with the same outcome. Datasets may be groups, which the result calls by their names. */
  key: string
  request?: ResolvedRequest
  refusal?: string
}

export interface Outcome {
  result?: FitResult
  refusal?: string
}

export type OutcomeOf = (job: Job) => Outcome
/** Throws an `InputError` where the engine refuses the request. */
export type RunFit = (request: ResolvedRequest, job: Job) => Promise<FitResult>

function refusalIn(error: unknown): string {
  if (error instanceof InputError) return error.message
  throw error
}

const refused = (fit: Fit, refusal: string): Job => ({ fit, digest: '', key: refusal, refusal })

/** `adapt` gives the fit that is really made, such as the same on another table. */
export function jobOf(project: Project, given: Fit, adapt = (fit: Fit): Fit => fit): Job {
  if (!hasModel(given)) return refused(given, 'It has no model yet.')
  let fit = given
  try {
    fit = adapt(given)
    const request = essentialsOf(resolveFit(project, fit))
    const digest = requestDigest(request)
    return { fit, digest, key: JSON.stringify([digest, request.datasets.map(({ name }) => name)]), request }
  } catch (error) {
    return refused(fit, refusalIn(error))
  }
}

export async function outcomeOf(job: Job, run: RunFit): Promise<Outcome> {
  if (!job.request) return { refusal: job.refusal }
  try {
    return { result: await run(job.request, job) }
  } catch (error) {
    return { refusal: refusalIn(error) }
  }
}

export const convergedIn = ({ result }: Outcome): FitResult | undefined =>
  result?.status === 'converged' ? result : undefined

/** Why there are no numbers, or else the warnings. */
export function messagesOf({ result, refusal }: Outcome): string[] {
  return refusal ? [refusal] : (result?.warnings ?? []).map(({ message }) => message)
}

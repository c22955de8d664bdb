import type { z } from 'zod'
import { InputError } from '../input-error'
import { listWords } from '../words'

type Issue = z.core.$ZodIssue

function pathText(path: readonly PropertyKey[]): string {
  return path.map((key, i) => (typeof key === 'number' ? `[${key}]` : `${i ? '.' : ''}${String(key)}`)).join('')
}

/** Of a union's alternatives, the one that got furthest is the one that the user meant. */
function mostSpecific(issue: Issue): Issue {
  if (issue.code !== 'invalid_union' || issue.errors.length === 0) return issue
  const progress = (candidate: Issue): number =>
    candidate.path.length + (/ in row /.test(candidate.message) ? 2 : candidate.code === 'custom' ? 0.5 : 0)
  const best = issue.errors
    .map((issues) => mostSpecific(issues[0]))
    .reduce((a, b) => (progress(b) > progress(a) ? b : a))
  return { ...best, path: [...issue.path, ...best.path] }
}

function complaint(issue: Issue): string {
  switch (issue.code) {
    case 'unrecognized_keys':
      return `has no field ${listWords(issue.keys.map((key) => `"${key}"`))}; check the spelling`
    case 'invalid_type':
      return /received undefined/.test(issue.message)
        ? 'is missing'
        : `must be of type ${issue.expected === 'int' ? 'whole number' : issue.expected}`
    case 'invalid_value':
      return issue.message.startsWith('must')
        ? issue.message
        : `must be one of ${issue.values.map((value) => JSON.stringify(value)).join(', ')}`
    case 'too_small':
      return issue.origin === 'array'
        ? `needs at least ${issue.minimum} entries`
        : `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`
    case 'too_big':
      return issue.origin === 'array'
        ? `may have at most ${issue.maximum} entries`
        : `must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}`
    case 'custom':
      return issue.message
    default:
      return `is not valid (${issue.message})`
  }
}

/** Checks a value against its schema, and refuses it with the field named. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, subject: string): T {
  const outcome = schema.safeParse(value)
  if (outcome.success) return outcome.data
  const issue = mostSpecific(outcome.error.issues[0])
  const place = issue.path.length ? `In the ${subject}, ${pathText(issue.path)}` : `The ${subject}`
  throw new InputError(`${place} ${complaint(issue)}.`)
}

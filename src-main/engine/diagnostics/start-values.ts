/** What is said of the user's start values, in a single fit and in one of groups. */
import type { FitResult, Warning } from '@shared/contract/result'

export const startReplaced = (): Warning => ({
  code: 'start-replaced',
  message:
    'The start values led to no proper minimum, so Fitwright found its own. Remove or correct them to silence this.'
})

/** `where` is as in "at a = 1". */
export const betterMinimumWarning = (where: string): Warning => ({
  code: 'better-minimum',
  message: `The start values led to this minimum, but there is a much better one ${where}. Remove the start values to get it.`
})

/** Whether a fit looks wrong enough for a search that ignores the start values. */
export const looksDoubtful = ({ warnings, statistics }: Pick<FitResult, 'warnings' | 'statistics'>): boolean =>
  warnings.some(({ code }) => code === 'poor-fit' || code === 'unidentifiable') ||
  (statistics.pValue === null && !((statistics.r2 ?? 0) > 0.9))

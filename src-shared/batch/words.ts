import { count, grouped } from '../words'
import { FLAGS, type Overview } from './results'

export const FLAG_HELP = {
  '': '',
  'at-limit': 'A parameter ended on its limit, so its symmetric error misleads.',
  'poorly-determined': 'The data allow a rate, or another nonlinear parameter, to be many times as large or as small.',
  'exact-fit': 'The model passes exactly through every point, so their scatter gives no errors.',
  undetermined: 'The data give a parameter no limit or no error, so its value means little.',
  'local-minimum': 'The start values led to this minimum, and there is a much better one. Remove them to get it.',
  failed: 'The row could not be fitted.'
}

export function timeLeft(seconds: number): string {
  return `${seconds < 90 ? `${Math.ceil(seconds)} s` : seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`} left`
}

export function tally({ config: { rows, distinctRows }, flags }: Overview): string {
  const flagged = FLAGS.flatMap((flag, n) => (flag && flags[n] ? `${grouped(flags[n])} ${flag.replace('-', ' ')}` : []))
  return [`${count(rows, 'row')}${distinctRows < rows ? ` (${grouped(distinctRows)} distinct)` : ''}`, ...flagged].join(
    ', '
  )
}

export function coverageLines({ coverage }: Overview): string[] {
  const percent = (share: number): string => `${(100 * share).toFixed(1)} %`
  return coverage.map(
    ({ name, rows, inInterval, inMeanStd }) =>
      `${name}: the truth lies in the 95 % interval for ${percent(inInterval)} of ${count(rows, 'row')}, and within mean ± 1.96 std for ${percent(inMeanStd)}.`
  )
}

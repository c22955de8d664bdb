/** The x of each point of an (X++(Y..Y)) table. The header has more digits, and the x of each line checks it. */
import { InputError } from '@shared/input-error'
import type { Note } from '@shared/table/table'
import { brief } from '@shared/words'
import { evenSteps, tidied } from '../common/stated'
import type { LineStart } from './ordinates'
import type { Quantity } from './quantities'

/** Writers differ by one in which point a line's x belongs to. */
const SLACK_IN_STEPS = 1.5

export function abscissaOf(
  x: Quantity,
  starts: readonly LineStart[],
  length: number,
  announced: number | undefined,
  notes: Note[]
): Float64Array {
  const xAt = (start: LineStart): number => start.x * x.factor
  const first = x.first ?? xAt(starts[0])
  if (length === 1) return Float64Array.of(first)
  const span = (x.last ?? NaN) - first
  const lastStart = starts[starts.length - 1]
  const byLines = (xAt(lastStart) - xAt(starts[0])) / lastStart.index
  const steps = [span / ((announced ?? length) - 1), span / (length - 1), x.step ?? NaN, -(x.step ?? NaN)].filter(
    (step) => Number.isFinite(step) && step !== 0
  )
  if (steps.length === 0 && byLines) steps.push(byLines)
  if (steps.length === 0)
    throw new InputError(`the table in line ${starts[0].line} has no step in x. Add ##LASTX or ##DELTAX before it.`)
  // Where points are missing, a step must fit closely, or it would spread the rest over the gap.
  const slackInSteps = length === (announced ?? length) ? SLACK_IN_STEPS : 0.1
  const misfit = (step: number): LineStart | undefined =>
    starts.find((start) => {
      const slack = slackInSteps * Math.abs(step) + start.resolution * Math.abs(x.factor)
      return Math.abs(first + start.index * step - xAt(start)) > slack
    })
  // With one value on each line, the lines may well say that the steps are uneven.
  const hasEveryX = starts.length === length
  const fitting = steps.find((step) => !misfit(step))
  const isEven = (step: number): boolean =>
    starts.every((start) => Math.abs(first + start.index * step - xAt(start)) <= start.resolution * Math.abs(x.factor))
  if (fitting !== undefined && (!hasEveryX || isEven(fitting))) return evenSteps(first, fitting, length)
  const [step] = steps
  const wrong = misfit(step)
  const trustsHeader = length === announced && x.last !== undefined && (!hasEveryX || wrong === starts[0])
  if (wrong)
    notes.push({
      message: `Line ${wrong.line} begins at x = ${brief(xAt(wrong), 7)}, where the header leads to ${brief(first + wrong.index * step, 7)}. The x values follow ${trustsHeader ? 'the header' : 'the lines'}; check them against the instrument's program.`
    })
  if (trustsHeader) return evenSteps(first, step, length)
  const values = new Float64Array(length)
  for (const [n, start] of starts.entries())
    for (let index = start.index; index < (starts[n + 1]?.index ?? length); index++)
      values[index] = tidied(xAt(start) + (index - start.index) * step)
  return values
}

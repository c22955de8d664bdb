import { valueAtShare } from '@shared/figure/layout/scale'
import { clamp, concatenate, extent, tabulate } from '@shared/numeric/arrays'

const EVEN_POINTS = 400
const FEW_EVEN_POINTS = 50
const MOST_POINTS = 8000
const MOST_ROUNDS = 14
/** A bend smaller than this share of the height cannot be seen. */
const VISIBLE = 5e-4
/** Off the middle, so that a wave that is odd about the middle is still noticed. */
const SPLIT = 0.47

export interface CurveRange {
  range: readonly [number, number]
  logX: boolean
  logY: boolean
  /** Also x = 0, which has a place of its own beside a log axis. */
  withZero?: boolean
  isSmall?: boolean
  /** Places where a narrow feature may hide: the data, and the parameters' values. */
  landmarks: Float64Array
  /** The range of the data in y. */
  heights: readonly number[]
}

/** Places at which to draw f: evenly spaced, and denser where it bends. `gaps` are those that stand for a pole. */
export function sampleCurve(
  f: (x: Float64Array) => Float64Array,
  { range: [min, max], logX, logY, withZero, isSmall, landmarks, heights }: CurveRange
): { x: Float64Array; gaps: number[] } {
  const count = isSmall ? FEW_EVEN_POINTS : EVEN_POINTS
  const even = tabulate(count, (i) => valueAtShare({ min, max, log: logX }, i / (count - 1)))
  const start = concatenate([even, landmarks.filter((at) => at > min && at < max)])
    .sort()
    .filter((at, i, all) => i === 0 || at > all[i - 1])
  const height = (values: Float64Array): Float64Array => (logY ? values.map(Math.log) : values)
  const [low, high] = extent(height(Float64Array.from(heights)))
  const span = high - low || Math.abs(high) || 1
  const seen = (at: Float64Array): Float64Array =>
    height(f(at)).map((value) => clamp(value, low - 3 * span, high + 3 * span))
  const first = seen(start)
  const added: number[] = []
  let open = Array.from({ length: start.length - 1 }, (_, i) => [start[i], first[i], start[i + 1], first[i + 1]])
  for (
    let round = 0;
    round < MOST_ROUNDS && open.length > 0 && start.length + added.length + open.length < MOST_POINTS;
    round++
  ) {
    const x = Float64Array.from(open, ([left, , right]) => valueAtShare({ min: left, max: right, log: logX }, SPLIT))
    const y = seen(x)
    open = open.flatMap(([left, from, right, to], i) => {
      const missing = [from, y[i], to].filter(Number.isNaN).length
      const isBent = Math.abs(y[i] - (from + SPLIT * (to - from))) > VISIBLE * span || missing % 3 !== 0
      if (!isBent) return []
      added.push(x[i])
      return [
        [left, from, x[i], y[i]],
        [x[i], y[i], right, to]
      ]
    })
  }
  // A leap from far above the data to far below them, however close the samples, is a pole.
  const poles = open
    .filter(([, from, , to]) => Math.abs(from - to) > 5 * span)
    .map(([left, , right]) => (left + right) / 2)
  const x = concatenate([withZero ? [0] : [], start, added, poles]).sort()
  return { x, gaps: poles.map((pole) => x.indexOf(pole)) }
}

/** Σ body over whole n from `first` to `last`, as a node. A short sum is written out instead. */
import { extrapolatedSum } from '../../numeric/extrapolation'
import type { Place } from '../formula-error'
import type { Compiler, Graph, Node, Routine } from '../graph'
import { bodySlope } from './body-slope'
import { capturedBy, Closure } from './closure'
import { landmarksOf } from './landmarks'

export interface Series {
  body: Node
  n: Node
  first: Node
  last: Node
  place: Place
}

export const MOST_TERMS = 100_000
const BLOCK = 64
/** An endless series stops where a further run of terms as long as all so far would add less than this share. */
const TOLERANCE = 1e-9
/** Of Σ|term|, for a series that falls too slowly to reach that, and is extrapolated. */
const ACCEPTED = 1e-7
const USUAL_TERMS = 200
const NO_VALUE = 'this sum does not converge, or has too many terms, or one with no value. Check its limits'

/** The sum after a number of terms that doubles from stage to stage, and the size of the latest terms. */
interface Stage {
  sum: number
  late: number
}

/** Terms that do not shrink have no sum, even where they cancel in pairs. */
function extrapolated(stages: readonly Stage[], size: number): number {
  const [before, last] = stages.slice(-2)
  if (!(last.late < 0.9 * before.late)) return NaN
  const gains = stages.slice(1).map(({ sum }, n) => sum - stages[n].sum)
  return stages[0].sum + extrapolatedSum(gains, ACCEPTED * size)
}

function routineFor(graph: Graph, { body, n }: Series, captured: readonly Node[], compile: Compiler): Routine {
  const closure = new Closure(compile, n, captured)
  const sample = closure.sampler(body)
  const landmarks = closure.probe(landmarksOf(graph, body, n))
  const indices = new Float64Array(BLOCK)
  const terms = new Float64Array(BLOCK)
  /** Over `count` terms, which may be ∞, from `start` on in one direction. */
  const total = (start: number, direction: number, count: number): number => {
    const distances = count < Infinity ? [] : Array.from(landmarks(0), (place) => direction * (place - start))
    // A peak may still be to come.
    const leastTerms = Math.max(0, ...distances.filter((distance) => distance < MOST_TERMS / 2))
    const stages: Stage[] = []
    let sum = 0
    let size = 0
    for (let done = 0; done < count;) {
      if (Number.isNaN(sum)) return NaN
      if (done >= MOST_TERMS) return size === 0 ? 0 : extrapolated(stages, size)
      const length = Math.min(BLOCK, count - done)
      for (let i = 0; i < length; i++) indices[i] = start + direction * (done + i)
      sample(indices, length, terms)
      let late = 0
      for (let i = 0; i < length; i++) {
        sum += terms[i]
        size += Math.abs(terms[i])
        if (i >= length / 2) late = Math.max(late, Math.abs(terms[i]))
      }
      done += length
      if (count < Infinity) continue
      if (done > leastTerms && late * done < TOLERANCE * size) break
      if (done === BLOCK << stages.length) stages.push({ sum, late })
    }
    return sum
  }
  return (args) => {
    const first = Math.ceil(args[0])
    const last = Math.floor(args[1])
    if (Number.isNaN(last - first) || (last - first >= MOST_TERMS && last - first < Infinity)) return NaN
    closure.load(args)
    if (first > -Infinity) return total(first, 1, last - first + 1)
    return last < Infinity ? total(last, -1, Infinity) : total(0, 1, Infinity) + total(-1, -1, Infinity)
  }
}

export function seriesNode(graph: Graph, series: Series): Node {
  const { body, n, first, last, place } = series
  if (body === graph.zero) return body
  const captured = capturedBy(graph, [body], n)
  const count = last.value - first.value + 1
  return graph.construct(`sum ${body.id} ${n.id}`, [first, last, ...captured], () => ({
    bodies: [body],
    work: Number.isFinite(count) ? count : USUAL_TERMS,
    failure: { place, reason: NO_VALUE },
    linearity: { linear: [body], others: [first, last] },
    slope: (symbol) => seriesNode(graph, { ...series, body: bodySlope(graph, body, symbol) }),
    rebuilt: (replace) =>
      seriesNode(graph, { ...series, body: replace(body), first: replace(first), last: replace(last) }),
    routine: (compile) => routineFor(graph, series, captured, compile)
  }))
}

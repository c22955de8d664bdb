/** Σ body over whole n from `first` to `last`, as a node. A short sum is written out instead. */
import { differentiate } from '../derivative'
import type { Place } from '../formula-error'
import type { Compiler, Graph, Node, Routine } from '../graph'
import { capturedBy, Closure } from './closure'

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
const USUAL_TERMS = 200
const NO_VALUE = `this sum has a term with no value, or does not converge within ${MOST_TERMS} terms. Check its limits`

function routineFor({ body, n }: Series, captured: readonly Node[], compile: Compiler): Routine {
  const closure = new Closure(compile, n, captured)
  const sample = closure.sampler(body)
  const indices = new Float64Array(BLOCK)
  const terms = new Float64Array(BLOCK)
  /** Over `count` terms, which may be ∞, from `start` on in one direction. */
  const total = (start: number, direction: number, count: number): number => {
    let sum = 0
    let size = 0
    for (let done = 0; done < count;) {
      if (done >= MOST_TERMS || Number.isNaN(sum)) return size === 0 ? sum : NaN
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
      if (count === Infinity && late * done < TOLERANCE * size) break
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
    slope: (symbol) => seriesNode(graph, { ...series, body: differentiate(graph, body, symbol) }),
    rebuilt: (replace) =>
      seriesNode(graph, { ...series, body: replace(body), first: replace(first), last: replace(last) }),
    routine: (compile) => routineFor(series, captured, compile)
  }))
}

/** Where the right-hand side of a system jumps, bends or peaks at a known place, so that no step may pass over it. */
import type { FunctionName } from './functions/table'
import { holds } from './python-inline'
import { Landmarks } from './python-landmarks'
import type { Bound } from './python-printer'
import type { RoutinePrinter } from './python-routine-printer'
import { followsStates, hasPart } from './python-states'
import { binary, type Expression, type ExpressionOf } from './syntax'

const call = (name: FunctionName, argument: Expression): Expression => ({ kind: 'call', name, args: [argument] })

/** What changes its sign where a part jumps or bends. */
function levelOf(part: Expression): Expression | undefined {
  if (part.kind === 'relation')
    return part.operator === 'and' || part.operator === 'or' ? undefined : binary('-', part.args[0], part.args[1])
  if (part.kind !== 'call') return undefined
  if (part.name === 'min' || part.name === 'max') return binary('-', part.args[0], part.args[1])
  return ['step', 'sign', 'abs'].includes(part.name) ? part.args[0] : undefined
}

function stairsOf(part: Expression): Expression | undefined {
  if (part.kind !== 'call') return undefined
  if (part.name === 'mod') return call('floor', binary('/', part.args[0], part.args[1]))
  return ['floor', 'ceil', 'round'].includes(part.name) ? part : undefined
}

export class Restarts {
  /** The entries of a Python list of places. */
  readonly places = new Set<string>()
  /** Where no formula gives the places: entries of a list of functions of the variable, which change only there. */
  readonly pieces = new Set<string>()

  /** `outer` prints the places, and `inner` the pieces. */
  constructor(
    private readonly variable: string,
    private readonly outer: RoutinePrinter,
    private readonly inner: RoutinePrinter
  ) {}

  /** `loops` are the `for` clauses of the sums around the formula, which bind `bound`. */
  add(formula: Expression, bound: Bound = [], loops = ''): void {
    const { variable, outer } = this
    const landmarks = new Landmarks(formula, variable, variable)
    const isKnown = (part: Expression): boolean => !followsStates(part, variable)
    const entry = (text: string): string => (loops ? `*(${text}${loops})` : text)
    for (const point of landmarks.points.filter(isKnown)) this.places.add(entry(outer.real(point, bound)))
    for (const part of landmarks.parts) {
      if (part.kind === 'loop' && part.form === 'sum') this.addSum(part, bound, loops)
      if (!isKnown(part)) continue
      const isLine = part.kind === 'curve' && landmarks.isLine(part.args[0])
      const corners = isLine ? landmarks.solutions(part.args[0], outer.knotsOf(part.name)) : []
      for (const corner of corners) this.places.add(entry(outer.real(corner, bound)))
      const piece = !isLine && this.pieceOf(part, landmarks, bound)
      if (piece) this.pieces.add(entry(piece))
    }
  }

  private pieceOf(part: Expression, landmarks: Landmarks, bound: Bound): string | undefined {
    const { inner } = this
    if (part.kind === 'curve')
      return `np.searchsorted(${inner.text(inner.knotsOf(part.name), bound)}, ${inner.real(part.args[0], bound)})`
    const level = levelOf(part)
    const piece = level && !landmarks.isLine(level) ? call('sign', level) : stairsOf(part)
    return piece && inner.real(piece, bound)
  }

  private addSum(
    { variable: index, args: [body, ...limits] }: ExpressionOf<'loop'>,
    bound: Bound,
    loops: string
  ): void {
    const { variable, outer } = this
    const isOpen = (limit: Expression): boolean =>
      holds(limit, variable) || hasPart(limit, ({ kind }) => kind === 'infinity' || kind === 'state')
    if (index === variable || limits.some(isOpen)) return
    const [first, last] = limits.map((limit) => outer.real(limit, bound))
    const name = outer.text({ kind: 'name', name: index, rank: 0 }, [index])
    this.add(body, [...bound, index], `${loops} for ${name} in np.arange(np.ceil(${first}), np.floor(${last}) + 1)`)
  }
}

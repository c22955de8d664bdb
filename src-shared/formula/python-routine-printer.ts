/** Sums, integrals, roots and convolutions, as calls of the routines in `engine/script`. */
import { FormulaError } from './formula-error'
import { named } from './python-inline'
import { type CurveUse, Landmarks } from './python-landmarks'
import { mayOverflow } from './python-overflow'
import { type Bound, closed, type Code, indented, Printer, type Routine } from './python-printer'
import { type Expression, type ExpressionOf, partsIn } from './syntax'

const MOST_LOOPED_TERMS = 200
const MOST_POINTS = 24
const WIDEST_CALL = 90
const KNOT = '_knot'

export abstract class RoutinePrinter extends Printer {
  routine(name: Routine, args: readonly string[]): string {
    this.needs.routines.add(name)
    const inLine = args.join(', ')
    const isShort = inLine.length <= WIDEST_CALL && !inLine.includes('\n')
    return `${this.global(name)}(${isShort ? inLine : `\n${indented(args.join(',\n'))},\n`})`
  }

  private lambda(variable: string, body: Expression, bound: Bound, isReal = false): string {
    const inner = [...bound, variable]
    const text = `lambda ${this.identifiers.of(variable)}: ${isReal ? this.real(body, inner) : this.text(body, inner)}`
    return mayOverflow(body, variable) ? this.routine('without_overflow', [text]) : text
  }

  /** Code that stands in a formula. */
  verbatim(text: string): Expression {
    const local = { name: text }
    this.locals.set(local, text)
    return { kind: 'local', local }
  }

  /** All x of a measured curve. */
  knotsOf(name: string): Expression {
    return this.verbatim(`${this.curve(name)}.x`)
  }

  private points({ points, curves }: Landmarks, bound: Bound): string {
    const ends = curves.flatMap(({ name, placesOf }) =>
      [0, -1].flatMap((end) => placesOf(this.verbatim(`${this.curve(name)}.x[${end}]`)))
    )
    const texts = new Set([...points, ...ends].map((point) => this.text(point, bound)))
    return `[${[...texts].slice(0, MOST_POINTS).join(', ')}]`
  }

  private corners(curves: readonly CurveUse[], bound: Bound): string {
    const lists = curves.flatMap(({ name, placesOf }) =>
      placesOf(this.verbatim(KNOT)).map((place) => `[${this.text(place, bound)} for ${KNOT} in ${this.curve(name)}.x]`)
    )
    return [...new Set(lists)].join(' + ') || '[]'
  }

  private landmarksOf(body: Expression, u = this.setting.variable): Landmarks {
    return new Landmarks(body, u, this.setting.variable)
  }

  protected loop({ form, variable, args }: ExpressionOf<'loop'>, bound: Bound): Code {
    const [body, ...limits] = args
    const ends = limits.map((limit) => this.real(limit, bound))
    const [first, last] = ends.map(Number)
    if (form === 'sum' && Number.isInteger(last - first) && last - first < MOST_LOOPED_TERMS) {
      const term = this.text(body, [...bound, variable])
      const range = `np.arange(${ends[0]}, ${last + 1})`
      return closed(`${this.global('sum')}(${term} for ${this.identifiers.of(variable)} in ${range})`)
    }
    const given = [this.lambda(variable, body, bound, form === 'solve'), ...ends]
    if (form !== 'integral') return closed(this.routine(form === 'sum' ? 'series' : form, given))
    const landmarks = this.landmarksOf(body, variable)
    const points = this.points(landmarks, bound)
    const corners = this.corners(landmarks.curves, bound)
    // The routine always cuts at the limits, and at 0 if it is told no other place.
    if (points !== '[]' && points !== '[0.0]') given.push(`points=${points}`)
    if (corners !== '[]') given.push(`corners=${corners}`)
    return closed(this.routine(form, given))
  }

  private convolved(f: Expression, g: Expression, at: string, bound: Bound, curve?: CurveUse): string {
    const given = [...[f, g].map((side) => this.lambda(this.setting.variable, side, bound)), at]
    const landmarks = [f, g].map((side) => this.landmarksOf(side))
    if (curve)
      return this.routine('convolve_measured', [
        ...given,
        `points=${this.points(landmarks[0], bound)}`,
        `knots=${this.corners([curve], bound)}`
      ])
    const corners = landmarks.map(({ curves }) => this.corners(curves, bound))
    given.push(`points=(${landmarks.map((side) => this.points(side, bound)).join(', ')})`)
    if (corners.some((list) => list !== '[]')) given.push(`corners=(${corners.join(', ')})`)
    return this.routine('convolve', given)
  }

  /** Each measured curve in a side is convolved by itself, which an FFT does quickly. */
  protected convolution({ args }: ExpressionOf<'convolve'>, bound: Bound): Code {
    const [f, g, place = named(this.setting.variable)] = args
    const inner = [f, g].flatMap(partsIn).find((part) => part.kind === 'convolve')
    if (inner)
      throw new FormulaError(
        'a convolution within another is too slow for a Python script. Write this one in closed form to export the fit.',
        inner.place
      )
    const at = this.real(place, bound)
    for (const [other, side] of [
      [f, g],
      [g, f]
    ]) {
      const shares = this.landmarksOf(side).shares()
      if (!shares.some(({ curve }) => curve)) continue
      const terms = shares.map(({ term, curve }) => this.convolved(other, term, at, bound, curve))
      return terms.length > 1 ? { text: terms.join(' + '), precedence: 1 } : closed(terms[0])
    }
    return closed(this.convolved(f, g, at, bound))
  }
}

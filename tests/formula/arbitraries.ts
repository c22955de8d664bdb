import { buildNode } from '@shared/formula/build'
import fc from 'fast-check'
import { evaluate } from '@shared/formula/evaluate'
import { Graph } from '@shared/formula/graph'
import { parseFormula } from '@shared/formula/parse'

export const FUZZ = { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 300) }

export function valueOf(formula: string, values: Record<string, number> = {}): number {
  return evaluate(buildNode(new Graph(), parseFormula(formula), { time: 'x' }), (name) =>
    Object.hasOwn(values, name) ? values[name] : NaN
  )
}

/** A formula in x and a that is smooth everywhere, with the same function in plain JavaScript. */
export interface Smooth {
  text: string
  at(x: number, a: number): number
}

const UNARY: [(u: string) => string, (u: number) => number][] = [
  [(u) => `(-${u})`, (u) => -u],
  [(u) => `sin(${u})`, Math.sin],
  [(u) => `atan(${u})`, Math.atan],
  [(u) => `(1 - exp(cos(${u})))`, (u) => 1 - Math.exp(Math.cos(u))],
  [(u) => `log(1 + ${u}^2)`, (u) => Math.log(1 + u * u)],
  [(u) => `sqrt(2 + tanh(${u}))`, (u) => Math.sqrt(2 + Math.tanh(u))]
]
const BINARY: [(u: string, v: string) => string, (u: number, v: number) => number][] = [
  [(u, v) => `(${u} + ${v})`, (u, v) => u + v],
  [(u, v) => `(${u} - ${v})`, (u, v) => u - v],
  [(u, v) => `(${u}*${v})`, (u, v) => u * v],
  [(u, v) => `(${u}/(2 + sin(${v})))`, (u, v) => u / (2 + Math.sin(v))],
  [(u, v) => `((2 + cos(${u}))^sin(${v}))`, (u, v) => (2 + Math.cos(u)) ** Math.sin(v)]
]

export function smoothFormulas(depth = 4): fc.Arbitrary<Smooth> {
  const leaves = fc.constantFrom<Smooth>(
    { text: 'x', at: (x) => x },
    { text: 'a', at: (_, a) => a },
    ...[0, 1, 0.5].map((value) => ({ text: String(value), at: () => value }))
  )
  if (depth === 0) return leaves
  const inner = smoothFormulas(depth - 1)
  return fc.oneof(
    leaves,
    fc
      .tuple(fc.constantFrom(...UNARY), inner)
      .map(([[write, f], u]): Smooth => ({ text: write(u.text), at: (x, a) => f(u.at(x, a)) })),
    {
      weight: 3,
      arbitrary: fc
        .tuple(fc.constantFrom(...BINARY), inner, inner)
        .map(([[write, f], u, v]): Smooth => ({ text: write(u.text, v.text), at: (x, a) => f(u.at(x, a), v.at(x, a)) }))
    }
  )
}

export const coordinates = fc.integer({ min: -1500, max: 1500 }).map((n) => n / 1000)

/** Runs of plausible tokens, which get much further into the parser than random characters do. */
export const tokenSoup = fc
  .array(
    fc.constantFrom(
      ...'x a e pi 2 0 .5 1e3 1e999 + - * / ^ ** ( ( ) ) [ ] , = ² ⁻¹ " τ sin( min( atan2( gamma exp'.split(' '),
      ' '
    ),
    { maxLength: 12 }
  )
  .map((tokens) => tokens.join(''))

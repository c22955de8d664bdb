/** A system as typeset lines. */
import { formulaLatex, stateLatex } from '../formula/latex'
import { schemeLatex } from '../formula/system/scheme-latex'
import type { Expression, System, Unknown } from '../formula/syntax'
import { count } from '../words'
import { joinedPieces, lineOf, type SymbolOf } from './formula-lines'

export interface SystemLines {
  /** A line for each chain of reactions. */
  scheme: string[]
  /** The equations that mass action makes of them. */
  rateLaws: string[]
  /** Those that were typed. */
  equations: string[]
  /** All initial values, as one line. */
  starts: string[]
  /** How large it is, in words. */
  size: string
}

/** Up to so many species that start at 0 are named. */
const MOST_EMPTY = 4
/** What a result box and a report have room for, in the pieces of a line. */
const MOST_PIECES = { box: 14, page: 80 }

export type Room = keyof typeof MOST_PIECES

const isZero = (part: Expression): boolean => part.kind === 'number' && part.value === 0

function startPieces({ unknowns, origin }: System, symbolOf: SymbolOf): string[] {
  const at = `(${formulaLatex(origin, symbolOf, true)})`
  const startOf = ({ name, isSpecies }: Unknown, primes: number): string =>
    stateLatex(name, primes, isSpecies) + (isSpecies && isZero(origin) ? '_0' : at)
  const empty = unknowns.filter(({ isSpecies, starts }) => isSpecies && isZero(starts[0]))
  const given = unknowns
    .filter((unknown) => !empty.includes(unknown))
    .flatMap((unknown) =>
      unknown.starts.map((start, primes) => `${startOf(unknown, primes)} = ${formulaLatex(start, symbolOf, true)}`)
    )
  const others =
    empty.length > MOST_EMPTY
      ? `\\text{all ${given.length > 0 ? 'others' : 'start at'} 0}`
      : [...empty.map((unknown) => startOf(unknown, 0)), '0'].join(' = ')
  const pieces = empty.length > 0 ? [...given, others] : given
  return pieces.map((piece, n) => (n < pieces.length - 1 ? `${piece},\\;` : piece))
}

export function systemLines(system: System, symbolOf: SymbolOf): SystemLines {
  const { unknowns, reactions } = system
  const equationOf = ({ name, starts, isSpecies, highest }: Unknown): string =>
    lineOf(`${stateLatex(name, starts.length, isSpecies)} =`, highest, symbolOf)
  const species = unknowns.filter(({ isSpecies }) => isSpecies)
  const others = unknowns.filter(({ isSpecies }) => !isSpecies)
  const sizes = [
    ...(reactions.length > 0 ? [`${count(reactions.length, 'reaction')} of ${species.length} species`] : []),
    ...(others.length > 0 ? [count(others.length, 'differential equation')] : [])
  ]
  return {
    scheme: schemeLatex(reactions, (rate) => formulaLatex(rate, symbolOf, true)).map(joinedPieces),
    rateLaws: species.map(equationOf),
    equations: others.map(equationOf),
    starts: [joinedPieces(startPieces(system, symbolOf))],
    size: sizes.join(', and ')
  }
}

const piecesIn = (lines: readonly string[]): number => lines.join('').split('\\displaystyle').length - 1

/** The most that fits: of a large system, only its size. A result box never has the rate laws. */
export function linesWithin(room: Room, { scheme, rateLaws, equations, starts, size }: SystemLines): string[] {
  const whole = room === 'page' ? [[...scheme, ...rateLaws, ...equations, ...starts]] : []
  const choices = [...whole, [...scheme, ...equations, ...starts], [...scheme, ...equations]]
  return choices.find((lines) => piecesIn(lines) <= MOST_PIECES[room]) ?? [size]
}

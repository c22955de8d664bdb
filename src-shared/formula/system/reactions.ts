/** Reactions from their tokens, and the equations that mass action makes of them. */
import { count } from '../../words'
import { type Amount, binary, type Expression, type Reaction } from '../syntax'
import { ARROWS, isName, isSymbol, outermost, partedAt, type Token } from '../tokenize'
import { noteOnRate } from './rate-laws'
import type { Source } from './source'

/** `M`, `2 M` or `2*M`. */
function amountOf(term: readonly Token[], arrow: Token, source: Source): Amount {
  const hasCount = term[0]?.kind === 'number'
  const [species, extra] = term.slice(!hasCount ? 0 : isSymbol(term[1], '*') ? 2 : 1)
  const number = hasCount ? Number(term[0].text) : 1
  if (!isName(species) || extra || !(number > 0 && number < Infinity))
    source.fail(
      'each side of a reaction is a sum of species, as in A + 2 B. Write 0 for nothing.',
      extra ?? term[0] ?? arrow
    )
  return { species: species.text, count: number }
}

function sideOf(tokens: readonly Token[], arrow: Token, source: Source): Amount[] {
  const [first] = tokens
  const isNothing =
    tokens.length === 1 && (isSymbol(first, '∅') || (first.kind === 'number' && Number(first.text) === 0))
  if (isNothing) return []
  const counts = new Map<string, number>()
  for (const term of partedAt(tokens, '+')) {
    const amount = amountOf(term, arrow, source)
    counts.set(amount.species, (counts.get(amount.species) ?? 0) + amount.count)
  }
  return [...counts].map(([species, total]) => ({ species, count: total }))
}

/** A chain such as `A <-> B -> C : k1, k2, k3` is a reaction for each arrow. */
export function reactionsIn(tokens: readonly Token[], source: Source): Reaction[] {
  const colon = outermost(tokens, ':')
  const scheme = colon < 0 ? tokens : tokens.slice(0, colon)
  const arrows = scheme.filter((token) => isSymbol(token, ...ARROWS))
  const needed = arrows.length + arrows.filter((arrow) => isSymbol(arrow, '<->')).length
  const given = colon < 0 ? [] : partedAt(tokens.slice(colon + 1), ',')
  if (arrows.length === 0 || given.length !== needed || given.some(({ length }) => length === 0)) {
    const example = needed > 1 ? Array.from({ length: needed }, (_, n) => `k${n + 1}`).join(', ') : 'k'
    source.fail(
      `this reaction needs a colon and ${count(Math.max(1, needed), 'rate')} after it, as in … : ${example}.`,
      tokens[colon] ?? arrows[0]
    )
  }
  const sides = partedAt(scheme, ...ARROWS).map((side, n) => sideOf(side, arrows[n] ?? arrows[n - 1], source))
  return arrows.map((arrow, n) => {
    const [reactants, products] = isSymbol(arrow, '<-') ? [sides[n + 1], sides[n]] : [sides[n], sides[n + 1]]
    const typed = given.splice(0, isSymbol(arrow, '<->') ? 2 : 1)
    const rates = typed.map((rate) => source.valueOf(rate))
    const notes = rates.flatMap(
      (rate, back) => noteOnRate(rate, typed[back], back ? products : reactants, source) ?? []
    )
    return { reactants, products, forward: rates[0], backward: rates.at(1), notes }
  })
}

const countIn = (side: readonly Amount[], name: string): number =>
  side.find(({ species }) => species === name)?.count ?? 0

/** `factor`·k·∏ reactantᶜᵒᵘⁿᵗ */
function flux(
  factor: number,
  rate: Expression,
  from: readonly Amount[],
  stateOf: (name: string) => Expression
): Expression {
  const powers = from.map(({ species, count: value }) =>
    value === 1 ? stateOf(species) : binary('^', stateOf(species), { kind: 'number', value })
  )
  const factors: Expression[] = factor === 1 ? [rate, ...powers] : [{ kind: 'number', value: factor }, rate, ...powers]
  return factors.reduce((product, next) => binary('*', product, next))
}

/** The derivative of a species. */
export function massAction(
  name: string,
  reactions: readonly Reaction[],
  stateOf: (name: string) => Expression
): Expression {
  let total: Expression | undefined
  const add = (change: number, rate: Expression | undefined, from: readonly Amount[]): void => {
    if (change === 0 || !rate) return
    const term = flux(Math.abs(change), rate, from, stateOf)
    if (total) total = binary(change > 0 ? '+' : '-', total, term)
    else total = change > 0 ? term : { kind: 'negate', operand: term }
  }
  for (const { reactants, products, forward, backward } of reactions) {
    const change = countIn(products, name) - countIn(reactants, name)
    add(change, forward, reactants)
    add(-change, backward, products)
  }
  return total ?? { kind: 'number', value: 0 }
}

/** Other programs take the whole rate law after the colon. Here it is multiplied by the reactants. */
import { listWords } from '../../words'
import { located } from '../formula-error'
import type { Amount, Expression } from '../syntax'
import { depthChange, isSymbol, type Token } from '../tokenize'
import type { Source } from './source'

/** The states that multiply all of a formula. One who writes S^(n - 1) has taken a factor out already. */
function statesMultiplying(rate: Expression): string[] {
  if (rate.kind === 'state') return rate.primes === 0 && rate.args.length === 0 ? [rate.name] : []
  if (rate.kind === 'defined') {
    const { body } = rate.definition
    return rate.args.length === 0 ? statesMultiplying(body) : []
  }
  if (rate.kind !== 'binary') return []
  const { operator, left, right } = rate
  if (operator === '*') return [...statesMultiplying(left), ...statesMultiplying(right)]
  if (operator === '/') return statesMultiplying(left)
  if (operator === '^')
    return right.kind === 'name' || (right.kind === 'number' && right.value >= 1) ? statesMultiplying(left) : []
  const inBoth = statesMultiplying(right)
  return statesMultiplying(left).filter((name) => inBoth.includes(name))
}

/** The factors and divisors of a product, each with its operator. None for a sum. */
function factorsOf(tokens: readonly Token[]): Token[][] {
  const factors: Token[][] = [[]]
  let depth = 0
  for (const token of tokens) {
    depth += depthChange(token)
    if (depth === 0 && isSymbol(token, '+', '-')) return []
    if (depth === 0 && isSymbol(token, '*', '/')) factors.push([])
    factors[factors.length - 1].push(token)
  }
  return factors
}

/** The rate as it was typed, less the factors that mass action adds. Nothing unless they all stand in it plainly. */
function withoutReactants(tokens: readonly Token[], reactants: readonly Amount[], text: string): string | undefined {
  const owed = new Map(reactants.map(({ species, count }) => [species, count]))
  const kept: string[] = []
  for (const factor of factorsOf(tokens)) {
    const bare = factor.filter((token) => !isSymbol(token, '*', '[', ']', '^'))
    const [name, power, extra] = bare
    const isPower = power?.kind === 'superscript' || factor.some((token) => isSymbol(token, '^'))
    const left = (owed.get(name.text) ?? 0) - (isPower ? Number(power.text) : 1)
    const last = factor[factor.length - 1]
    if (!extra && (isPower || !power) && left >= 0) owed.set(name.text, left)
    else kept.push(text.slice(factor[0].position, last.position + last.length))
  }
  if ([...owed.values()].some((count) => count > 0)) return undefined
  return kept
    .join('')
    .replace(/^[*×·⋅]\s*/, '')
    .replace(/^(?=[/÷]|$)/, '1')
}

/** A warning where every reactant is a factor of the rate already. */
export function noteOnRate(
  rate: Expression,
  tokens: readonly Token[],
  reactants: readonly Amount[],
  source: Source
): string | undefined {
  const factors = statesMultiplying(rate)
  const names = reactants.map(({ species }) => species)
  if (names.length === 0 || !names.every((name) => factors.includes(name))) return undefined
  const place = source.placeOf(tokens[0])
  const added = reactants.map(({ species, count }) => (count === 1 ? species : `${species}^${count}`)).join('*')
  const constant = withoutReactants(tokens, reactants, place.text)
  const remedy = constant ? `write ${constant} after the colon` : `take the factor ${added} out of it`
  return located(
    place,
    `this rate holds ${listWords(names)} already, and mass action multiplies it by ${added} once more. If it is the whole rate law, ${remedy}.`
  )
}

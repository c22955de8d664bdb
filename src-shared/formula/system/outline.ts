/** What a text says of a system, from its tokens alone. It serves texts that are still short of a whole system. */
import { FormulaError } from '../formula-error'
import { type Statement, statementsOf, statesIn } from '../statements'
import { primed } from '../syntax'
import { isName, isSymbol, type Token, tokenize } from '../tokenize'
import { type Orders, placeIn } from './heads'

/** An initial value, and where its statement stands. */
export interface WrittenStart {
  /** With its primes. */
  state: string
  /** What its brackets hold. */
  origin: string
  from: number
  to: number
}

export interface Outline {
  /** All before the value: definitions, equations, reactions and initial values. */
  opening: string
  /** The last statement. It is empty where that is part of the system. */
  value: string
  starts: WrittenStart[]
  /** The states that it gives an equation. All others are species. */
  governed: string[]
}

const endOf = ({ position, length }: Token): number => position + length

/** The states that some texts give an equation or a reaction. A text that cannot be read gives none. */
export function ordersIn(...texts: readonly (string | undefined)[]): Orders {
  const tokensOf = (text = ''): Token[] => {
    try {
      return tokenize(text).slice(0, -1)
    } catch (error) {
      if (error instanceof FormulaError) return []
      throw error
    }
  }
  return statesIn(...texts.map((text) => tokensOf(text)))
}

export const hasSystem = (text: string | undefined): boolean => ordersIn(text).size > 0

function startOf(text: string, { head, body }: Statement): WrittenStart[] {
  if (head?.kind !== 'start') return []
  const place = placeIn(body.slice(0, head.equals)) ?? []
  const origin = place.length > 0 ? text.slice(place[0].position, endOf(place[place.length - 1])) : '0'
  const state = primed(head.name.text, head.primes)
  return [{ state, origin, from: body[0].position, to: endOf(body[body.length - 1]) }]
}

/** Where the last statement starts, unless it is part of the system. */
function valueStart(tokens: readonly Token[], statements: readonly Statement[]): number | undefined {
  if (statements.at(-1)?.head) return undefined
  const before = statements.at(-2)?.body.at(-1)?.position ?? -1
  return tokens.find((token) => token.position > before && !isSymbol(token, ';'))?.position
}

/** `orders` are those of the text and of all that it shares a system with. */
export function outlineOf(text: string, orders: Orders): Outline {
  const tokens = tokenize(text).slice(0, -1)
  const statements = tokens.length > 0 ? statementsOf(tokens, orders) : []
  const cut = valueStart(tokens, statements) ?? text.length
  return {
    opening: text.slice(0, cut).trimEnd(),
    value: text.slice(cut).trimEnd(),
    starts: statements.flatMap((statement) => startOf(text, statement)),
    governed: statements.flatMap(({ head }) => (head?.kind === 'equation' ? head.name.text : []))
  }
}

/** The texts that are not empty, one below the other. */
export const stacked = (...texts: readonly (string | undefined)[]): string => texts.filter(Boolean).join('\n')

/** A text less one of its statements. */
const without = (text: string, { from, to }: { from: number; to: number }): string =>
  text.slice(0, from) + text.slice(to).replace(/^[^\S\n]*;[^\S\n]*/, '')

/** A model's initial values override the shared ones. In one text, each may stand only once. */
export function withoutOverridden(definitions: string, model: string): string {
  const orders = ordersIn(definitions, model)
  if (orders.size === 0) return definitions
  const own = outlineOf(model, orders).starts.map(({ state }) => state)
  return outlineOf(definitions, orders)
    .starts.filter(({ state }) => own.includes(state))
    .reduceRight(without, definitions)
}

/** The shared definitions and all that a model says before its value, as one text. */
export function withOpeningOf(definitions: string | undefined, model: string): string {
  const { opening } = outlineOf(model, ordersIn(definitions, model))
  return stacked(withoutOverridden(definitions ?? '', model), opening)
}

/** Some definitions, less their system and all that is defined from its states. */
export function withoutSystem(definitions: string): string {
  const orders = ordersIn(definitions)
  if (orders.size === 0) return definitions
  const lost = new Set(orders.keys())
  const dropped = statementsOf(tokenize(definitions).slice(0, -1), orders).filter(({ head, target, locals, body }) => {
    const isLost = (token: Token): boolean =>
      isName(token) && lost.has(token.text) && !locals.some(({ text }) => text === token.text)
    const isDropped = head !== undefined || body.some(isLost)
    if (isDropped && target) lost.add(target.text)
    return isDropped
  })
  const spans = dropped.map(({ target, body }) => ({
    from: (target ?? body[0]).position,
    to: endOf(body[body.length - 1])
  }))
  return spans.reduceRight(without, definitions).trim()
}

import { FUNCTION_NAMES } from './functions/table'
import type { Node } from './graph'
import { spelled } from './spelling'

const INFIX: Partial<Record<Node['op'], [symbol: string, precedence: number]>> = {
  add: [' + ', 1],
  subtract: [' - ', 1],
  multiply: ['*', 2],
  chain: ['*', 2],
  divide: ['/', 2],
  power: ['^', 4]
}

const LONGEST = 400

function precedenceOf({ op, value }: Node): number {
  return INFIX[op]?.[1] ?? (op === 'negate' || op === 'expm1' || value < 0 ? 1 : 5)
}

/** A node as a formula, with numbers to seven digits. Undefined if it is long, or holds what no plain formula can name. */
export function nodeText(node: Node, room = LONGEST): string | undefined {
  const { op, args } = node
  if (op === 'symbol') return spelled(node.name)
  if (op === 'constant') return Number.isFinite(node.value) ? String(Number(node.value.toPrecision(7))) : undefined
  if (op === 'construct' || room <= 0) return undefined
  const texts: string[] = []
  for (const arg of args) {
    const text = nodeText(arg, room - 1 - texts.join('').length)
    if (text === undefined) return undefined
    texts.push(text)
  }
  const operand = (n: number, least: number): string =>
    precedenceOf(args[n]) < least ? `(${texts[n]})` : `${texts[n]}`
  const [symbol, precedence] = INFIX[op] ?? []
  if (symbol && precedence) {
    const isGrouping = op === 'add' || symbol === '*'
    return (
      operand(0, op === 'power' ? 5 : precedence) + symbol + operand(1, Math.max(2, precedence + Number(!isGrouping)))
    )
  }
  if (op === 'negate') return `-${operand(0, 2)}`
  if (op === 'expm1') return `exp(${texts[0]}) - 1`
  return FUNCTION_NAMES.some((name) => name === op) ? `${op}(${texts.join(', ')})` : undefined
}

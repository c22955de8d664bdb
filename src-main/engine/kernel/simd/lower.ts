import { evaluationOrder, type Node } from '@shared/formula/graph'
import { Elementary } from './elementary'
import type { Lanes, Program } from './program'

/** Up to here a whole exponent is a few products, which also serve a negative base. */
const MOST_MULTIPLIED = 8
const REGULAR = [
  'constant',
  'symbol',
  'add',
  'subtract',
  'multiply',
  'chain',
  'negate',
  'exp',
  'expm1',
  'sin',
  'cos',
  'step',
  'min',
  'max'
]

function wholePower(program: Program, base: Lanes, exponent: number): Lanes {
  if (exponent < 0) return wholePower(program, program.apply('divide', 1, base), -exponent)
  if (exponent < 2) return exponent === 1 ? base : program.lanes(1)
  const half = wholePower(program, base, exponent >> 1)
  const square = program.apply('multiply', half, half)
  return exponent % 2 ? program.apply('multiply', square, base) : square
}

function lowerNode(program: Program, { op, args, value }: Node, a: Lanes, b: Lanes): Lanes {
  const elementary = new Elementary(program)
  switch (op) {
    case 'constant':
    case 'symbol':
    case 'construct':
      return program.lanes(value)
    case 'add':
    case 'subtract':
    case 'multiply':
    case 'divide':
    case 'min':
    case 'max':
      return program.apply(op, a, b)
    case 'negate':
    case 'abs':
    case 'sqrt':
      return program.apply(op, a)
    case 'chain':
      return program.apply(
        'andNot',
        program.apply('multiply', a, b),
        program.apply('or', program.apply('equal', a, 0), program.apply('equal', b, 0))
      )
    case 'step':
      return program.apply(
        'select',
        program.apply('and', program.apply('lessOrEqual', 0, a), 1),
        a,
        program.apply('equal', a, a)
      )
    case 'exp':
    case 'expm1':
    case 'log':
      return elementary[op](a)
    case 'log10':
      return program.apply('multiply', elementary.log(a), Math.LOG10E)
    case 'sin':
    case 'cos':
      return elementary.wave(op, a)
    case 'power': {
      const exponent = args[1].value
      return Number.isInteger(exponent) && Math.abs(exponent) <= MOST_MULTIPLIED
        ? wholePower(program, a, exponent)
        : elementary.pow(a, b)
    }
    default:
      return program.call(op, a, b)
  }
}

/** Only overflow can make it infinite at one point and not at all. */
function isTame(node: Node, values: ReadonlyMap<Node, Lanes>): boolean {
  const hasPole = ({ op, args }: Node): boolean =>
    op === 'divide'
      ? values.get(args[1])?.varies === true
      : op === 'power'
        ? !(args[1].value >= 1)
        : !REGULAR.includes(op)
  return !evaluationOrder([node]).some(hasPole)
}

/**
 * Cheaper forms for sums, whose callers start again with the exact kernel if one comes out as NaN: a plain product in
 * the chain rule, and a reciprocal that is computed once.
 */
function shortcut(
  program: Program,
  node: Node,
  a: Lanes,
  b: Lanes,
  values: ReadonlyMap<Node, Lanes>
): Lanes | undefined {
  if (node.op === 'chain' && isTame(node, values)) return program.apply('multiply', a, b)
  return node.op === 'divide' && a.varies && !b.varies
    ? program.apply('multiply', a, program.apply('divide', 1, b))
    : undefined
}

/** Writes formulas into a program, and hands each to `emit` as soon as it is known, which frees its register. */
export function lower(
  program: Program,
  outputs: readonly Node[],
  symbolOf: (name: string) => Lanes,
  emit: (index: number, value: Lanes) => void,
  withShortcuts: boolean
): void {
  const values = new Map<Node, Lanes>()
  for (const node of evaluationOrder(outputs)) {
    const [a, b = a] = node.args.flatMap((argument) => values.get(argument) ?? [])
    const value =
      node.op === 'symbol'
        ? symbolOf(node.name)
        : (withShortcuts && shortcut(program, node, a, b, values)) || lowerNode(program, node, a, b)
    values.set(node, value)
    outputs.forEach((output, index) => output === node && emit(index, value))
  }
}

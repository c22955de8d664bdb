import { DESCRIPTORS } from './functions/table'
import { type Expression, precedenceOf } from './syntax'

/** 1 ± erf(u) as erfc(∓u), which keeps the digits of its tail. */
function asErfc(part: Expression): Expression | undefined {
  if (part.kind !== 'binary' || (part.operator !== '+' && part.operator !== '-')) return undefined
  const { left, right, operator } = part
  const isOne = (side: Expression): boolean => side.kind === 'number' && side.value === 1
  const other = isOne(left) ? right : operator === '+' && isOne(right) ? left : undefined
  if (other?.kind !== 'call' || other.name !== 'erf') return undefined
  return { ...other, name: 'erfc', args: operator === '-' ? other.args : [{ kind: 'negate', operand: other.args[0] }] }
}

/** `identifierOf` must return a safe Python identifier: no character of the user's text is printed otherwise. */
export function formulaPython(expression: Expression, identifierOf: (name: string) => string): string {
  const operand = (part: Expression, least: number): string =>
    precedenceOf(part) < least ? `(${print(part)})` : print(part)
  function print(typed: Expression): string {
    const part = asErfc(typed) ?? typed
    switch (part.kind) {
      case 'number':
        // Python's integers grow without bound, and NumPy cannot compute with one such as 10**23.
        return /^\d+$/.test(String(part.value)) ? `${part.value}.0` : String(part.value)
      default:
        throw new Error(part.kind)
      case 'pi':
        return 'np.pi'
      case 'name':
        return identifierOf(part.name)
      case 'negate':
        return `-${operand(part.operand, 4)}`
      case 'call':
        return `${DESCRIPTORS[part.name].python}(${part.args.map(print).join(', ')})`
      case 'binary':
        if (part.operator === '^')
          return `${operand(part.left, 5)}**${part.right.kind === 'number' ? part.right.value : operand(part.right, 5)}`
        return `${operand(part.left, precedenceOf(part))} ${part.operator} ${operand(part.right, precedenceOf(part) + 1)}`
    }
  }
  return print(expression)
}

/** Writes definitions out, where a script must see into them. */
import { FormulaError } from './formula-error'
import { childrenOf, type Expression, type ExpressionOf, type Local, localsIn, partsIn } from './syntax'

const freeNames = new WeakMap<Expression, ReadonlySet<string>>()

/** The names on which a part depends, also through definitions. */
export function freeNamesOf(part: Expression): ReadonlySet<string> {
  const known = freeNames.get(part)
  if (known) return known
  const inner = [...childrenOf(part), ...(part.kind === 'defined' ? [part.definition.body] : [])]
  const isBound = (name: string, n: number): boolean => part.kind === 'loop' && n === 0 && name === part.variable
  const names = new Set(inner.flatMap((child, n) => [...freeNamesOf(child)].filter((name) => !isBound(name, n))))
  if (part.kind === 'name') names.add(part.name)
  freeNames.set(part, names)
  return names
}

export const holds = (part: Expression, name: string): boolean => freeNamesOf(part).has(name)

export const named = (name: string): Expression => ({ kind: 'name', name, rank: 0 })

type Arguments = ReadonlyMap<Local, Expression>

/** In F(t) = convolve(f(t), g(t)) the sides are written in t. A third argument then says where the value is wanted. */
function convolutionWith(part: ExpressionOf<'convolve'>, given: Arguments, variable: string): Expression {
  const [first, second] = part.args.map(localsIn)
  const carrier = [...given].find(
    ([local, value]) => first.includes(local) && second.includes(local) && holds(value, variable)
  )
  const inner = carrier ? new Map([...given, [carrier[0], named(variable)]]) : given
  const sides = part.args.map((side) => withArguments(side, inner, variable))
  return { ...part, args: carrier ? [...sides, carrier[1]] : sides }
}

function withArguments(part: Expression, given: Arguments, variable: string): Expression {
  const of = (child: Expression): Expression => withArguments(child, given, variable)
  if (part.kind === 'local') return given.get(part.local) ?? part
  if (part.kind === 'negate') return { ...part, operand: of(part.operand) }
  if (part.kind === 'binary') return { ...part, left: of(part.left), right: of(part.right) }
  if (part.kind === 'convolve') return convolutionWith(part, given, variable)
  return 'args' in part ? { ...part, args: part.args.map(of) } : part
}

/** The sum, integral or equation in a function whose variable would take over a name in the arguments of this call. */
export function captureIn({ definition, args }: ExpressionOf<'defined'>): ExpressionOf<'loop'> | undefined {
  const loops = args.length > 0 ? partsIn(definition.body).filter((part) => part.kind === 'loop') : []
  return loops.find(({ variable }) => args.some((arg) => holds(arg, variable)))
}

/** The body of a definition, with the arguments in place. `variable` is what a convolution runs over. */
export function writtenOut(call: ExpressionOf<'defined'>, variable: string): Expression {
  const { definition, args } = call
  const loop = captureIn(call)
  if (loop)
    throw new FormulaError(
      `a Python script cannot tell this ${loop.variable} from the one in the call of ${definition.name}. Rename one.`,
      loop.place
    )
  const given = new Map(definition.locals.map((local, n) => [local, args[n]]))
  return given.size > 0 ? withArguments(definition.body, given, variable) : definition.body
}

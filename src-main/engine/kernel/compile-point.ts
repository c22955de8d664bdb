/** Generated code for formulas that are asked for one point at a time, as a solver's are. */
import { routineOf } from '@shared/formula/constructs/closure'
import { OPERATIONS } from '@shared/formula/functions/table'
import { type Compiler, evaluationOrder, type Node, type PointKernel, type Routine } from '@shared/formula/graph'
import { expressionFor } from './compile'

const MOST_CACHED = 200

type Link = (operations: typeof OPERATIONS, routines: readonly Routine[]) => PointKernel
const links = new Map<string, Link>()
const cache = new Map<string, PointKernel>()

/** The source holds generated names, numbers and keys of OPERATIONS, and never a character that a user typed. */
function sourceOf(order: readonly Node[], outputs: readonly Node[], inputs: readonly string[]): string {
  const slots = new Map(order.map((node, slot) => [node, `v${slot}`]))
  const nameOf = (node: Node): string => (node.op === 'constant' ? `(${node.value})` : (slots.get(node) ?? ''))
  const setUp: string[] = []
  const lines: string[] = []
  for (const node of order) {
    if (node.op === 'symbol') lines.push(`const ${nameOf(node)} = input[${inputs.indexOf(node.name)}]`)
    else if (node.construct) {
      const n = setUp.length
      setUp.push(`const r${n} = routines[${n}], a${n} = new Float64Array(${node.args.length})`)
      lines.push(...node.args.map((arg, k) => `a${n}[${k}] = ${nameOf(arg)}`))
      lines.push(`const ${nameOf(node)} = r${n}(a${n}, 1, true)`)
    } else if (node.op !== 'constant') lines.push(`const ${nameOf(node)} = ${expressionFor(node, nameOf)}`)
  }
  const called = new Set(order.map((node) => node.op).filter((op) => op in OPERATIONS))
  return [
    `const { ${[...called].join(', ')} } = operations`,
    ...setUp,
    'return (input, out) => {',
    ...lines,
    ...outputs.map((node, j) => `out[${j}] = ${nameOf(node)}`),
    '}'
  ].join(';\n')
}

/** `compileInner` serves the formulas within integrals and their like. */
export function compilePoint(outputs: readonly Node[], inputs: readonly string[], compileInner: Compiler): PointKernel {
  const order = evaluationOrder(outputs)
  const source = sourceOf(order, outputs, inputs)
  const known = cache.get(source)
  if (known) return known
  if (links.size >= MOST_CACHED) for (const map of [links, cache]) map.clear()
  const link = links.get(source) ?? (new Function('operations', 'routines', source) as Link)
  const routines = order.flatMap((node) => (node.construct ? routineOf(node, compileInner) : []))
  const kernel = link(OPERATIONS, routines)
  links.set(source, link)
  // The source does not say what a routine does.
  if (routines.length === 0) cache.set(source, kernel)
  return kernel
}

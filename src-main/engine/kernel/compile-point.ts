/** Generated code for formulas that are asked for one point at a time, as a solver's are. */
import { OPERATIONS } from '@shared/formula/functions/table'
import { type Compiler, evaluationOrder, type Node, type PointKernel } from '@shared/formula/graph'
import { expressionFor } from './compile'
import { Linker } from './link'

const MOST_CACHED = 200

const linker = new Linker<PointKernel>(MOST_CACHED)

/** The source holds generated names, numbers and keys of OPERATIONS, and never a character that a user typed. */
function sourceOf(outputs: readonly Node[], inputs: readonly string[]): string {
  const order = evaluationOrder(outputs)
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
  return linker.link(sourceOf(outputs, inputs), outputs, compileInner)
}

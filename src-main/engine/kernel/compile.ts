import { type Compiler, evaluationOrder, type Node } from '@shared/formula/graph'
import { OPERATIONS } from '@shared/formula/functions/table'
import type { RawKernel } from './kernel'
import { Linker } from './link'

const INFIX: Partial<Record<Node['op'], string>> = { add: '+', subtract: '-', multiply: '*', divide: '/' }
const MOST_CACHED = 500

const linker = new Linker<RawKernel>(MOST_CACHED)

export function expressionFor(node: Node, nameOf: (node: Node) => string): string {
  const [a, b] = node.args.map(nameOf)
  const infix = INFIX[node.op]
  if (infix) return `${a} ${infix} ${b}`
  if (node.op === 'negate') return `-${a}`
  if (node.op === 'chain') return `${a} === 0 || ${b} === 0 ? 0 : ${a} * ${b}`
  if (node.op === 'power') {
    const exponent = node.args[1].value
    if (exponent === 2 || exponent === 3) return Array<string>(exponent).fill(a).join(' * ')
    if (exponent === -1) return `1 / ${a}`
  }
  return `${node.op}(${node.args.map(nameOf).join(', ')})`
}

/** The source holds generated names, numbers and keys of OPERATIONS, and never a character that a user typed. */
export function kernelSource(
  outputs: readonly Node[],
  variables: readonly string[],
  parameters: readonly string[]
): string {
  const order = evaluationOrder(outputs)
  const slots = new Map(order.map((node, slot) => [node, `v${slot}`]))
  const nameOf = (node: Node): string => (node.op === 'constant' ? `(${node.value})` : (slots.get(node) ?? ''))
  const once = [
    ...variables.map((_, j) => `const x${j} = x[${j}]`),
    ...outputs.map((_, j) => `const o${j} = out[${j}]`)
  ]
  const each: string[] = []
  const setUp: string[] = []
  const linesOf = (node: Node): string[] => (variables.some((name) => node.symbols.has(name)) ? each : once)
  for (const node of order) {
    if (node.op === 'constant') continue
    const variable = variables.indexOf(node.name)
    const lines = linesOf(node)
    if (node.construct) {
      const n = setUp.length
      setUp.push(`const r${n} = routines[${n}], a${n} = new Float64Array(${node.args.length})`)
      node.args.forEach((arg, k) => linesOf(arg).push(`a${n}[${k}] = ${nameOf(arg)}`))
      lines.push(`const ${nameOf(node)} = r${n}(a${n}, ${lines === each ? 'count, i === 0' : '1, true'})`)
      continue
    }
    const value =
      node.op !== 'symbol'
        ? expressionFor(node, nameOf)
        : variable >= 0
          ? `x${variable}[from + i]`
          : `p[${parameters.indexOf(node.name)}]`
    lines.push(`const ${nameOf(node)} = ${value}`)
  }
  const called = new Set(order.map((node) => node.op).filter((op) => op in OPERATIONS))
  const first = nameOf(outputs[0])
  return [
    `const { ${[...called].join(', ')} } = operations`,
    ...setUp,
    'return (p, x, from, count, out) => {',
    ...once,
    'let undefinedSomewhere = false',
    'for (let i = 0; i < count; i++) {',
    ...each,
    ...outputs.map((node, j) => `o${j}[i] = ${nameOf(node)}`),
    `if (${first} !== ${first}) undefinedSomewhere = true`,
    '}',
    'return undefinedSomewhere',
    '}'
  ].join(';\n')
}

/**
 * One loop for all outputs, with shared subexpressions computed once and those free of x hoisted out of it.
 * `compileInner` serves the formulas within integrals and their like.
 */
export function compileKernel(
  outputs: readonly Node[],
  variables: readonly string[],
  parameters: readonly string[],
  compileInner: Compiler = compileKernel
): RawKernel {
  return linker.link(kernelSource(outputs, variables, parameters), outputs, compileInner)
}

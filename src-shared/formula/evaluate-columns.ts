import { evaluationOrder, type Node } from './graph'
import { OPERATIONS } from './functions/table'
import { isSuspect, overflowRisk, WideEvaluator } from './wide-range'

const BLOCK = 1024

function mendOverflow(root: Node, values: Float64Array, valueOf: (symbol: string) => Float64Array | number): void {
  const risk = overflowRisk(root)
  if (risk === 'none') return
  const wide = new WideEvaluator([root])
  for (let row = 0; row < values.length; row++) {
    if (!isSuspect(values[row], risk)) continue
    values[row] = wide.evaluate((name) => {
      const input = valueOf(name)
      return typeof input === 'number' ? input : input[row]
    })[0]
  }
}

/** Evaluates formulas over whole columns without generating code, which the window may not do. */
export function evaluateColumns(
  roots: readonly Node[],
  length: number,
  valueOf: (symbol: string) => Float64Array | number
): Float64Array[] {
  const order = evaluationOrder(roots)
  const blocks = new Map(order.map((node) => [node, new Float64Array(Math.min(BLOCK, length))]))
  const blockOf = (node: Node): Float64Array => blocks.get(node) ?? new Float64Array(0)
  const results = roots.map(() => new Float64Array(length))
  for (let from = 0; from < length; from += BLOCK) {
    const count = Math.min(BLOCK, length - from)
    for (const node of order) {
      const block = blockOf(node)
      if (node.op === 'constant' || node.op === 'symbol') {
        const value = node.op === 'constant' ? node.value : valueOf(node.name)
        if (typeof value === 'number') block.fill(value)
        else block.set(value.subarray(from, from + count))
        continue
      }
      const operation: (a: number, b: number) => number = OPERATIONS[node.op]
      const [a, b] = [blockOf(node.args[0]), blockOf(node.args[1] ?? node.args[0])]
      for (let i = 0; i < count; i++) block[i] = operation(a[i], b[i])
    }
    roots.forEach((root, n) => results[n].set(blockOf(root).subarray(0, count), from))
  }
  roots.forEach((root, n) => mendOverflow(root, results[n], valueOf))
  return results
}

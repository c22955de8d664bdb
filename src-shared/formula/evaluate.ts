/** Evaluates formulas without generating code, which the window may not do. */
import { zeroColumns } from '../numeric/arrays'
import { routineOf } from './constructs/closure'
import { OPERATIONS } from './functions/table'
import { type Compiler, evaluationOrder, type Node } from './graph'
import { isSuspect, overflowRisk, WideEvaluator } from './wide-range'

const BLOCK = 1024

type Inputs = (symbol: string) => Float64Array | number

/** Works node by node over blocks of points. */
class Interpreter {
  private readonly order: Node[]
  private readonly blocks = new Map<Node, Float64Array>()
  private readonly risks
  private wide?: WideEvaluator

  constructor(private readonly roots: readonly Node[]) {
    this.order = evaluationOrder(roots)
    this.risks = roots.map(overflowRisk)
  }

  private blockOf(node: Node, count: number): Float64Array {
    let block = this.blocks.get(node)
    if (!block || block.length < count) {
      block = new Float64Array(count)
      this.blocks.set(node, block)
    }
    return block
  }

  private fill(node: Node, valueOf: Inputs, from: number, count: number): void {
    const block = this.blockOf(node, count)
    const inputs = node.args.map((arg) => this.blockOf(arg, count))
    if (node.op === 'constant' || node.op === 'symbol') {
      const value = node.op === 'constant' ? node.value : valueOf(node.name)
      if (typeof value === 'number') block.fill(value, 0, count)
      else block.set(value.subarray(from, from + count))
    } else if (node.op === 'construct') {
      const routine = routineOf(node, interpret)
      const args = new Float64Array(inputs.length)
      for (let i = 0; i < count; i++) {
        const isSame = i > 0 && inputs.every((input) => input[i] === input[i - 1])
        inputs.forEach((input, n) => (args[n] = input[i]))
        block[i] = isSame ? block[i - 1] : routine(args, 1, i === 0)
      }
    } else {
      const operation = OPERATIONS[node.op]
      const [a, b = a] = inputs
      for (let i = 0; i < count; i++) block[i] = operation(a[i], b[i])
    }
  }

  /** Rows `from` … `from + length` into the start of `out`. */
  run(valueOf: Inputs, from: number, length: number, out: readonly Float64Array[]): void {
    for (let done = 0; done < length; done += BLOCK) {
      const count = Math.min(BLOCK, length - done)
      for (const node of this.order) this.fill(node, valueOf, from + done, count)
      this.roots.forEach((root, n) => out[n].set(this.blockOf(root, count).subarray(0, count), done))
    }
    this.risks.forEach((risk, n) => {
      for (let row = 0; risk !== 'none' && row < length; row++)
        if (isSuspect(out[n][row], risk)) out[n][row] = this.widely(valueOf, from + row)[n]
    })
  }

  private widely(valueOf: Inputs, row: number): number[] {
    this.wide ??= new WideEvaluator(this.roots, interpret)
    return this.wide.evaluate((name) => {
      const input = valueOf(name)
      return typeof input === 'number' ? input : input[row]
    })
  }
}

const interpret: Compiler = (outputs, variables, parameters) => {
  const interpreter = new Interpreter(outputs)
  return (p, x, from, count, out) =>
    interpreter.run((name) => x[variables.indexOf(name)] ?? p[parameters.indexOf(name)], from, count, out)
}

export function evaluateColumns(roots: readonly Node[], length: number, valueOf: Inputs): Float64Array[] {
  const results = zeroColumns(roots.length, length)
  new Interpreter(roots).run(valueOf, 0, length, results)
  return results
}

/** At one point. */
export function evaluate(root: Node, valueOf: (symbol: string) => number): number {
  return evaluateColumns([root], 1, valueOf)[0][0]
}

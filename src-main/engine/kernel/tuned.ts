/** Chooses between generated JavaScript and WebAssembly SIMD. The choice rests on sizes alone, so results repeat. */
import { evaluationOrder, type Node, type PointKernel } from '@shared/formula/graph'
import { compileKernel } from './compile'
import { compilePoint } from './compile-point'
import type { Kernel, RawKernel } from './kernel'
import { withLimits } from './limit'
import { withoutOverflow } from './overflow'
import { simdKernel } from './simd/kernels'

/** Measured: with fewer points, or with nothing but arithmetic, copying the columns costs more than SIMD saves. */
const LEAST_POINTS = 64
const VECTORISED = ['exp', 'expm1', 'log', 'log10', 'sin', 'cos']

function gainsFromSimd(outputs: readonly Node[], variables: readonly string[]): boolean {
  const isCostly = ({ op, args }: Node): boolean =>
    VECTORISED.includes(op) || (op === 'power' && ![2, 3, -1].includes(args[1].value))
  return evaluationOrder(outputs).some((node) => isCostly(node) && variables.some((name) => node.symbols.has(name)))
}

export function rawTunedKernel(
  outputs: readonly Node[],
  variables: readonly string[],
  parameters: readonly string[]
): RawKernel {
  let plain: RawKernel | undefined
  let wide: RawKernel | undefined
  const plainKernel = (): RawKernel => (plain ??= compileKernel(outputs, variables, parameters, rawTunedKernel))
  const wideKernel = (): RawKernel =>
    (wide ??= (gainsFromSimd(outputs, variables) && simdKernel(outputs, variables, parameters)) || plainKernel())
  const chosen: RawKernel = (p, x, from, count, out) =>
    (count < LEAST_POINTS ? plainKernel() : wideKernel())(p, x, from, count, out)
  return withoutOverflow(chosen, outputs, variables, parameters, rawTunedKernel)
}

rawTunedKernel.atPoint = (outputs: readonly Node[], inputs: readonly string[]): PointKernel =>
  compilePoint(outputs, inputs, rawTunedKernel)

/** With 0/0 replaced by its limit. */
export function tunedKernel(
  outputs: readonly Node[],
  variables: readonly string[],
  parameters: readonly string[]
): Kernel {
  return withLimits(rawTunedKernel(outputs, variables, parameters), variables.length, outputs.length)
}

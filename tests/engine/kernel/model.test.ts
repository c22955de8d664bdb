import { buildNode } from '@shared/formula/build'
import { expect, test } from 'vitest'
import { Graph } from '@shared/formula/graph'
import { parseFormula } from '@shared/formula/parse'
import { kernelSource } from '@main/engine/kernel/compile'
import { Integrator } from '@main/engine/kernel/integrate'
import { FormulaModel } from '@main/engine/kernel/formula-model'
import { expectNear, expectRelative } from '../support/requests'

function modelOf(formula: string, parameter = 'k'): Model {
  const graph = new Graph()
  return new FormulaModel({ graph, root: buildNode(graph, parseFormula(formula)) }, ['x'], [parameter])
}
const atZero = (formula: string): number[] =>
  modelOf(formula)
    .evaluate(Float64Array.of(3), [Float64Array.of(0, 1, 2)], true)
    .map(([value]) => value)

test.each([
  ['sin(k*x)/x', 3, 1],
  ['(1 - cos(k*x))/x^2', 4.5, 3],
  ['x/(exp(k*x) - 1)', 1 / 3, -1 / 9],
  ['k*x*log(x)', 0, 0],
  ['x^k', 0, 0]
])('%s and its derivative take their limits at 0', (formula, value, slope) => {
  expectNear(atZero(formula)[0], value, 1e-6)
  expectNear(atZero(formula)[1], slope, 1e-6)
})

test.each(['sin(k*x)/x^2', 'k*abs(x)/x', 'sqrt(x - k)', 'x/x^3'])('%s has no value at 0', (formula) => {
  expect(atZero(formula)[0]).toBeNaN()
})

test('generated code holds no text that the user typed', () => {
  const { root, variables, parameters } = modelOf('"process.exit()"*x', 'process.exit()')
  expect(kernelSource([root], variables, parameters)).not.toContain('process')
})

test.each([
  ['a narrow peak in a wide bin', 'exp(-(x - 3)^2/(2*k^2))', 0.02, 0.02 * Math.sqrt(2 * Math.PI)],
  ['a jump', 'step(x - k)', Math.PI, 10 - Math.PI],
  ['a root at the edge', 'x^k', 0.5, 10 ** 1.5 / 1.5]
])('the integral over %s is good to 1e-8', (_, formula, k, area) => {
  const out = [new Float64Array(1)]
  new Integrator(modelOf(formula).kernel(false), 1).integrate(Float64Array.of(k), Float64Array.of(0, 10), out)
  expectRelative(out[0][0], area, 1e-8)
})

test('a tail that reaches into a very wide bin is not lost', () => {
  const out = [new Float64Array(4)]
  new Integrator(modelOf('exp(-k*abs(x))').kernel(false), 1).integrate(
    Float64Array.of(1),
    Float64Array.of(-1e9, -1, 0, 2, 1e9),
    out
  )
  expectRelative(out[0][0], Math.exp(-1), 1e-8)
  expectRelative(out[0][3], Math.exp(-2), 1e-8)
})

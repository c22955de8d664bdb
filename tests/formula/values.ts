import { expect } from 'vitest'
import { FormulaModel } from '@main/engine/kernel/formula-model'
import { buildNode } from '@shared/formula/build'
import { Graph } from '@shared/formula/graph'
import { parseFormula } from '@shared/formula/parse'
import type { Curve } from '@shared/numeric/curve'

export type Parameters = Record<string, number>

export function modelOf(formula: string, parameters: Parameters = {}, curves: Curve[] = []): FormulaModel {
  const graph = new Graph()
  const expression = parseFormula(formula, { curves: curves.map(({ name }) => name) })
  const root = buildNode(graph, expression, { variable: 'x', curves })
  return new FormulaModel({ graph, root }, ['x'], Object.keys(parameters))
}

/** The value, and the derivatives by each parameter and by x, from the compiled kernel. */
export function columnsOf(formula: string, parameters: Parameters, x: number[], curves?: Curve[]): Float64Array[] {
  const by = [...Object.keys(parameters), 'x']
  const out = [formula, ...by].map(() => new Float64Array(x.length))
  const kernel = modelOf(formula, parameters, curves).compile(by)
  kernel(Float64Array.from(Object.values(parameters)), [Float64Array.from(x)], 0, x.length, out)
  return out
}

/**
 * The language promises 1e-6 of the curve's size, for the value and for each derivative. The closed form holds only
 * plain functions, which functions.test.ts compares with SciPy.
 */
export function expectClosedForm(
  formula: string,
  closed: string,
  parameters: Parameters,
  x: number[],
  curves?: Curve[]
): void {
  const actual = columnsOf(formula, parameters, x, curves)
  const names = ['the value', ...Object.keys(parameters), 'x']
  columnsOf(closed, parameters, x).forEach((expected, n) => {
    const size = Math.max(...expected.map(Math.abs))
    const error = Math.max(...expected.map((value, i) => Math.abs(actual[n][i] - value)))
    expect(error, `${names[n]} of ${formula} at ${JSON.stringify(parameters)}`).toBeLessThanOrEqual(1e-6 * size)
  })
}

/** The message for a formula that has no value at any of these points. */
export function failureOf(formula: string, x: number[]): string | undefined {
  const model = modelOf(formula)
  const [values] = model.evaluate(new Float64Array(), [Float64Array.from(x)])
  expect(values.filter(Number.isFinite)).toHaveLength(0)
  return model.failureAt(new Float64Array(), [Float64Array.of(x[0])])
}

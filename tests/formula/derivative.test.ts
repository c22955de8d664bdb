import { buildNode } from '@shared/formula/build'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { differentiate } from '@shared/formula/derivative'
import { evaluate } from '@shared/formula/evaluate'
import { Graph } from '@shared/formula/graph'
import { parseFormula } from '@shared/formula/parse'
import { DESCRIPTORS, FUNCTION_NAMES } from '@shared/formula/functions/table'
import { FormulaModel } from '@main/engine/kernel/formula-model'
import { modelOfText } from '@main/engine/kernel/formula-parts'
import { linearSubset } from '@main/engine/kernel/model'
import { coordinates, FUZZ, smoothFormulas } from './arbitraries'

/** The five-point difference, which errs by about 1e-10 here. */
function difference(f: (t: number) => number, t: number, h = 1e-4): number {
  return (8 * (f(t + h) - f(t - h)) - f(t + 2 * h) + f(t - 2 * h)) / (12 * h)
}

test.each(FUNCTION_NAMES)('the first and second derivatives of %s match differences', (name) => {
  const graph = new Graph()
  const args = name === 'acosh' ? ['1 + x'] : ['x', '1.3 - x^2', '0.2 + x'].slice(0, DESCRIPTORS[name].args.length)
  const root = buildNode(graph, parseFormula(`${name === 'faddeeva' ? 'im' : ''}(${name}(${args.join()}))`))
  const slope = differentiate(graph, root, 'x')
  for (const x of [0.09, 0.4, 0.8]) {
    for (const [node, derivative] of [
      [root, slope],
      [slope, differentiate(graph, slope, 'x')]
    ])
      expect(evaluate(derivative, () => x)).toBeCloseTo(
        difference((t) => evaluate(node, () => t), x),
        6
      )
  }
})

test('the compiled derivatives of a random formula match differences of plain JavaScript', () => {
  fc.assert(
    fc.property(smoothFormulas(), coordinates, coordinates, ({ text, at }, x, a) => {
      const graph = new Graph()
      const model = new FormulaModel({ graph, root: buildNode(graph, parseFormula(text)) }, ['x'], ['a'])
      const [[value], [byA]] = model.evaluate(Float64Array.of(a), [Float64Array.of(x)], true)
      const [[byX], [byBoth]] = model.slope(0).evaluate(Float64Array.of(a), [Float64Array.of(x)], true)
      expect(value).toBeCloseTo(at(x, a), 9)
      expect(byA).toBeCloseTo(
        difference((t) => at(x, t), a),
        6
      )
      expect(byX).toBeCloseTo(
        difference((t) => at(t, a), x),
        6
      )
      expect(byBoth).toBeCloseTo(
        difference((s) => difference((t) => at(t, s), x), a),
        4
      )
    }),
    FUZZ
  )
})

test('a logistic curve far down its tail has a slope of 0, not NaN', () => {
  const graph = new Graph()
  expect(evaluate(differentiate(graph, buildNode(graph, parseFormula('1/(1 + exp(k))')), 'k'), () => 1e4)).toBeCloseTo(
    0,
    300
  )
})

test.each([
  ['a*exp(-b*x) + c', 'ac'],
  ['a*b*x + c', 'ac'],
  ['(a + b*x)/(1 + c*x)', 'ab'],
  ['a*(x - b) + c^2', 'a']
])('in %s the linear parameters are %s', (formula, expected) => {
  expect(linearSubset([modelOfText(formula, [])], ['a', 'b', 'c']).join('')).toBe(expected)
})

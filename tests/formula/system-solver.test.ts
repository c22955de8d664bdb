import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { FormulaModel } from '@main/engine/kernel/formula-model'
import { buildNode } from '@shared/formula/build'
import { routineWork } from '@shared/formula/constructs/closure'
import { readingsIn } from '@shared/formula/constructs/state'
import { evaluateColumns } from '@shared/formula/evaluate'
import { Graph } from '@shared/formula/graph'
import { parseFormula } from '@shared/formula/parse'
import { CompiledFlow } from '@shared/formula/system/compiled-flow'
import { Programs } from '@shared/formula/system/programs'
import { extent, linspace } from '@shared/numeric/arrays'
import { type Curve, curveThrough } from '@shared/numeric/curve'
import { DormandPrince } from '@shared/numeric/ode/dormand-prince'
import { Rosenbrock } from '@shared/numeric/ode/rosenbrock'
import { polynomialAt, Step } from '@shared/numeric/ode/step'
import { rawTunedKernel } from '@main/engine/kernel/tuned'

type Values = Record<string, number>

function modelOf(text: string, values: Values, x: ArrayLike<number>, curves: Curve[] = []) {
  const graph = new Graph()
  const expression = parseFormula(text, { curves: curves.map(({ name }) => name) })
  const root = buildNode(graph, expression, { variable: 'x', span: extent(x), curves })
  return new FormulaModel({ graph, root }, ['x'], Object.keys(values))
}

/** The value, then the derivative by each parameter. */
const columnsOf = (text: string, values: Values, x: ArrayLike<number>, curves?: Curve[]) =>
  modelOf(text, values, x, curves).evaluate(Float64Array.from(Object.values(values)), [Float64Array.from(x)], true)

/** As a share of the largest expected value. */
function missOf(found: ArrayLike<number>, expected: ArrayLike<number>) {
  const size = Math.max(...Array.from(expected, Math.abs)) || 1
  return Math.max(...Array.from(expected, (value, i) => Math.abs(found[i] - value))) / size
}

/** Values to 10⁻⁶ of the curve's size, and derivatives to 10⁻⁵. */
function expectSame(system: string, closedForm: string, values: Values, x: ArrayLike<number>, curves?: Curve[]) {
  const expected = columnsOf(closedForm, values, x)
  columnsOf(system, values, x, curves).forEach((column, j) =>
    expect(missOf(column, expected[j]), Object.keys(values)[j - 1] ?? 'value').toBeLessThan(j === 0 ? 1e-6 : 1e-5)
  )
}

describe.each([
  ['Dormand–Prince', DormandPrince],
  ['Rosenbrock', Rosenbrock]
])('the %s method', (_, Method) => {
  // It holds x, so that a wrong sign among the terms in ∂f/∂x would show. y = 1/(1 + k − k·cos x).
  const [{ equations }] = readingsIn(modelOf("y' = -k*sin(x)*y^2; y(0) = 1", { k: 1 }, [0]).structure.root)
  const k = 1.3
  const exact = (x: number) => {
    const y = 1 / (1 + k - k * Math.cos(x))
    return [y, (Math.cos(x) - 1) * y * y]
  }

  function errorsOf(h: number) {
    const flow = new CompiledFlow(new Programs(equations, rawTunedKernel), Float64Array.of(k), true)
    const method = new Method(flow)
    const step = new Step(flow)
    flow.origin()
    step.t = 0.8
    step.h = h
    step.y.set(exact(step.t))
    flow.slopes(step.t, step.y, step.slope)
    method.attempt(step)
    const between = [0, 1].map((i) => {
      const coefficients = new Float64Array(5)
      method.polynomial(step, i, coefficients, 0)
      return polynomialAt(coefficients, 0, 0.3) - exact(step.t + 0.3 * h)[i]
    })
    return { end: exact(step.t + h).map((value, i) => step.next[i] - value), between }
  }

  it('errs by h⁶ in a step and by h⁵ within it, in the state and in its sensitivity', () => {
    const long = errorsOf(0.04)
    const short = errorsOf(0.02)
    for (const i of [0, 1]) {
      expect(Math.log2(Math.abs(long.end[i] / short.end[i]))).toBeGreaterThan(5.6)
      expect(Math.log2(Math.abs(long.between[i] / short.between[i]))).toBeGreaterThan(4.6)
    }
  })
})

describe('a solution and its sensitivities agree with the closed form', () => {
  const x = linspace(0.013, 10, 60)

  it.each<[string, string, string, Values]>([
    ['a decay', "y' = -k*y; y(0) = a", 'a*exp(-k*x)', { k: 0.7, a: 3 }],
    [
      'data on both sides of a fitted origin',
      "y' = r*y*(1 - y); y(x0) = 0.5",
      '1/(1 + exp(-r*(x - x0)))',
      { r: 1.2, x0: 4 }
    ],
    ['a dimerisation', '2 M -> D : k; M(0) = a; D', '(a - a/(1 + 2*k*a*x))/2', { k: 0.3, a: 2 }],
    ['a source and a sink', '0 -> A : s; A -> 0 : k', 's/k*(1 - exp(-k*x))', { s: 2, k: 0.4 }],
    ['thirty periods', "y'' = -w^2*y; y(0) = a; y'(0) = 0", 'a*cos(w*x)', { w: 19, a: 2 }],
    ['a velocity', "m*y'' + k*y = 0; y(0) = 1; y'(0) = 0; y'", '-sqrt(k/m)*sin(sqrt(k/m)*x)', { m: 2, k: 5 }],
    ['a rate', "y' = -k*y; y(0) = 1; y'", '-k*exp(-k*x)', { k: 0.7 }],
    ['a lag', "y' = -k*y; y(0) = 1; y(x - lag)", 'exp(-k*(x - lag))', { k: 0.7, lag: 1.5 }],
    ['a state at rest', "y' = -k*y + s; y(0) = a", 's/k + (a - s/k)*exp(-k*x)', { k: 3, s: 0, a: 0 }],
    [
      'rates nine decades apart',
      'A -> B -> C : k1, k2; A(0) = 1; B',
      'k1/(k2 - k1)*(exp(-k1*x) - exp(-k2*x))',
      { k1: 0.3, k2: 3e8 }
    ],
    [
      'a stiff state that follows a wave',
      "y' = -k*(y - sin(w*x)); y(0) = 0",
      '(k^2*sin(w*x) - k*w*cos(w*x))/(k^2 + w^2) + k*w/(k^2 + w^2)*exp(-k*x)',
      { k: 1e4, w: 2 }
    ],
    [
      'a fitted switching time',
      "y' = if(x < t1, s, 0) - k*y; y(0) = 0",
      's/k*(exp(-k*max(x - t1, 0)) - exp(-k*x))',
      { t1: 3.3, s: 2, k: 0.5 }
    ],
    ['a short pulse', "y' = s*(x > t1 and x < t1 + 0.001); y(0) = 1", '1 + 0.001*s*step(x - t1)', { t1: 6.02, s: 500 }],
    ['a narrow bell', "y' = s*exp(-((x - 6.02)/0.002)^2); y(0) = 1", '1 + s*0.002*sqrt(pi)*step(x - 6.02)', { s: 500 }],
    [
      'pulses at the very tops of a wave',
      "y' = s*(sin(w*x) > 0.9999); y(0) = 0",
      's*2*acos(0.9999)/w*floor(w*x/(2*pi) + 0.75)',
      { s: 2, w: 2 }
    ],
    ['a square wave', "y' = s*sign(sin(w*x)); y(0) = 0", 's/w*acos(cos(w*x))', { s: 2, w: 30 }],
    [
      'repeated doses',
      "y' = s*(mod(x, T) < 0.1); y(0) = 0",
      's*(0.1*floor(x/T) + min(mod(x, T), 0.1))',
      { s: 2, T: 0.77 }
    ],
    [
      'a threshold in a state',
      "y' = if(y < c, a, b); y(0) = 0",
      'if(x < c/a, a*x, c + b*(x - c/a))',
      { a: 2, b: 0.5, c: 7 }
    ],
    [
      'dry friction that stops a block',
      "y'' = -mu*sign(y'); y(0) = 0; y'(0) = v",
      'u = min(x, v/mu); v*u - mu*u^2/2',
      { mu: 0.8, v: 3 }
    ],
    ['a corner in x', "y' = a*abs(x - c); y(0) = 0", 'a/2*(c^2 + (x - c)*abs(x - c))', { a: 2, c: 4.4 }],
    [
      'a drive that ends in a root',
      "y' = a*if(x < 5, sqrt(5 - x), 0); y(0) = 0",
      '2/3*a*(5^1.5 - max(5 - x, 0)^1.5)',
      { a: 2 }
    ],
    ['an integral in an equation', "y' = -y*integral(k*u, u, 0, x); y(0) = 1", 'exp(-k*x^3/6)', { k: 0.02 }],
    ['an integral of a state', "y' = -k*y; y(0) = 1; integral(y(u), u, 0, x)", '(1 - exp(-k*x))/k', { k: 0.4 }]
  ])('for %s', (_, system, closedForm, values) => expectSame(system, closedForm, values, x))

  it('for a measured drive that is shifted', () => {
    const curve = curveThrough('P', Float64Array.of(1, 2, 6), Float64Array.of(0, 4, 4))
    const closedForm = 'u = x - d; a*(2*min(max(u - 1, 0), 1)^2 + 4*min(max(u - 2, 0), 4))'
    expectSame("y' = a*P(x - d); y(0) = 0", closedForm, { a: 1.5, d: 0.4 }, x, [curve])
  })

  it('for a chain of 40 states', () => {
    const chain = Array.from({ length: 39 }, (_, n) => `S${n} -> S${n + 1} : k`).join('\n')
    expectSame(`${chain}\nS0(0) = 1\nS39`, 'gammainc(39, k*x)', { k: 6 }, x)
  })

  it('for a vessel that runs empty', () => {
    const [level] = columnsOf("h' = -k*sqrt(h); h(0) = 4", { k: 0.6 }, x)
    expect(
      missOf(
        level,
        x.map((t) => Math.max(2 - 0.3 * t, 0) ** 2)
      )
    ).toBeLessThan(1e-6)
  })

  it('in any units, also beside a far larger state', () => {
    const decades = fc.integer({ min: -20, max: 20 }).map((power) => 10 ** power)
    fc.assert(
      fc.property(decades, decades, (size, time) => {
        const system = "T' = 0; y' = a*w*cos(w*x); T(0) = 300; y(0) = 0; y"
        expectSame(
          system,
          'a*sin(w*x)',
          { a: size, w: 9 / time },
          x.map((t) => t * time)
        )
      }),
      { seed: 15, numRuns: 25 }
    )
  })
})

describe('a solution agrees with SciPy', () => {
  // solve_ivp with Radau, rtol 1e-12 and atol 1e-20 or 1e-13.
  it("for Robertson's reactions, each species in its own size", () => {
    const scheme = 'A -> B : 0.04; 2 B -> B + C : 3e7; B + C -> A + C : k; A(0) = 1'
    const expected = {
      A: [0.9851721139, 0.7158270687, 0.004938274521],
      B: [3.386395379e-5, 9.185534765e-6, 1.984994088e-8],
      C: [0.01479402219, 0.2841637457, 0.9950617056]
    }
    for (const [species, values] of Object.entries(expected)) {
      const [found] = columnsOf(`${scheme}; ${species}`, { k: 1e4 }, [0.4, 40, 4e5])
      values.forEach((value, i) => expect(found[i] / value).toBeCloseTo(1, 6))
    }
  })

  it('for a relaxation oscillator, which is stiff by turns', () => {
    const [found] = columnsOf("y'' = mu*(1 - y^2)*y' - y; y(0) = 2; y'(0) = 0", { mu: 1000 }, [500, 1500, 3000])
    expect(missOf(found, [1.596768951, -1.354745919, -1.510606937])).toBeLessThan(1e-6)
  })
})

describe('the solver', () => {
  it('gives the same values in any order of asking, and without generated code', () => {
    const text = "y'' = -w^2*sin(y); y(1) = 2; y'(1) = 0"
    const x = Float64Array.of(7, -3, 7, 1, 2.5)
    const [together] = columnsOf(text, { w: 2 }, x)
    const model = modelOf(text, { w: 2 }, x)
    const singly = [...x].reverse().map((place) => model.evaluate(Float64Array.of(2), [Float64Array.of(place)])[0][0])
    expect(singly.reverse()).toEqual([...together])
    const [interpreted] = evaluateColumns([model.structure.root], x.length, (name) => (name === 'x' ? x : 2))
    expect(missOf(interpreted, together)).toBeLessThan(1e-9)
  })

  it.each([
    ['runs away', "y' = k*y^2; y(0) = 1", 1 / 0.9],
    ['swings far too fast', "y'' = -(1e9*k)^2*y; y(0) = 1; y'(0) = 0", undefined]
  ])('has no value where a solution %s, after bounded work', (_, text, early) => {
    const before = routineWork.count
    const [values] = columnsOf(text, { k: 1 }, [0.1, 5])
    expect(values[1]).toBeNaN()
    if (early) expect(values[0]).toBeCloseTo(early, 7)
    expect(routineWork.count - before).toBeLessThan(1e7)
  })

  it('solves once for all states that are observed', () => {
    const graph = new Graph()
    const x = [Float64Array.of(1, 2)]
    const [first, second] = ['A', 'B'].map((species) => {
      const root = buildNode(graph, parseFormula(species, { definitions: 'A -> B : k; A(0) = 1' }), { variable: 'x' })
      return new FormulaModel({ graph, root }, ['x'], ['k'])
    })
    for (const model of [first, second]) model.evaluate(Float64Array.of(1), x)
    first.evaluate(Float64Array.of(2), x)
    const before = routineWork.count
    expect(second.evaluate(Float64Array.of(2), x)[0][0]).toBeCloseTo(1 - Math.exp(-2), 7)
    expect(routineWork.count).toBe(before)
  })
})

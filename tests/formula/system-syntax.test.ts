import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { buildNode } from '@shared/formula/build'
import { evaluate } from '@shared/formula/evaluate'
import { Graph } from '@shared/formula/graph'
import { parseFormula, stateNames } from '@shared/formula/parse'
import { namesIn } from '@shared/formula/syntax'
import { InputError } from '@shared/input-error'

const VALUES: Record<string, number> = { x: 2, k: 0.5, k1: 0.5, k2: 0.25, m: 4, a: 3 }

function valueOf(text: string, definitions?: string) {
  const root = buildNode(new Graph(), parseFormula(text, { definitions }), { variable: 'x', span: [0, 2] })
  return evaluate(root, (name) => VALUES[name] ?? 1)
}

describe('a system', () => {
  it.each([
    "A' = -k*A\nA(0) = 1\nA",
    "A(0) = 1; A' = -k*A",
    'A′ = -k*A; A(0.0) = 1',
    'dA/dt = -k*A; A(0) = 1',
    'dN/dyear = -k*N; N(0) = 1',
    'dy/dz = -k*y; y(k - k) = 1',
    'd[A]/dt = -k*[A]; [A](0) = 1; [A]',
    'd[A]/dt = -k[A]\nd[B]/dt = -d[A]/dt\nA(0) = 1\n[B](0) = 0\n[A](0) - [B]',
    "[A]' = -k*[A]; [A](0) = 1; exp[log([A])]",
    '[A] + [C] -> 2[B] + [C] : k; [A](0) = 1; [C](0) = 1; [A][C]',
    "d2y/dt2 = -k*dy/dt; y(0) = 1; y'(0) = -k",
    'd^2y/dt^2 = -k*dy/dt; y(0) = 1; dy/dt(0) = -k',
    'd²[A]/dt² = k^2*[A]; [A](0) = 1; d[A]/dt(0) = -k; -d[A]/dt/k',
    'm*d2y/dz2 + m*k*dy/dz = 0; y(0) = 1; dy/dz(0) = -k',
    'B <- A : k; A(0) = 1; A',
    'B <- A -> C : k2, k2; A(0) = 1; 1 - 2*B',
    '0 ← A : k; A(0) = 1',
    "A'(x) = -k*A(x); A(0) = 1; y = A(x)",
    "A' + k*A = 0; A(0) = 1",
    "m*A' - (-m*k*A) = 0; A(0) = 1",
    "rate = k*A # before its equation\nA' = -rate\nA(0) = 1",
    "A' = -k1*A/2\n  - k2*A\nA(0) = 1\nA",
    "A' = -k*A\nA(0) = -1\n-A",
    'A -> 0 : k; A(0) = 1',
    'A → ∅ : k; A(0) = 1',
    'A -> B : k\nA(0) = 1\n1 - B',
    'A ->\n B : k; A(0) = 1; A',
    'A + C -> B + C : k/a; A(0) = 1; C(0) = a; A',
    'A -> 2*B -> 0 : k, 0; A(0) = 1; 1 - B/2',
    'A ⇌ B : k2, k2; A(0) = 1; A - B',
    "A' = -k*A; B' = -A'; A(0) = 1; B(0) = 1 - A(0); 1 - B",
    "e' = -k2*e; e(0) = 1; e^2",
    "y''' = -k^3*y; y(0) = 1; y'(0) = -k; y''(0) = k^2; z = y'''; -z/k^3"
  ])('reads %j as exp(−kx)', (text) => expect(valueOf(text)).toBeCloseTo(Math.exp(-1), 6))

  it('lets a model add or replace the initial values of shared equations', () => {
    expect(valueOf('A(0) = a\nA', "A' = -k*A")).toBeCloseTo(3 * Math.exp(-1), 6)
    expect(valueOf('A(0) = a\nA', "A' = -k*A; A(0) = 1")).toBeCloseTo(3 * Math.exp(-1), 6)
  })

  it('has the parameters of all its equations, as they were typed, and no state among them', () => {
    const text = 'E + S <-> ES : k1, k2\nES -> E + P : k3\nE(0) = E0; S(0) = 100\neps*P'
    expect(namesIn(parseFormula(text))).toEqual(['k1', 'k2', 'k3', 'E0', 'eps'])
    expect(stateNames(text)).toEqual(['E', 'S', 'ES', 'P'])
  })

  it('takes a quotient in the definitions for a derivative once the model gives its initial value', () => {
    expect(valueOf('y(0) = 1\ny', 'dy/dz = -k*y')).toBeCloseTo(Math.exp(-1), 6)
  })

  it.each([
    ['dy/dx', ['dy', 'dx']],
    ['d[A]/dt', ['d', 'A', 'dt']],
    ['d^2y/dt^2', ['d', 'y', 'dt']],
    ['[A](0 + x)', ['A', 'x']],
    ['dy/dz = x*y', ['dy', 'dz', 'x', 'y']],
    ['dist/diam = x + y', ['dist', 'diam', 'x', 'y']],
    ['m*dy/dt + y = x', ['m', 'dy', 'dt', 'y', 'x']],
    ['f(u) = u^2; df/da = f(x) + y', ['df', 'da', 'x', 'y']],
    ['A <- x<-1 ? B : k', ['x', 'B', 'k']],
    ['f <- lambda x: k*x', ['k', 'x']]
  ])('is not found in %j', (text, names) => {
    expect(namesIn(parseFormula(text, { allowsEquation: true }))).toEqual(names)
  })

  it('leaves a model alone that does not use it', () => {
    expect(namesIn(parseFormula('a*x', { definitions: "A' = -k*A" }))).toEqual(['a', 'x'])
  })

  it.each([
    ["y'' = -y\ny(0) = 1\ny", /line 1, character 1: the initial value of y' is missing. Add y'\(0\) = …/],
    ["A' = -A; B' = A; A(5) = 1; B", /initial value of B is missing. Add B\(5\)/],
    ['A <-> B; A(0) = 1; A', /character 3: this reaction needs a colon and 2 rates/],
    ['A <-> B : k; A', /needs a colon and 2 rates/],
    ['A - C -> B : k; A', /sum of species/],
    ['A -> : k; A', /Write 0 for nothing/],
    ['A -> B : k; A(0) = 1', /say what was measured.*A or B/],
    ["A(0) = 1\nA' = -k*A\n-A", /say what was measured/],
    ["A' = -A; B' = A; A(0) = 1; B(1) = 0; B", /at one place/],
    ["A' = -A; A(0) = 1; A(0) = 2; A", /has an initial value already/],
    ["A' = -A; A' = A; A(0) = 1; A", /has an equation already/],
    ["A' = -A; A(0) = 1; C(0) = 1; A", /C has an initial value, but no equation/],
    ["A' = -A; A(0) = 1; A'(0) = 1; A", /takes no initial value/],
    ["A' = -A; A = 1", /Write its initial value as A\(0\)/],
    ["A -> B : k; A' = 1; A", /both an equation and a reaction/],
    ["A' = -A(x - 1); A(0) = 1", /delays cannot be written/],
    ["A' = B'; B' = A'; A(0) = 0; B(0) = 0; A", /in terms of itself/],
    ["A' = -A; A(x) = 1; A", /stand at the variable itself/],
    ["sin(A') = 1; A(0) = 0", /cannot be solved for A'/],
    ["A' = -A; A(0) = 1; A''", /no derivative beyond A'/],
    ["A' = -k*A; k = 2; A(0) = 1; A", /k is used before this definition/],
    ['dN/dyear = k*N', /initial value of N is missing/],
    ['dA/dt = -A; dB/dz = A; A(0) = 1; B(0) = 0; B', /character 16: a system has one variable.*Write dt/],
    ['A -> B : k; A(0) = 1; dB/dA', /A is a state/],
    ['A -> B : k; A(0) = a; A(inf) + A', /character 23: a system is not solved out to infinity/],
    ["A' = -A; A(0) = 1; A(-np.inf)", /not solved out to infinity/],
    ["A' = -A; A(Inf) = 1", /cannot be given at infinity/],
    ["y' = -k*y; y0 = 5", /character 12: .*does not use the system.*y, or a formula of it.*written as y\(0\) = …/],
    ['A -> B : k; A(0) = 1; a', /does not use the system.*A or B, or a formula of them\.$/],
    ["a*x'", /x has no differential equation/]
  ])('refuses %j', (text, message) => expect(() => valueOf(text)).toThrow(message))

  it('answers any jumble of its words with a value or a message', () => {
    const words = [
      "A'",
      "B''",
      'A',
      'B',
      'A(0)',
      "B'(0)",
      'B(0)',
      '=',
      '->',
      '<->',
      ':',
      ',',
      ';',
      '\n',
      '+',
      '-',
      '*',
      'k',
      '0',
      '2',
      'x',
      '(',
      ')',
      "'",
      'dA/dt'
    ]
    const whole = ["A' = -k*A;", 'A(0) = 1;', 'A -> B : k;']
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...words, ...whole), { minLength: 1, maxLength: 12 }), (parts) => {
        try {
          expect(valueOf(parts.join(' '))).toBeTypeOf('number')
        } catch (error) {
          expect(error).toBeInstanceOf(InputError)
        }
      }),
      { seed: 15, numRuns: Number(process.env.FUZZ_RUNS ?? 3000) }
    )
  })
})

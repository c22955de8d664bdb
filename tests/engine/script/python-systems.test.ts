import { describe, expect, test } from 'vitest'
import type { FitRequest } from '@shared/contract/request'
import { runFit } from '@main/engine/fit'
import { prepare } from '@main/engine/problem/prepare'
import { pythonScript } from '@main/engine/script/python-script'
import { expectScriptRepeats, NO_PYTHON, PYTHON, runPython } from '../support/python'
import { evenly, expectNear, xy } from '../support/requests'
import { simulated } from '../support/simulated'

const X = evenly(0.013, 10, 25)
const curves = { P: { x: [1, 2, 6], y: [0, 4, 4] } }
const scriptOf = (request: FitRequest): string => pythonScript(request, runFit(request).fit!)

function scheme(): FitRequest {
  const shared = { definitions: 'A + B <-> C : kf, kr\nC -> P : kp\nA(0) = 2; B(0) = 3' }
  const parts = ['C', 'P'].map((species) => simulated(species, { kf: 0.3, kr: 0.25, kp: 0.1 }, X, shared))
  const derived = { K: 'kf/kr', late: 'P(30)', rate: "P'(1)" }
  return { ...parts[0], datasets: parts.flatMap(({ datasets }) => datasets), derived }
}

const REQUESTS: Record<string, () => FitRequest> = {
  'a scheme that two datasets observe, and quantities derived from it': scheme,
  'second order, a fitted origin among unsorted points, and uncertain x': () =>
    simulated(
      "phi'' = -w^2*sin(phi); phi(t0) = a; phi'(t0) = 0",
      { w: 1.5, t0: 1, a: 2 },
      [2, 0.3, -1, 2, 1.4, 0.8, -0.4, 2.6],
      { dataset: { uncertainties: [{ value: 0.008 }, { axis: 'x', value: 0.001 }] } }
    )
}

/** A system, its closed form, and the values of its parameters. */
const CLOSED_FORMS: [string, string, Record<string, number>][] = [
  ["y' = r*y*(1 - y); y(x0) = 0.5", '1/(1 + exp(-r*(x - x0)))', { r: 1.2, x0: 4 }],
  ["m*y'' + k*y = 0; y(0) = 1; y'(0) = 0; y' + y''", 'w = sqrt(k/m); -w*sin(w*x) - w^2*cos(w*x)', { m: 2, k: 1 }],
  ["y' = -k*y; y(0) = 1; y(x - lag)/y(2)", 'exp(-k*(x - lag - 2))', { k: 0.7, lag: 1.5 }],
  ['A -> B -> C : k1, k2; A(0) = 1; B', 'k1/(k2 - k1)*(exp(-k1*x) - exp(-k2*x))', { k1: 0.3, k2: 3e8 }],
  ["T' = 0; y' = a*cos(x); T(0) = 300; y(0) = 0; y", 'a*sin(x)', { a: 1e-18 }],
  ['0 -> A : s; A -> 0 : k', 's/k*(1 - exp(-k*x))', { s: 2e15, k: 0.4 }],
  ["y' = s*(x > t1 and x < t1 + 0.001); y(0) = 1", '1 + 0.001*s*step(x - t1)', { t1: 6.02, s: 500 }],
  ["y' = s*exp(-((x - 6.02)/0.002)^2); y(0) = 1", '1 + s*0.002*sqrt(pi)*step(x - 6.02)', { s: 500 }],
  ["y' = s*(mod(x, T) < 1e-5); y(0) = 0", 's*1e-5*(floor(x/T) + 1)', { s: 2, T: 0.77 }],
  ["y' = sum(s*(abs(x - 3*n) < 1e-4), n, 1, 2); y(0) = 0", '2e-4*s*(step(x - 3) + step(x - 6))', { s: 2 }],
  ["y' = s*sign(sin(w*x)); y(0) = 0", 's/w*acos(cos(w*x))', { s: 2, w: 12 }],
  ["y' = P(x - d); y(0) = 0", 'u = x - d; 2*min(max(u - 1, 0), 1)^2 + 4*min(max(u - 2, 0), 4)', { d: 0.4 }],
  ["y' = P(mod(x, T)); y(0) = 0", '0.5*floor(x/T) + 2*max(mod(x, T) - 1, 0)^2', { T: 1.5 }],
  ["y' = if(y < c, a, b); y(0) = 0", 'if(x < c/a, a*x, c + b*(x - c/a))', { a: 2, b: 0.5, c: 7 }],
  ["y' = if(y <= c and x > 1, a, -a*step(x - 1)); y(0) = 0", 'min(a*max(x - 1, 0), c)', { a: 2, c: 7 }],
  ["drag(v) = mu*sign(v); y'' = -drag(y'); y(0) = 0; y'(0) = 3", 'u = min(x, 3/mu); 3*u - mu*u^2/2', { mu: 0.8 }],
  ["h' = -k*sqrt(h); h(0) = 4", 'max(2 - k*x/2, 0)^2', { k: 0.6 }],
  ["h' = if(h > 0, -k*sqrt(h), 0); h(0) = 4", 'max(2 - k*x/2, 0)^2', { k: 0.6 }],
  ["y' = -k*y; y(0) = 1; integral(y(u), u, 0, x)", '(1 - exp(-k*x))/k', { k: 0.4 }],
  ["y' = y^2/k; y(0) = 1; if(x < 99, y, y(99))", '1/(1 - x/k)', { k: 11 }],
  ["y' = -n*k*y; y(0) = 1; term = y/n; sum(term, n, 1, 2)", 'exp(-k*x) + exp(-2*k*x)/2', { k: 0.4 }],
  [
    "half = k/2; loss(u) = half*A(u); A' = -2*loss(x); B' = -A'/A(1); A(1) = 2*x; B(1) = 2 - A; B",
    '1 - exp(-k*(x - 1))',
    { k: 0.3 }
  ],
  ["x'' = -x + 0*t; x(0) = a; x'(0) = 0", 'a*cos(x)', { a: 2 }],
  [
    `lambda' = -states*lambda; "'); exit() #"' = lambda*system; φ' = y*slopes*Equations; lambda(0) = 1; "'); exit() #"(0) = 0; φ(0) = 0; "'); exit() #" + φ`,
    'system*(1 - exp(-states*x))/states + y*slopes*Equations*x',
    { states: 0.5, system: 2, y: 0.1, slopes: 2, Equations: 0.3 }
  ]
]

describe.concurrent('the exported script', () => {
  test.for(Object.entries(REQUESTS))('repeats and draws a fit with %s', async ([, make], { skip }) => {
    skip(!PYTHON, NO_PYTHON)
    await expectScriptRepeats(make())
  })

  test('solves each kind of system as its closed form does', async ({ skip }) => {
    skip(!PYTHON, NO_PYTHON)
    const requestFor = (model: string, values: Record<string, number>, y = X): FitRequest => ({
      datasets: [xy(X, y, model, 0.01 * Math.max(...y.map(Math.abs)))],
      parameters: Object.fromEntries(Object.entries(values).map(([name, start]) => [name, { start, fixed: true }])),
      curves
    })
    const cases = CLOSED_FORMS.map(([system, closedForm, values]) => {
      const { datasets, start } = prepare(requestFor(closedForm, values))
      const exact = Array.from(datasets[0].models[0].evaluate(start, [Float64Array.from(X)])[0])
      return { exact, script: scriptOf(requestFor(system, values, exact)) }
    })
    const driver = `import json, numpy
numpy.seterr(all="ignore")
for script in json.loads(${JSON.stringify(JSON.stringify(cases.map(({ script }) => script)))}):
    names = {"__name__": "script"}
    exec(script, names)
    print(*names["expected"](names["START"]))`
    const lines = (await runPython(['-'], driver)).trimEnd().split('\n')
    cases.forEach(({ exact }, n) => {
      const found = lines[n].split(' ').map(Number)
      // A ramp that stands in for a jump in a state is 10⁻⁷ wide.
      const tolerance = 1e-6 * Math.max(...exact.map(Math.abs))
      exact.forEach((value, i) => expectNear(found[i], value, tolerance, `${CLOSED_FORMS[n][0]} at ${X[i]}`))
    })
  })

  test('names the states, and writes a shared system once', () => {
    const script = scriptOf(scheme())
    expect(script.match(/^def system/gm)).toHaveLength(1)
    expect(script).toContain('A, B, C, P = y\n')
    expect(script).toContain('dC = kf * A * B - kr * C - kp * C\n')
    expect(script).toContain('A, B, C, P = states(system, kf, kr, kp)\n    return P(x)')
  })
})

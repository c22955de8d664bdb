import { describe, expect, test } from 'vitest'
import type { FitRequest } from '@shared/contract/request'
import { runFit } from '@main/engine/fit'
import { pythonScript } from '@main/engine/script/python-script'
import { expectScriptRepeats, NO_PYTHON, PYTHON, runPython } from '../support/python'
import { evenly, noisy } from '../support/requests'
import { simulated } from '../support/simulated'

const knots = evenly(0, 4, 30).map((x, i) => x + 0.01 * Math.sin(i))
const curves = { irf: { x: knots, y: knots.map((x) => Math.exp(-5 * (x - 1.5) ** 2) + 0.02) } }
const frequencies = evenly(0, 4, 12).map((power) => 10 ** power)
const angles = evenly(0.2, 5.9, 12)

const scriptOf = (request: FitRequest): string => pythonScript(request, runFit(request).fit!)

const REQUESTS: Record<string, () => FitRequest> = {
  'shared definitions, a condition and derived quantities': () =>
    simulated(
      'line(c) = A*voigt(x - c, 0.2, g); line(1) + ratio*line(2) + if(x > 3, B, 0)',
      { A: 1, g: 0.3, B: 0.2 },
      evenly(0, 4, 20),
      {
        definitions: 'ratio = 0.75; area = A*(1 + ratio)',
        derived: { total: 'area', energy: 'total*const.kB' }
      }
    ),
  'a singular integral and an endless sum': () =>
    simulated(
      'term = (-1)^n*exp(-n*x)\nA*integral(1/sqrt(cos(u) - cos(k*x)), u, 0, k*x) + sum(term, n, 0, inf)',
      { A: 1, k: 1 },
      evenly(0.2, 2.5, 8)
    ),
  'a root beside the one at 0, and one between limits': () =>
    simulated(
      'M*solve(m = tanh(Tc*m/x), m) + solve(v*tan(v) = x/50, v, 0, pi/2)',
      { M: 2, Tc: 100 },
      evenly(15, 125, 9)
    ),
  'a convolution in a function': () =>
    simulated('F(t) = convolve(step(t)*exp(-t/tau), sech(5*t)); A*F(x - 1)', { tau: 2, A: 1 }, evenly(0, 6, 8)),
  'a measured response': () =>
    simulated('convolve(5*step(x)*exp(-x/2), irf(x - s)) + integral(irf(u), u, 0, x)', { s: 0.1 }, evenly(0, 6, 8), {
      curves
    }),
  'complex data, uncertain in x and by a share of the modulus': () =>
    simulated('R0 + parallel(R, 1/(C*(j*x)^0.8))', { R0: 2, R: 10, C: 0.002 }, frequencies, {
      isComplex: true,
      dataset: {
        uncertainties: [
          { value: 0.01, relative: true, reference: 'model' },
          { axis: 'x', value: 0.02, relative: true }
        ]
      }
    }),
  'the root of a negative number on real data': () =>
    simulated('k = sqrt(X^2 - q^2); I0*abs((X - k)/(X + k))^2 + im(k)', { q: 2.17, I0: 1 }, evenly(0.5, 6, 12)),
  'an implicit curve of micrometres with no uncertainties': () => ({
    datasets: [
      {
        data: {
          type: 'xy',
          x: noisy(angles, (angle) => 1e-6 + 3e-6 * Math.cos(angle), 5e-8, 2),
          y: noisy(angles, (angle) => 3e-6 * Math.sin(angle), 5e-8, 3)
        },
        model: 'hypot(x - a, y) = r'
      }
    ],
    parameters: { a: { start: 1e-6 }, r: { start: 3e-6 } }
  }),
  'names that Python or the routines use': () =>
    simulated(
      `def = 2*x; np(lambda, x) = lambda*x; τ = def + 1; np(τ, const) + integral(integral*"'); exit() #", "'); exit() #", 0, x) + coth*coth(x)`,
      { const: 1, integral: 1, coth: 1 },
      evenly(0.2, 3, 10)
    )
}

describe.concurrent('the exported script', () => {
  test.for(Object.entries(REQUESTS))('repeats and draws a fit with %s', async ([, make], { skip }) => {
    skip(!PYTHON, NO_PYTHON)
    await expectScriptRepeats(make())
  })

  test('says so where its model is not the one that was fitted', async ({ skip }) => {
    skip(!PYTHON, NO_PYTHON)
    const script = scriptOf(simulated('integral(k*u, u, 0, x)', { k: 2 }, evenly(1, 2, 5)))
    const edited = `import sys\nsys.stderr = sys.stdout\n${script.replace('k * u', '1.2 * k * u')}`
    expect(await runPython(['-', '--no-plot'], edited)).toContain("model is off Fitwright's by 0.2 of its size")
  })

  test('holds only the routines that it calls', () => {
    const script = scriptOf(simulated('solve(v^3 + v = k*x, v)', { k: 2 }, evenly(1, 2, 5), { curves }))
    expect(script).toContain('def solve(')
    expect(script).not.toMatch(/def integral|def series|MeasuredCurve|class Wide|class const/)
  })
})

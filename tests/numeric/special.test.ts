import erfinv from '@stdlib/math-base-special-erfinv'
import fc from 'fast-check'
import { beforeAll, describe, expect, test } from 'vitest'
import { Random } from '@main/engine/random'
import { airyAi, airyAiSlope } from '@shared/numeric/special/airy'
import { besselJ, besselY } from '@shared/numeric/special/bessel'
import { ellipD, ellipE, ellipK } from '@shared/numeric/special/elliptic'
import { expint, scaledExpint } from '@shared/numeric/special/expint'
import { erfcx, faddeevaIm, faddeevaRe, faddeevaSlopeIm, faddeevaSlopeRe } from '@shared/numeric/special/faddeeva'
import { beta, lowerGamma, polygamma } from '@shared/numeric/special/gamma'
import { lambertW, lambertWOfExp } from '@shared/numeric/special/lambert'
import { langevin, langevinCurvature, langevinSlope } from '@shared/numeric/special/langevin'
import { besselI, besselK, scaledBesselI, scaledBesselK } from '@shared/numeric/special/modified-bessel'
import { NO_PYTHON, PYTHON, runPython } from '../engine/support/python'
import { FUZZ } from '../formula/arbitraries'

type Special = (...args: number[]) => number

const random = new Random(1)
const between = (low: number, high: number) => low + random.uniform() * (high - low)
const spread = (low: number, high: number) => Math.exp(between(Math.log(low), Math.log(high)))
const oneOf = (...values: number[]) => values[random.index(values.length)]
const signed = (value: number) => oneOf(-1, 1) * value
const draw = (row: () => number[], count = 400) => Array.from({ length: count }, row)
const each = (...values: number[]) => values.map((value) => [value])
const grid = (first: number[], second: number[]) => first.flatMap((a) => second.map((b) => [a, b]))

const BESSEL = [
  ...draw(() => [signed(oneOf(0, 1, 2, 0.5, between(0, 5), spread(1e-3, 100))), spread(1e-2, 600)]),
  ...draw(() => [between(-2, 2), oneOf(spread(1e-100, 1), between(1, 30))]),
  ...draw(() => [between(200, 500), between(250, 600)], 30),
  ...grid([0, 1, 2, 7, -3], [-3.5, 2, 5, 20]),
  [0.5, -1]
]
const FAR_BESSEL = [...BESSEL, ...draw(() => [between(-50, 50), spread(1e3, 1e7)], 100)]
const PLANE = [
  ...draw(() => [signed(oneOf(0, between(0, 9), spread(1e-30, 30))), oneOf(0, spread(1e-30, 1), between(-5, 9))], 1000),
  ...draw(() => [signed(spread(1, 1e100)), spread(1e-10, 1e100)])
]
const AIRY = [...draw(() => [signed(oneOf(spread(1e-10, 90), between(0, 10)))]), ...each(0, 2, -2)]
const POSITIVE = [...draw(() => [oneOf(spread(1e-300, 1e300), spread(0.1, 700))]), ...each(0, -1)]
const PARAMETERS = [
  ...draw(() => [oneOf(signed(spread(1e-20, 1)), 1 - spread(1e-16, 1), -spread(1, 1e300))]),
  ...each(0, 1, 1.5)
]
const LANGEVIN = draw(() => [signed(oneOf(spread(1e-20, 1e4), between(0, 4)))], 200)
// With both arguments on poles, the sign of SciPy's infinite beta depends on their order.
const POLES = grid([-5, -2.5, -2, -0.5, 0, 0.5, 1], [-2.5, -0.5, 0.5, 1, 2, 7]).flatMap(([a, b]) => [
  [a, b],
  [b, a]
])

const CASES: [Special, number[][]][] = [
  [besselJ, FAR_BESSEL],
  [besselY, FAR_BESSEL],
  [besselI, BESSEL],
  [besselK, BESSEL],
  [scaledBesselI, FAR_BESSEL],
  [scaledBesselK, FAR_BESSEL],
  [airyAi, AIRY],
  [airyAiSlope, AIRY],
  [faddeevaRe, PLANE],
  [faddeevaIm, PLANE],
  [faddeevaSlopeRe, PLANE],
  [faddeevaSlopeIm, PLANE],
  [erfcx, [...draw(() => [oneOf(between(-27, 10), spread(1e-10, 1e300))]), ...each(0, Infinity, -Infinity)]],
  [erfinv, [...draw(() => [signed(oneOf(spread(1e-300, 1), 1 - spread(1e-16, 1)))]), ...each(0, 1, -1, 2)]],
  [lambertW, draw(() => [oneOf(spread(1e-300, 1e308), between(-0.36, 9), spread(1e-15, 0.3) - 1 / Math.E)], 200)],
  [lambertWOfExp, [...draw(() => [oneOf(between(-700, 900), signed(spread(1e-3, 1e300)))]), [Infinity], [-Infinity]]],
  [expint, [...POSITIVE, [Infinity]]],
  [scaledExpint, POSITIVE],
  [ellipK, [...PARAMETERS, [-Infinity]]],
  [ellipE, [...PARAMETERS, [-Infinity]]],
  [ellipD, PARAMETERS],
  [langevin, LANGEVIN],
  [langevinSlope, LANGEVIN],
  [langevinCurvature, LANGEVIN],
  [
    polygamma,
    [
      ...draw(() => [random.index(5), oneOf(spread(1e-20, 1e30), between(0, 20), -spread(1e-10, 50))]),
      ...grid([0, 1, 2, 3, 4], [-2, 0, 1, Infinity])
    ]
  ],
  [
    lowerGamma,
    [
      ...draw(() => [spread(1e-10, 100), spread(1e-3, 300)]),
      ...draw(() => [spread(100, 1e12)]).map(([a]) => [a, a + between(-4, 10) * Math.sqrt(a)]),
      ...grid([-1, 0, 1, Infinity], [-1, 0, 1, Infinity])
    ]
  ],
  [beta, [...draw(() => [signed(spread(1e-2, 80)), signed(spread(1e-2, 80))]), ...POLES]]
]

/** The error as a share of the scale. What is not finite must match exactly, and what is subnormal counts as 0. */
function errorOf(found: number, expected: number, scale: number): number {
  if (!Number.isFinite(found) || !Number.isFinite(expected)) return Object.is(found, expected) ? 0 : Infinity
  return Math.abs(found - expected) / Math.max(Math.abs(scale), 1e-280)
}

function expectClose(found: number, expected: number, scale = expected): void {
  expect(errorOf(found, expected, scale), `${found} against ${expected}`).toBeLessThan(1e-12)
}

describe('beside SciPy', () => {
  let answers: Record<string, string[][]>
  beforeAll(async () => {
    if (!PYTHON) return
    const questions = Object.fromEntries(CASES.map(([f, rows]) => [f.name, rows.map((row) => row.map(String))]))
    answers = JSON.parse(await runPython(['tests/numeric/special-oracle.py'], JSON.stringify(questions)))
  })

  test.for(CASES.map(([f, rows]) => ({ name: f.name, f, rows })))('$name agrees to 1e-12', ({ f, rows }, { skip }) => {
    skip(!PYTHON, NO_PYTHON)
    const misses = rows.flatMap((row, i) => {
      const [expected, scale] = answers[f.name][i].map(Number)
      const found = f(...row)
      return errorOf(found, expected, scale) < 1e-12 ? [] : [`(${row}) gives ${found}, not ${expected}`]
    })
    expect(misses).toEqual([])
  })
})

/** These reach the high orders and far arguments where SciPy gives up or loses digits. */
describe('identities', () => {
  const logSpaced = (low: number, high: number) =>
    fc.integer({ min: 0, max: 1e6 }).map((step) => low * (high / low) ** (step / 1e6))
  // A multiple of 2⁻¹⁰, so that the order plus one is exact.
  const orders = logSpaced(1e-3, 9000).map((order) => Math.round(order * 1024) / 1024)
  const holds = (first: fc.Arbitrary<number>, second: fc.Arbitrary<number>, check: (a: number, b: number) => void) =>
    fc.assert(fc.property(first, second, check), FUZZ)

  test('J and Y have the Wronskian 2/πx', () => {
    holds(orders, fc.oneof(logSpaced(0.9, 3), logSpaced(1, 1e290)), (n, share) => {
      const x = (n + 1) * share
      expectClose(besselJ(n + 1, x) * besselY(n, x) - besselJ(n, x) * besselY(n + 1, x), 2 / (Math.PI * x))
    })
  })

  test('I and K have the Wronskian 1/x', () => {
    holds(orders, fc.oneof(logSpaced(0.002, 3), logSpaced(1, 1e290)), (n, share) => {
      const x = (n + 1) ** 2 * share
      expectClose(scaledBesselI(n, x) * scaledBesselK(n + 1, x) + scaledBesselI(n + 1, x) * scaledBesselK(n, x), 1 / x)
    })
  })

  test('I and K of a high order are in range where their scaled forms are not', () => {
    expect(scaledBesselK(9000, 6000)).toBe(Infinity)
    expectClose(besselI(9000, 6000) * besselK(9001, 6000) + besselI(9001, 6000) * besselK(9000, 6000), 1 / 6000)
  })

  test('order ½ is a sine, in phase however far out', () => {
    for (const [x] of draw(() => [spread(1e-300, 1e300)], 100)) {
      expectClose(besselJ(0.5, x) * Math.sqrt((Math.PI * x) / 2), Math.sin(x), Math.min(1, x))
    }
  })

  test('B(a, b) = B(a + 1, b) + B(a, b + 1) where Γ overflows', () => {
    holds(logSpaced(0.01, 20), logSpaced(100, 1e12), (a, b) => expectClose(beta(a + 1, b) + beta(a, b + 1), beta(a, b)))
    expectClose(beta(2, 1e100), 1e-200)
    expectClose(beta(300, 301), beta(300, 300) / 2)
  })

  test('P is continuous, far into its tail, where its method changes', () => {
    // One unit in the last place of a moves P by 1.5e-11 · ln(a/u) of itself.
    for (const u of [95_000, 98_000, 100_000, 101_000]) expectClose(lowerGamma(1e5 - 1e-11, u), lowerGamma(1e5, u))
  })

  test('the slope of the Voigt profile keeps its digits on the real axis', () => {
    for (const x of [1e-20, 1, 6.9, 7.1, 20]) expectClose(faddeevaSlopeRe(x, 0), -2 * x * Math.exp(-x * x))
  })
})

describe('edges', () => {
  test('the limits are reached', () => {
    const zeros = [besselJ, besselY, besselK, scaledBesselI, scaledBesselK, faddeevaRe, faddeevaSlopeIm]
    for (const f of zeros) expectClose(f(1, Infinity), 0)
    for (const f of [airyAi, airyAiSlope, scaledExpint, langevinSlope, langevinCurvature]) expectClose(f(Infinity), 0)
    expect([besselJ(0, 0), besselJ(1, 0), besselI(0, 0), besselI(2.5, 0)]).toEqual([1, 0, 1, 0])
    expect([besselY(0, 0), besselK(0, 0), besselI(0, Infinity)]).toEqual([-Infinity, Infinity, Infinity])
    expect([besselY(500, 1), besselK(500, 1), besselJ(500, 1), besselI(500, 1)]).toEqual([-Infinity, Infinity, 0, 0])
    expect([langevin(0), langevin(-Infinity)]).toEqual([0, -1])
    expect([lambertW(-1 / Math.E), lambertW(0), lambertW(-0.37), lambertW(Infinity)]).toEqual([-1, 0, NaN, Infinity])
  })

  test('every function ends on wild arguments, and passes NaN on', () => {
    const sizes = [0, 5e-324, 1e-300, 0.5, 1, 170, 9999.5, 4e7, 1e9, 1e300, Number.MAX_VALUE, Infinity]
    const wild = sizes.flatMap((size) => [size, -size])
    for (const [f, rows] of CASES) {
      const takesTwo = rows[0].length === 2
      for (const row of takesTwo ? grid(wild, wild) : each(...wild)) f(...row)
      const unknown = takesTwo ? [...grid([NaN], wild), ...grid(wild, [NaN])] : [[NaN]]
      const swallowed = unknown.filter((row) => !Number.isNaN(f(...row)))
      expect(swallowed, f.name).toEqual([])
    }
  })
})

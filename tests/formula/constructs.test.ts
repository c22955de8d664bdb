import { describe, expect, test } from 'vitest'
import { routineWork } from '@shared/formula/constructs/closure'
import { LIMITS } from '@shared/limits'
import { evenly } from '../engine/support/requests'
import { columnsOf, expectClosedForm, failureOf, modelOf } from './values'

/** The formula, its closed form, and the value of a. */
type Case = [string, string, number]

const X = evenly(0.3, 4, 7)
const agrees = (formula: string, closed: string, a: number): void => expectClosedForm(formula, closed, { a }, X)

describe('integral', () => {
  test.each([1e-9, 1, 1e6])('finds a peak of width %d, however far it lies from 0', (s) => {
    for (const m of [0, 3 * s, 1e6 * s]) {
      const x = X.map((place) => m + (place - 2) * s)
      expectClosedForm('integral(exp(-(u - m)^2/(2*s^2)), u, -inf, x)', 's*sqrt(2*pi)*normcdf((x - m)/s)', { s, m }, x)
      expectClosedForm('integral(s/((u - m)^2 + s^2), u, x, inf)', 'pi/2 - atan((x - m)/s)', { s, m }, x)
    }
  })

  test.each<Case>([
    ['x*integral(exp(-(log(u/x)/a)^2)/u, u, 0, inf)', 'x*a*sqrt(pi)', 1e-4],
    ['x*integral(exp(-(u^2 - 2*u*x + x^2)/a^2), u, -100, 100)', 'x*a*sqrt(pi)', 1e-2],
    ['x*integral(exp(-(u + u^3 - x)^2/a^2)*(1 + 3*u^2), u, -inf, inf)', 'x*a*sqrt(pi)', 1e-4],
    ['x*integral(exp(-(sin(u) - x/5)^2/a^2)*cos(u), u, -pi/2, pi/2)', 'x*a*sqrt(pi)', 1e-4],
    ['x*integral(1/((u - x^2/u)^2 + a^2), u, 0, inf)', 'x*pi/(2*a)', 1e-2],
    ['integral(u*exp(-u/(a*x)), u, 0, inf)', '(a*x)^2', 2e30],
    ['integral(u*exp(-u/(a*x)), u, 0, inf)', '(a*x)^2', 1e-34],
    ['integral(u*exp(-u/(a*x)), u, 0, 1)', '(a*x)^2', 1e-20]
  ])('finds the narrow peak of %s', agrees)

  test.each<Case>([
    ['integral(u^(a - 1)*exp(-u*x), u, 0, inf)', 'gamma(a)/x^a', 0.05],
    ['integral((x - u)^(a - 1), u, 0, x)', 'x^a/a', 0.1],
    ['integral((u - 1)^(a - 1)*(2 - u)^(x - 1), u, 1, 2)', 'beta(a, x)', 0.5],
    ['integral(u^(-1 - a), u, x, inf)', 'x^-a/a', 0.1],
    ['integral(1/sqrt(cos(u) - cos(a*x)), u, 0, a*x)', 'sqrt(2)*ellipk(sin(a*x/2)^2)', 0.7],
    ['integral(u/sqrt(u^2 - x^2)*exp(-a*u^2), u, x, inf)', 'sqrt(pi/a)/2*exp(-a*x^2)', 0.7],
    ['integral(log(abs(u - a)), u, 0, x)', '(x - a)*log(abs(x - a)) - x + a*log(a)', 1],
    ['integral(if(abs(u) > a, abs(u)/sqrt(u^2 - a^2), 0)*exp(-x*u^2), u, -inf, inf)', 'sqrt(pi/x)*exp(-x*a^2)', 0.7]
  ])('takes the singularity or the long tail of %s', agrees)

  test.each<Case>([
    ['integral(u^3/(exp(a*u/x) - 1), u, 0, inf)', 'pi^4/15*(x/a)^4', 1e-13],
    ['x*integral(u^4*exp(a*u)/(exp(a*u) - 1)^2, u, 0, inf)', 'x*4*pi^4/15/a^5', 2],
    ['integral(cos(x*u)*exp(-a*u), u, 0, inf)', 'a/(a^2 + x^2)', 0.02],
    ['integral(cos(a*x*sin(u)), u, 0, pi)', 'pi*besselj(0, a*x)', 200],
    ['x*integral(exp((a*u)^2)*erfc(a*u), u, 30, 31)', 'x*integral(erfcx(a*u), u, 30, 31)', 1],
    ['integral(a*u, u, x, 1)', 'a*(1 - x^2)/2', 2],
    ['integral(if(u < a, 1, 3), u, 0, x)', 'if(x < a, x, 3*x - 2*a)', 2],
    ['integral(if(u > x - a and u < x + a, u, 0), u, 0, 1000)', '2*a*x', 1e-3],
    ['integral(a*floor(2*u), u, 0, x - 0.05)', 'n = floor(2*x - 0.1); a*n*(x - 0.05 - (n + 1)/4)', 2],
    ['integral(integral(a*u*v, v, 0, u), u, 0, x)', 'a*x^4/8', 1.5],
    ['f = a*u; integral(integral(f, u, 0, u), u, 0, x)', 'a*x^3/6', 1.5],
    ['integral(solve(v^3 = a*u, v), u, 0, x)', '0.75*cbrt(a*x^4)', 1.5],
    ['im(integral(exp(const.j*a*u), u, 0, x))', '(1 - cos(a*x))/a', 1]
  ])('%s is %s', agrees)

  test.each([
    '1/u, u, 0, x',
    '1/u, u, -x, x',
    '1/(u - 1)^2, u, 0, x + 1',
    '1/u, u, x, inf',
    '1/(u*log(u)), u, 2 + x, inf',
    'sin(u*x), u, 0, inf',
    'exp(-u) + exp(u - 100), u, x, inf',
    'exp(-u)*sqrt(5 - u), u, x, inf'
  ])('has no value over %s, and says where it stands', (args) => {
    expect(failureOf(`k = 2\nk*integral(${args})`, [0.3, 2])).toMatch(
      /line 2, character 3: this integral does not converge/
    )
  })
})

describe('solve', () => {
  test.each<Case>([
    ['solve(v*exp(v/a) = a*x, v)', 'a*lambertw(x)', 1e-12],
    ['solve(v = a*x, v)', 'a*x', 2e30],
    ['solve(i = a*(exp((x - 5*i)/0.026) - 1), i)', '0.0052*lambertw(a/0.0052*exp((x + 5*a)/0.026)) - a', 1e-12],
    ['solve((v - a)*(v + x) = 0, v)', 'if(x < a, -x, a)', 2],
    ['solve((v - a)*(v - x)*(v - 30) = 0, v)', 'min(x, a)', 2],
    ['solve((x - v)*(1 - v) = a*v, v)', 's = x + 1 + a; 2*x/(s + sqrt(s^2 - 4*x))', 1e-4],
    ['solve(cos(v) = a*x, v)', 'acos(a*x)', 0.2],
    ['solve(1/(v - 1) = a*x, v)', '1 + 1/(a*x)', 20],
    ['solve(1/(1 - v)^2 + v = a*x + 1 - 1/sqrt(a*x), v)', '1 - 1/sqrt(a*x)', 100],
    ['solve(exp(-a/v) = x/5, v)', '-a/log(x/5)', 5000],
    ['solve(sqrt(v - 100) = a*x, v)', '100 + (a*x)^2', 2],
    ['solve(tan(v) = a*x, v, 1, 4)', 'pi + atan(a*x)', 0.1],
    ['solve(v^3 = a*x, v, 5, -5)', 'cbrt(a*x)', 2],
    ['solve(v^2/(x - v) = a, v, 0, x)', '2*a*x/(a + sqrt(a^2 + 4*a*x))', 1e-14],
    ['solve(integral(exp(-a*u), u, 0, v) = x/10, v)', '-log(1 - a*x/10)/a', 1.5]
  ])('%s is %s', agrees)

  test('passes over a root that is 0 whatever the parameters are, while there is another', () => {
    const [[ordered, disordered]] = columnsOf('solve(m = tanh(m/x), m)', {}, [0.5 / Math.atanh(0.5), 2])
    expect(ordered).toBeCloseTo(0.5, 12)
    expect(disordered).toBe(0)
  })

  test.each(['v^2 + x = 0, v', 'exp(v*x) = 0, v', 'x/v = 0, v', 'step(v - x) = 0.5, v', 'v = x + 10, v, 0, 5'])(
    'finds no root of %s',
    (args) => expect(failureOf(`2*solve(${args})`, [0.3, 2])).toMatch(/character 3: this equation has no solution/)
  )
})

describe('sum', () => {
  test.each<Case>([
    ['sum(a*(x/5)^n, n, 0, 40)', 'a*(1 - (x/5)^41)/(1 - x/5)', 2],
    ['sum((a*x)^n/gamma(n + 1), n, 0, 300)', 'exp(a*x)', 10],
    ['sum((a*x)^n/gamma(n + 1), n, 0, inf)', 'exp(a*x)', 100],
    ['sum(1/(n^2 + (a*x)^2), n, 1, inf)', '(pi*a*x*coth(pi*a*x) - 1)/(2*(a*x)^2)', 1],
    ['a*x*sum((-1)^n/(2*n + 1), n, 0, inf)', 'a*x*pi/4', 1],
    ['a*x*sum(exp(-n) + exp(-(n - a*x)^2/50), n, 0, inf)', 'a*x*(1/(1 - exp(-1)) + sqrt(50*pi))', 1000],
    ['sum(a*x*n, n, 1, 0) + a*x', 'a*x', 2]
  ])('%s is %s', agrees)

  test.each(['x/n, n, 1, inf', '(-1)^n*x, n, 0, inf', 'x/(n*log(n)), n, 2, inf', 'x/n, n, 0, 300'])(
    'has no value over %s',
    (args) => expect(failureOf(`2*sum(${args})`, [0.3, 2])).toMatch(/character 3: this sum does not converge/)
  )
})

describe('the limit of work', () => {
  test.each([
    ['k = 1\nintegral(integral(integral(u*v*w*x, w, 0, 1), v, 0, 1), u, 0, 1)', /line 2, character 1: this nests/],
    ['2*sum(x*n, n, 0, 1e9)', /character 3: this sum has more than/],
    ['sum(x*n, n, 0, 2.5)', /character 1: .* whole numbers/]
  ])('refuses %j before any value is asked for', (formula, message) => {
    expect(() => modelOf(formula)).toThrow(message)
  })

  test('ends sums whose limits ask for too much, and does not try again at every point', () => {
    const before = routineWork.count
    expect(failureOf('sum(sum(n*m, m, 0, 2e4*x), n, 0, 2e4*x)', evenly(1, 4, 1000))).toMatch(/too many terms/)
    expect(routineWork.count - before).toBeLessThan(50 * LIMITS.formulaWork)
  })
})

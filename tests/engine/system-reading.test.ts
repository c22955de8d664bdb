/** What a request's systems are taken to mean, and what is said where they may mean something else. */
import { describe, expect, it } from 'vitest'
import { prepare } from '@main/engine/problem/prepare'
import { batchModelOf } from '@shared/batch/models'
import type { DatasetRequest, FitRequest } from '@shared/contract/request'
import { evenly, expectRelative, fit, startsAt } from './support/requests'

const t = evenly(0, 4, 9)
const y = t.map((at) => 3 * Math.exp(-at / 2))
const T = t.map((_, n) => 300 + 10 * (n % 2))

const dataset = (model: string, x: number[] | Record<string, number[]> = t): DatasetRequest => ({
  data: { type: 'xy', x, y },
  model,
  uncertainties: [{ value: 0.1 }]
})
const request = (...datasets: DatasetRequest[]): FitRequest => ({ datasets })

describe('the variable', () => {
  it('is the one that a derivative names', () => {
    const model = 'dN/dyear = -k*a*exp(-k*year); N(0) = a'
    const { parameters } = fit({ ...request(dataset(model)), parameters: startsAt({ k: 0.4, a: 2 }) })
    expect(Object.keys(parameters)).toEqual(['k', 'a'])
    expectRelative(parameters.k.value, 0.5, 1e-5)
    expect(batchModelOf(model).variable).toBe('year')
  })

  it.each([
    ['dA/dt = -k*T*A', { T, t }, /runs along t, which must come first.*order t, T/],
    ["A' = -k*T*A", { T, t }, /runs along t/],
    ["A' = -k*T*A", { T, x: t }, /runs along x/],
    ['dA/dT = -k*t*A', { t, T }, /runs along T/],
    ['dA/dt = -k*t*A', { time: t }, /t would be fitted. Write time/]
  ])('of %s is not taken from the wrong column', (equation, x, message) => {
    expect(() => prepare(request(dataset(`${equation}; A(0) = a`, x)))).toThrow(message)
  })

  it.each([
    ['dA/dT = -k*t*A', { T, t }],
    ['dA/dt = -k*T*A', { time: t, T }]
  ])('of %s may be the first of several', (equation, x) => {
    expect(prepare(request(dataset(`${equation}; A(0) = a`, x))).free).toEqual(['k', 'a'])
  })
})

describe('a whole rate law after the colon', () => {
  const warningsOn = (scheme: string) => prepare(request(dataset(`${scheme}; S(0) = 1; S`))).warnings

  it.each([
    ['S -> P : V*S/(Km+S)', 'write V/(Km+S) after'],
    ['S -> P : [S] * k', 'write k after'],
    ['S -> P : S/tau', 'write 1/tau after'],
    ['S + E -> P : k*S*E', 'write k after'],
    ['2 S -> P : k*S^2', 'write k after'],
    ['S <-> P : k1, k2*P', 'write k2 after'],
    ['S -> P : V*S^n/(K^n + S^n)', 'take the factor S out'],
    ['v = k*S; S -> P : v', 'take the factor S out']
  ])('is noticed in %s', (scheme, remedy) => {
    expect(warningsOn(scheme)).toEqual([{ code: 'spelling', message: expect.stringContaining(remedy) }])
  })

  it.each(['S -> P : V/(Km + S)', 'S + E -> P : k*E', '0 -> S : k*S', 'S -> P : k*P', 'S -> P : k*S^(n - 1)'])(
    'is not seen in %s',
    (scheme) => expect(warningsOn(scheme)).toEqual([])
  )
})

it("refuses a state of another dataset's own system as a constant, but not as the amplitude of a curve", () => {
  const own = dataset('A -> B : k; A(0) = a; A')
  expect(() => prepare(request(own, dataset('eps*B')))).toThrow(/fit B as a constant.*Move the system to Definitions/)
  expect(prepare(request(own, dataset('B*exp(-k*x)'))).free).toEqual(['k', 'a', 'B'])
})

it.each([
  ['A -> B : k; A', /A starts at 0, so no reaction can run. Write A\(0\) = …/],
  ['A + B -> C : k; A(0) = a; A', /B starts at 0, so no reaction can run/],
  ['A -> B : 0.5; B + E -> C : k; A(0) = a; A', /E starts at 0, so not every reaction can run/]
])('names the missing initial amount in %s', (model, message) => {
  const { warnings } = fit({ ...request(dataset(model)), parameters: startsAt({ k: 1 }) })
  expect(warnings.find(({ parameters }) => parameters?.includes('k'))?.message).toMatch(message)
})

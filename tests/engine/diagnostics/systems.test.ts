import { describe, expect, test } from 'vitest'
import type { FitRequest } from '@shared/contract/request'
import { codesOf, evenly, expectRelative, fit, messageOf, noisy, startsAt, xy } from '../support/requests'

const t = evenly(0, 10, 30)
const decay = (size: number) => noisy(t, (at) => size * Math.exp(-0.4 * at), 0.01)

describe('a derived quantity that reads a state', () => {
  const derived = { late: 'A(3)', area: 'integral(A(u), u, 0, 10)' }

  test.each([
    ['A -> B : k; A(0) = 1', 'A(0) = a; A'],
    ['A -> B : k', 'A(0) = a; A'],
    [undefined, "A' = -k*A; A(0) = a"]
  ])('has the initial value of the fit, with the definitions %j and the model %j', (definitions, model) => {
    const result = fit({ definitions, derived, datasets: [xy(t, decay(5), model, 0.01)] })
    const [a, k] = [result.parameters.a.value!, result.parameters.k.value!]
    expectRelative(result.derived.late.value, a * Math.exp(-3 * k), 1e-6)
    expectRelative(result.derived.area.value, (a * (1 - Math.exp(-10 * k))) / k, 1e-6)
  })

  test('must say which initial value it means where the datasets differ', () => {
    const datasets = [5, 10].map((size) => xy(t, decay(size), `A(0) = ${size}; A`, 0.01))
    const request: FitRequest = { definitions: 'A -> B : k', datasets }
    expect(() => fit({ ...request, derived })).toThrow(/"late" reads a state that differs between the datasets/)
    const result = fit({ ...request, derived: { late: 'A(0) = 7; A(3)', half: 'log(2)/k' } })
    expectRelative(result.derived.late.value, 7 * Math.exp(-3 * result.parameters.k.value!), 1e-6)
  })
})

test('an oral dose warns that absorption and elimination can change places', () => {
  const y = noisy(t, (at) => (15 * (Math.exp(-0.2 * at) - Math.exp(-1.5 * at))) / 1.3, 0.1)
  const { parameters, warnings } = fit({ datasets: [xy(t, y, 'G -> C : ka; C -> 0 : ke; G(0) = 100; C/V', 0.1)] })
  const { ka, ke, V } = parameters
  expectRelative(ka.value, 1.5, 0.05)
  expectRelative(
    warnings.find(({ code }) => code === 'second-minimum')?.values?.V,
    (V.value! * ke.value!) / ka.value!,
    1e-3
  )
})

describe('a system beyond its range', () => {
  const driven = (x: number[], y: number[]) =>
    fit({
      curves: { Ta: { x, y } },
      parameters: startsAt({ k: 0.4, T0: 25 }),
      datasets: [
        xy(
          t,
          decay(5).map((value) => value + 20),
          "T' = -k*(T - Ta(x)); T(0) = T0",
          0.01
        )
      ]
    })

  test('names a drive that begins late, unless it begins at 0', () => {
    expect(messageOf(driven([0.01, 10], [20, 20]), 'beyond-range')).toContain('Ta goes from 0.01 to 10')
    expect(codesOf(driven([0.01, 0.02, 10], [0, 20, 20]))).not.toContain('beyond-range')
    expect(codesOf(driven([0, 10], [20, 20]))).toEqual([])
  })

  test('names a species that is negative before the start, unless the model hides that', () => {
    const x = evenly(-1, 10, 23)
    const y = noisy(x, (at) => 1 - Math.exp(-Math.max(at, 0)), 0.01)
    const resultOf = (value: string) => fit({ datasets: [xy(x, y, `A -> B : k; A(0) = 1; ${value}`, 0.01)] })
    expect(messageOf(resultOf('B'), 'beyond-range')).toContain('At 2 points')
    expect(codesOf(resultOf('if(x > 0, B, 0)'))).toEqual([])
  })

  test('names initial values that stand two thousand years before the data', () => {
    const years = t.map((at) => 2000 + at)
    const result = fit({ datasets: [xy(years, decay(5), "N' = -k*N; N(0) = 5", 0.01)] })
    expect(messageOf(result, 'beyond-range')).toContain('write 2000 in their brackets')
  })
})

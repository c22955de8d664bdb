import fc from 'fast-check'
import { expect, it } from 'vitest'
import type { Axis } from '@shared/figure/chart'
import { rangeOf } from '@shared/figure/layout/scale'
import { ticksOf } from '@shared/figure/layout/ticks'

it.each<[Axis, number, number, string, string]>([
  [{}, -0.21, 0.21, '−0.2 −0.1 0.0 0.1 0.2', 'U (V)'],
  [{}, 0, 3.1e-19, '0 1 2 3', 'U ($\\times 10^{-19}$ V)'],
  [{}, 1.7e9, 1.7e9 + 45, '0 10 20 30 40', 'U − $1700000000$ (V)'],
  [{}, -1e9 - 4, -1e9, '6 7 8 9 10', 'U + $1000000010$ (V)'],
  [{ step: 0.25 }, 0, 0.6, '0.00 0.25 0.50', 'U (V)'],
  [{ ticks: '3 0.5 99' }, 0, 4, '0.5 3.0', 'U (V)'],
  [{ ticks: '1,2,3' }, 0, 4, '1 2 3', 'U (V)'],
  [{ wholeNumbers: true }, -0.5, 1.5, '0 1', 'U (V)'],
  [{ log: true }, 0.05, 200, '0.1 1 10 100', 'U (V)'],
  [{ log: true }, 5e2, 2e5, '$10^{3}$ $10^{4}$ $10^{5}$', 'U (V)'],
  [{ log: true }, 1.5, 8, '2 5', 'U (V)']
])('numbers the axis %j from %d to %d', (axis, min, max, labels, label) => {
  const ticks = ticksOf({ ...axis, label: 'U (V)' }, { min, max, log: axis.log ?? false }, 5, false)
  expect([ticks.labels.join(' '), ticks.label]).toEqual([labels, label])
})

it('writes decimal commas, and puts minor log ticks at 2 to 9', () => {
  expect(ticksOf({}, { min: 0, max: 1, log: false }, 2, true).labels).toEqual(['0,0', '0,5', '1,0'])
  expect(ticksOf({}, { min: 1, max: 10, log: true }, 4, false).minor).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])
})

it('lets a reader recover each value from its number, the power of ten and the offset', () => {
  const [digits, power] = [fc.integer({ min: -9999, max: 9999 }), fc.integer({ min: -30, max: 30 })]
  fc.assert(
    fc.property(digits, power, fc.integer({ min: 1, max: 99 }), fc.nat(10), (start, exponent, width, narrowing) => {
      const [min, span] = [start * 10 ** exponent, width * 10 ** (exponent + 2 - narrowing)]
      const { major, labels, label } = ticksOf({ label: 'x' }, { min, max: min + span, log: false }, 5, false)
      const [, sign, mantissa = 0, shift = 0] = /([−+]) \$([\d.]+)(?:\s*\\times\s*10\^\{(-?\d+)\})?\$/.exec(label) ?? []
      const offset = (sign === '+' ? -1 : 1) * Number(`${mantissa}e${shift}`)
      const scale = /\(\$\\times 10\^\{(-?\d+)/.exec(label)?.[1] ?? 0
      expect(major.length).toBeGreaterThan(1)
      labels.forEach((text, n) =>
        expect(Math.abs(Number(`${text.replace('−', '-')}e${scale}`) + offset - major[n])).toBeLessThan(0.002 * span)
      )
    }),
    { seed: 1, numRuns: 1000 }
  )
})

it('gives finite ticks for any ends that a user can type', () => {
  const end = fc.option(fc.double({ noNaN: true, noDefaultInfinity: true }), { nil: undefined })
  fc.assert(
    fc.property(end, end, fc.boolean(), (min, max, log) => {
      const range = rangeOf({ min, max, log }, [])
      expect(range.min).not.toBe(range.max)
      const { major, labels } = ticksOf({}, range, 5, false)
      expect([range.min, range.max, ...major].every(Number.isFinite)).toBe(true)
      expect(labels.join()).not.toMatch(/NaN|Infinity/)
    }),
    { seed: 1, numRuns: 1000 }
  )
})

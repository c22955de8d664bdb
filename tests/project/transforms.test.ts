import { describe, expect, it } from 'vitest'
import {
  columnStatistics,
  meansOf,
  type RowRule,
  rowsMatching,
  spectrumOf,
  withRescaled
} from '@shared/project/transforms'
import { expectNear, expectRelative, times } from '../engine/support/requests'
import { column, named, table, valuesOf } from './support'

describe('the spectrum', () => {
  it.each([16, 45, 101])('of %i points gives the offset and the amplitude at their frequencies', (n) => {
    const t = column(
      't',
      times(n, (i) => 0.5 * i),
      { unit: 'ms' }
    )
    const y = column(
      'y',
      times(n, (i) => 2 + 3 * Math.sin((2 * Math.PI * 5 * i) / n + 1))
    )
    const spectrum = spectrumOf(table(t, y), t, y)
    expect(spectrum.columns[0].unit).toBe('kHz')
    expectRelative(spectrum.columns[0].values[5], 5 / (0.5 * n))
    expect(valuesOf(spectrum, 'Amplitude')).toHaveLength(Math.floor(n / 2) + 1)
    valuesOf(spectrum, 'Amplitude').forEach((size, k) => expectNear(size, k === 0 ? 2 : k === 5 ? 3 : 0, 1e-12))
  })

  it('does not double the highest frequency, and inverts a compound unit', () => {
    const [v, y] = [column('v', [0, 1, 2, 3], { unit: 'm/s' }), column('y', [1, -1, 1, -1])]
    const spectrum = spectrumOf(table(v, y), v, y)
    expectRelative(valuesOf(spectrum, 'Amplitude')[2], 1)
    expect(spectrum.columns[0].unit).toBe('s/m')
    expect(() => spectrumOf({ ...table(v, y), excluded: [1] }, v, y)).toThrow(/evenly spaced/)
  })
})

it('averages over repeated x, with the standard error and none for a single reading', () => {
  const [x, y] = [column('x', [2, 1, 1, 2, 3, 1, 1]), column('y', [10, 1, 2, 14, 7, 3, 99])]
  const means = meansOf({ ...table(x, y), excluded: [6] }, x, y)
  expect(['x', 'y', 'Readings'].map((name) => valuesOf(means, name))).toEqual([
    [1, 2, 3],
    [2, 12, 7],
    [3, 2, 1]
  ])
  expect(valuesOf(means, 'y error')).toEqual([expect.closeTo(1 / Math.sqrt(3), 12), expect.closeTo(2, 12), NaN])
  expect(named(means, 'y error').errorOf).toBe(named(means, 'y').id)
})

it('rescales and describes a column by its included rows', () => {
  const a = column('my a', [-3, -1, 1, NaN, 50])
  const source = { ...table(a), excluded: [4] }
  expect(valuesOf(withRescaled(source, a, 'standard'), 'my a standardised')).toEqual([-1, 0, 1, NaN, 25.5])
  expect(valuesOf(withRescaled(source, a, 'unit'), 'my a scaled').slice(0, 3)).toEqual([0, 0.5, 1])
  expect(columnStatistics(source, a).map(([, value]) => value)).toEqual([3, -1, 2, 2 / Math.sqrt(3), -3, -2, -1, 0, 1])
})

// The quartiles are 2 and 6; the mean is 6.56 and the standard deviation 9.00.
it.each<[RowRule, number[]]>([
  [{ kind: 'inside', low: 2, high: 3 }, [1, 2, 3]],
  [{ kind: 'outside', low: 2, high: 7 }, [0, 8]],
  [{ kind: 'iqr', factor: 1.5 }, [8]],
  [{ kind: 'iqr', factor: 6 }, []],
  [{ kind: 'z', factor: 2.5 }, [8]],
  [{ kind: 'z', factor: 2.7 }, []],
  [{ kind: 'duplicates' }, [2]]
])('finds the rows for the rule %j', (rule, rows) => {
  const a = column('a', [1, 2, 2, 3, 4, 5, 6, 6, 30, NaN, NaN])
  expect(rowsMatching(table(a, column('b', [0, 0, 0, 0, 0, 0, 0, 1, 0, NaN, NaN])), a, rule)).toEqual(rows)
})

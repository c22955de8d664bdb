import { describe, expect, it } from 'vitest'
import { checkInputs, recompute, withComputed } from '@shared/project/computed'
import type { Table } from '@shared/project/project'
import { withCells, withColumn, withoutColumns } from '@shared/project/table-edits'
import { expectRelative } from '../engine/support/requests'
import { column, named, table, valuesOf } from './support'

const measured = table(
  column('U', [6, 8], { unit: 'V' }),
  column('dU', [300, 400], { unit: 'mV', errorOf: 'U' }),
  column('Current I', [2, 4], { unit: 'A' }),
  column('dI', [12, 12], { unit: '%', errorOf: 'Current I' })
)
const add = (to: Table, name: string, formula: string): Table => withComputed(to, column(name, [NaN, NaN], { formula }))

describe('a computed column', () => {
  it('adds relative errors of a quotient in quadrature, whatever their units', () => {
    const computed = add(measured, 'R', 'U/I')
    expect(valuesOf(computed, 'R')).toEqual([3, 2])
    // 5 % and 12 % make 13 %.
    valuesOf(computed, 'R error').forEach((error, row) => expectRelative(error, 0.13 * [3, 2][row]))
  })

  it('keeps its inputs when a new column takes their symbol as its name', () => {
    const computed = add(add(measured, 'R', 'U/I'), 'I', '1000*I')
    expect([valuesOf(computed, 'R'), valuesOf(computed, 'I')]).toEqual([
      [3, 2],
      [2000, 4000]
    ])
  })

  it('counts a measurement once, however often it enters', () => {
    const computed = add(add(measured, 'R', 'U/I'), 'back', 'R*I')
    expectRelative(valuesOf(computed, 'back error')[0], 0.3)
  })

  it('passes on an uncertainty that a computed column was given itself', () => {
    const own = withColumn(add(measured, 'G', '2*U'), column('dG', [0.8, 0.8], { errorOf: 'G' }))
    const computed = add(own, 'H', '3*G')
    expect(valuesOf(computed, 'H')).toEqual([36, 48])
    expectRelative(valuesOf(computed, 'G error')[0], 0.6)
    expectRelative(valuesOf(computed, 'H error')[0], 3 * Math.hypot(0.6, 0.8))
  })

  it('takes an uncertainty that is itself computed', () => {
    const counts = withComputed(table(column('N', [100, 400])), column('dN', [], { formula: 'sqrt(N)', errorOf: 'N' }))
    expect(valuesOf(add(counts, 'L', 'log(N)'), 'L error')).toEqual([0.1, 0.05])
  })

  it('has no error column without errors, and is empty where it is undefined', () => {
    const computed = add(table(column('a', [0, 4])), 'b', '1/a')
    expect(computed.columns.map(({ values }) => [...values])).toEqual([
      [0, 4],
      [NaN, 0.25]
    ])
  })

  it('follows an edit of its inputs, and ignores one elsewhere', () => {
    const computed = add(measured, 'P', 'U^2')
    expect(valuesOf(recompute(withCells(computed, 0, 0, [[10]])), 'P')).toEqual([100, 64])
    expect(named(recompute(withCells(computed, 0, 2, [[10]])), 'P')).toBe(named(computed, 'P'))
  })

  it('works through a long chain in which each column uses the two before it', () => {
    const links = Array.from({ length: 60 }, (_, n) => column(`c${n + 2}`, [NaN], { formula: `c${n} + c${n + 1}` }))
    // The 61st Fibonacci number.
    expect(valuesOf(recompute(table(column('c0', [0]), column('c1', [1]), ...links)), 'c61')).toEqual([2504730781961])
  })

  it('refuses a circle, an unknown name, a lost input, mixed units and typing', () => {
    const computed = add(add(measured, 'A', 'U'), 'B', 'A')
    expect(() => add(computed, 'A', 'B')).toThrow(/computed from itself/)
    expect(() => add(measured, 'A', 'V')).toThrow(/"V"/)
    expect(() => recompute(withoutColumns(computed, ['U']))).toThrow(/"U" cannot be deleted while "A"/)
    expect(() => add(withColumn(measured, { ...named(measured, 'dU'), unit: 's' }), 'A', 'U')).toThrow(/are in s/)
    expect(() => withCells(computed, 0, 4, [[1]])).toThrow(/computed from a formula/)
  })
})

it('answers an unknown name with the columns that a formula can use', () => {
  expect(() => checkInputs(measured.columns, 'U/Time')).toThrow('There is no column "Time". The columns are U and I.')
})

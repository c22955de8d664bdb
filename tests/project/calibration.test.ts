/** The results of fits in computed columns. The expected errors are the textbook's for a straight line. */
import { describe, expect, test } from 'vitest'
import { withComputed } from '@shared/project/computed'
import { withCalibrated } from '@shared/project/live/calibrate'
import { refuseCycle, stalenessOfTable } from '@shared/project/live/chain'
import { guessCalibration } from '@shared/project/live/guess-calibration'
import { notesOnFit, notesOnTable } from '@shared/project/live/notes'
import { unitOfFormula, withFormula } from '@shared/project/live/references'
import type { Calibration } from '@shared/project/live/schema'
import { type Column, type Project, withDataset, withFit, withoutItem, withTable } from '@shared/project/project'
import { emptyColumn, withCells, withColumn, withoutColumns } from '@shared/project/table-edits'
import { expectRelative, LINE, textbookLine, times } from '../engine/support/requests'
import { column, fitOf, named, projectOf, resultOf, table, updated, valuesOf } from './support'

const standards = table(column('c', LINE.x, { unit: 'mM' }), column('U', LINE.y, { unit: 'V' }))
const fit = { ...fitOf('c', 'U', 'a*x + b', {}, { derived: { root: '-b/a' } }), name: 'Line' }
const { sse } = textbookLine(LINE.x, LINE.y, 1)
const s = Math.sqrt(sse / 4)
const line = textbookLine(LINE.x, LINE.y, s)

const withUnknowns = (...columns: Column[]) => projectOf([standards, table(...columns)], fit)
const unknowns = (project: Project) => project.tables.at(-1)!
const got = (project: Project, name: string) => valuesOf(unknowns(project), name)
const notes = (project: Project) =>
  notesOnTable(project, unknowns(project))
    .map(({ message }) => message)
    .join(' ')

function typed(project: Project, formula: string, into = unknowns(project), name = 'z'): Project {
  const added = withFormula(project, into, emptyColumn(into, 0, name), formula)
  return withTable(project, withComputed(into, { ...added, unit: unitOfFormula(project, into, added) }))
}

function calibrated(project: Project, choices: Partial<Calibration> = {}): Promise<Project> {
  const calibration = { fit: project.fits[0].id, reading: 'r', isInverse: true, ...choices }
  return updated(withTable(project, withCalibrated(project, unknowns(project), calibration)))
}

describe('a formula with results of a fit', () => {
  const project = withUnknowns(column('r', [2, 5], { unit: 'mM' }), column('dr', [0.1, 0], { errorOf: 'r' }))

  test('has their covariance in its error, and a unit', async () => {
    const done = await updated(typed(project, '"Line.a"*r + "Line.b"'))
    expectRelative(got(done, 'z')[0], 2 * line.a + line.b)
    expectRelative(got(done, 'z error')[0], Math.hypot(line.errorAt(2), 0.1 * line.a), 1e-7)
    expectRelative(got(done, 'z error')[1], line.errorAt(5), 1e-7)
    expect(named(unknowns(done), 'z error').unit).toBe('V')
  })

  test('knows how a derived quantity goes with the parameters, also through another column', async () => {
    const done = await updated(typed(typed(project, 'r - "Line.root"', undefined, 'shift'), '"Line.a"*shift'))
    expectRelative(got(done, 'z error')[1], line.errorAt(5), 1e-7)
  })

  test('follows the data and the name of the fit, and outlasts it', async () => {
    const done = await updated(typed(project, '2*"Line.a" # slope'))
    const doubled = withTable(
      withFit(done, { ...fit, name: 'Day 2' }),
      withCells(standards, 0, 1, [LINE.y.map((y) => 2 * y)])
    )
    expect(stalenessOfTable(doubled, unknowns(doubled))).toContain('The column “z” of “Table” is out of date')
    const fresh = await updated(doubled)
    expect(named(unknowns(fresh), 'z').formula).toBe('2*"Day 2.a" # slope')
    const left = await updated(withoutItem(fresh, fit.id))
    expectRelative(got(left, 'z')[0], 4 * line.a)
    expect(notes(left)).toContain('The fit “Day 2”, behind “z”, was deleted')
  })

  test('is empty once the fit lacks the value', async () => {
    const done = await updated(typed(project, '"Line.a"*r'))
    const fresh = await updated(withFit(done, withDataset(fit, 0, { model: 'a*k*x + b' })))
    expect([...got(fresh, 'z'), ...got(fresh, 'z error')]).toEqual([NaN, NaN, NaN, NaN])
    expect(notes(fresh)).toContain('no value for a')
  })

  test('leaves the name of a column to that column, and says what a fit has', () => {
    expect(got(typed(withUnknowns(column('Line.a', [7])), '"Line.a"'), 'z')).toEqual([7])
    expect(() => typed(project, '"Line.k"')).toThrow('has no k. It has a, b and root')
  })

  test('may stand beside the data of its fit, but not become them', async () => {
    const residuals = await updated(typed(project, 'U - "Line.a"*c - "Line.b"', standards))
    expect(() => refuseCycle(project, residuals)).not.toThrow()
    const { id } = named(residuals.tables[0], 'z')
    const circular = withFit(residuals, withDataset(fit, 0, { data: { type: 'xy', x: 'c', y: id } }))
    expect(() => refuseCycle(residuals, circular)).toThrow(
      'the fit “Line” → the column “z” of “Table” → the fit “Line”'
    )
    const weighted = withDataset(fit, 0, { uncertainties: [{ value: named(residuals.tables[0], 'z error').id }] })
    expect(() => refuseCycle(residuals, withFit(residuals, weighted))).toThrow('its own result')
  })
})

describe('a calibration', () => {
  const inverse = (y: number) => (y - line.b) / line.a
  const project = withUnknowns(column('r', [4, 10, 20, NaN], { unit: 'V' }))

  test('is inverted with its scatter for readings that have no uncertainty', async () => {
    const done = await calibrated(project)
    expectRelative(got(done, 'c')[1], inverse(10))
    expectRelative(got(done, 'c error')[1], Math.hypot(s, line.errorAt(inverse(10))) / line.a, 1e-7)
    expect(named(unknowns(done), 'c').unit).toBe('mM')
    expect(notes(done)).toContain(`the scatter of the calibration, ${s.toFixed(2)} V, stands in`)
    expect(() => withoutColumns(unknowns(done), ['r'])).toThrow('"r" cannot be deleted')
  })

  test('leaves a reading beyond its range empty, unless it may extrapolate', async () => {
    const done = await calibrated(project)
    expect([...got(done, 'c').slice(2), ...got(done, 'c error').slice(2)]).toEqual([NaN, NaN, NaN, NaN])
    expect(notes(done)).toContain('“c” is empty in row 3, beyond the calibrated range, 1 to 6 mM')
    const further = await calibrated(withUnknowns(column('r', [-30, 20])), { extrapolates: true })
    got(further, 'c').forEach((value, row) => expectRelative(value, inverse([-30, 20][row])))
    expect(notes(further)).toContain('is extrapolated in rows 1 and 2')
  })

  test('takes the uncertainty of a reading, in its own unit, and a new reading at once', async () => {
    const done = await calibrated(
      withUnknowns(column('r', [4000], { unit: 'mV' }), column('dr', [50], { errorOf: 'r' }))
    )
    const retyped = typed(withTable(done, withCells(unknowns(done), 0, 0, [[8000]])), '2*c')
    expectRelative(got(retyped, 'c error')[0], Math.hypot(0.05, line.errorAt(inverse(8))) / line.a, 1e-7)
    expect(notes(retyped)).toBe('')
    expect(() => calibrated(withUnknowns(column('r', [4], { unit: 's' })))).toThrow(
      'is in s, but the calibration reads “U” in V'
    )
  })

  test('is applied forwards, and a difference of two such columns loses the offset', async () => {
    const first = await calibrated(withUnknowns(column('r', [2]), column('q', [5])), {
      isInverse: false,
      isExact: true
    })
    const both = typed(await calibrated(first, { isInverse: false, isExact: true, reading: 'q' }), '"U calibrated" - U')
    expectRelative(got(both, 'U error')[0], line.errorAt(2), 1e-7)
    expectRelative(got(both, 'z error')[0], 3 * line.aError, 1e-6)
  })

  test('follows another model and another unit', async () => {
    const done = await calibrated(project)
    const changed = withFit(
      withTable(done, withColumn(standards, { ...standards.columns[0], unit: 'µM' })),
      withDataset(fit, 0, { model: 'k*c' })
    )
    const fresh = await updated(changed)
    const slope = LINE.x.reduce((total, x, i) => total + x * LINE.y[i], 0) / 91
    expectRelative(got(fresh, 'c')[0], 4 / slope)
    expect(named(unknowns(fresh), 'c error').unit).toBe('µM')
  })

  function curved(model: string, x: number[], f: (x: number) => number, readings: number[]): Project {
    const points = table(column('x', x), column('y', x.map(f)))
    return projectOf(
      [points, table(column('r', readings))],
      fitOf('x', 'y', model, { uncertainties: [{ value: 0.01 }] })
    )
  }

  test('tells of no solution and of several', async () => {
    const done = await calibrated(curved('a*x^2 + b', [-1, 0, 1, 2, 3], (x) => x * x + 1, [0, 1.25, 5]))
    expect(got(done, 'x')).toEqual([NaN, NaN, expect.closeTo(2, 9)])
    expect(notes(done)).toMatch(
      /row 1: the calibration has no value.*row 2: the calibration reaches that reading more than once/
    )
  })

  test.each([
    ['over decades', 'V*x/(K + x)', times(9, (n) => 10 ** (n - 9)), (x: number) => x / (1e-7 + x), 3e-9],
    ['across a pole', 'a/(x - 0.5)', [-2, -1, 0, 1, 2], (x: number) => 1 / (x - 0.5), 1.7],
    ['for a differential equation', "A' = -k*A; A(0) = A0", [0, 1, 2, 3], (x: number) => 2 * Math.exp(-x), 1.3]
  ])('is inverted %s', async (_, model, x, f, wanted) => {
    const done = await calibrated(curved(model, x, f, [f(wanted)]), { isExact: true })
    expectRelative(got(done, 'x')[0], wanted, 1e-5)
    expect(got(done, 'x error')[0]).toBeGreaterThan(0)
  })

  test('of a grouped fit is that of the chosen group, within its own range', async () => {
    const x = [...LINE.x, ...LINE.x.map((at) => at + 10)]
    const points = table(
      column('x', x),
      column('y', [...LINE.y, ...LINE.y]),
      column(
        'day',
        x.map((at) => (at > 10 ? 2 : 1))
      )
    )
    const parameters = { a: { local: true }, b: { local: true } }
    const days = { ...fitOf('x', 'y', 'a*x + b', {}, { parameters }), grouping: { column: 'day' } }
    const all = projectOf([points, table(column('r', [10, 0]))], days)
    const done = await updated(typed(await calibrated(all, { group: '2' }), '"Fit.a[1]" - "Fit.a[2]"'))
    expect(got(done, 'x')).toEqual([expect.closeTo(10 + inverse(10), 7), NaN])
    expectRelative(got(done, 'x error')[0], Math.hypot(s, line.errorAt(inverse(10))) / line.a, 1e-6)
    expectRelative(got(done, 'z error')[0], Math.SQRT2 * line.aError, 1e-6)
    expect(() => typed(all, '"Fit.a"')).toThrow('as in "Fit.a[1]"')
  })

  test('has an error that a mean of many rows does not lose', async () => {
    const repeats = (size: number) =>
      withUnknowns(
        column(
          'r',
          times(size, () => 10)
        ),
        column(
          'n',
          times(size, (n) => n)
        )
      )
    const meanOf = (done: Project) => {
      const [values, errors] = ['c', 'c error'].map((name) => named(unknowns(done), name).id)
      return fitOf('n', values, 'm', { uncertainties: [{ value: errors }] })
    }
    const done = await calibrated(repeats(25))
    expectRelative(
      resultOf(done, meanOf(done)).parameters.m.error,
      Math.hypot(s / 5, line.errorAt(inverse(10))) / line.a,
      1e-6
    )
    const long = await calibrated(repeats(2000))
    expect(notesOnFit(long, meanOf(long))[0].message).toContain('its errors may be too small')
  })

  test('has an error that reaches a fit over calibrated x', async () => {
    const forward = { isInverse: false }
    const x = [2, 3, 4, 5]
    const done = await calibrated(
      withUnknowns(
        column('r', x),
        column(
          'dr',
          x.map(() => 1e-4),
          { errorOf: 'r' }
        ),
        column('w', x)
      ),
      forward
    )
    const [values, errors] = ['U', 'U error'].map((name) => named(unknowns(done), name).id)
    const uncertainties = [{ axis: 'x' as const, value: errors }, { value: 1e-4 }]
    const back = fitOf(values, 'w', 'p*x + q', { uncertainties, xValues: 'measured' })
    // p = 1/a, so it has the relative error of a.
    expectRelative(resultOf(done, back).parameters.p.error, line.aError / line.a ** 2, 1e-3)
  })

  test('is guessed to read the column with the unit of one of its axes', () => {
    const columns = [column('No', [4, 5]), column('Amount', [2500, 3000], { unit: 'µM' })]
    expect(guessCalibration(project, fit, columns)).toMatchObject({ reading: 'Amount', isInverse: false })
  })
})

import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { readProject, saveProject } from '@main/files/project-store'
import { guessInWindow } from '@shared/project/complex-fit'
import { withComputed } from '@shared/project/computed'
import { withGroupRenamed } from '@shared/project/group-edits'
import { isBehind, refuseCycle, stalenessOfTable } from '@shared/project/live/chain'
import { notesOnFit, notesOnTable } from '@shared/project/live/notes'
import { withFormula } from '@shared/project/live/references'
import { withLabelPassedOn } from '@shared/project/live/renamed-group'
import { ofFits, ofGroups, ofTables } from '@shared/project/live/update'
import {
  type Fit,
  type Project,
  type Table,
  withDataset,
  withFit,
  withoutItem,
  withTable
} from '@shared/project/project'
import {
  cellText,
  deleteRows,
  insertRows,
  sortRows,
  withCells,
  withColumn,
  withExcluded,
  withoutColumns
} from '@shared/project/table-edits'
import { expectRelative } from '../engine/support/requests'
import { column, fitOf, named, projectOf, resultOf, table, updated, valuesOf, withLiveTable } from './support'

const run = (slope: number, name = `run ${slope}`): Table => ({
  ...table(
    column('t', [1, 2, 3], { id: `t${slope}`, unit: 's' }),
    column('s', [slope, 2 * slope, 3 * slope + 0.014], { id: `s${slope}`, unit: 'm' })
  ),
  name
})
const results = (project: Project) => project.tables.find(({ name }) => name === 'Results')!
const edited = (project: Project, change: (table: Table) => Table) => withTable(project, change(results(project)))
const names = (project: Project) => results(project).columns.map(({ name }) => name)
const labels = (project: Project) =>
  valuesOf(results(project), names(project)[0]).map((_, row) => cellText(results(project).columns[0], row))
const rounded = (project: Project, name: string) => valuesOf(results(project), name).map((value) => +value.toFixed(6))
const notes = (project: Project) =>
  [...results(project).notes, ...notesOnTable(project, results(project))].map(({ message }) => message).join(' ')
const UNIT = { uncertainties: [{ value: 1 }] }

function fitOnResults(project: Project, y: string, model: string): Fit {
  const [x, values, errors] = [names(project)[1], y, `${y} error`].map((name) => named(results(project), name).id)
  return { ...fitOf(x, values, model, { uncertainties: [{ value: errors }] }), name: 'Next' }
}

describe('a fit applied to tables', async () => {
  const runs = [run(2), run(3)]
  const fit = fitOf('t2', 's2', 'v*t', UNIT)
  const project = await withLiveTable(projectOf(runs, fit), ofTables(fit, runs))
  const retyped = withTable(project, withCells(runs[1], 0, 1, [[4, 8, 12]]))
  const remodelled = (from: Project, model: string) => updated(withFit(from, withDataset(fit, 0, { model })))

  test('is current as made, after saving, and after changes that alter no number', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'fitwright-'))
    onTestFinished(() => rmSync(folder, { recursive: true }))
    await saveProject(join(folder, 'a.fitwright'), project)
    const opened = await readProject(join(folder, 'a.fitwright'))
    expect(await updated(opened)).toBe(opened)
    const restyled = {
      ...withDataset(fit, 0, { xLabel: 'Time', exclude: [] }),
      name: 'Other',
      style: { resultBox: true }
    }
    expect(stalenessOfTable(withFit(project, restyled), results(project))).toBeUndefined()
  })

  test('names the tables whose data or fit have changed', () => {
    expect(stalenessOfTable(retyped, results(project))).toContain('the fit of “run 3” has changed')
    const changed = withFit(project, withDataset(fit, 0, { model: 'v*t + c' }))
    expect(stalenessOfTable(changed, results(project))).toContain('“run 2” and “run 3” have')
  })

  test('is updated in place, though it was sorted, added to and its tables renamed', async () => {
    const extended = withExcluded(withColumn(results(project), column('T', [290, 300])), [0], true)
    const sorted = sortRows(withTable(retyped, extended), extended, named(extended, 'v'), -1)
    const fresh = await updated(withTable(sorted, { ...runs[0], name: 'run 7' }))
    expect(labels(fresh)).toEqual(['run 3', 'run 7'])
    expect([rounded(fresh, 'Number in name'), rounded(fresh, 'v'), rounded(fresh, 'T')]).toEqual([
      [3, 7],
      [4, 2.003],
      [300, 290]
    ])
    expect(results(fresh).excluded).toEqual([1])
    expect(results(fresh).columns.map(({ id }) => id)).toEqual(extended.columns.map(({ id }) => id))
    expect(stalenessOfTable(fresh, results(fresh))).toBeUndefined()
  })

  test('keeps the number of a table whose new name has none', async () => {
    const fresh = await updated(withTable(project, { ...runs[0], name: 'first' }))
    expect([labels(fresh), rounded(fresh, 'Number in name')]).toEqual([
      ['first', 'run 3'],
      [2, 3]
    ])
  })

  test('keeps a typed setting, a row of the user, and the deletion of a row or a column', async () => {
    let own = edited(retyped, (old) => withoutColumns(withCells(old, 1, 1, [[33]]), [named(old, 'ndf').id]))
    own = deleteRows(own, results(own), 0, 0)
    own = insertRows(own, results(own), 1, 1)
    const fresh = await updated(edited(own, (old) => withCells(old, 1, 0, [['published'], [40], [5.5]])))
    expect([labels(fresh), rounded(fresh, 'Number in name'), rounded(fresh, 'v')]).toEqual([
      ['run 3', 'published'],
      [33, 40],
      [4, 5.5]
    ])
    expect(names(fresh)).not.toContain('ndf')
  })

  test('refuses to have a result or a label typed over', () => {
    expect(() => withCells(results(project), 0, 2, [[1]])).toThrow('"v" follows a fit')
    expect(() => withCells(results(project), 0, 0, [['other']])).toThrow('"Table" follows a fit')
    expect(() => withoutColumns(results(project), [results(project).columns[0].id])).toThrow('by these labels')
  })

  test('gains and loses results with the model, and empties one that is still in use', async () => {
    expect(names(await remodelled(project, 'u*t')).slice(2, 5)).toEqual(['u', 'u error', 'chi2'])
    const fresh = await remodelled(withFit(project, fitOnResults(project, 'v', 'k*x')), 'u*t')
    expect([rounded(fresh, 'v'), rounded(fresh, 'u')]).toEqual([
      [NaN, NaN],
      [2.003, 3.003]
    ])
    expect(named(results(fresh), 'u error').errorOf).toBe(named(results(fresh), 'u').id)
    expect(notes(fresh)).toContain('no longer gives “v” and “v error”')
    expect(rounded(await remodelled(fresh, 'v*t'), 'v')).toEqual([2.003, 3.003])
  })

  test('has empty cells and a note where a value is undetermined or the fit is refused', async () => {
    const open = await remodelled(project, 'v*w*t')
    expect(rounded(open, 'v')).toEqual([NaN, NaN])
    expect(notes(open)).toContain('run 2 and run 3: the fit gives no number for v')
    const emptied = await updated(withTable(project, withCells(runs[1], 0, 1, [['', '', '']])))
    expect([rounded(emptied, 'v'), rounded(emptied, 'v error')[1]]).toEqual([[2.003, NaN], NaN])
    expect(notes(emptied)).toContain('run 3: The column "s" holds no numbers')
  })

  test('follows a change of unit', async () => {
    const inMinutes = runs.map((old) => withColumn(old, { ...old.columns[0], unit: 'min' })).reduce(withTable, project)
    expect(named(results(await updated(inMinutes)), 'v error').unit).toBe('m/min')
  })

  test('keeps the numbers of a deleted source, and says so', async () => {
    const fresh = await updated(withTable(withoutItem(project, runs[1].id), withCells(runs[0], 0, 1, [[1, 2, 3]])))
    expect(rounded(fresh, 'v')).toEqual([1, 3.003])
    expect(notes(fresh)).toContain('The source of “run 3” was deleted')
  })

  test('passes a change on to a fit of it, and to the table of that fit', async () => {
    const next = fitOnResults(project, 'v', 'k*x')
    const longer = await withLiveTable(withFit(project, next), ofFits([next]))
    const changed = withTable(longer, withCells(runs[1], 0, 1, [[4, 8, 12]]))
    expect([isBehind(changed, fit.id), isBehind(changed, next.id)]).toEqual([false, true])
    expect(stalenessOfTable(changed, changed.tables[3])).toContain('The table “Results” is out of date')
    expectRelative(valuesOf((await updated(changed)).tables[3], 'k')[0], (2 * 2.003 + 3 * 4) / 13)
  })
})

test('chosen fits share a column in one unit, and may not be fitted to their own table', async () => {
  const far = withColumn(run(3), { ...run(3).columns[1], unit: 'km' })
  const fits = [2, 3].map((slope) => ({ ...fitOf(`t${slope}`, `s${slope}`, 'v*t', UNIT), name: `at ${slope}0 K` }))
  const project = await withLiveTable(projectOf([run(2), far], ...fits), ofFits(fits))
  expect([rounded(project, 'Temperature T'), rounded(project, 'v')]).toEqual([
    [20, 30],
    [2.003, 3003]
  ])
  expectRelative(valuesOf(results(project), 'v error')[1], 1000 / Math.sqrt(14))
  const circular = withFit(project, { ...fits[0], request: fitOnResults(project, 'v', 'v*x').request })
  expect(() => refuseCycle(project, circular)).toThrow('the fit “at 20 K” → the table “Results” → the fit “at 20 K”')
  expect(stalenessOfTable(await updated(circular), results(circular))).toContain('depends on its own result')
})

describe('the groups of a fit', () => {
  /** y = a_g·x + b at x = 1, 2, 3 with σ = 1, and a_g = 0.01·T. */
  function grouped(temperatures: number[], isShared: boolean): Project {
    const each = (value: (T: number, x: number) => number) =>
      temperatures.flatMap((T) => [1, 2, 3].map((x) => value(T, x)))
    const data = table(
      column(
        'x',
        each((_, x) => x),
        { unit: 's' }
      ),
      column(
        'y',
        each((T, x) => 0.01 * T * x + 5),
        { unit: 'm' }
      ),
      column(
        'Bath',
        each((T) => T),
        { unit: 'K' }
      )
    )
    const parameters = { b: { local: !isShared }, a: { local: true } }
    const fit = fitOf('x', 'y', 'b + a*x', UNIT, { parameters, derived: { twice: '2*a' } })
    return projectOf([data], { ...fit, grouping: { column: 'Bath' } })
  }
  const tabulated = (project: Project) => withLiveTable(project, ofGroups(project.fits[0]))

  test('are rows with their number, its unit, and each local value with its error', async () => {
    const project = await tabulated(grouped([100, 200, 300], false))
    expect(labels(project)).toEqual(['100 K', '200 K', '300 K'])
    expect(
      results(project)
        .columns.slice(1, 6)
        .map(({ name, unit }) => `${name} ${unit}`)
    ).toEqual(['Bath K', 'b m', 'b error m', 'a m/s', 'a error m/s'])
    expect(rounded(project, 'twice')).toEqual([2, 4, 6])
    expectRelative(valuesOf(results(project), 'a error')[1], Math.SQRT1_2)
    expect(guessInWindow(results(project))?.dataset.data).toMatchObject({ x: named(results(project), 'Bath').id })
    expect(notesOnFit(project, fitOnResults(project, 'a', 'k*x'))).toEqual([])
  })

  test('come and go, and what the user added stays with its label', async () => {
    const project = edited(await tabulated(grouped([100, 200, 300], false)), (old) =>
      withColumn(old, column('mass', [NaN, 7, 8]))
    )
    const fresh = await updated(withTable(project, grouped([400, 300], false).tables[0]))
    expect(labels(fresh)).toEqual(['200 K', '300 K', '400 K'])
    expect([rounded(fresh, 'Bath'), rounded(fresh, 'a'), rounded(fresh, 'mass')]).toEqual([
      [200, 300, 400],
      [NaN, 3, 4],
      [7, 8, NaN]
    ])
    expect(notes(fresh)).toContain('no longer has “200 K”')
    expect(rounded(await updated(withTable(fresh, project.tables[0])), 'a')).toEqual([2, 3, 1])
  })

  test('take their row and the formulas that name them along to a new label', async () => {
    const members = [2, 3].map((slope) => ({ label: `${slope}0 K`, columns: { s2: `s${slope}` } }))
    const fit = { ...fitOf('t2', 's2', 'v*t', UNIT, { parameters: { v: { local: true } } }), grouping: { members } }
    const made = await tabulated(projectOf([run(2), run(3)], fit))
    const ratio = withFormula(made, results(made), column('ratio', []), 'mass/"Fit.v[30 K]"')
    const project = await updated(
      edited(made, (old) => withComputed(withColumn(old, column('mass', [3.003, 6.006])), ratio))
    )
    const renamed = withFit(withLabelPassedOn(project, fit, '30 K', '35 K'), withGroupRenamed(fit, '30 K', '35 K'))
    const fresh = await updated(renamed)
    expect([labels(fresh), rounded(fresh, 'Temperature T'), rounded(fresh, 'ratio')]).toEqual([
      ['20 K', '35 K'],
      [20, 35],
      [1, 2]
    ])
    expect(named(results(fresh), 'ratio').formula).toBe('mass/"Fit.v[35 K]"')
  })

  test('keep their temperatures when one gets a name without it', async () => {
    const members = [2, 3, 4].map((slope) => ({ label: `${slope}0 K`, columns: { s2: `s${slope}` } }))
    const fit = { ...fitOf('t2', 's2', 'v*t', UNIT, { parameters: { v: { local: true } } }), grouping: { members } }
    const renamed = (project: Project, from: string, to: string) =>
      updated(
        withFit(withLabelPassedOn(project, project.fits[0], from, to), withGroupRenamed(project.fits[0], from, to))
      )
    const fresh = await renamed(await tabulated(projectOf([run(2), run(3), run(4)], fit)), '30 K', 'again')
    expect(rounded(fresh, 'Temperature T')).toEqual([20, 30, 40])
    expect(notes(fresh)).toContain('“Temperature T” cannot be read from “again”')
    const typed = edited(fresh, (old) => withCells(old, 1, 1, [[31]]))
    expect(rounded(await renamed(typed, '20 K', '500 mK'), 'Temperature T')).toEqual([0.5, 31, 40])
    const mended = await renamed(typed, 'again', '32 K')
    expect([rounded(mended, 'Temperature T'), notes(mended)]).toEqual([[20, 32, 40], ''])
  })

  test('leave the temperature of a new one empty, if its name has none', async () => {
    const members = [2, 3].map((slope) => ({ label: `${slope}0 K`, columns: { s2: `s${slope}` } }))
    const fit = { ...fitOf('t2', 's2', 'v*t', UNIT, { parameters: { v: { local: true } } }), grouping: { members } }
    const made = await tabulated(projectOf([run(2), run(3), run(4)], fit))
    const grouping = { members: [...members, { label: 'blank', columns: { s2: 's4' } }] }
    expect(rounded(await updated(withFit(made, { ...fit, grouping })), 'Temperature T')).toEqual([20, 30, NaN])
  })

  test('name their fit once it is deleted', async () => {
    const project = await tabulated(grouped([100, 200], false))
    expect(notes(await updated(withoutItem(project, project.fits[0].id)))).toContain('The fit “Fit” was deleted.')
  })

  test('show their constants in place of the number in the label', async () => {
    const project = grouped([100, 200], false)
    const fit = {
      ...withDataset(project.fits[0], 0, { model: 'b + a*x*T' }),
      grouping: { column: 'Bath', constants: { T: {} } }
    }
    const made = await tabulated(withFit(project, fit))
    expect(results(made).columns[1]).toMatchObject({ name: 'T', unit: 'K', values: Float64Array.of(100, 200) })
    expect(names(made)).not.toContain('Bath')
  })

  // With all slopes alike, the mean of the correlated a_g is the slope of one line through all points.
  test.each([
    [4, 'a', 1],
    [4, 'twice', 2],
    [4, 'thrice', 3],
    [120, 'a', 1]
  ])('pass the correlation of a shared parameter to the next fit: %d rows of %s', async (size, name, factor) => {
    const made = await tabulated(
      grouped(
        Array.from({ length: size }, (_, n) => 100 + n),
        true
      )
    )
    const project = edited(made, (old) => withComputed(old, column('thrice', [], { formula: '3*a' })))
    const next = fitOnResults(project, name, 'm')
    expectRelative(resultOf(project, next).parameters.m.error, factor / Math.sqrt(2 * size), 1e-6)
    expect(notesOnFit(project, next)[0].message).toContain('This fit allows for that correlation')
  })

  // Of 300 groups, the result holds no covariance between two. The offset has the variance 7/(3·300), and moves each slope by 3/7 of itself.
  test('are tied by their shared parameter in a formula, however many they are', async () => {
    const project = grouped(
      Array.from({ length: 300 }, (_, n) => 100 + n),
      true
    )
    const [data] = project.tables
    const sum = withFormula(project, data, column('sum', []), '"Fit.a[100 K]" + "Fit.twice[101 K]"/2')
    const [done] = (await updated(withTable(project, withComputed(data, sum)))).tables
    expectRelative(valuesOf(done, 'sum error')[0], Math.sqrt(2 / 14 + (6 / 7) ** 2 * (7 / 900)), 1e-6)
  })

  test('do not take over the name of a column in a formula', async () => {
    const own = (old: Table) =>
      withComputed(withColumn(old, column('Mass m', [7, 8])), column('z', [], { formula: 'm' }))
    const project = edited(await tabulated(grouped([100, 200], false)), own)
    const [fit] = project.fits
    const fresh = await updated(withFit(project, { ...fit, request: { ...fit.request, derived: { m: '3*a' } } }))
    expect([rounded(fresh, 'm'), rounded(fresh, 'z')]).toEqual([
      [3, 6],
      [7, 8]
    ])
  })

  test('tell a fit that cannot use that correlation', async () => {
    const project = await tabulated(grouped([100, 200, 300], true))
    const robust = withDataset(fitOnResults(project, 'a', 'm'), 0, { loss: 'huber' })
    expect(resultOf(project, robust).status).toBe('converged')
    expect(notesOnFit(project, robust)).toEqual([
      { isWarning: true, message: expect.stringContaining('may be too small') }
    ])
  })

  test('warn of a formula in two results of one row', async () => {
    const project = await tabulated(grouped([100, 200], false))
    expect(notes(edited(project, (old) => withComputed(old, column('root', [], { formula: '-b/a' }))))).toContain(
      'as a derived quantity'
    )
  })
})

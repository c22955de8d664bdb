import { expect, it } from 'vitest'
import { combineFits } from '@shared/project/combine'
import {
  withColumns,
  withGroupRenamed,
  withLabelColumn,
  withNewLocal,
  withoutGroups
} from '@shared/project/group-edits'
import { labelsOf } from '@shared/project/groups'
import { guessOnLiveTable } from '@shared/project/live/first-fit'
import { notesOnFit } from '@shared/project/live/notes'
import { resultNames } from '@shared/project/live/references'
import { ofGroups } from '@shared/project/live/update'
import type { Fit } from '@shared/project/project'
import { quantitiesOf } from '@shared/project/quantities'
import { resolveFit } from '@shared/project/resolve'
import { column, fitOf, projectOf, resultOf, table, withLiveTable } from './support'

const X = [1, 2, 3, 4, 5]
/** The residuals are orthogonal to 1 and x, with a sum of squares of 0.1. */
const line = (b: number) => X.map((x, n) => 2 * x + b + [0.1, -0.2, 0, 0.2, -0.1][n])
const derived = { shift: '"b[KO]" - "b[WT]"', fold: 'b/"b[WT]"' }
const project = projectOf([
  table(column('x', X, { unit: 's' }), column('WT', line(1), { unit: 'V' }), column('KO', line(4), { unit: 'V' }))
])
const members = ['WT', 'KO'].map((id) => ({ id, label: id }))
const fit = withNewLocal(
  project,
  undefined,
  withColumns(project, fitOf('x', 'WT', 'a*x + b', {}, { derived }), members)
)

it('derives quantities from the values of single groups, with their units', () => {
  const result = resultOf(project, fit)
  expect(result.derived.shift.value).toBeCloseTo(3, 6)
  // Two independent intercepts, each with the variance s²(1/n + x̄²/Σ(x − x̄)²).
  expect(result.derived.shift.error).toBeCloseTo(Math.sqrt(2 * (0.2 / 6) * 1.1), 6)
  expect(result.derived['fold[KO]'].value).toBeCloseTo(4, 6)
  expect(['shift', 'fold[KO]'].map((key) => quantitiesOf(project, fit)(key).unit)).toEqual(['V', ''])
  expect(resultNames(project, fit)).toMatchObject({ shared: ['shift'], local: ['a', 'b', 'fold'] })
})

it('follows a new name of the group, and of the parameter in a combined fit', () => {
  expect(resolveFit(project, withGroupRenamed(fit, 'WT', 'wild type')).derived).toEqual({
    shift: '"b[KO]" - "b[wild type]"',
    fold: 'b/"b[wild type]"'
  })
  const other = { ...fit, id: 'other', request: { ...fit.request, derived: {} } }
  expect(combineFits(project, [fit, other], []).request.derived).toEqual({
    shift_1: '"b_1[KO]" - "b_1[WT]"',
    fold_1: 'b_1/"b_1[WT]"'
  })
})

it('sets such a quantity aside while its parameter is shared or its group is gone', () => {
  const shared: Fit = { ...fit, request: { ...fit.request, parameters: { a: { local: true } } } }
  expect(resolveFit(project, shared).derived).toEqual({})
  expect(resolveFit(project, withoutGroups(project, fit, ['KO'])!).derived).toEqual({})
})

it('leaves out groups that a column of labels makes, down to one', () => {
  const runs = column(
    'run',
    [7, 8, 9].flatMap((run) => X.map(() => run))
  )
  const long = projectOf([table(column('x', [...X, ...X, ...X]), column('y', [1, 4, 6].flatMap(line)), runs)])
  const all = withNewLocal(long, undefined, withLabelColumn(fitOf('x', 'y', 'a*x + b'), 'run'))
  const two = withoutGroups(long, all, ['7'])!
  const { parameters, statistics, warnings } = resultOf(long, two)
  expect([labelsOf(long, two), statistics.points, warnings]).toEqual([['8', '9'], 10, []])
  expect(parameters['b[9]'].value).toBeCloseTo(6, 6)
  expect(resultOf(long, withoutGroups(long, two, ['9'])).parameters.b.value).toBeCloseTo(4, 6)
  expect(withoutGroups(long, two, ['8', '9'])).toBeUndefined()
  expect(withLabelColumn(two, 'x').grouping?.omitted).toBeUndefined()
})

it.each([
  [['B7', 'B9'], /^x only counts the rows/],
  [['Aspirin', 'Placebo'], /^x only counts the rows/],
  [['Drug 7', 'Drug 9'], /^x is the number in each row’s name, such as 7 in “Drug 7”/],
  [['300 K', '310 K'], /^$/]
])('says what x is in a fit of the groups %j', async ([first, second], expected) => {
  const renamed = withGroupRenamed(withGroupRenamed(fit, 'WT', first), 'KO', second)
  const live = await withLiveTable({ ...project, fits: [renamed] }, ofGroups(renamed))
  const { dataset } = guessOnLiveTable(live.tables[1])!
  const notes = notesOnFit(live, { ...fitOf('', '', ''), request: { datasets: [dataset] } })
  expect(notes.map(({ message }) => message).join()).toMatch(expected)
})

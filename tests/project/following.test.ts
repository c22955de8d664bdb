/** What follows an edit of a table in the fits on it. */
import { describe, expect, test } from 'vitest'
import { combineFits } from '@shared/project/combine'
import { withComputed } from '@shared/project/computed'
import { guessDataset, newFit } from '@shared/project/first-fit'
import { variablesOf } from '@shared/project/names'
import { withPairingsFollowed } from '@shared/project/pairings'
import { type Project, withDataset, withTable } from '@shared/project/project'
import { resolveFit } from '@shared/project/resolve'
import { describeSources } from '@shared/project/source-words'
import { emptyTable, withCells, withColumn, withoutColumns } from '@shared/project/table-edits'
import { withNewXMeasured } from '@shared/project/x-values'
import { expectRelative, LINE, textbookLine } from '../engine/support/requests'
import { column, fitOf, named, projectOf, resultOf, table } from './support'

test('x and y typed into a new table are fitted, and its error column counts once it is filled in', () => {
  const typed = withCells(emptyTable('Table'), 0, 0, [LINE.x, LINE.y])
  const fit = newFit(projectOf([typed]), 'Fit', { ...guessDataset(typed)!, model: 'a*x + b' })
  const line = textbookLine(LINE.x, LINE.y, 0.2)
  expectRelative(resultOf(projectOf([typed], fit)).parameters.a.value, line.a)
  expect(describeSources(projectOf([typed], fit), fit)).toEqual([])
  const filled = withCells(typed, 0, 2, [LINE.x.map(() => 0.2)])
  expectRelative(resultOf(projectOf([filled], fit)).parameters.a.error, line.aError)
})

describe('what a column holds', () => {
  const data = table(
    column('x', LINE.x),
    column('y', LINE.y),
    column(
      's',
      LINE.x.map(() => 0.2)
    )
  )
  const holding = (project: Project, errorOf?: string) => {
    const [old] = project.tables
    return withPairingsFollowed(project, old, withColumn(old, { ...named(old, 's'), errorOf }))
  }
  const start = projectOf([data], fitOf('x', 'y', 'a*x + b'))

  test('reaches the fits on it, with a word', () => {
    const { project, news } = holding(start, 'y')
    expect(news).toEqual(['The fit “Fit” now uses “s” as the uncertainty of y.'])
    expectRelative(resultOf(project).parameters.a.error, textbookLine(LINE.x, LINE.y, 0.2).aError)
    expect(holding(project, 'x').project.fits[0].request.datasets[0]).toMatchObject({
      uncertainties: [{ axis: 'x', value: 's' }],
      xValues: 'measured'
    })
    expect(resultOf(holding(project).project).statistics.chi2).toBeNull()
  })

  test('does not bring back a source that the user removed, or add one twice', () => {
    const paired = withTable(start, holding(start, 'y').project.tables[0])
    expect(holding(paired, 'y').news).toEqual([])
    const own = projectOf([data], fitOf('x', 'y', 'a*x + b', { uncertainties: [{ value: 's' }] }))
    expect(holding(own, 'y').project.fits).toEqual(own.fits)
  })

  test('a deleted column is named, for a fit and for a formula that uses it', () => {
    expect(withPairingsFollowed(start, data, withoutColumns(data, ['y'])).news[0]).toContain('has lost its column “y”')
    const computed = withComputed(data, column('double', LINE.x, { formula: '2*s' }))
    expect(() => withoutColumns(computed, ['s'])).toThrow('"s" cannot be deleted while "double" is computed from it')
    expect(withoutColumns(computed, ['s', 'double']).columns).toHaveLength(2)
  })

  test('the variable is offered once', () => {
    expect(() => variablesOf(start, { ...start.fits[0].request.datasets[0], model: 'a*u + b' }, {})).toThrow(
      'Call the variable x.'
    )
  })
})

test('a first x uncertainty is measured, and an older one keeps its meaning', () => {
  const plain = fitOf('x', 'y', 'a*x')
  const uncertain = withDataset(plain, 0, { uncertainties: [{ axis: 'x', value: 1 }] })
  expect(withNewXMeasured(plain, uncertain).request.datasets[0].xValues).toBe('measured')
  expect(withNewXMeasured(uncertain, uncertain).request.datasets[0].xValues).toBeUndefined()
})

test('a library model keeps its domain in a simultaneous fit', () => {
  const fits = ['y', 'z'].map((y) => fitOf('x', y, 'A*exp(-x/tau) + c'))
  const project = projectOf([table(column('x', [1]), column('y', [1]), column('z', [1]))], ...fits)
  const domain = { min: 0 }
  expect(resolveFit(project, combineFits(project, fits, ['c'])).parameters).toEqual({
    tau_1: { domain },
    tau_2: { domain }
  })
})

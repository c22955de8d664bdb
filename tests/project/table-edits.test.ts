import { describe, expect, it } from 'vitest'
import { recompute } from '@shared/project/computed'
import { blockText, readBlock } from '@shared/project/pasted-block'
import { withoutItem } from '@shared/project/project'
import {
  deleteRows,
  insertRows,
  renameColumn,
  sortRows,
  withCells,
  withExcluded,
  withoutColumns
} from '@shared/project/table-edits'
import { column, fitOf, projectOf, table, valuesOf } from './support'

describe('rows', () => {
  const rows = {
    ...table(column('x', [3, NaN, 1, 2], { text: { 1: 'lost' } }), column('y', [30, 0, 10, 20])),
    excluded: [0]
  }
  const project = projectOf([rows], fitOf('x', 'y', 'a*x', { exclude: [2] }))

  it.each([
    ['sorting', () => sortRows(project, rows, rows.columns[0], 1), [10, 20, 30, 0], [2], [0], { 3: 'lost' }],
    ['sorting downwards', () => sortRows(project, rows, rows.columns[0], -1), [30, 20, 10, 0], [0], [2], { 3: 'lost' }],
    ['inserting', () => insertRows(project, rows, 1, 1), [30, NaN, 0, 10, 20], [0], [3], { 2: 'lost' }],
    ['deleting', () => deleteRows(project, rows, 0, 1), [10, 20], [], [0], {}]
  ])('keep their exclusions and text through %s', (_, edit, y, excluded, own, text) => {
    const {
      tables: [edited],
      fits
    } = edit()
    expect([
      valuesOf(edited, 'y'),
      edited.excluded,
      fits[0].request.datasets[0].exclude,
      edited.columns[0].text
    ]).toEqual([y, excluded, own, text])
  })

  it('stay in order under a matrix or bootstrap groups', () => {
    for (const fit of [
      fitOf('x', 'y', 'a*x', { uncertainties: [{ covariance: [[1]] }] }),
      fitOf('x', 'y', 'a*x', {}, { bootstrap: { groups: [1, 1, 2, 2] } })
    ])
      expect(() => sortRows(projectOf([rows], fit), rows, rows.columns[0], 1)).toThrow(/order of these rows/)
  })

  it('are excluded and included again', () => {
    expect(withExcluded(withExcluded(rows, [3, 1], true), [0], false).excluded).toEqual([1, 3])
  })

  it('grow for a block, and leave the old table alone', () => {
    const grown = withCells(rows, 3, 1, [
      [7, 'n'],
      [8, 9]
    ])
    expect(grown.columns.map(({ values }) => [...values.subarray(3)])).toEqual([
      [2, NaN],
      [7, NaN],
      [8, 9]
    ])
    expect(grown.columns[1].text).toEqual({ 4: 'n' })
    expect(valuesOf(rows, 'y')).toEqual([30, 0, 10, 20])
  })

  it('take their fits and figures with them when the table goes', () => {
    const figures = [{ id: 'f', name: 'F', fits: [project.fits[0].id], style: {} }]
    expect(withoutItem({ ...project, figures }, rows.id)).toEqual({ tables: [], fits: [], figures: [] })
    expect(() => withoutColumns(rows, ['x', 'y'])).toThrow(/at least one column/)
  })
})

describe('a formula goes on meaning its column', () => {
  it.each([
    ['that column is renamed', ['U', 'b'], 0, 'my "new" name'],
    ['a column with the same symbol is renamed', ['U', 'Voltage U'], 1, 'V'],
    ['another column takes its symbol as a name', ['Voltage U', 'b'], 1, 'U'],
    ['another column takes the same symbol', ['Voltage U', 'b'], 1, 'Other U']
  ])('when %s', (_, names, index, name) => {
    const old = table(column(names[0], [1]), column(names[1], [100]), column('twice', [2], { formula: '2*U' }))
    const [renamed] = renameColumn(projectOf([old]), old, old.columns[index], name).tables
    expect(valuesOf(recompute(renamed), 'twice')).toEqual([2])
  })

  it('when a new column would be lettered like its symbol', () => {
    const old = table(column('Capacitance C', [1]), column('twice', [2], { formula: '2*C' }))
    expect(valuesOf(recompute(withCells(old, 0, 2, [[100]])), 'twice')).toEqual([2])
  })

  it.each([
    ['time', 'A*exp(-time/tau)'],
    ['Delay', 'A*exp(-t/tau)']
  ])('when the variable %s takes the name of a parameter', (name, model) => {
    const old = table(column(name, [1]), column('y', [1]))
    const { fits } = renameColumn(projectOf([old], fitOf(name, 'y', model)), old, old.columns[0], 'A')
    expect(fits[0].request.datasets[0].model).toBe('A*exp(-x/tau)')
  })
})

describe('a pasted block', () => {
  it.each([
    [
      '1\t2\r\n3\t\r\n',
      [
        [1, 3],
        [2, '']
      ],
      undefined
    ],
    ['1,5\n1.250', [[1.5, 1250]], /grouping thousands/],
    ['1.5\n1,250', [[1.5, 1250]], /grouping thousands/],
    ['1,250\n2,500', [[1.25, 2.5]], /decimal marks/],
    ['"a\t""b""\nc"\t−2e3', [['a\t"b"\nc'], [-2000]], undefined],
    ['#N/A\n12:30', [['', '12:30']], /stay text/]
  ])('reads %j', (text, block, note) => {
    expect(readBlock(text)).toEqual({ block, note: note && expect.stringMatching(note) })
  })

  it('is copied with all digits, and with formulas as text', () => {
    const columns = [
      column('a', [-1 / 3, NaN], { text: { 1: '=1+1' } }),
      column('b', [NaN, 1e-19], { text: { 0: 'x\ty' } })
    ]
    expect(blockText(columns, 0, 1)).toBe(`-0.3333333333333333\t"x\ty"\n'=1+1\t1e-19`)
  })
})

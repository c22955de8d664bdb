/** Every kind of data, from the tables through the engine. Expected values are those of closed forms. */
import { expect, it } from 'vitest'
import { withColumns, withLabelColumn, withNewLocal, withTables } from '@shared/project/group-edits'
import { fitOnTable } from '@shared/project/fit-on-table'
import type { Data, Dataset, Fit, Project } from '@shared/project/project'
import { expectRelative } from '../engine/support/requests'
import { column, fitOf, projectOf, resultOf, table } from './support'

const choices = (...ids: string[]) => ids.map((id) => ({ id, label: id }))
const of = (data: Data, model: string, rest: Partial<Dataset> = {}) => fitOf('', '', model, { data, ...rest })
const valuesIn = (project: Project, fit: Fit) => resultOf(project, withNewLocal(project, undefined, fit)).parameters

const a = [1, 2, 3, 6, 1, 5]
const b = [2, 9, 4, 7, 8, 6]
const wide = projectOf([table(column('a', a), column('b', b))])
const long = projectOf([table(column('v', [...a, ...b]), column('g', [...a.map(() => 1), ...b.map(() => 2)]))])
const NORMAL = 'exp(-(x - mu)^2/(2*s^2))/sqrt(2*pi*s^2)'

it('fits unbinned values by column and by label', () => {
  const columns = valuesIn(wide, withColumns(wide, of({ type: 'unbinned', values: 'a' }, NORMAL), choices('a', 'b')))
  const labels = valuesIn(long, withLabelColumn(of({ type: 'unbinned', values: 'v' }, NORMAL), 'g'))
  for (const estimate of [columns['mu[a]'], labels['mu[1]']]) expectRelative(estimate.value, 3, 1e-4)
  for (const estimate of [columns['mu[b]'], labels['mu[2]']]) expectRelative(estimate.value, 6, 1e-4)
})

it('fits histograms of values and of counts', () => {
  const flat = (data: Data) => valuesIn(wide, withColumns(wide, of(data, 'c', { density: false }), choices('a', 'b')))
  // Entries over the width of the range.
  expectRelative(flat({ type: 'histogram', values: 'a', bins: 2, range: [0, 6.5] })['c[b]'].value, 3 / 6.5, 1e-4)
  expectRelative(flat({ type: 'histogram', counts: 'a', range: [0, 12] })['c[b]'].value, 36 / 12, 1e-4)
})

it('counts i from 0 in each replicate of indexed values', () => {
  const replicates = ['a', 'b'].map((id) => ({ id, label: 'one' }))
  const { m } = valuesIn(wide, withColumns(wide, of({ type: 'indexed', values: 'a' }, 'm*i'), replicates))
  // Σ i y over Σ i², for both columns.
  expectRelative(m.value, (55 + 100) / 110)
})

it('fits complex values', () => {
  const project = projectOf([
    table(column('x', [1, 2, 3]), ...[1, 2, 3, 4].map((n) => column(`c${n}`, [n, 2 * n, 3 * n])))
  ])
  const fit = of({ type: 'xy', x: 'x', y: 'c1', yImag: 'c2' }, '(p + j*q)*x')
  expectRelative(valuesIn(project, withColumns(project, fit, choices('c1', 'c3')))['q[c3]'].value, 4)
})

it('fits two states of a system in each of several tables', () => {
  const t = [0, 1, 2, 3, 5]
  const tables = [0.3, 0.8].map((k, n) => ({
    ...table(
      column('t', t, { id: `t${n}` }),
      column(
        'A',
        t.map((at) => Math.exp(-k * at)),
        { id: `A${n}` }
      ),
      column(
        'B',
        t.map((at) => 1 - Math.exp(-k * at)),
        { id: `B${n}` }
      )
    ),
    id: `run${n}`
  }))
  const datasets = ['A', 'B'].map((name): Dataset => ({
    name,
    data: { type: 'xy', x: 't0', y: `${name}0` },
    model: name
  }))
  const fit = fitOf('', '', '', {}, { datasets, definitions: 'A -> B : k\nA(0) = 1\nB(0) = 0' })
  const project = projectOf(tables)
  const result = resultOf(project, withNewLocal(project, undefined, withTables(project, fit, choices('run0', 'run1'))))
  expectRelative(result.parameters['k[run1]'].value, 0.8, 1e-4)
  expect(result.groups?.map(({ points }) => points)).toEqual([10, 10])
})

it('applies a fit of several columns to another table', () => {
  const other = table(column('a', b, { id: 'a2' }), column('b', a, { id: 'b2' }))
  const project = projectOf([...wide.tables, other])
  const fit = withColumns(project, of({ type: 'indexed', values: 'a' }, 'c'), choices('a', 'b'))
  expectRelative(valuesIn(project, fitOnTable(project, fit, other))['c[b]'].value, 3)
})

import { expect, it } from 'vitest'
import { withComputed } from '@shared/project/computed'
import { tableFromImport } from '@shared/project/first-fit'
import { reloadTable } from '@shared/project/reload'
import { withColumn } from '@shared/project/table-edits'
import { expectRelative } from '../engine/support/requests'
import { read } from '../files/import/support'
import { column, fitOf, named, projectOf, resultOf, valuesOf } from './support'

const source = { path: 'run.csv', options: {} }

async function reloaded(text: string) {
  const first = tableFromImport(await read('time,U\n1,2\n2,4\n3,60\n'), 'run', source)
  const typed = withColumn(first, column('note', [NaN, 8, 9], { text: { 0: 'warm' } }))
  const old = { ...withComputed(typed, column('twice', [], { formula: '2*U' })), excluded: [2] }
  const project = projectOf([old], fitOf(old.columns[0].id, old.columns[1].id, 'a*time'))
  return reloadTable(project, old, await read(text), source)
}

it('keeps the fit, the exclusions and typed cells when rows are added and columns move', async () => {
  const project = await reloaded('U,time\n2,1\n4,2\n60,3\n8,4\n')
  const [table] = project.tables
  expect([table.excluded, valuesOf(table, 'note'), named(table, 'note').text]).toEqual([
    [2],
    [NaN, 8, 9, NaN],
    { 0: 'warm' }
  ])
  expect(valuesOf(table, 'twice')).toEqual([4, 8, 120, 16])
  expectRelative(resultOf(project).parameters.a.value, 2)
})

it('lets go of a row that was measured anew at the same x, and says so', async () => {
  const [table] = (await reloaded('time,U\n1,2\n2,4\n3,6\n')).tables
  expect([table.excluded, valuesOf(table, 'note')]).toEqual([[], [NaN, 8, NaN]])
  expect(table.notes.map(({ message }) => message).join()).toMatch(/1 excluded row changed.*"note" was cleared/)
})

it('carries formulas over to columns that the file has renamed', async () => {
  const project = await reloaded('delay,V\n1,2\n2,4\n3,60\n')
  expect(valuesOf(project.tables[0], 'twice')).toEqual([4, 8, 120])
  expectRelative(resultOf(project).parameters.a.value, 2)
})

it('keeps a formula on its column when the file gains one of the same name', async () => {
  const first = tableFromImport(await read('time,Voltage U\n1,2\n2,4\n3,6\n'), 'run', source)
  const twice = withComputed(first, column('P', [], { formula: '2*U' }))
  const old = withComputed(twice, column('Q', [], { formula: 'P + 1' }))
  const grown = await read('time,Voltage U,U,P\n1,2,7,0\n2,4,7,0\n3,6,7,0\n')
  const [table] = reloadTable(projectOf([old]), old, grown, source).tables
  expect(valuesOf(table, 'Q')).toEqual([5, 9, 13])
  expect(new Set(table.columns.map(({ name }) => name)).size).toBe(6)
})

import { describe, expect, it } from 'vitest'
import { constantsOf } from '@shared/project/group-constants'
import { labelsOf, placeOfRow, togglePoint } from '@shared/project/groups'
import type { Fit, Grouping, Project, Table } from '@shared/project/project'
import { resolveFit } from '@shared/project/resolve'
import { column, fitOf, projectOf, table } from './support'

const grouped = (tables: Table[], fit: Fit, grouping: Grouping): Project => projectOf(tables, { ...fit, grouping })
const member = (label: string, y: string, own = 'a1') => ({ label, columns: { [own]: y } })
const resolved = (project: Project) => resolveFit(project, project.fits[0])

function rowsOf(project: Project) {
  const [{ data, groups, exclude, uncertainties }] = resolved(project).datasets
  const { x, y } = data as { x: Float64Array; y: Float64Array }
  const { labels, index } = groups as { labels: string[]; index: Float64Array }
  const errors = uncertainties?.[0]?.value as Float64Array | undefined
  return { x: [...x], y: [...y], labels, index: [...index], exclude, errors: errors && [...errors] }
}

const wide = table(
  column('x', [1, 2, 3]),
  column('a1', [10, 20, 30], { unit: 'mV' }),
  column('a2', [11, NaN, 31]),
  column('b', [0.04, 0.05, NaN], { unit: 'V' })
)
const members = [member('A', 'a1'), member('A', 'a2'), member('B', 'b')]
const line = fitOf('x', 'a1', 'm*x + c')

const long = table(
  column('drug', [NaN, NaN, NaN, NaN, NaN], { text: { 0: 'WT', 1: 'KO', 2: 'WT', 4: 'KO' } }),
  column('T', [300, 280, 300, NaN, 280], { unit: 'K' }),
  column('x', [1, 1, 2, 2, 3]),
  column('y', [5, 6, 7, 8, 9])
)

describe('members', () => {
  it('stacks columns in the first one’s unit, and takes an empty replicate for no gap', () => {
    expect(rowsOf(grouped([wide], line, { members }))).toEqual({
      x: [1, 2, 3, 1, 2, 3, 1, 2],
      y: [10, 20, 30, 11, NaN, 31, 40, 50],
      labels: ['A', 'B'],
      index: [0, 0, 0, 0, 0, 0, 1, 1],
      exclude: [4]
    })
  })

  it('gives the same arrays again', () => {
    const project = grouped([wide], line, { members })
    const [first, second] = [project, { ...project }].map((one) => resolved(one).datasets[0])
    expect((second.data as { y: unknown }).y).toBe((first.data as { y: unknown }).y)
    expect((second.groups as { index: unknown }).index).toBe((first.groups as { index: unknown }).index)
  })

  it('refuses a column of another kind of unit', () => {
    const tables = [table(...wide.columns, column('c', [1, 2, 3], { unit: 'kg' }))]
    const project = grouped(tables, line, { members: [members[0], member('C', 'c')] })
    expect(() => resolved(project)).toThrow('"c" of the group "C" is in kg, but "a1" is in mV')
  })

  it('gives each member its own uncertainties, and never those of another', () => {
    const ea = column('ea', [1, 2, 3], { errorOf: 'a1' })
    const eb = column('eb', [4, 5, 6], { errorOf: 'b', unit: 'mV' })
    const tables = [table(...wide.columns, ea, eb)]
    const fit = fitOf('x', 'a1', 'm*x', { uncertainties: [{ value: 'ea' }] })
    expect(rowsOf(grouped(tables, fit, { members: [members[0], members[2]] })).errors).toEqual([1, 2, 3, 4, 5])
    expect(() => resolved(grouped(tables, fit, { members }))).toThrow('has no column of uncertainties like "ea"')
  })

  it('finds like-named columns in other tables, with their excluded rows', () => {
    const first = table(column('t', [1, 2], { unit: 's' }), column('y', [3, 4]))
    const second = {
      ...table(column('t', [1, 2], { id: 't2', unit: 'min' }), column('y', [5, 6], { id: 'y2' })),
      excluded: [1]
    }
    const project = grouped([first, second], fitOf('t', 'y', 'm*x'), {
      members: [member('one', 'y', 'y'), member('two', 'y2', 'y')]
    })
    expect(rowsOf(project)).toMatchObject({ x: [1, 2, 60, 120], y: [3, 4, 5, 6], exclude: [3] })
    expect(placeOfRow(project, project.fits[0], 0, 3)).toMatchObject({ table: second, row: 1, label: 'two' })
  })

  it('excludes one value of a row by a click, and includes it by another', () => {
    const project = grouped([wide], line, { members })
    const out = togglePoint(project, project.fits[0], 0, 6)!.project
    expect(rowsOf(out).exclude).toEqual([6, 4])
    expect(rowsOf(togglePoint(out, out.fits[0], 0, 6)!.project).exclude).toEqual([4])
  })

  it('keeps the common range for the groups without one of their own', () => {
    const fit = fitOf('x', 'a1', 'm*x', { data: { type: 'xy', x: 'x', y: 'a1', range: [0, 2.5] } })
    const project = grouped([wide], fit, { members, ranges: { B: [1.5, 9] } })
    expect(rowsOf(project).exclude?.sort()).toEqual([2, 4, 5, 6])
    expect(resolved(project).datasets[0].data).toMatchObject({ range: undefined })
  })
})

describe('a column of labels', () => {
  const fit = fitOf('x', 'y', 'm*x + T')

  it('may hold text or numbers', () => {
    expect(rowsOf(grouped([long], fit, { column: 'drug' }))).toMatchObject({
      labels: ['WT', 'KO'],
      index: [0, 1, 0, NaN, 1]
    })
    const project = grouped([long], fit, { column: 'T' })
    expect(labelsOf(project, project.fits[0])).toEqual(['300 K', '280 K'])
  })

  it('gives constants from labels, from a column beside the data, and from a list of the groups', () => {
    const list = table(
      column('name', [NaN, NaN], { text: { 0: 'KO', 1: 'WT' } }),
      column('dose', [2, 1], { unit: 'nM' })
    )
    const constant = (grouping: Grouping) => {
      const project = grouped([long, list], fit, grouping)
      const [{ values, unit }] = constantsOf(project, project.fits[0], ['T'])
      return [...values, unit]
    }
    expect(constant({ column: 'T', constants: { T: {} } })).toEqual([300, 280, 'K'])
    expect(constant({ column: 'drug', constants: { T: { column: 'T' } } })).toEqual([300, 280, 'K'])
    expect(constant({ column: 'drug', constants: { T: { column: 'dose' } } })).toEqual([1, 2, 'nM'])
    expect(() => constant({ column: 'drug', constants: { T: { column: 'x' } } })).toThrow(
      'not constant in the group "WT"'
    )
    expect(() => constant({ column: 'drug', constants: { T: {} } })).toThrow('no number tells "WT" and "KO" apart')
  })

  it('passes on only what names a parameter and a group that exist', () => {
    const asked = fitOf(
      'x',
      'y',
      'm*x + c + T',
      {},
      {
        parameters: { m: { local: true }, 'm[WT]': { min: 0 }, 'm[gone]': { min: 0 }, 'c[WT]': { min: 0 } },
        compare: ['c', 'T', 'k'],
        contours: [
          ['m', 'c'],
          ['m[KO]', 'c']
        ],
        fTest: { hold: { c: 'k' } }
      }
    )
    const request = resolved(grouped([long], asked, { column: 'drug', constants: { T: { column: 'T' } } }))
    expect(request.parameters).toEqual({
      m: { local: true },
      'm[WT]': { min: 0 },
      T: { local: true, fixed: true, start: 300 },
      'T[WT]': { start: 300 },
      'T[KO]': { start: 280 }
    })
    expect(request).toMatchObject({ compare: ['c'], contours: [['m[KO]', 'c']], fTest: undefined })
  })
})

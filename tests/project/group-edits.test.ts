import { expect, it } from 'vitest'
import { requestDigest } from '@shared/project/fit-digest'
import {
  ungrouped,
  withColumns,
  withGrouping,
  withGroupRenamed,
  withMembersFollowed,
  withNewLocal,
  withoutItemOrMember,
  withTables
} from '@shared/project/group-edits'
import { labelsOf, togglePoint } from '@shared/project/groups'
import { inTableRows } from '@shared/project/member-rows'
import { withPairingsFollowed } from '@shared/project/pairings'
import { type Fit, type Project, withDataset, withFit } from '@shared/project/project'
import { quantitiesOf } from '@shared/project/quantities'
import { reloadTable } from '@shared/project/reload'
import { resolveFit } from '@shared/project/resolve'
import { deleteRows, withoutColumns } from '@shared/project/table-edits'
import { column, fitOf, projectOf, table } from './support'

const choices = (...ids: string[]) => ids.map((id) => ({ id, label: id.toUpperCase() }))
const wide = table(
  column('x', [1, 2, 3]),
  column('a', [10, 20, 30]),
  column('b', [11, 21, 31]),
  column('c', [12, 22, 32])
)

/** The three columns, without the value 21. */
function threeColumns(): Project {
  const plain = projectOf([wide], fitOf('x', 'a', 'm*x + q'))
  const fit = withNewLocal(plain, undefined, withColumns(plain, plain.fits[0], choices('a', 'b', 'c')))
  return togglePoint(withFit(plain, fit), fit, 0, 4)!.project
}

function fitted(project: Project, fit = project.fits[0]): number[] {
  const [{ data, exclude = [] }] = resolveFit(project, fit).datasets
  return [...(data as { y: Float64Array }).y].filter((_, row) => !exclude.includes(row))
}

it('keeps an excluded value excluded while rows, columns and members go', () => {
  const project = threeColumns()
  expect(fitted(project)).toEqual([10, 20, 30, 11, 31, 12, 22, 32])
  expect(fitted(deleteRows(project, wide, 0, 0))).toEqual([20, 30, 31, 22, 32])
  const { project: narrowed, news } = withPairingsFollowed(project, wide, withoutColumns(wide, ['a']))
  expect([fitted(narrowed), news]).toEqual([
    [11, 31, 12, 22, 32],
    [`The fit “Fit” carries on without “a” of “${wide.name}”.`]
  ])
  const alone = withColumns(project, project.fits[0], choices('b'))
  expect([alone.grouping, alone.request.parameters, fitted(project, alone)]).toEqual([undefined, {}, [11, 31]])
})

it('includes a value again whose row has changed in the file', () => {
  const source = { path: 'wide.csv', options: {}, columns: ['x', 'a', 'b', 'c'] }
  const project = { ...threeColumns(), tables: [{ ...wide, source }] }
  const columns = wide.columns.map(({ name, unit, values }) => ({
    name,
    unit,
    values: values.map((value) => (value === 21 ? 19 : value))
  }))
  const imported = { columns, notes: [], sheets: [], used: {}, blocks: [], preview: [] }
  expect(fitted(reloadTable(project, project.tables[0], imported, source))).toContain(19)
})

it('carries on without a deleted table, even the first', () => {
  const tables = ['p', 'q', 'r'].map((id, n) => ({
    ...table(
      column('x', [1, 2], { id: `${id}x` }),
      column('y', [n, 5], { id: `${id}y` }),
      column('e', [n + 1, 1], { id: `${id}e`, errorOf: `${id}y` })
    ),
    id
  }))
  const plain = projectOf(tables, fitOf('px', 'py', 'm*x', { uncertainties: [{ value: 'pe' }] }))
  const two = withoutItemOrMember(withFit(plain, withTables(plain, plain.fits[0], choices('p', 'q', 'r'))), 'p')
  expect([labelsOf(two, two.fits[0]), fitted(two)]).toEqual([
    ['Q', 'R'],
    [1, 5, 2, 5]
  ])
  expect([...(resolveFit(two, two.fits[0]).datasets[0].uncertainties?.[0].value as Float64Array)]).toEqual([2, 1, 3, 1])
  const one = withoutItemOrMember(two, 'q')
  expect([one.fits[0].grouping, fitted(one), withoutItemOrMember(one, 'r').fits]).toEqual([undefined, [2, 5], []])
})

it('pairs each real part with the imaginary part beside it', () => {
  const parts = table(...wide.columns, column('d', [7, 8, 9]))
  const project = projectOf([parts], fitOf('x', 'a', 'z', { data: { type: 'xy', x: 'x', y: 'a', yImag: 'b' } }))
  const { data } = resolveFit(project, withColumns(project, project.fits[0], choices('a', 'c'))).datasets[0]
  expect([...(data as { yImag: Float64Array }).yImag]).toEqual([11, 21, 31, 7, 8, 9])
  const real = threeColumns()
  const turned = withDataset(real.fits[0], 0, { data: { type: 'xy', x: 'x', y: 'a', yImag: 'b' } })
  expect(withMembersFollowed(real, real.fits[0], turned).grouping).toBeUndefined()
})

it('starts a new parameter local, and leaves a shared one shared', () => {
  const project = threeColumns()
  const shared = {
    ...project.fits[0],
    request: { ...project.fits[0].request, parameters: { m: { local: true }, q: { local: false } } }
  }
  const typed = ['m*x', 'm*x + ta', 'm*x + tau + q'].reduce<Fit>(
    (fit, model) => withNewLocal(project, fit, withDataset(fit, 0, { model })),
    shared
  )
  expect(typed.request.parameters).toEqual({ m: { local: true }, q: { local: false }, tau: { local: true } })
})

it('moves a group’s settings to its new name, and drops them with the groups', () => {
  const project = threeColumns()
  const [fit] = project.fits
  const parameters = { ...fit.request.parameters, 'm[B]': { min: 0 }, q: { local: true, start: 2 } }
  const set = withGrouping({ ...fit, request: { ...fit.request, parameters } }, { ranges: { B: [0, 2] } })
  const renamed = withGroupRenamed(set, 'B', 'Drug')
  expect([renamed.grouping?.ranges, renamed.request.parameters?.['m[Drug]']]).toEqual([{ Drug: [0, 2] }, { min: 0 }])
  expect(labelsOf(project, withGroupRenamed(set, 'B', 'A'))).toEqual(['A', 'C'])
  expect(ungrouped(set).request.parameters).toEqual({ q: { start: 2 } })
})

it('keeps the tests, constraints and predictions of a group under its new name', () => {
  const project = threeColumns()
  const [fit] = project.fits
  const asking = (label: string): Partial<Fit['request']> => ({
    fTest: { hold: { 'm[A]': `m[${label}]`, [`q[${label}]`]: 0 } },
    constraints: [{ names: [`m[${label}]`], means: [10], covariance: [[1]] }],
    contours: [[`m[${label}]`, `q[${label}]`]],
    identifiability: [`m[${label}]`, 'm[C]'],
    convergence: { ranges: { [`m[${label}]`]: [0, 20] } },
    predict: { x: [4], group: label },
    band: { group: label }
  })
  const renamed = withGroupRenamed({ ...fit, request: { ...fit.request, ...asking('B') } }, 'B', 'Drug')
  expect(resolveFit(project, renamed)).toMatchObject(asking('Drug'))
})

const fitDigest = (project: Project, fit: Fit) => requestDigest(resolveFit(project, fit))

it('has another digest for another value or grouping', () => {
  const project = threeColumns()
  const [fit] = project.fits
  const edited = { ...project, tables: [table(...wide.columns.slice(0, 3), column('c', [12, 22, 33]))] }
  const digests = [fitDigest(project, fit), fitDigest(edited, fit), fitDigest(project, withGroupRenamed(fit, 'B', 'A'))]
  expect(new Set(digests).size).toBe(3)
  expect(fitDigest(structuredClone(project), fit)).toBe(digests[0])
})

it.each([
  ['Left out row 5, where', 'Left out row 2 of "b", where'],
  ['in rows 1, 2 and 9.', 'in rows 1 and 2 of "a" and row 3 of "c".'],
  ['in rows 3, 4 and 12 more', 'in row 3 of "a", row 1 of "b" and 12 more']
])('names the rows of the tables in "%s"', (message, expected) => {
  const project = threeColumns()
  expect(inTableRows(message, project, project.fits[0])).toBe(expected)
})

it('infers units from a constant of the groups, and through a fitted power', () => {
  const timed = table(column('x', [1, 2, 3], { unit: 's' }), ...wide.columns.slice(1))
  const project = projectOf([timed], fitOf('x', 'a', 'A*exp(-x*T/b)/(1 + (x/half)^h)'))
  const runs = ['a', 'b'].map((id, n) => ({ id, label: `run ${300 + n} K` }))
  const quantity = quantitiesOf(
    project,
    withGrouping(withColumns(project, project.fits[0], runs), { constants: { T: {} } })
  )
  expect(['T', 'b', 'half'].map((name) => quantity(name).unit)).toEqual(['K', 's K', 's'])
})

it('refuses one table’s curve for another that has its own', () => {
  const tablesWith = (second: number) =>
    [1, second].map((height, n) => ({
      ...table(
        column('x', [1, 2], { id: `x${n}` }),
        column('y', [3, 4], { id: `y${n}` }),
        column('prompt', [height, 0], { id: `p${n}` })
      ),
      id: `run${n}`
    }))
  const fit = fitOf('x0', 'y0', 'a*irf(x)', {}, { curves: { irf: { x: 'x0', y: 'p0' } } })
  const resolved = (project: Project) => resolveFit(project, withTables(project, fit, choices('run0', 'run1')))
  expect(Object.keys(resolved(projectOf(tablesWith(1))).curves ?? {})).toEqual(['irf'])
  expect(() => resolved(projectOf(tablesWith(2)))).toThrow('has a "prompt" of its own')
})

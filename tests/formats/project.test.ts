/** The samples are frozen: every later Fitwright must open them as they stand. */
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { z } from 'zod'
import { readProject } from '@main/files/project-store'
import { recompute } from '@shared/project/computed'
import { stalenessOfTable } from '@shared/project/live/chain'
import { projectSchema, withTable } from '@shared/project/project'
import { withCells } from '@shared/project/table-edits'
import { expectRelative } from '../engine/support/requests'
import { firstScene, textOf } from '../figure/support'
import { resultOf, updated, valuesOf } from '../project/support'

const PATH = join(__dirname, 'project-1.fitwright')
/** The optional fields that the first sample lacks. */
const OPTIONAL = join(__dirname, 'project-1-optional.fitwright')
const BLOCK = join(__dirname, 'project-1-block.fitwright')
const LANGUAGE = join(__dirname, 'project-1-language.fitwright')
const SYSTEM = join(__dirname, 'project-1-system.fitwright')
const [stored, optional, block, language, system] = [PATH, OPTIONAL, BLOCK, LANGUAGE, SYSTEM].map((path) =>
  JSON.parse(readFileSync(path, 'utf8'))
)

it('opens format 1 with nothing lost', async () => {
  const { format, version, ...expected } = structuredClone(stored)
  expected.tables[0].columns[1].values = [1, 3, 8, 99, 5]
  const listed = JSON.stringify(await readProject(PATH), (_, value) =>
    value instanceof Float64Array ? [...value] : value
  )
  expect(JSON.parse(listed)).toEqual(expected)
})

it('has a sample of every field', () => {
  const [used, declared] = [new Set<string>(), new Set<string>()]
  for (const name of readdirSync(__dirname).filter((name) => name.endsWith('.fitwright')))
    JSON.parse(readFileSync(join(__dirname, name), 'utf8'), (key, value) => (used.add(key), value))
  JSON.stringify(z.toJSONSchema(projectSchema, { unrepresentable: 'any' }), (key, value) => {
    if (key === 'properties') Object.keys(value).forEach((field) => declared.add(field))
    return value
  })
  expect(declared.size).toBeGreaterThan(100)
  expect([...declared].filter((field) => !used.has(field))).toEqual([])
})

it('keeps a measured x, and a table of parameters that is up to date', async () => {
  const project = await readProject(OPTIONAL)
  expect(project.fits).toEqual(optional.fits)
  // s = 2 t, so σ² = (σs² + 2² σt²)/Σ t².
  expectRelative(resultOf(project).parameters.v.error, Math.sqrt((1.5 ** 2 + 4) / 14), 1e-6)
  expect(project.tables[2].origin).toEqual(optional.tables[2].origin)
  expect(stalenessOfTable(project, project.tables[2])).toBeUndefined()
})

it('makes the first tables of parameters live', async () => {
  const project = await readProject(OPTIONAL)
  const [, faster, before] = project.tables
  expect((await updated(project)).tables[2].columns).toEqual(before.columns)
  const after = (await updated(withTable(project, withCells(faster, 0, 1, [[4, 8, 12]])))).tables[2]
  expect(after.columns.map(({ id, name, unit }) => [id, name, unit])).toEqual(
    before.columns.map(({ id, name, unit }) => [id, name, unit])
  )
  expectRelative(valuesOf(after, 'v')[1], 4, 1e-7)
})

it('keeps a table of groups, a calibration and a formula with a result, all up to date', async () => {
  const project = await readProject(join(__dirname, 'project-1-live.fitwright'))
  expect(project.tables.map((table) => stalenessOfTable(project, table))).toEqual([undefined, undefined, undefined])
  // The mean of both slopes is that of one line through all six points.
  expectRelative(resultOf(project, project.fits[1]).parameters.m.error, 0.5, 1e-6)
  const retyped = recompute(withCells(project.tables[1], 0, 0, [[16]]))
  expectRelative(valuesOf(retyped, 'x')[0], 5, 1e-7)
  expectRelative(valuesOf(retyped, 'net')[0], 15, 1e-7)
})

it('keeps the block that a table was read from', async () => {
  const [table] = (await readProject(BLOCK)).tables
  expect([table.source?.options, table.notes]).toEqual([{ block: 'D2' }, block.tables[0].notes])
})

it('keeps an uncertainty that is shared row by row', async () => {
  const project = await readProject(join(__dirname, 'project-1-by-row.fitwright'))
  // The mean of six points, with three common errors.
  expectRelative(resultOf(project).parameters.m.error, Math.sqrt(0.4 ** 2 / 6 + 0.3 ** 2 / 3))
})

it('keeps a group left out', async () => {
  const project = await readProject(join(__dirname, 'project-1-omitted.fitwright'))
  // The mean of 4, 6, 7 and 9.
  expectRelative(resultOf(project).parameters.m.value, 6.5)
})

it('keeps definitions, curves and complex data', async () => {
  const project = await readProject(LANGUAGE)
  expect(project.fits).toEqual(language.fits)
  const [parts, polar] = project.fits.map((fit) => resultOf(project, fit).parameters)
  expectRelative(parts.a.value, 2)
  expectRelative(parts.b.value, -3)
  expectRelative(polar.a.value, 10 * Math.cos(0.5))
  expectRelative(polar.b.value, 10 * Math.sin(0.5))
})

it('keeps a shared system, and that its figure shows all states', async () => {
  const project = await readProject(SYSTEM)
  expect(project.fits).toEqual(system.fits)
  // A halves in each step.
  expectRelative(resultOf(project).parameters.k.value, Math.LN2, 1e-5)
})

it('keeps groups of columns, by a column, and as a request states them', async () => {
  const path = join(__dirname, 'project-1-groups.fitwright')
  const project = await readProject(path)
  expect(project.fits).toEqual(JSON.parse(readFileSync(path, 'utf8')).fits)
  const [members, labels, stated] = project.fits.map((fit) => resultOf(project, fit).parameters)
  // The values 99 are excluded, or out of range. The rest lie on lines through 0.
  expectRelative(members['m[A]'].value, 2)
  expectRelative(members['m[B]'].value, 5)
  expectRelative(labels.k.value, 3)
  expectRelative(stated['m[q]'].value, 12)
})

// Least squares on orthogonal designs, a weighted mean, Poisson rates and a mean lifetime.
it.each([
  ['slope', 'a', 3.5, 0.5 / Math.SQRT2],
  ['slope', 'b', 4, 0.5 / Math.sqrt(3)],
  ['plane', 'q', 3, 0.5],
  ['mean', 'm', (34 / 4 + 5 + 6.5) / 4, 0.5],
  ['counts', 'rate', 5, Math.sqrt(20) / 4],
  ['binned', 'rate', 0.5, 0.25],
  ['lifetime', 'tau', 3.5, 1.75]
])('gives the same numbers for the fit %s: %s', async (id, name, value, error) => {
  const project = await readProject(PATH)
  const estimate = resultOf(
    project,
    project.fits.find((fit) => fit.id === id)
  ).parameters[name]
  expectRelative(estimate.value, value, 1e-5)
  expectRelative(estimate.error, error, 1e-4)
})

it('keeps how groups and replicates are drawn', async () => {
  const scene = firstScene(await readProject(join(__dirname, 'project-1-group-figure.fitwright')))
  expect(scene.usual).toMatchObject({ groups: 'multiples', replicates: 'sem', zeroPlace: true })
  expect(textOf(scene)).toContain('Drug A Second')
  expect(scene.marks).toContainEqual(expect.objectContaining({ stroke: '#aa3377' }))
})

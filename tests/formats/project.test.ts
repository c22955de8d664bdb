/** project-1.fitwright is frozen: every later Fitwright must open it as it stands. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { z } from 'zod'
import { readProject } from '@main/files/project-store'
import { projectSchema } from '@shared/project/project'
import { expectRelative } from '../engine/support/requests'
import { resultOf } from '../project/support'

const PATH = join(__dirname, 'project-1.fitwright')
const stored = JSON.parse(readFileSync(PATH, 'utf8'))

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
  JSON.stringify(stored, (key, value) => (used.add(key), value))
  JSON.stringify(z.toJSONSchema(projectSchema, { unrepresentable: 'any' }), (key, value) => {
    if (key === 'properties') Object.keys(value).forEach((field) => declared.add(field))
    return value
  })
  expect(declared.size).toBeGreaterThan(100)
  expect([...declared].filter((field) => !used.has(field))).toEqual([])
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

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import fc from 'fast-check'
import { afterAll, expect, it } from 'vitest'
import { sceneOf } from '@main/cli/figures'
import { runFit } from '@main/engine/fit'
import { projectIn, readProject, saveProject } from '@main/files/project-store'
import { drawingSchema } from '@shared/figure/drawing'
import { recompute } from '@shared/project/computed'
import { resolveFit } from '@shared/project/resolve'
import { times } from '../engine/support/requests'
import { refusal } from '../files/import/support'
import { FUZZ, FUZZ_TIMEOUT, mutatedTree, unlessRefused } from './mutations'
import { column, fitOf, projectOf, table } from './support'

const folder = mkdtempSync(join(tmpdir(), 'fitwright-'))
const path = join(folder, 'a.fitwright')
const SAMPLE = readFileSync(join(__dirname, '../formats/project-1.fitwright'), 'utf8')
afterAll(() => rmSync(folder, { recursive: true }))

it('reads back every bit of short and long columns', async () => {
  const odd = [NaN, -0, Infinity, 5e-324, 0.1 + 0.2]
  const project = projectOf([
    table(column('odd', odd), column('__proto__', [NaN, 1, 2, 1e-300, 1 / 3], { text: { 0: '"\n\u2028' } })),
    table(column('long', times(20_000, Math.sin)))
  ])
  await saveProject(path, project)
  expect(await readProject(path)).toEqual(project)
})

it('never drops the setting of a parameter called __proto__ unseen', async () => {
  const parameters = Object.fromEntries([['__proto__', { start: 2, fixed: true }]])
  await saveProject(path, projectOf([table(column('x', [1]))], fitOf('x', 'x', '"__proto__"*x', {}, { parameters })))
  expect(await refusal(readProject(path))).toMatch(/__proto__/)
})

it.each([
  ['an empty file', '', /damaged or incomplete/],
  ['half a file', SAMPLE.slice(0, 900), /damaged or incomplete/],
  ['other JSON', '[1]', /not a Fitwright project/],
  ['a newer format', '{"format":"fitwright-project","version":2,"new":1}', /newer Fitwright.*format 2/],
  ['an unknown field', SAMPLE.replace('"excluded"', '"extra": 1, "excluded"'), /damaged.*"extra"/],
  ['a repeated id', SAMPLE.replace('"id": "dU"', '"id": "U"'), /same id/],
  ['a short column', SAMPLE.replace('[500, 500,', '[500,'), /differ in length/],
  ['cut bytes', SAMPLE.replace('"AAAA', '"A'), /incomplete/],
  ['text among numbers', SAMPLE.replace('[500,', '["5",'), /damaged.*row 1/]
])('refuses %s, and leaves it untouched', async (_, text, message) => {
  writeFileSync(path, text)
  expect(await refusal(readProject(path))).toMatch(message)
  expect(readFileSync(path, 'utf8')).toBe(text)
})

it('opens, fits and draws a mutated project, or refuses it', { timeout: FUZZ_TIMEOUT }, () => {
  const sample = JSON.parse(SAMPLE)
  const parts = sample.fits.map((fit: unknown) =>
    mutatedTree(fit).map((changed) => ({ ...sample, fits: [changed], figures: [] }))
  )
  let drawn = 0
  const check = (json: unknown): void => {
    const project = unlessRefused(() => projectIn(json, 'sample'))
    if (!project) return
    for (const own of project.tables) unlessRefused(() => recompute(own))
    const outcomes = project.fits.map((fit) => unlessRefused(() => runFit(resolveFit(project, fit))))
    for (const figure of [
      ...project.fits.slice(0, 1).map(({ id, style }) => ({ fits: [id], style })),
      ...project.figures
    ]) {
      const scene = unlessRefused(() => sceneOf(project, figure, outcomes))
      if (scene && ++drawn) expect(drawingSchema.safeParse(scene).error).toBeUndefined()
    }
  }
  fc.assert(fc.property(fc.oneof(mutatedTree(sample), ...parts), check), { ...FUZZ, endOnFailure: true })
  expect(drawn).toBeGreaterThan(FUZZ.numRuns / 10)
})

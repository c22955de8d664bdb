import { expect, it } from 'vitest'
import { runFit } from '@main/engine/fit'
import { combineFits } from '@shared/project/combine'
import { commonStyle } from '@shared/project/common-style'
import type { Column, Fit, Project } from '@shared/project/project'
import { resolveFit } from '@shared/project/resolve'
import { firstScene, textOf } from '../figure/support'

const X = [1, 10, 100, 1000]
/** It is orthogonal to 1 and to x, so the slope and the offset come out exactly. */
const WOBBLE = [10, -11, 1, 0]
const column = (name: string, values: number[], unit = '%'): Column => ({
  id: name,
  name,
  unit,
  values: Float64Array.from(values)
})
const line = (name: string, slope: number): Column =>
  column(
    name,
    X.map((x, i) => 5 + slope * x + 0.01 * WOBBLE[i])
  )
const columns = [column('Dose', X, 'nM'), line('Drug A', 1), line('Drug B', 2), line('Drug C', 3), line('Drug D', 4)]
const project: Project = {
  tables: [{ id: 't', name: 'Assay', columns, excluded: [], notes: [] }],
  fits: [],
  figures: []
}

const plain = (name: string, y: string, style: Fit['style'] = {}): Fit => ({
  id: name,
  name,
  request: { datasets: [{ data: { type: 'xy', x: 'Dose', y }, model: 'a*x + b' }] },
  display: {},
  style
})

/** `members` gives the column of each label. */
function grouped(name: string, members: Record<string, string>, parameters: Fit['request']['parameters'] = {}): Fit {
  const [y] = Object.values(members)
  const fit = plain(name, y)
  return {
    ...fit,
    request: { ...fit.request, parameters: { a: { local: true }, ...parameters } },
    grouping: { members: Object.entries(members).map(([label, id]) => ({ label, columns: { [y]: id } })) }
  }
}
const LOG: Fit['style'] = { axes: { x: { log: true }, y: { log: true, max: 9 } } }

it('keeps the log axes, gives one label, and names the columns in the legend', () => {
  const fit = combineFits(project, [plain('Assay', 'Drug A', LOG), plain('Assay 2', 'Drug B', LOG)], ['b'])
  expect(fit.style).toEqual({ axes: { x: { log: true }, y: { log: true } } })
  const scene = firstScene({ ...project, fits: [fit] })
  expect(scene.axes).toMatchObject({ x: 'Dose (nM)', y: 'Response (%)' })
  expect(textOf(scene)).toMatch(/Drug .* Drug /)
  expect(textOf(scene)).not.toContain('Assay')
})

it('takes a log axis from one fit only for the same column', () => {
  expect(commonStyle([plain('1', 'Drug A', LOG), plain('2', 'Drug B')])).toEqual({ axes: { x: { log: true } } })
})

it('keeps the groups, and the settings of local parameters under their new names', () => {
  const first = grouped('First', { cold: 'Drug A', warm: 'Drug B' })
  const second = grouped('Second', { cold: 'Drug C', warm: 'Drug D' }, { 'a[warm]': { start: 4, fixed: true } })
  const { parameters } = runFit(resolveFit(project, combineFits(project, [first, second], ['b']))).result
  const values = ['a_1[cold]', 'a_1[warm]', 'a_2[cold]', 'a_2[warm]', 'b'].map((key) => parameters[key].value)
  expect(values).toEqual([1, 2, 3, 4, 5].map((value) => expect.closeTo(value, 6)))
  expect(parameters['a_2[warm]'].fixed).toBe(true)
})

it('takes a plain fit as one more group', () => {
  const fit = combineFits(
    project,
    [grouped('First', { cold: 'Drug A', warm: 'Drug B' }), plain('Blank', 'Drug C')],
    ['b']
  )
  const { parameters, groups } = runFit(resolveFit(project, fit)).result
  expect(groups?.map(({ label }) => label)).toEqual(['cold', 'warm', 'Blank'])
  expect(Object.keys(parameters).sort()).toEqual(['a_1[cold]', 'a_1[warm]', 'a_2', 'b'])
  expect(parameters.a_2.value).toBeCloseTo(3, 6)
})

it('refuses fits whose groups differ, and a parameter that is local in only one', () => {
  const first = grouped('First', { cold: 'Drug A', warm: 'Drug B' })
  const other = grouped('Second', { dry: 'Drug C', wet: 'Drug D' })
  expect(() => combineFits(project, [first, other], [])).toThrow('"First" and "Second" are not grouped alike')
  expect(() => combineFits(project, [first, plain('Blank', 'Drug C')], ['a'])).toThrow(
    'a has a value for each group in "First", but has one value in "Blank"'
  )
})

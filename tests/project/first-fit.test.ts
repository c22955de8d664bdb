import { expect, it } from 'vitest'
import { recognise } from '@shared/project/library-choice'
import { guessDataset, tableFromImport } from '@shared/project/first-fit'
import { suggestModel } from '@shared/project/suggest'
import { evenly, fit, noisy, times } from '../engine/support/requests'
import { read } from '../files/import/support'
import { column, fitOf, named, projectOf, resultOf, table } from './support'

it('passes over a row counter and a constant, and takes the paired uncertainties', async () => {
  const data = tableFromImport(
    await read('No.,T,t,dt,I,U,dU\n1,20,0.5,0.1,3,9,0.2\n2,20,1.5,0.1,5,7,0.2\n3,20,2.5,0.1,4,6,0.3\n'),
    'run'
  )
  const id = (name: string): string => named(data, name).id
  expect(guessDataset(data)).toEqual({
    data: { type: 'xy', x: id('t'), y: id('U') },
    uncertainties: [
      { axis: 'y', value: id('dU') },
      { axis: 'x', value: id('dt') }
    ],
    xValues: 'measured',
    model: ''
  })
})

it.each([
  [0, undefined],
  [5, 'indexed'],
  [50, 'unbinned'],
  [500, 'histogram']
])('takes one column of %i values as %s', (size, type) => {
  expect(guessDataset(table(column('a', times(size, Math.sin))))?.data.type).toBe(type)
})

it.each<[string, number, (x: number) => number]>([
  ['line', 30, (x) => 2 * x + 1],
  ['decay', 30, (x) => 5 * Math.exp(-x / 2) + 1],
  ['gaussian', 60, (x) => 4 * Math.exp(-((x - 4) ** 2) / 2)],
  ['sine', 4000, (x) => 2 * Math.sin(3 * x + 1)]
])('suggests a %s for one, from %i points', async (name, size, curve) => {
  const x = evenly(0.1, 10, size)
  const project = projectOf(
    [table(column('x', x), column('y', noisy(x, curve, 0.05)))],
    fitOf('x', 'y', '', { uncertainties: [{ value: 0.05 }] })
  )
  const [{ data, model }] = (await suggestModel(project, project.fits[0], async (request) => fit(request))).request
    .datasets
  expect(recognise(data, model)?.entry.id).toBe(name)
})

it.each<[string, number, (x: number) => number]>([
  ['line', 0.5, (x) => 2 * x + 1],
  ['decay', 0.2, (x) => 5 * Math.exp(-x / 2) + 1],
  ['gaussian', 0.2, (x) => 4 * Math.exp(-((x - 4) ** 2) / 2)]
])('suggests a %s for one whose x is measured', async (name, sigma, curve) => {
  const truth = evenly(0, 10, 150)
  const x = noisy(truth, (t) => t, sigma, 1)
  const project = projectOf(
    [table(column('x', x), column('y', noisy(truth, curve, 0.1, 2)))],
    fitOf('x', 'y', '', { xValues: 'measured', uncertainties: [{ value: 0.1 }, { axis: 'x', value: sigma }] })
  )
  const [{ data, model }] = (await suggestModel(project, project.fits[0], async (request) => fit(request))).request
    .datasets
  expect(recognise(data, model)?.entry.id).toBe(name)
})

it('looks no further once a density describes a histogram', async () => {
  const lifetimes = times(1500, (n) => -2.2 * Math.log((n + 0.5) / 1500))
  const project = projectOf(
    [table(column('t', lifetimes))],
    fitOf('', '', '', { data: { type: 'histogram', values: 't' } })
  )
  const tried: unknown[] = []
  const { request } = await suggestModel(project, project.fits[0], async (trial) => {
    tried.push(trial.datasets[0].model)
    return fit(trial)
  })
  expect([request.datasets[0].model, tried.at(-1)]).toEqual(['exp(-x/tau)/tau', 'exp(-x/tau)/tau'])
})

it('normalises a density whose data begin at a threshold', async () => {
  const lifetimes = times(1500, (n) => 0.3 - 2.2 * Math.log((n + 0.5) / 1500))
  const project = projectOf(
    [table(column('t', lifetimes))],
    fitOf('', '', '', { data: { type: 'histogram', values: 't' } })
  )
  const suggested = await suggestModel(project, project.fits[0], async (trial) => fit(trial))
  // Without normalising, the estimate is near the mean of 2.5.
  expect(resultOf(project, suggested).parameters.tau.value).toBeCloseTo(2.2, 1)
})

it('takes the background of a spectrum for one, and not for a second peak', async () => {
  const x = evenly(0, 511, 512)
  const y = noisy(x, (at) => 300 * Math.exp(-((at - 331) ** 2) / 242) + 120 * Math.exp(-at / 170) + 3, 7)
  const project = projectOf([table(column('x', x), column('y', y))], fitOf('x', 'y', ''))
  const [{ data, model }] = (await suggestModel(project, project.fits[0], async (trial) => fit(trial))).request.datasets
  expect(recognise(data, model)?.name).toBe('gaussian:1:exponential')
})

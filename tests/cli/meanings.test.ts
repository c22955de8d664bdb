import { expect, test } from 'vitest'
import { existsSync } from 'node:fs'
import { evenly, expectRelative, noisy } from '../engine/support/requests'
import { workplace } from './support'

const lines = (x: number[], y: number[]): string => `x,y\n${x.map((at, i) => `${at},${y[i]}`).join('\n')}\n`
const truth = evenly(0, 10, 200)
const frequencies = evenly(1, 5, 41).map((power) => 10 ** power)
const { run, path } = workplace({
  'line.csv': lines(
    noisy(truth, (t) => t, 0.5, 11),
    noisy(truth, (t) => 2 * t + 1, 0.2, 12)
  ),
  'bode.csv': lines(
    frequencies,
    frequencies.map((f) => 2 / Math.hypot(1 - (f / 1500) ** 2, f / 1500 / 3))
  ),
  'growth.csv': lines(
    truth,
    noisy(truth, (t) => Math.exp(t / 3) + 4, 0.1)
  ),
  'loop.yml': 'x_data: [1, 2]\ny_data: [1, 2]\nmodel_function: |\n  def f(x, a):\n    while a:\n      pass\n'
})
const resultOf = async (words: string) => JSON.parse((await run(`${words} --json`)).out)

test('--x-values says what an x uncertainty means, and its absence is noted where that matters', async () => {
  const FIT = 'fit line.csv --model line --xerr 0.5 --yerr 0.2'
  expect((await run(FIT)).err).toContain('--x-values')
  expect((await resultOf(`${FIT} --x-values set`)).warnings).toEqual([])
  expect((await resultOf(`${FIT} --x-values measured`)).errorMethod).toContain('orthogonal-distance')
})

test('the library’s resonance has its Q', async () => {
  expectRelative((await resultOf('fit bode.csv --model amplitude-resonance')).derived.Q.value, 3, 1e-6)
})

test('a decay that grows is called unphysical, and is not the first model', async () => {
  expect((await resultOf('fit growth.csv --model decay')).warnings).toMatchObject([
    { code: 'unphysical', parameters: ['tau'] }
  ])
  const suggested = await resultOf('fit growth.csv')
  expectRelative(suggested.derived.t_2.value, 3 * Math.LN2, 0.01)
})

test('a kafe2 file whose model cannot be read is bad input, and gives no figure', async () => {
  expect(await run('run loop.yml --out loop.pdf')).toMatchObject({
    status: 2,
    err: expect.stringContaining('its model cannot be read')
  })
  expect(existsSync(path('loop.pdf'))).toBe(false)
})

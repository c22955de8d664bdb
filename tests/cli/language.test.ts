/** Curves, complex data and systems on the command line. */
import { expect, test } from 'vitest'
import { evenly, expectRelative } from '../engine/support/requests'
import { workplace } from './support'

const lines = (...rows: (string | number)[][]) => `${rows.map((row) => row.join()).join('\n')}\n`
const f = evenly(100, 2000, 20)
const x = [1, 2, 3, 4]
const { run, text } = workplace({
  'filter.csv': lines(
    ['f (Hz)', 'gain (dB)', 'phase (rad)'],
    ...f.map((at) => [at, -10 * Math.log10(1 + (at / 700) ** 2), -Math.atan(at / 700)])
  ),
  'mixture.csv': lines(['x', 'y', 'dye'], ...x.map((at) => [at, 3 * at * at + 1, at * at])),
  'product.csv': lines(['t (s)', 'B (mM)'], ...x.map((at) => [at, 5 * (1 - Math.exp(-0.4 * at))])),
  'products.csv': lines(['name', ...x], ...[0.3, 0.6].map((k) => [k, ...x.map((at) => 1 - Math.exp(-k * at))])),
  'ramp.csv': lines(['x', 'y'], [0, 0], [10, 20]),
  'rows.csv': lines(['name', ...x], ['a', 6, 12, 18, 24], ['b', 10, 20, 30, 40])
})
const parametersOf = async (words: string, ...rest: string[]) => JSON.parse((await run(words, ...rest)).out).parameters

test('a phase joins the fit only when it is named, in the units of the headings', async () => {
  expect((await run('fit filter.csv --model line')).err).toContain('--x 1 --y 2 --phase 3')
  expectRelative((await parametersOf('fit filter.csv --phase 3 --model bode-low-pass --json')).f_c.value, 700, 1e-6)
  expect((await run('fit filter.csv --model bode-low-pass')).err).toContain('--y-imag or --phase')
})

test('a curve is a column or a file', async () => {
  expectRelative((await parametersOf('fit mixture.csv --curve g=dye --json --model', 'a*g(x) + b')).a.value, 3)
  expectRelative(
    (await parametersOf('fit mixture.csv --curve g=ramp.csv --json --model', 'a*g(x)^2 + b')).a.value,
    0.75
  )
})

test('a batch keeps its curve for every row', async () => {
  await run('batch rows.csv --curve g=ramp.csv --out rows --model', 'a*g(x)')
  const [, ...rows] = text('rows/summary.csv').trim().split('\n')
  expect(rows.map((row) => Number(Number(row.split(',')[1]).toFixed(8)))).toEqual([3, 5])
  expect(JSON.parse(text('rows/config.json')).settings.model.curves).toEqual({ g: { x: [0, 10], y: [0, 20] } })
})

test('a scheme is fitted and drawn', async () => {
  const words = 'fit product.csv --start k=1,A0=3 --json --out scheme.svg --model'
  expectRelative((await parametersOf(words, 'A -> B : k; A(0) = A0; B')).k.value, 0.4, 1e-6)
  expect(text('scheme.svg')).toContain('<path')
})

test('a batch solves a scheme for every row', async () => {
  await run('batch products.csv --start k=1 --out products --model', 'A -> B : k; A(0) = 1; B')
  const [, ...rows] = text('products/summary.csv').trim().split('\n')
  expect(rows.map((row) => Number(Number(row.split(',')[1]).toFixed(5)))).toEqual([0.3, 0.6])
})

import { expect, it } from 'vitest'
import { columnsOf, notesOf, read } from './support'

it.each([
  'L (cm);T (s)|±0.1;± 5 %|10;2|20;4',
  'L (cm);T (s)|10;2|20;4|+/- 1 mm;+/- 5 %',
  'L (cm ± 0.1);T (s) ± 5 %|10;2|20;4',
  'L (±0,1 cm);T / s (±5%)|10;2|20;4'
])('takes the uncertainties stated in "%s"', async (file) => {
  const table = await read(file.replaceAll('|', '\n'))
  expect(columnsOf(table)).toEqual({
    'L [cm]': [10, 20],
    'T [s]': [2, 4],
    'L uncertainty [cm]': [0.1, 0.1],
    'T uncertainty [s]': [0.1, 0.2]
  })
  expect(table.columns.map(({ errorOf }) => errorOf)).toEqual([undefined, undefined, 0, 1])
})

it('prefers a column of uncertainties to a stated one, and says so', async () => {
  const table = await read('L (cm ± 0.1);ΔL (cm)\n10;0.2\n20;0.2\n')
  expect([table.columns.length, notesOf(table)]).toEqual([2, expect.stringContaining('was not used')])
})

it('pairs a nameless column whose cells open with ±', async () => {
  expect((await read('U;I;\n1;2;± 0.1\n2;4;± 0.2\n')).columns[2]).toMatchObject({ name: 'I uncertainty', errorOf: 1 })
})

it.each(['U = 70 (±0,5) V', 'at 20 °C ± 1'])('leaves the ± of the title "%s" to its own number', async (title) => {
  const table = await read(`${title};;other;\nB (mT);I (A);B (mT);I (A)\n1;2;3;4\n2;5;4;7\n`)
  expect([table.columns.map(({ unit }) => unit), notesOf(table)]).toEqual([['mT', 'A', 'mT', 'A'], ''])
})

it('gives the ± of a group only to the columns in its unit', async () => {
  const table = await read('Rod (cm) ± 0.1;;Wire;\nL;m (g);L;m (g)\n1;2;3;4\n2;5;4;7\n')
  expect(table.columns.flatMap(({ errorOf }) => errorOf ?? [])).toEqual([0])
})

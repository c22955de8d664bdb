import { readFileSync } from 'node:fs'
import { expect } from 'vitest'
import { PYTHON, runPython } from '../engine/support/python'
import { launch, test } from './app'

/** Each group is a line through 1 with residuals that no line can take up. */
const SCATTER = [0.1, -0.2, 0, 0.2, -0.1]
const x = [1, 2, 3, 4, 5]
const column = (name: string, values: number[]) => ({ id: name, name, unit: '', values })
const line = (slope: number): number[] => x.map((at, row) => slope * at + 1 + SCATTER[row])
const PROJECT = {
  format: 'fitwright-project',
  version: 1,
  tables: [
    {
      id: 't',
      name: 'Lines',
      columns: [column('x', x), column('u', line(2)), column('v', line(3))],
      excluded: [],
      notes: []
    }
  ],
  fits: [
    {
      id: 'f',
      name: 'Lines',
      request: {
        datasets: [{ data: { type: 'xy', x: 'x', y: 'u' }, model: 'a*x + b' }],
        parameters: { a: { local: true } }
      },
      grouping: {
        members: [
          { label: 'low', columns: {} },
          { label: 'high', columns: { u: 'v' } }
        ]
      },
      display: {},
      style: {}
    }
  ],
  figures: []
}

test('a fit of groups is exported as a script that repeats it', async ({ skip }) => {
  skip(!PYTHON)
  const app = await launch()
  await app.open(app.write('groups.fitwright', JSON.stringify(PROJECT)))
  await app.sees('high', app.results())
  const script = await app.exported('fit.py', () => app.pick('Export results', 'Python script…'))
  const printed = await runPython(['-', '--no-plot'], readFileSync(script, 'utf8'))
  const values = printed
    .trimEnd()
    .split('\n')
    .map((line) => line.split(/ = | \+\/- /))
  expect(values.map(([name, value]) => [name, Number(value).toFixed(6)])).toEqual([
    ['a[low]', '2.000000'],
    ['a[high]', '3.000000'],
    ['b', '1.000000']
  ])
})

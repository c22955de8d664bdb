import { describe, expect, it } from 'vitest'
import { columnsOf, notesOf, read, refusal } from '../support'
import { errorsOf, survivesDamage, valuesOf } from './support'

const LAYOUTS = Object.entries({
  records: '[{"v": 1, "a": 4.5}, {"v": 2, "a": null}, {"a": 6, "v": 3}]',
  columns: '{"note": "run 1", "v": [1, 2, 3], "a": [4.5, NaN, "6"]}',
  'rows under a header': '[["v", "a"], [1, 4.5], [2], [3, 6]]',
  'pandas split': '{"columns": ["v", "a"], "index": [0, 1, 2], "data": [[1, 4.5], [2, null], [3, 6]]}',
  'pandas columns': '{"v": {"0": 1, "1": 2, "2": 3}, "a": {"0": 4.5, "1": null, "2": 6}}',
  'pandas index': '{"0": {"v": 1, "a": 4.5}, "1": {"v": 2, "a": null}, "2": {"v": 3, "a": 6}}',
  'pandas table': `{"schema": {"fields": [{"name": "index"}, {"name": "v"}, {"name": "a"}]}, "data":
    [{"index": 0, "v": 1, "a": 4.5}, {"index": 1, "v": 2, "a": null}, {"index": 2, "v": 3, "a": 6}]}`,
  'records under keys': '{"result": {"points": [{"v": 1, "a": 4.5}, {"v": 2}, {"v": 3, "a": 6}]}}',
  'named series': '[{"name": "v", "values": [1, 2, 3]}, {"name": "a", "values": [4.5, null, 6]}]',
  'JSON Lines': '\ufeff{"v": 1, "a": 4.5}\n{"v": 2, "a": NaN}\r\n{"v": 3, "a": 6}\n'
})

describe('JSON', () => {
  it.each(LAYOUTS)('is read as %s', async (_, file) => {
    expect(Object.entries(columnsOf(await read(file)))).toEqual([
      ['v', [1, 2, 3]],
      ['a', [4.5, null, 6]]
    ])
  })

  it.each(['[[1, 4], [2, 5], [3, 6]]', '[[1, 2, 3], [4, 5, 6]]'])('finds x and y in %s', async (file) => {
    expect(valuesOf(await read(file)).flat()).toEqual([1, 2, 3, 4, 5, 6])
  })

  it('keeps an index that is more than a count, in the order of the file', async () => {
    expect(columnsOf(await read('{"y": {"0.5": 7, "2": 8, "1": 9}}'))).toEqual({ index: [0.5, 2, 1], y: [7, 8, 9] })
  })

  it('keeps keys that are numbers in their place', async () => {
    const { columns } = await read('[{"t": 0, "450": 1}, {"t": 1, "450": 2}]')
    expect(columns.map(({ name }) => name)).toEqual(['t', '450'])
  })

  it('takes units, nested fields and uncertainties from the names', async () => {
    const record = (n: number) => ({ 't (s)': n, y: 2 * n, y_err: 0.1, at: { xy: [n, -n] } })
    const table = await read(JSON.stringify([1, 2, 3].map(record)))
    expect(columnsOf(table)).toMatchObject({ 't [s]': [1, 2, 3], 'at.xy.2': [-1, -2, -3] })
    expect(errorsOf(table)).toEqual({ y_err: 'y' })
    const stated = '{"t": {"unit": "s", "values": [1, 2]}, "U": {"unit": "V", "values": [3, 4]}}'
    expect(columnsOf(await read(stated))).toEqual({ 't [s]': [1, 2], 'U [V]': [3, 4] })
  })

  it('reads dates as elapsed time', async () => {
    const records = ['00', '10', '30'].map((second, y) => ({ time: `2024-03-01T12:00:${second}Z`, y }))
    expect(valuesOf(await read(JSON.stringify(records)))[0]).toEqual([0, 10, 30])
  })

  it('accounts for every number that is not in the table', async () => {
    const table = await read('{"gain": 2.5, "x": [1, 2, 3], "y": [4, -Infinity, 6], "dark": [7, 8]}')
    expect(notesOf(table)).toMatch(/Infinite values in "y"[^]*gain = 2.5[^]*"dark" holds a table too/)
  })

  it('names a broken line of a log', async () => {
    expect(notesOf(await read('{"x": 1}\n{"x": 2}\n{"x": 3}\n{"x": 4'))).toMatch(/line 4/)
  })

  it('lists only the largest of very many tables', async () => {
    const runs = Array.from({ length: 300 }, (_, n) => ({ x: Array(20 + n).fill(1), y: Array(20 + n).fill(n) }))
    const file = JSON.stringify(runs)
    const table = await read(file)
    expect(table.sheets).toHaveLength(200)
    expect(notesOf(table)).toMatch(/smallest 100 sheets/)
    expect(valuesOf(await read(file, { sheet: '2' }))[1][0]).toBe(1)
  })

  it.each([
    ['a request', '{"datasets": [{"data": {"type": "xy", "x": [1, 2], "y": [3, 4]}, "model": "a*x"}]}', /request/],
    ['a project', '{"format": "fitwright-project", "tables": []}', /project/],
    ['settings', '{"gain": 2, "offset": 3}', /only single values/],
    ['half a file', '[\n{"x": 1},\n{"x": 2},\n{"x"', /breaks off/],
    ['endless nesting', `${'{"a":'.repeat(100)}[1, 2]${'}'.repeat(100)}`, /deep/]
  ])('is refused when it is %s', async (_, file, reason) => {
    expect(await refusal(read(file))).toMatch(reason)
  })

  it('gives a table or a refusal when damaged', () =>
    survivesDamage(
      LAYOUTS.map(([, file]) => file),
      500
    ))
})

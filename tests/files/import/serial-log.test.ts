import { describe, expect, it } from 'vitest'
import { columnsOf, notesOf, read } from './support'

const log = (line: (n: number) => string) => [1, 2, 3, 4, 5].map((n) => `${line(n)}\r\n`).join('')
const valuesOf = async (text: string) => Object.values(columnsOf(await read(text)))
const [CLOCK, HUNDREDS] = [
  [0, 1, 2, 3, 4],
  [100, 200, 300, 400, 500]
]

describe('a serial log', () => {
  it.each([',', ', ', ';', '\t', ' '])('with time stamps keeps apart values that "%s" separates', async (mark) => {
    expect(await valuesOf(log((n) => `10:15:3${n}.123 -> ${n}00${mark}51${n}`))).toEqual([
      CLOCK,
      HUNDREDS,
      [511, 512, 513, 514, 515]
    ])
  })

  it('with time stamps may hold one value', async () => {
    expect(await valuesOf(log((n) => `10:15:3${n}.123 -> ${n}00`))).toEqual([CLOCK, HUNDREDS])
  })

  it.each([
    ['t=#00, U=#.5', 't', 'U'],
    ['A0:#00,A1:#.5', 'A0', 'A1'],
    ['Time: #00 ms\tAir temperature: #,5 °C', 'Time [ms]', 'Air temperature [°C]'],
    ['t = #00ms m = #.5', 't [ms]', 'm']
  ])('takes its names from "%s"', async (pattern, first, second) => {
    const table = await read(log((n) => pattern.replaceAll('#', String(n))))
    expect(columnsOf(table)).toEqual({ [first]: HUNDREDS, [second]: [1.5, 2.5, 3.5, 4.5, 5.5] })
  })

  it('may have both, and a line that was cut off is named', async () => {
    const table = await read(`${log((n) => `10:15:3${n}.123 -> U=${n}00 I=2`)}10:15:36.123 -> U=6`)
    expect(columnsOf(table)).toMatchObject({ 'Clock [s]': CLOCK, U: HUNDREDS })
    expect(notesOf(table)).toContain('U=6')
  })

  it('joins values that each come on a line of their own, and leaves a gap for a missed one', async () => {
    const table = await read('T: 20.5 *C\nH: 50\nT: 21.5 *C\nT: 22.5 *C\nH: 52\n')
    expect(columnsOf(table)).toEqual({ 'T [°C]': [20.5, 21.5, 22.5], H: [50, null, 52] })
  })

  it('is not seen in times of day', async () => {
    expect(await valuesOf(log((n) => `2024-03-01T10:15:3${n},${n}00`))).toEqual([CLOCK, HUNDREDS])
  })
})

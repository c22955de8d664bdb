import { describe, expect, it } from 'vitest'
import { suggestColumns } from '@shared/table/suggestion'
import { columnsOf, notesOf, read } from './support'

const lines = (text: string): string => text.replaceAll('|', '\n')

describe('SI prefixes with no unit', () => {
  it.each([
    ['n;R|a;1.5|b;8.2k|c;4k7|d;1.002M', { R: [1.5, 8200, 4700, 1_002_000] }],
    ['f;C|1k;220p|2k;4n7|5k;10u', { f: [1000, 2000, 5000], C: [220e-12, 4.7e-9, 10e-6] }],
    ['n;R (kΩ)|1;0.5|2;8.2k|3;1.2M', { 'R [kΩ]': [0.5, 8.2, 1200] }],
    ['R;U|1k;2|470;3|330;4', { R: [1000, 470, 330] }]
  ])('are read in %s', async (text, expected) => {
    const table = await read(lines(text))
    expect(columnsOf(table)).toMatchObject(expected)
    expect(notesOf(table)).toContain('SI prefixes')
  })

  it('are not seen in names, in orbitals or in a unit alone', async () => {
    expect(Object.keys(columnsOf(await read(lines('t;1k;10k|1;2;3|2;4;5|3;6;8'))))).toEqual(['t', '1k', '10k'])
    for (const text of ['shell;E|2p;1|3p;4|4p;6', 'c;A|1M;1|2M;4|3M;6'])
      expect(notesOf(await read(lines(text)))).not.toContain('SI prefixes')
  })
})

describe('a code for no value', () => {
  it.each(['1.7976931348623157e308', '-3.402823E+38', '3.40e38', '9.91e37'])('%s is empty', async (code) => {
    const table = await read(lines(`x,y|1,2.5|2,${code}|3,4.5`))
    expect(columnsOf(table).y).toEqual([2.5, null, 4.5])
    expect(notesOf(table)).toContain('code for an overload or for no value')
  })

  it('is a reading among others of its size', async () => {
    expect(columnsOf(await read(lines('x,L|1,1.2e38|2,3.4e38|3,5e38'))).L).toEqual([1.2e38, 3.4e38, 5e38])
  })
})

it('keeps the commas and spaces of quoted cells from choosing the separator', async () => {
  const table = await read(lines('oil,T (s)|3 parts,"[1.5, 0.1]"|2 parts,"[2.5, 0.2]"|1 part,"[4.5, 0.3]"'))
  expect(columnsOf(table)).toMatchObject({ 'T 1 [s]': [1.5, 2.5, 4.5], 'T 2 [s]': [0.1, 0.2, 0.3] })
})

it.each([
  ['t (s);U (V) (+-0.02)', ['t [s]', 'U [V]', 'U uncertainty [V]']],
  ['#[s];[m]|t;x', ['t [s]', 'x [m]']],
  [String.raw`$t [\mathrm s]$;$V_0 [\mu\mathrm{l}]$`, ['$t$ [s]', '$V_0$ [µl]']]
])('reads the units of %s', async (header, expected) => {
  expect(Object.keys(columnsOf(await read(lines(`${header}|1;2|2;5|3;7`))))).toEqual(expected)
})

it.each([
  ['LoadR;UncertaintyΔR;Voltage', 'Voltage'],
  ['Wavelength;DarkSpectrum;Sample', 'Sample']
])('passes over the second of %s for y', async (header, y) => {
  const { columns } = await read(lines(`${header}|10;2;7|25;5;3|30;4;9|47;8;4`))
  expect(columns[suggestColumns(columns)!.y].name).toBe(y)
})

it('pairs an uncertainty whose LaTeX name ends in a subscript', async () => {
  const { columns } = await read(
    lines(String.raw`n;$\theta_{1} [^\circ]$;$\Delta \theta_{1} [^\circ]$|1;20;1|2;45;2|3;71;1`)
  )
  expect(columns[2]).toMatchObject({ unit: '°', errorOf: 1 })
})

import { describe, expect, it } from 'vitest'
import { importBytes } from '@main/files/import/import-table'
import { columnsOf, notesOf, read, refusal } from '../support'
import { errorsOf, readAs, survivesDamage, valuesOf } from './support'

describe('an ORTEC spectrum', () => {
  const spectrum = (data: string, rest = '') => `$SPEC_ID:\r\n\r\n$MEAS_TIM:\r\n60 61\r\n$DATA:\r\n${data}\r\n${rest}`
  const calibrated = spectrum('2 5\n7 9 8\n3', '$ROI:\n1\n3 4\n$ENER_FIT:\n1 2\n$MCA_CAL:\n3\n1E+000 2 0.5 keV')

  it('has channels, counts, and the energy 1 + 2n + n²/2', async () => {
    expect(Object.entries(columnsOf(await read(calibrated)))).toEqual([
      ['Channel', [2, 3, 4, 5]],
      ['Counts', [7, 9, 8, 3]],
      ['Energy [keV]', [7, 11.5, 17, 23.5]]
    ])
  })

  it('has no energy if its calibration is all zeros', async () => {
    expect((await read(spectrum('0 1\n7\n9', '$ENER_FIT:\n0.0 0.0'))).columns).toHaveLength(2)
  })

  it('says when channels are missing', async () => {
    expect(notesOf(await read(spectrum('0 1023\n7\n9')))).toMatch(/0 to 1023.* 2 channels/)
  })

  it('gives a table or a refusal when damaged', () => survivesDamage([calibrated], 150))
})

describe('Touchstone', () => {
  const noisy = '! amplifier\n# MHz S DB R 50\n1 11 1 21 2 12 3 22 4\n2 11 1 21 2 12 3 22 4 ! last\n1 0.7 0.6 69 0.4\n'
  const lower = `[Version] 2.0\n# Hz Z RI\n[Number of Ports] 2\n[Reference] 50\n75\n[Matrix Format] Lower
[Number of Frequencies] 2\n[Network Data]\n5 11 -11\n21 -21 22 -22\n[End]`

  it('has S21 before S12 for two ports, and the noise apart', async () => {
    const table = await read(noisy)
    expect(columnsOf(table)).toMatchObject({
      'Frequency [MHz]': [1, 2],
      'S21 magnitude [dB]': [21, 21],
      'S12 angle [deg]': [3, 3]
    })
    expect(valuesOf(await read(noisy, { sheet: 'Noise' })).flat()).toEqual([1, 0.7, 0.6, 69, 0.4])
  })

  it.each([1, 3, 4, 5, 11])('finds %i ports from the wrapped lines alone', async (ports) => {
    const indices = Array.from({ length: ports }, (_, n) => n + 1)
    const row = (i: number) => indices.map((j) => `${i} ${j}${j % 4 === 0 ? '\n' : ' '}`).join('')
    const matrix = indices.map(row).join('\n')
    const columns = columnsOf(await read(`# GHz S RI R 50\n1.5 ${matrix}\n2.5 ${matrix}`))
    expect(Object.keys(columns)).toHaveLength(1 + 2 * ports ** 2)
    for (const j of indices) {
      const name = `S${ports}${ports > 9 ? ',' : ''}${j}`
      expect([columns[`${name} real`][1], columns[`${name} imaginary`][1]]).toEqual([ports, j])
    }
  })

  it('follows the keywords of version 2', async () => {
    const table = await read(lower)
    expect(columnsOf(table)).toMatchObject({ 'Z21 real [Ω]': [21], 'Z22 imaginary [Ω]': [-22] })
    expect(notesOf(table)).toMatch(/announces 2 frequencies/)
    const byRow = '[Version] 2.0\n#\n[Number of Ports] 2\n[Two-Port Data Order] 12_21\n1 11 0 12 0 21 0 22 0'
    expect(columnsOf(await read(byRow))['S12 magnitude']).toEqual([12])
  })

  it('has defaults for an empty option line, and says that version 1 normalises', async () => {
    const table = await readAs('load.s1p', '# Z\n1 0.5 10\n2 0.6 20')
    expect(Object.keys(columnsOf(table))).toEqual(['Frequency [GHz]', 'Z11 magnitude', 'Z11 angle [deg]'])
    expect(notesOf(table)).toMatch(/normalised to 50 Ω/)
  })

  it('refuses a lost number, which would shift the columns', async () => {
    expect(await refusal(read('# Hz S RI R 50\n1 2 3\n2 3 4\n3 4\n4 5 6'))).toMatch(/line 5 /)
  })

  it('is not a table under a comment', async () => {
    expect((await read('# Hz dB deg\n1 2 3\n2 3 4\n3 4 5')).used.separator).toBe('spaces')
  })

  it('gives a table or a refusal when damaged', () => survivesDamage([noisy, lower], 300))
})

describe('Grace', () => {
  const sets = `@ yaxis label "\\xD\\f{}G (kJ mol\\S-1\\N)"\n@ s0 legend "A"\n@ s1 legend "B"\n@ s2 legend "C"
@TYPE xydy\n1 10 0.1\n2 20 0.2\n&\n1 30 0.3\n2 40 0.4\n&\n5 50 0.5\n6 60 0.6\n&`

  it('joins the sets that share x, each with its error bars', async () => {
    const table = await read(sets)
    expect(columnsOf(table)).toMatchObject({ x: [1, 2], 'A [kJ mol^-1]': [10, 20], 'B [kJ mol^-1]': [30, 40] })
    expect(errorsOf(table)).toEqual({ 'A error': 'A', 'B error': 'B' })
    expect(valuesOf(await read(sets, { sheet: 'C' }))[1]).toEqual([50, 60])
  })

  it('turns its codes into text', async () => {
    const table = await read('@ xaxis label "\\xl\\f{} (nm)"\n@ yaxis label "R\\sg\\N"\n1 2\n3 4')
    expect(Object.keys(columnsOf(table))).toEqual(['λ [nm]', 'R_g'])
  })

  it.each([
    ['(kJ/mol), (K)', ['LJ (SR) [kJ/mol]', 'T [K]']],
    ['(kJ/mol)', ['LJ (SR) [kJ/mol]', 'T [kJ/mol]']],
    ['(kJ/mol), (K), (bar)', ['LJ (SR)', 'T']]
  ])('shares out the units %s only where that is certain', async (label, names) => {
    const file = `@ yaxis label "${label}"\n@ s0 legend "LJ (SR)"\n@ s1 legend "T"\n0 1 2\n1 3 4`
    expect(Object.keys(columnsOf(await read(file))).slice(1)).toEqual(names)
  })

  it('takes no side of an uneven bar for the uncertainty', async () => {
    expect(errorsOf(await read('@type xydydy\n1 2 0.1 0.2\n2 3 0.1 0.2'))).toEqual({})
  })

  it('keeps the graphs of a project apart', async () => {
    const file = '@with g0\n@ xaxis label "t"\n@with g1\n@ xaxis label "f"\n@target G1.S0\n@type xy\n1 2\n3 4\n&'
    expect((await read(file)).columns[0].name).toBe('f')
    expect(await refusal(read('@with g0\n@ view 0.1, 0.1, 0.9, 0.9'))).toMatch(/no data/)
  })

  it('gives a table or a refusal when damaged', () => survivesDamage([sets], 200))
})

describe('Prism', () => {
  const subcolumn = (cells: string) =>
    `<Subcolumn>${cells
      .split(' ')
      .map((cell) => `<d${cell.endsWith('*') ? ' Excluded="1"' : ''}>${cell.replace(/[*_]/, '')}</d>`)
      .join('')}</Subcolumn>`
  const column = (tag: string, title: string, ...parts: string[]) =>
    `<${tag}><Title>${title}</Title>${parts.map(subcolumn).join('')}</${tag}>`
  const table = (title: string, formats: string, ...columns: string[]) =>
    `<Table ${formats}><Title>${title}</Title>${columns.join('')}</Table>`
  const file = `<?xml version="1.0"?>\n<GraphPadPrismFile xmlns="http://graphpad.com/prism/Prism.htm">
${table('Doses', 'YFormat="replicates"', column('XColumn', 'c (µM)', '1 2 3'), column('YColumn', '<B>Drug</B> &amp; A', '1,5 9* 3', '4 _'))}
${table('Means', 'XFormat="error" YFormat="SEN"', column('RowTitlesColumn', '', 'a b'), column('XColumn', 't', '1 2', '0.1 0.1'), column('YColumn', 'v', '5 6', '1 2', '3 3'))}
</GraphPadPrismFile>`

  it('numbers the replicates, and names what was excluded', async () => {
    const doses = await read(file, { sheet: 'Doses' })
    expect(columnsOf(doses)).toEqual({
      'c [µM]': [1, 2, 3],
      'Drug & A 1': [1.5, null, 3],
      'Drug & A 2': [4, null, null]
    })
    expect(notesOf(doses)).toContain('9 in row 2 of "Drug & A 1"')
  })

  it('pairs the errors, and keeps N and the row titles', async () => {
    const means = await read(file, { sheet: 'Means' })
    expect(means.columns.map(({ name }) => name)).toEqual(['t', 't error', 'v', 'v SEM', 'v N', 'Row title'])
    expect(errorsOf(means)).toEqual({ 't error': 't', 'v SEM': 'v' })
  })

  it.each(['CVN', 'low-high', 'upper-lower-limits'])('takes no error bars from the format %s', async (format) => {
    const means = await read(file.replace('XFormat="error" YFormat="SEN"', `YFormat="${format}"`), { sheet: 'Means' })
    expect(errorsOf(means)).toEqual({})
  })

  it('expands no entity', async () => {
    const declared = file.replace('\n', '<!DOCTYPE a [<!ENTITY b "7">]>').replace('1,5', '&b;')
    expect(await refusal(read(declared))).toMatch(/XML .* line 2/)
  })

  it('gives a table or a refusal when damaged', () => survivesDamage([file], 200))
})

describe('XRDML', () => {
  const range = (axis: string, start: number, end: number) =>
    `<positions axis="${axis}" unit="deg"><startPosition>${start}</startPosition><endPosition>${end}</endPosition></positions>`
  const scan = (points: string, axis = 'Gonio') => `<scan scanAxis="${axis}"><dataPoints>${points}</dataPoints></scan>`
  const file = (...scans: string[]) =>
    `<xrdMeasurements><xrdMeasurement>${scans.join('')}</xrdMeasurement></xrdMeasurements>`
  const attenuated = (tag: string) =>
    file(
      scan(`${range('2Theta', 20, 20.2)}<beamAttenuationFactors>1 100 1</beamAttenuationFactors><${tag}>5 7 6</${tag}>`)
    )

  it('multiplies counts by the attenuation, but not intensities', async () => {
    expect(columnsOf(await read(attenuated('counts')))).toMatchObject({
      '2Theta [deg]': [20, 20.1, 20.2],
      'Intensity [counts]': [5, 700, 6],
      'Raw counts': [5, 7, 6]
    })
    expect(columnsOf(await read(attenuated('intensities')))['Intensity [counts]']).toEqual([5, 7, 6])
  })

  it('leads with the scanned axis, and keeps one that moves between the scans', async () => {
    const at = (psi: number) =>
      scan(
        `${range('2Theta', 2, 6)}<positions axis="Omega"><listPositions>1 1.5 3</listPositions></positions>
<positions axis="Psi"><commonPosition>${psi}</commonPosition></positions><counts>7 8 9</counts>`,
        'Omega-2Theta'
      )
    expect(Object.entries(columnsOf(await read(file(at(0), at(5)), { sheet: 'Scan 2' })))).toEqual([
      ['Omega', [1, 1.5, 3]],
      ['Intensity [counts]', [7, 8, 9]],
      ['2Theta [deg]', [2, 4, 6]],
      ['Psi', [5, 5, 5]]
    ])
  })

  it('refuses lists of different lengths', async () => {
    expect(await refusal(read(attenuated('counts').replace('5 7 6', '5 7')))).toMatch(/3 numbers for 2 points/)
  })

  it('gives a table or a refusal when damaged', () => survivesDamage([attenuated('counts')], 150))
})

describe('a Canberra toolkit file', () => {
  it('keeps its two times out of the counts, and its channels in place', async () => {
    const table = await importBytes(Buffer.from('59.5\n60\n3\n9\n40\n11\n2\n0\n'), 'run.TKA')
    expect(columnsOf(table)).toEqual({ Channel: [2, 3, 4, 5, 6, 7], Counts: [3, 9, 40, 11, 2, 0] })
    expect(notesOf(table)).toContain('live time (59.5 s)')
  })
})

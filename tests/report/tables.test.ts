import { expect, it } from 'vitest'
import { quantitiesOf } from '@shared/project/quantities'
import { type Findings, latexTable, markdownTable, sheetRows } from '@shared/report/tables'
import { textReport } from '@shared/report/text-report'
import { column, fitOf, projectOf, resultOf, table } from '../project/support'

// The mean of four values with σ = 0.5 is 4.00 ± 0.25, and χ² = 4/0.25 = 16.
const data = table(column('x', [1, 2, 3, 4]), column('y', [3e-19, 5e-19, 3e-19, 5e-19], { unit: 'J' }))
const fit = fitOf(
  'x',
  'y',
  'E + k*x',
  { uncertainties: [{ value: 0.5e-19 }] },
  { parameters: { k: { start: 0, fixed: true } } }
)
const project = projectOf([data], fit)
const findings: Findings = { name: 'Energy', result: resultOf(project), quantity: quantitiesOf(project, fit) }

it('writes the same rounded numbers for the terminal, Markdown and siunitx', () => {
  expect(textReport(findings, [])).toMatch(
    /E += \(4\.00 ± 0\.25\) × 10⁻¹⁹ J\n +k += 0 +fixed.*χ² +16(\.0)?\n +ndf +3\n/s
  )
  expect(markdownTable(findings)).toContain('| E | (4.00 ± 0.25) × 10⁻¹⁹ J |')
  expect(latexTable(findings)).toContain('$E$ & \\num{4.00 +- 0.25 e-19} & J \\\\')
})

it('gives a spreadsheet all digits, and no error for a fixed parameter', () => {
  const [, energy, fixed] = sheetRows(findings)
  expect([Number(energy[1]) / 4e-19, Number(energy[2]) / 0.25e-19]).toEqual([
    expect.closeTo(1, 9),
    expect.closeTo(1, 9)
  ])
  expect(fixed).toEqual(['k', 0, null, null, null, '', 'fixed'])
})

it('leaves pdfLaTeX no Greek letter or mathematical sign as a character', () => {
  const named = { ...fit, display: { E: { name: 'ΔE', unit: 'µΩ/√Hz' } } }
  expect(latexTable({ ...findings, name: 'τ₀ ≈ λ²', quantity: quantitiesOf(project, named) })).not.toMatch(
    /[^\p{ASCII}±×]/u
  )
})

it('shows no error where it would only measure the rounding of an exact fit', () => {
  const exact = projectOf(
    [table(column('x', [1, 2, 3, 4]), column('y', [0.8, 0.9, 1, 1.1]))],
    fitOf('x', 'y', 'a*x + b')
  )
  const report = textReport(
    { name: 'Exact', result: resultOf(exact), quantity: quantitiesOf(exact, exact.fits[0]) },
    []
  )
  expect(report).toMatch(/a += 0\.1 +error not determined\n +b += 0\.7 +error not determined/)
})

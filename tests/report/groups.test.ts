import { describe, expect, it } from 'vitest'
import type { ParameterResult } from '@shared/contract/result'
import { withDataset } from '@shared/project/project'
import { quantitiesOf } from '@shared/project/quantities'
import { columnScale } from '@shared/report/column-scale'
import { groupTable } from '@shared/report/group-table'
import { sortedPlaces } from '@shared/report/result-table'
import { latexTable, markdownTable, sheetRows } from '@shared/report/tables'
import { textReport } from '@shared/report/text-report'
import { comparisonVerdict, contrastTable, lackOfFitVerdict } from '@shared/report/verdicts'
import { column, fitOf, projectOf, resultOf, table } from '../project/support'
import { COMPARISON, doseFindings, doseFit, doseProject, THREE_DRUGS } from './grouped-result'

const tableOf = (...given: Parameters<typeof doseFindings>) => {
  const { result, quantity } = doseFindings(...given)
  return groupTable(result, quantity)!
}
const DEAD: ParameterResult = { value: 4711, error: null, undetermined: true }
const withDeadWell = doseFindings(
  { ...THREE_DRUGS, dead: DEAD },
  { warnings: [{ code: 'unidentifiable', message: 'No response.', groups: ['dead'] }] }
)

describe('the name of a local value', () => {
  it('has the display name and unit of its parameter, and its label as text', () => {
    const named = { ...doseFit, display: { EC50: { name: 'K_d' } } }
    expect(quantitiesOf(doseProject, named)('EC50[5% a_b]')).toEqual({
      name: 'K_d[5% a_b]',
      latex: 'K_{d}[\\text{5\\% a\\_b}]',
      unit: 'M'
    })
  })

  it('has the unit of x where it scales x under a fitted power', () => {
    const unitIn = (model: string) => quantitiesOf(doseProject, withDataset(doseFit, 0, { model }))('EC50[a]').unit
    expect(unitIn('top/(1 + (x/EC50)^h)')).toBe('M')
    // 2x is no pure number, and that must not cost the others their units.
    expect(unitIn('top*(2*x)^h/(x + EC50)')).toBe('M')
  })

  it('leaves the index of p[0] a subscript', () => {
    expect(quantitiesOf(doseProject, doseFit)('p[0]').latex).toBe('p_{0}')
  })
})

describe('the scale of a column', () => {
  const unitFor = (unit: string, ...values: number[]) =>
    columnScale(
      values.map((value) => ({ value, error: value / 20 })),
      unit
    ).unit

  it.each([
    ['M', [2e-8, 1.5e-7, 1e-6], 'nM'],
    ['mM', [2e-5, 1.5e-4], 'nM'],
    ['mol/L', [2e-6, 3e-5], 'µmol/L'],
    ['Hz', [2e7, 3e8], 'MHz'],
    ['1/s', [2e-6, 3e-5], '10⁻⁶/s'],
    ['', [2e-6, 3e-5], '10⁻⁶'],
    ['s', [2e7, 3e7], '10⁶ s'],
    ['m^2', [2e-6, 3e-5], '10⁻⁶ m^2'],
    ['min', [2e-6, 3e-5], '10⁻⁶ min'],
    ['M', [0.002, 0.5, 300], 'M'],
    ['M', [1e-12, 1e-6, 1e3], 'M']
  ])('of values in "%s" such as %j is "%s"', (unit, values, expected) => {
    expect(unitFor(unit, ...values)).toBe(expected)
  })

  it('is not given up for one wild well of twenty', () => {
    expect(unitFor('M', ...Array<number>(19).fill(3e-8), 1e9)).toBe('nM')
  })
})

describe('the table of groups', () => {
  it('rounds each value to its error, in the prefix of the column', () => {
    const [ec50, ...others] = tableOf().columns
    expect([ec50.unit, ...ec50.cells.map(({ text }) => text)]).toEqual(['nM', '20.3 ± 1.2', '151 ± 9', '1000 ± 60'])
    expect(others.map(({ name }) => name)).toEqual(['points', 'SSE', 'R²'])
  })

  it('calls a value fixed only where the others are not', () => {
    const fixed = { value: 2, error: null, fixed: true }
    const columnOf = (other: ParameterResult) => tableOf({ a: fixed, b: other }).columns[0]
    expect(columnOf(fixed)).toMatchObject({ kind: 'constant', cells: [{ text: '2' }, { text: '2' }] })
    expect(columnOf({ value: 3, error: null }).cells.map(({ text }) => text)).toEqual(['2 (fixed)', '3 (no error)'])
  })

  it('sorts by number, with undetermined values last in both directions', () => {
    const wells = tableOf({ A10: { value: 1, error: 1 }, A2: DEAD, A1: { value: 5, error: 1 } })
    expect(sortedPlaces(wells, wells.columns[0], false)).toEqual([0, 2, 1])
    expect(sortedPlaces(wells, wells.columns[0], true)).toEqual([2, 0, 1])
    expect(sortedPlaces(wells, undefined, false)).toEqual([2, 1, 0])
  })

  it('stands below the shared parameters in a terminal, with points and signs aligned', () => {
    const report = textReport(withDeadWell, [])
    expect(report).toContain('Shared parameters\n  top  = (98.0 ± 0.7) mV\n\n')
    expect(report).toContain(
      [
        '  Group   EC50 (nM)     points  SSE  R²',
        '  Drug A    20.3 ± 1.2  30      272  0.9931',
        '  Drug B   151   ± 9    30      272  0.9931',
        '  Drug C  1000   ± 60   30      272  0.9931',
        '  dead †  undetermined  30      272  0.9931'
      ].join('\n')
    )
  })

  it('shows an undetermined value as a number in no export', () => {
    const sheet = JSON.stringify(sheetRows(withDeadWell))
    for (const text of [latexTable(withDeadWell), markdownTable(withDeadWell), sheet]) {
      expect(text).toContain('undetermined')
      expect(text).not.toMatch(/4\.?711/)
    }
  })

  it('gives a spreadsheet all digits in the unit of the data', () => {
    const rows = sheetRows(doseFindings())
    const header = rows.findIndex(([first]) => first === 'group')
    expect(rows.slice(header, header + 2)).toEqual([
      ['group', 'EC50 (M)', 'EC50 error (M)', 'points', 'SSE', 'R²', 'note'],
      ['Drug A', 2.031e-8, 1.2e-9, 30, 271.8, 0.9931, '']
    ])
  })

  it('keeps labels text in LaTeX, Markdown and a terminal', () => {
    const findings = doseFindings({ '[a] & $b_1$ | <i>\u001b': { value: 2, error: 0.5 } })
    expect(latexTable(findings)).toContain(
      '{[a] \\& \\$b\\_1\\$ \\textbar{} \\textless{}i\\textgreater{} } & 2.0 +- 0.5 &'
    )
    expect(markdownTable(findings)).toContain('| \\[a\\] \\& \\$b\\_1\\$ \\| \\<i\\>  | 2.0 ± 0.5 |')
    expect(textReport(findings, [])).not.toContain('\u001b')
  })

  it('lets LaTeX break a plate over pages', () => {
    const wells = Array.from({ length: 96 }, (_, n) => [`well ${n}`, { value: n, error: 1 }])
    expect(latexTable(doseFindings(Object.fromEntries(wells)))).toMatch(/usepackage\{longtable\}.*\\endhead.*well 95/s)
    expect(latexTable(doseFindings())).not.toContain('longtable')
  })
})

describe('local parameters that the data cannot tell apart', () => {
  // Lines through the origin with slopes 2 and 5, each point 0.5 off to either side: the error of a slope is 0.5/√10.
  const x = [1, 1, 2, 2, 1, 1, 2, 2]
  const y = x.map((at, n) => (n < 4 ? 2 : 5) * at + (n % 2 ? 0.5 : -0.5))
  const data = table(column('x', x, { unit: 's' }), column('y', y, { unit: 'm' }))
  const reportOf = (parameters: Record<string, { local?: boolean; fixed?: boolean; start?: number }>) => {
    const dataset = { groups: x.map((_, n) => (n < 4 ? 'one' : 'two')), uncertainties: [{ value: 0.5 }] }
    const fit = fitOf('x', 'y', 'a*b*x', dataset, { parameters })
    const project = projectOf([data], fit)
    return markdownTable({ name: 'Lines', result: resultOf(project), quantity: quantitiesOf(project, fit) })
  }
  const local = { local: true }

  it('give their product a column', () => {
    const report = reportOf({ a: local, b: local })
    expect(report).toContain('| Group | a | b | a\\*b (m/s) |')
    expect(report).toContain('| two † | undetermined | undetermined | 5.00 ± 0.16 |')
  })

  it('give the product of a single group a table of its own', () => {
    const report = reportOf({ a: local, b: local, 'b[one]': { fixed: true, start: 1 } })
    expect(report).toContain('| a\\[two\\]\\*b\\[two\\] | (5.00 ± 0.16) m/s |')
  })
})

describe('a comparison', () => {
  const { quantity } = doseFindings()

  it('is said in words, and claims no equality from a large p', () => {
    expect(comparisonVerdict(COMPARISON, quantity('EC50'))).toMatchObject({
      title: 'Does EC50 differ between groups?',
      answer: expect.stringMatching(/^Yes/),
      figures: ['F test: F(2, 86) = 512, p < 0.001.', 'AICc is lower by 199.5 with a value for each group.']
    })
    const alike = { test: 'likelihood-ratio', statistic: 1, pValue: 0.6065, aicc: { shared: 10, local: 11 } } as const
    expect(comparisonVerdict({ ...COMPARISON, ...alike }, quantity('EC50'))).toMatchObject({
      answer: expect.stringMatching(/^No difference could be shown/),
      figures: [
        'Likelihood ratio: χ²(2) = 1, p = 0.61.',
        'AICc is lower by 1.0 with one shared value, which is too little to choose by.'
      ]
    })
  })

  it('rounds intervals to the digits of their errors', () => {
    const { columns } = contrastTable(COMPARISON, quantity('EC50'))!
    expect(columns.map(({ unit, cells }) => `${cells[0].text} ${unit}`.trim())).toEqual([
      '7.4 ± 0.6',
      '6.3 to 8.8',
      '131 ± 9 nM',
      '113 to 149 nM'
    ])
  })

  it('has the warnings about it beside its verdict', () => {
    const warnings = [{ code: 'approximate-errors', message: 'Only rough.', compared: 'EC50' } as const]
    expect(markdownTable(doseFindings(THREE_DRUGS, { comparisons: [COMPARISON], warnings }))).toMatch(
      /Does EC50 differ.*Only rough\..*Drug B vs Drug A/s
    )
  })

  it('reaches every export, as does the lack of fit', () => {
    const lackOfFit = { f: 4.2, ndfNumerator: 26, ndfDenominator: 60, pValue: 2e-6 }
    const findings = doseFindings(THREE_DRUGS, { comparisons: [COMPARISON], lackOfFit })
    const sheet = JSON.stringify(sheetRows(findings))
    for (const text of [textReport(findings, []), latexTable(findings), markdownTable(findings), sheet]) {
      expect(text).toContain('EC50 differed between the groups')
      expect(text).toMatch(/6\.3/)
      expect(text).toContain('No: the curve misses the replicates')
    }
    expect(lackOfFitVerdict({ ...lackOfFit, pValue: 0.4 }).answer).toMatch(/^Yes/)
  })
})

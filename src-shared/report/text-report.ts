/** A result for people to read in a terminal. */
import type { FitResult } from '../contract/result'
import { numberText, pValueText } from '../figure/rounding'
import { sharedRows } from './group-table'
import { markedLabel, paddedCells, type ResultTable, titleOf } from './result-table'
import { estimateText, remarkOn, statisticRows } from './rows'
import { parametersTitle, type Section, sectionsOf } from './sections'
import type { Findings } from './tables'

export function aligned(rows: readonly string[][]): string[] {
  const widths = rows[0]?.map((_, n) => rows.reduce((widest, row) => Math.max(widest, row[n].length), 0))
  return rows.map((row) => `  ${row.map((cell, n) => cell.padEnd(widths[n])).join('  ')}`.trimEnd())
}

function tableLines({ heading, rows, columns }: ResultTable): string[] {
  const padded = columns.map(paddedCells)
  const body = rows.map((row, n) => [markedLabel(row), ...padded.map((cells) => cells[n])])
  return aligned([[heading, ...columns.map(titleOf)], ...body])
}

function sectionLines({ title, before, table, after }: Section): string[] {
  const indented = (text: string): string => `  ${text}`
  return [title, ...before.map(indented), ...(table ? tableLines(table) : []), ...after.map(indented)]
}

function parameterLines({ result, quantity }: Findings): string[] {
  const rows = sharedRows(result, quantity).map((row) => [
    row.name,
    row.estimate.undetermined ? `  ${row.text}` : `= ${row.text}`,
    remarkOn(row.estimate) || (row.isDerived ? 'derived' : '')
  ])
  return [parametersTitle(result), ...(rows.length === 0 && result.groups ? ['  none'] : aligned(rows))]
}

function analyses({
  covariance,
  bootstrap,
  bootstrapInfo,
  predictions,
  inversePredictions,
  fTest
}: FitResult): string[][] {
  const { names, correlation } = covariance
  const sections: [title: string, rows: string[][]][] = [
    [
      'Correlations',
      names.length < 2 || names.length > 10
        ? []
        : [
            ['', ...names.map((name) => name.padStart(6))],
            ...correlation.map((row, j) => [names[j], ...row.map((rho) => (rho?.toFixed(3) ?? '—').padStart(6))])
          ]
    ],
    [
      `Bootstrap (${bootstrapInfo?.method}, ${bootstrapInfo?.count} refits)`,
      Object.entries(bootstrap ?? {}).map(([name, spread]) => [
        name,
        estimateText({ value: spread.mean, error: spread.std }),
        `95 %: ${numberText(spread['p2.5'])} to ${numberText(spread['p97.5'])}`
      ])
    ],
    [
      'Predictions',
      [
        ...(predictions ?? []).map((at) => [
          `at ${typeof at.x === 'number' ? `x = ${at.x}` : JSON.stringify(at.x)}:`,
          at.imaginary ? `Re ${estimateText(at)}, Im ${estimateText(at.imaginary)}` : estimateText(at)
        ]),
        ...(inversePredictions ?? []).map(({ y, x }) => [
          `y = ${y} at:`,
          x.map((root) => estimateText(root)).join('; ') || 'no x'
        ])
      ]
    ],
    [
      'F test',
      fTest
        ? [
            [
              `F(${fTest.ndfNumerator}, ${fTest.ndfDenominator}) = ${numberText(fTest.f)}`,
              `p ${fTest.pValue === null ? '—' : pValueText(fTest.pValue)}`
            ]
          ]
        : []
    ]
  ]
  return sections.filter(([, rows]) => rows.length > 0).map(([title, rows]) => [title, ...aligned(rows)])
}

export function textReport(findings: Findings, formulas: readonly string[]): string {
  const { name, result, quantity } = findings
  const sections = [
    [
      `${name}: ${result.status === 'converged' ? 'the fit converged' : 'the fit failed'}`,
      ...formulas.flatMap((formula) => formula.split(/\r?\n/)).map((line) => `  ${line}`)
    ]
  ]
  if (result.status === 'converged') {
    sections.push(
      parameterLines(findings),
      ['Goodness of fit', ...aligned(statisticRows(result.statistics).map((row) => [row.name, row.text]))],
      ...sectionsOf(result, quantity).map(sectionLines),
      ...analyses(result),
      [result.errorMethod]
    )
  }
  if (result.warnings.length > 0)
    sections.push(result.warnings.map(({ code, message }) => `Warning (${code}): ${message}`))
  // A name from a file must not reach the terminal as a control sequence.
  return `${sections.map((lines) => lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n')).join('\n\n')}\n`
}

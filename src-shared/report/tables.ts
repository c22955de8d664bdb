/** A result as a table for LaTeX, Markdown or a spreadsheet. */
import type { FitResult } from '../contract/result'
import { roundAlone, type Rounded, roundedLatex, roundEstimate } from '../figure/rounding'
import type { QuantityOf } from '../project/quantities'
import type { SheetCell } from './csv'
import { sheetBlocks } from './group-sheets'
import { sharedRows } from './group-table'
import { needsLongtable, sectionLatex } from './latex-sections'
import { textLatex, withSymbols } from './latex-text'
import { markedLabel, type ResultTable, titleOf } from './result-table'
import { remarkOn, statedValue, statisticRows } from './rows'
import { type Section, sectionsOf } from './sections'

export interface Findings {
  name: string
  result: FitResult
  quantity: QuantityOf
}

function siunitx(rounded: Rounded | undefined): string {
  if (!rounded) return '---'
  const { value, error, up, exponent } = rounded
  return up
    ? `$${roundedLatex(rounded)}$`
    : `\\num{${value}${error ? ` +- ${error}` : ''}${exponent ? ` e${exponent}` : ''}}`
}

export function latexTable({ name, result, quantity }: Findings): string {
  const estimates = sharedRows(result, quantity).map(({ latex, estimate, unit }) => [
    `$${withSymbols(latex)}$`,
    estimate.undetermined
      ? 'undetermined'
      : [siunitx(roundEstimate(estimate)), remarkOn(estimate) && `(${textLatex(remarkOn(estimate))})`].join(' ').trim(),
    textLatex(unit)
  ])
  const statistics = statisticRows(result.statistics).map(({ latex, value, text }) => [
    `$${latex}$`,
    /^[<>]/.test(text)
      ? `$${text}$`
      : text.includes('×')
        ? siunitx(roundAlone(value, 3))
        : `\\num{${text.replace('−', '-').replaceAll(',', '')}}`,
    ''
  ])
  const lines = (rows: string[][]): string[] => rows.map((cells) => `    ${cells.join(' & ')} \\\\`)
  const sections = sectionsOf(result, quantity)
  return `${[
    '% Needs \\usepackage{siunitx} and \\usepackage{booktabs}.',
    ...(sections.some(needsLongtable) ? ['% The long tables also need \\usepackage{longtable}.'] : []),
    '\\begin{table}',
    '  \\centering',
    '  \\sisetup{separate-uncertainty}',
    `  \\caption{${textLatex(`${name}. ${[result.errorMethod, ...result.warnings.map(({ message }) => message)].join(' ')}`)}}`,
    '  \\begin{tabular}{lll}',
    '    \\toprule',
    ...lines([['Quantity', 'Value', 'Unit']]),
    '    \\midrule',
    ...(estimates.length > 0 ? [...lines(estimates), '    \\midrule'] : []),
    ...lines(statistics),
    '    \\bottomrule',
    '  \\end{tabular}',
    '\\end{table}',
    ...sections.map((section) => `\n${sectionLatex(section)}`)
  ].join('\n')}\n`
}

function plain(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, ' ').replace(/[\\`*_[\]<>|#$~&!@]|:(?=\/\/)|(?<=www)\./g, '\\$&')
}

const markdownRow = (cells: readonly string[]): string => `| ${cells.map(plain).join(' | ')} |`

function resultTableMarkdown({ heading, rows, columns }: ResultTable): string {
  return [
    markdownRow([heading, ...columns.map(titleOf)]),
    markdownRow(['---', ...columns.map(() => '---:')]),
    ...rows.map((row, n) => markdownRow([markedLabel(row), ...columns.map(({ cells }) => cells[n].text)]))
  ].join('\n')
}

function sectionMarkdown({ title, before, table, after }: Section): string[] {
  return [
    `### ${plain(title)}`,
    ...before.map(plain),
    ...(table ? [resultTableMarkdown(table)] : []),
    ...after.map(plain)
  ]
}

export function markdownTable({ name, result, quantity }: Findings): string {
  const rows = [
    ...sharedRows(result, quantity).map((row) => [
      row.name,
      remarkOn(row.estimate) ? `${row.text} (${remarkOn(row.estimate)})` : row.text
    ]),
    ...statisticRows(result.statistics).map((row) => [row.name, row.text])
  ]
  const paragraphs = [
    `## ${plain(name)}`,
    [['Quantity', 'Value'], ['---', '---'], ...rows].map(markdownRow).join('\n'),
    plain(result.errorMethod),
    ...result.warnings.map(({ message }) => `**Warning:** ${plain(message)}`),
    ...sectionsOf(result, quantity).flatMap(sectionMarkdown)
  ]
  return `${paragraphs.join('\n\n')}\n`
}

function parameterBlock({ result, quantity }: Findings): SheetCell[][] {
  return [
    ['quantity', 'value', 'error', 'error down', 'error up', 'unit', 'note'],
    ...sharedRows(result, quantity).map(({ name, estimate, unit, isDerived }) => [
      name,
      statedValue(estimate),
      estimate.error,
      estimate.errorDown ?? null,
      estimate.errorUp ?? null,
      unit,
      estimate.undetermined ? 'undetermined' : remarkOn(estimate) || (isDerived ? 'derived' : '')
    ]),
    ...statisticRows(result.statistics).map(({ name, value }) => [name, value, null, null, null, '', '']),
    ...[['method', result.errorMethod], ...result.warnings.map(({ message }) => ['warning', message])].map(
      ([kind, text]) => [kind, null, null, null, null, '', text]
    )
  ]
}

/** With all digits. An empty row stands between two blocks, and all rows are equally long. */
export function sheetRows(findings: Findings): SheetCell[][] {
  const blocks = [parameterBlock(findings), ...sheetBlocks(findings.result, findings.quantity)]
  const rows = blocks.flatMap((block, n) => (n > 0 ? [[], ...block] : block))
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0)
  return rows.map((row) => Array.from({ length: width }, (_, n) => row[n] ?? null))
}

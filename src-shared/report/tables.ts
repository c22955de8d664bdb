/** A result as a table for LaTeX, Markdown or a spreadsheet. */
import type { FitResult } from '../contract/result'
import { roundAlone, type Rounded, roundedLatex, roundEstimate } from '../figure/rounding'
import type { QuantityOf } from '../project/quantities'
import type { SheetCell } from './csv'
import { textLatex, withSymbols } from './latex-text'
import { estimateRows, remarkOn, statedValue, statisticRows } from './rows'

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
  const estimates = estimateRows(result, quantity).map(({ latex, estimate, unit }) => [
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
  return `${[
    '% Needs \\usepackage{siunitx} and \\usepackage{booktabs}.',
    '\\begin{table}',
    '  \\centering',
    '  \\sisetup{separate-uncertainty}',
    `  \\caption{${textLatex(`${name}. ${[result.errorMethod, ...result.warnings.map(({ message }) => message)].join(' ')}`)}}`,
    '  \\begin{tabular}{lll}',
    '    \\toprule',
    ...lines([['Quantity', 'Value', 'Unit']]),
    '    \\midrule',
    ...lines(estimates),
    '    \\midrule',
    ...lines(statistics),
    '    \\bottomrule',
    '  \\end{tabular}',
    '\\end{table}'
  ].join('\n')}\n`
}

export function markdownTable({ name, result, quantity }: Findings): string {
  const plain = (text: string): string =>
    text.replace(/[\s\p{Cc}]+/gu, ' ').replace(/[\\`*_[\]<>|#$~&!@]|:(?=\/\/)|(?<=www)\./g, '\\$&')
  const rows = [
    ...estimateRows(result, quantity).map((row) => [
      row.name,
      remarkOn(row.estimate) ? `${row.text} (${remarkOn(row.estimate)})` : row.text
    ]),
    ...statisticRows(result.statistics).map((row) => [row.name, row.text])
  ]
  const table = [
    '| Quantity | Value |',
    '| --- | --- |',
    ...rows.map((cells) => `| ${cells.map(plain).join(' | ')} |`)
  ].join('\n')
  return `${[`## ${plain(name)}`, table, plain(result.errorMethod), ...result.warnings.map(({ message }) => `**Warning:** ${plain(message)}`)].join('\n\n')}\n`
}

/** With all digits. */
export function sheetRows({ result, quantity }: Findings): SheetCell[][] {
  return [
    ['quantity', 'value', 'error', 'error down', 'error up', 'unit', 'note'],
    ...estimateRows(result, quantity).map(({ name, estimate, unit, isDerived }) => [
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

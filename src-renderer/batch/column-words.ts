/** The columns of a batch's summary in plain words. Files and the filter keep the short names. */
import { kineticWords, pairOf } from '@shared/batch/models'
import type { BatchConfig } from '@shared/batch/results'
import { entryOf } from '@shared/records'

export interface ColumnWords {
  /** The two lines of its header. */
  subject: string
  detail: string
  /** A sentence. */
  help: string
}

const REFITS: Record<string, { short: string; long: string }> = {
  bs: { short: 'bootstrap', long: 'the bootstrap refits, which fit resampled copies of the row' },
  rep: { short: 'replicates', long: 'the fits of each set of replicates alone' },
  conv: { short: 'random starts', long: 'the refits from random start values' }
}
const SPREADS: Record<string, { short: string; long: string }> = {
  mean: { short: 'mean', long: 'The mean' },
  std: { short: 's.d.', long: 'The standard deviation' },
  range: { short: 'range', long: 'The range' },
  '50%': { short: 'median', long: 'The median' }
}
const ENDS: Record<string, string> = { '2.5%': 'lower', '97.5%': 'upper' }
const CORRELATIONS: Record<string, string> = { pearson: 'Pearson', spearman: 'Spearman', kendall: 'Kendall' }

function wordsOfQuantity({ settings: { model } }: BatchConfig, name: string, column: string): ColumnWords | undefined {
  const words = (detail: string, help: string): ColumnWords => ({ subject: name, detail, help })
  if (column === name) {
    const formula = entryOf(model.derived, name)
    if (formula) return words(`= ${formula}`, `${formula}, from the fitted parameters.`)
    return words(kineticWords(model, name)?.toLowerCase() ?? 'fitted', `The fitted ${name}.`)
  }
  if (column === `${name}_error`) return words('standard error', `The standard error of ${name}.`)
  if (column === `true_${name}`) return words('true value', `The ${name} that the row was simulated with.`)
  const [, kind, owner, part] = /^(bs|rep|conv)_(.+)_([^_]+)$/.exec(column) ?? []
  if (owner !== name) return undefined
  const { short, long } = REFITS[kind]
  const end = entryOf(ENDS, part)
  if (end) return words(`95 %, ${end} end`, `The ${end} end of the 95 % interval of ${name} over ${long}.`)
  const spread = entryOf(SPREADS, part)
  return (
    spread && { subject: `${name}, ${spread.short}`, detail: short, help: `${spread.long} of ${name} over ${long}.` }
  )
}

function wordsOfRefits(column: string, pair: string): ColumnWords | undefined {
  const [, kind, part, log] = /^(bs|rep|conv)_([a-z]+)(_log)?$/.exec(column) ?? []
  if (!kind) return undefined
  const { short, long } = REFITS[kind]
  if (part === 'count') return { subject: 'Refits', detail: short, help: `The number of successes among ${long}.` }
  const name = entryOf(CORRELATIONS, part)
  if (!name) return undefined
  return {
    subject: log ? `${name}, log` : name,
    detail: short,
    help: `${name}'s correlation of ${log ? 'the logarithms of ' : ''}${pair} over ${long}.`
  }
}

export function columnWords(config: BatchConfig, column: string): ColumnWords {
  const { quantities, settings } = config
  // A quantity's own name comes first: it may look like a column of another.
  for (const name of quantities.includes(column) ? [column] : quantities) {
    const words = wordsOfQuantity(config, name, column)
    if (words) return words
  }
  const [first, second] = pairOf(settings) ?? []
  const pair = `${first} and ${second}`
  const others: Record<string, ColumnWords> = {
    gamma: {
      subject: 'Trade-off',
      detail: `of ${pair}`,
      help: `Near 0, the data determine ${pair} separately. The larger it is, the more they determine only their product.`
    },
    fold_range: {
      subject: 'Fold range',
      detail: `of ${first} × ${second}`,
      help: `The upper end of the 95 % interval of ${first} × ${second}, divided by the lower end.`
    },
    points: { subject: 'Points', detail: 'fitted', help: 'The number of values that were fitted.' },
    sse: { subject: 'Residuals', detail: 'sum of squares', help: 'The sum of the squared residuals.' },
    chi2: { subject: 'χ²', detail: 'of the fit', help: 'The sum of the squared residuals, each in units of its sigma.' }
  }
  // Where a parameter has taken a column's name, that column has a number after it.
  const usual = column.replace(/ \d+$/, '')
  return entryOf(others, usual) ?? wordsOfRefits(usual, pair) ?? { subject: column, detail: '', help: '' }
}

/** On one line, as in a menu. */
export function columnTitle(config: BatchConfig, column: string): string {
  const { subject, detail } = columnWords(config, column)
  if (config.quantities.includes(column) || !detail) return subject
  return `${subject}${detail.startsWith('of ') ? ' ' : ', '}${detail}`
}

const KINDS: Record<string, string> = {
  bs: 'the bootstrap refits',
  rep: 'the fits of the replicates',
  conv: 'the refits from random starts'
}
const PARTS: Record<string, string> = {
  mean: 'Mean',
  std: 'Standard deviation',
  range: 'Range',
  '2.5%': 'Lower end of the 95 % interval',
  '50%': 'Median',
  '97.5%': 'Upper end of the 95 % interval'
}
const OTHERS = new Map(
  Object.entries({
    gamma: 'Near 0, each of the two parameters is determined. The larger, the more only their product is.',
    fold_range: 'The ratio of the ends of the 95 % interval of the product of the two parameters.',
    points: 'The number of values that were fitted.',
    sse: 'The sum of the squared residuals.',
    chi2: 'The sum of the squared residuals, each in units of its sigma.'
  })
)

/** What a column of the summary holds, where its name does not say. */
export function columnHelp(quantities: readonly string[], column: string): string {
  if (quantities.includes(column)) return `The fitted ${column}.`
  const owner = quantities.find((name) => column === `${name}_error`)
  if (owner) return `The standard error of ${owner}.`
  const [, kind, name, part] = /^(bs|rep|conv)_(?:(.+)_)?([^_]+)$/.exec(column) ?? []
  if (!kind) return OTHERS.get(column) ?? ''
  if (quantities.includes(name) && PARTS[part]) return `${PARTS[part]} of ${name} over ${KINDS[kind]}.`
  return part === 'count'
    ? `How many of ${KINDS[kind]} succeeded.`
    : `A correlation of the two parameters over ${KINDS[kind]}.`
}

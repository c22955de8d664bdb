import { FLAGS } from '@shared/batch/results'
import { extent, finiteOnly, mean, quantile, standardDeviation } from '@shared/numeric/arrays'
import { uniqueName } from '@shared/table/table'
import { allAgree, correlationsOf, productMetrics } from '../uncertainty/identifiability'
import type { Plan } from './plan'
import type { Records, RowFindings } from './row-fitter'

/** Some neighbouring columns of the summary. Where `read` gives nothing, they are empty. */
interface Block {
  names: string[]
  read(row: RowFindings): number[] | undefined
}

const CORRELATIONS = ['pearson', 'spearman', 'pearson_log', 'spearman_log', 'kendall_log'] as const

function spread(
  records: Records | undefined,
  j: number,
  more: (sorted: Float64Array) => number[]
): number[] | undefined {
  const values = records && finiteOnly(records[j])
  return values?.length ? [mean(values), standardDeviation(values), ...more(values)] : undefined
}

function percentiles(values: Float64Array): number[] {
  values.sort()
  return [quantile(values, 0.025), quantile(values, 0.5), quantile(values, 0.975)]
}

function blocksOf({ quantities, settings, pair, problem }: Plan): Block[] {
  const when = (condition: unknown, blocks: Block[]): Block[] => (condition ? blocks : [])
  const ofPair = <T>(records: Records | undefined, measure: (a: Float64Array, b: Float64Array) => T): T | undefined =>
    pair && records && !Number.isNaN(records[pair[0]][0] + records[pair[1]][0])
      ? measure(records[pair[0]], records[pair[1]])
      : undefined
  const varies = ({ errors }: RowFindings, records?: Records): boolean | undefined =>
    records && pair?.some((j) => !allAgree(records[j], errors[j]))
  const correlations = (prefix: string, key: 'bootstrap' | 'convergence'): Block => ({
    names: CORRELATIONS.map((name) => `${prefix}_${name}`),
    read(row) {
      const found = varies(row, row[key]) ? ofPair(row[key], correlationsOf) : undefined
      return found && CORRELATIONS.map((name) => found[name])
    }
  })
  const successes = (prefix: string, key: 'bootstrap' | 'replicates' | 'convergence'): Block => ({
    names: [`${prefix}_count`],
    read: (row) => row[key] && [row[key][0].length]
  })
  return [
    ...quantities.flatMap((name, j): Block[] => [
      { names: [name, `${name}_error`], read: ({ values, errors }) => [values[j], errors[j]] },
      {
        names: ['mean', 'std', '2.5%', '50%', '97.5%'].map((part) => `bs_${name}_${part}`),
        read: (row) => spread(row.bootstrap, j, percentiles)
      }
    ]),
    ...when(
      settings.replicates,
      quantities.map((name, j) => ({
        names: [`rep_${name}_mean`, `rep_${name}_std`],
        read: (row) => spread(row.replicates, j, () => [])
      }))
    ),
    ...when(
      settings.convergence,
      quantities.map((name, j) => ({
        names: ['mean', 'std', 'range'].map((part) => `conv_${name}_${part}`),
        read: (row) => spread(row.convergence, j, (values) => [extent(values).reduce((low, high) => high - low)])
      }))
    ),
    ...when(pair && settings.bootstrap, [
      {
        names: ['gamma', 'fold_range'],
        read: (row) =>
          varies(row, row.bootstrap) ? Object.values(ofPair(row.bootstrap, productMetrics) ?? {}) : undefined
      },
      correlations('bs', 'bootstrap')
    ]),
    ...when(pair && settings.convergence, [correlations('conv', 'convergence')]),
    ...when(settings.bootstrap, [successes('bs', 'bootstrap')]),
    ...when(settings.replicates, [successes('rep', 'replicates')]),
    ...when(settings.convergence, [successes('conv', 'convergence')]),
    {
      names: ['points', problem.scaled ? 'sse' : 'chi2', 'flag'],
      read: (row) => [row.points, row.fit?.value ?? NaN, FLAGS.indexOf(row.flag)]
    }
  ]
}

/** The numbers that a batch keeps of each row. */
export class SummaryColumns {
  readonly names: string[] = []
  private readonly blocks: Block[]

  constructor(plan: Plan) {
    this.blocks = blocksOf(plan)
    // A parameter may be called gamma too.
    for (const name of this.blocks.flatMap(({ names }) => names))
      this.names.push(uniqueName(name, ['name', 'reason', ...this.names]))
  }

  write(row: RowFindings, target: Float64Array, offset: number): void {
    let at = offset
    for (const { names, read } of this.blocks) {
      const values = read(row)
      for (let n = 0; n < names.length; n++) target[at++] = values && Number.isFinite(values[n]) ? values[n] : NaN
    }
  }
}

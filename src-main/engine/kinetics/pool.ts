/** A simulated selection: a pool of sequences, what each sample keeps of it, and the reads of those samples. */
import { randomBinomial } from 'd3-random'
import { modelValues } from '@shared/batch/model-values'
import { freeNames } from '@shared/batch/models'
import type { BatchModel, Distribution, PoolSettings } from '@shared/batch/settings'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { pick, sum, tabulate } from '@shared/numeric/arrays'
import { entryOf } from '@shared/records'
import { brief, grouped, listWords } from '@shared/words'
import { Random } from '../random'

/** By name, one value for each sequence: its input amount p0 and its parameters. */
export type Truth = Map<string, Float64Array>

export interface Pool {
  truth: Truth
  /** One column for each sample. */
  counts: Float64Array[]
  totals: number[]
}

/** The input pool is read this many times as deeply as a reacted sample. */
const INPUT_DEPTH = 3

function drawFrom({ kind, from, to }: Distribution, name: string, size: number, random: Random): Float64Array {
  if (to < from || (kind === 'lognormal' && from <= 0))
    throw new InputError(
      `The range of ${name} must rise${kind === 'lognormal' ? ' from above 0' : ''}, and it runs from ${from} to ${to}.`
    )
  if (kind === 'lognormal')
    return tabulate(size, () => Math.sqrt(from * to) * Math.exp((Math.log(to / from) / 3.92) * random.normal()))
  return tabulate(size, () => (kind === 'constant' ? from : from + random.uniform() * (to - from)))
}

function drawTruth({ model, sequences, draws }: PoolSettings, random: Random, earlier: Truth = new Map()): Truth {
  const names = [...new Set(['p0', ...freeNames(model)])]
  const given = names.flatMap((name) => earlier.get(name) ?? [])
  const usable = Array.from(given[0] ?? [], (_, row) => row).filter((row) =>
    given.every((column) => Number.isFinite(column[row]))
  )
  if (earlier.size > 0 && usable.length === 0)
    throw new InputError(`The earlier results have no row with values of ${listWords(names.slice(1))}.`)
  const rows = tabulate(usable.length > 0 ? sequences : 0, () => usable[random.index(usable.length)])
  const truth = new Map(
    names.map((name) => {
      const [column, distribution] = [earlier.get(name), entryOf(draws, name)]
      if (column) return [name, pick(column, rows)]
      if (!distribution) throw new InputError(`Nothing says how to draw ${name}. Give it a distribution, or fix it.`)
      return [name, drawFrom(distribution, name, sequences, random)]
    })
  )
  const p0 = truth.get('p0') ?? new Float64Array()
  const total = sum(p0)
  if (!(total > 0) || p0.some((amount) => amount < 0))
    throw new InputError('The input amounts p0 must be 0 or more, and not all 0.')
  return truth.set(
    'p0',
    p0.map((amount) => amount / total)
  )
}

/** Each sequence's reacted fraction f, its amount p0·f, and its share of the sample. Below 0, x is the input pool. */
export function expectedIn(
  model: BatchModel,
  truth: Truth,
  x: number
): Record<'fraction' | 'amount' | 'composition', Float64Array> {
  const p0 = truth.get('p0') ?? new Float64Array()
  const fraction =
    x < 0
      ? p0.map(() => 1)
      : modelValues(model, p0.length, (name) => (name === model.variable ? x : name === 'p0' ? 1 : truth.get(name)))
  const bad = fraction.findIndex((value) => !(value >= 0 && value < Infinity))
  if (bad >= 0)
    throw new InputError(
      `The model gives ${brief(fraction[bad])} for sequence ${bad + 1} at ${x}, and a fraction must be 0 or more. Change the formula or the distributions.`
    )
  const amount = fraction.map((value, i) => value * p0[i])
  const total = sum(amount)
  return { fraction, amount, composition: amount.map((value) => (total > 0 ? value / total : 0)) }
}

/** Each count is binomial among the reads that the earlier ones left. */
export function multinomial(reads: number, shares: Float64Array, random: Random): Float64Array {
  const draw = randomBinomial.source(() => random.uniform())
  const rest = shares.slice()
  for (let i = rest.length - 2; i >= 0; i--) rest[i] += rest[i + 1]
  let left = reads
  return shares.map((share, i) => {
    const drawn = left === 0 || share === 0 ? 0 : share >= rest[i] ? left : draw(left, share / rest[i])()
    left -= drawn
    return drawn
  })
}

/** With `earlier`, whole rows of it are drawn in place of the distributions. */
export function simulatePool(settings: PoolSettings, earlier?: Truth): Pool {
  const { model, x, sequences, depth, noise = 0, relativeNoise = 0 } = settings
  if (sequences * x.length > LIMITS.cells)
    throw new InputError(`A pool can have ${grouped(LIMITS.cells)} counts at most. Use fewer sequences or samples.`)
  const random = new Random(settings.seed ?? 0)
  const truth = drawTruth(settings, random, earlier)
  const totals: number[] = []
  const counts = x.map((value) => {
    const { amount, composition } = expectedIn(model, truth, value)
    totals.push(Math.max(0, sum(amount) * (1 + relativeNoise * random.normal()) + noise * random.normal()))
    return multinomial(Math.round(depth * sequences * (value < 0 ? INPUT_DEPTH : 1)), composition, random)
  })
  return { truth, counts, totals }
}

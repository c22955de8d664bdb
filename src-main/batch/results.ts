/** A finished batch, opened for looking at. Columns are read from the chunks when they are first asked for. */
import { type Coverage, FLAGS, type Overview, type Page, type RowFilter } from '@shared/batch/results'
import { InputError } from '@shared/input-error'
import { indicesWhere, pick } from '@shared/numeric/arrays'
import { parseTypedNumber } from '@shared/table/cell'
import { didYouMean } from '@shared/words'
import type { BatchFolder } from './folder'
import { truthColumn } from './summary'

export interface Order {
  column: string
  isFalling: boolean
}

const MOST_KEPT_CELLS = 20_000_000
const COMPARISONS: Record<string, (a: number, b: number) => boolean> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '=': (a, b) => a === b
}

export class BatchResults {
  /** The numeric columns of the summary. */
  readonly columns: string[]
  readonly places: Int32Array
  private readonly kept = new Map<string, Float64Array>()
  private allNames?: string[]
  private last?: { key: string; rows: number[] }

  constructor(readonly folder: BatchFolder) {
    const { columns, truths } = folder.config
    this.columns = [...columns.slice(0, -1), ...truths.map(truthColumn)]
    this.places = folder.places()
  }

  get names(): string[] {
    return (this.allNames ??= this.folder.names())
  }

  /** Several at once cost one pass over the chunks. */
  read(...wanted: string[]): Float64Array[] {
    const { folder, kept } = this
    const { columns, truths, distinctRows, chunkRows, rows } = folder.config
    if (kept.size * rows > MOST_KEPT_CELLS) kept.clear()
    for (const name of truths)
      if (wanted.includes(truthColumn(name)) && !kept.has(truthColumn(name)))
        kept.set(truthColumn(name), folder.truth(name))
    const missing = [...new Set(wanted)]
      .filter((name) => !kept.has(name))
      .map((name) => ({ name, index: columns.indexOf(name), values: new Float64Array(distinctRows) }))
    const unknown = missing.find(({ index }) => index < 0)?.name
    if (unknown !== undefined)
      throw new InputError(`The summary has no column "${unknown}".${didYouMean(unknown, this.columns)}`)
    for (let chunk = 0; missing.length > 0 && chunk < folder.chunks; chunk++) {
      const read = folder.readChunk(chunk).values
      for (const { index, values } of missing)
        for (let at = index, row = chunk * chunkRows; at < read.length; at += columns.length) values[row++] = read[at]
    }
    for (const { name, values } of missing) kept.set(name, pick(values, this.places))
    return wanted.flatMap((name) => kept.get(name) ?? [])
  }

  flags(): Float64Array {
    return this.read(this.folder.config.columns.at(-1) ?? '')[0]
  }

  /** The share of rows whose truth lies in the bootstrap's 95 % interval, and within its mean ± 1.96 std. */
  coverage(): Coverage[] {
    const { truths, settings } = this.folder.config
    return (settings.bootstrap ? truths : [])
      .map((name) => {
        const [truth, low, high, mean, std] = this.read(
          truthColumn(name),
          ...['2.5%', '97.5%', 'mean', 'std'].map((part) => `bs_${name}_${part}`)
        )
        const rows = indicesWhere(truth.length, (row) => Number.isFinite(truth[row] + std[row]))
        const share = (test: (row: number) => boolean): number => rows.filter(test).length / rows.length
        return {
          name,
          rows: rows.length,
          inInterval: share((row) => truth[row] >= low[row] && truth[row] <= high[row]),
          inMeanStd: share((row) => Math.abs(truth[row] - mean[row]) <= 1.96 * std[row])
        }
      })
      .filter(({ rows }) => rows > 0)
  }

  overview(notes: string[] = []): Overview {
    const { config, chunks } = this.folder
    const finishedChunks = chunks - this.folder.missingChunks().length
    const isFinished = finishedChunks === chunks
    const flags = isFinished ? FLAGS.map(() => 0) : []
    for (const flag of isFinished ? this.flags() : []) flags[flag]++
    return {
      config,
      columns: this.columns,
      chunks,
      finishedChunks,
      flags,
      coverage: isFinished ? this.coverage() : [],
      notes
    }
  }

  filtered({ text, flags }: RowFilter): number[] {
    const tests = text
      .replace(/\s*([<>]=?|=)\s*/g, '$1')
      .split(/\s+/)
      .filter(Boolean)
      .map((word): ((row: number) => boolean) => {
        const [, name, sign, number] = /^([^<>=]+)([<>]=?|=)(.*)$/.exec(word) ?? []
        const lower = word.toLowerCase()
        if (!name) return (row) => this.names[row].toLowerCase().includes(lower)
        const [[values], limit] = [this.read(name), parseTypedNumber(number)]
        if (limit === undefined)
          throw new InputError(`"${number}" is not a number. Write a condition as in ${name} > 10.`)
        return (row) => COMPARISONS[sign](values[row], limit)
      })
    const flagged = flags === 'all' ? undefined : this.flags()
    return indicesWhere(
      this.places.length,
      (row) => (!flagged || flagged[row] > 0 === (flags === 'flagged')) && tests.every((test) => test(row))
    )
  }

  /** Empty cells go last. */
  sorted(rows: number[], { column, isFalling }: Order): number[] {
    const sign = isFalling ? -1 : 1
    const { names } = this
    if (column === 'name') return rows.sort((a, b) => sign * (names[a] < names[b] ? -1 : Number(names[a] > names[b])))
    const [values] = this.read(column)
    return rows
      .filter((row) => !Number.isNaN(values[row]))
      .sort((a, b) => sign * (values[a] - values[b]))
      .concat(rows.filter((row) => Number.isNaN(values[row])))
  }

  page(filter: RowFilter, order: Order | undefined, from: number, count: number): Page {
    const key = JSON.stringify([filter, order])
    if (this.last?.key !== key)
      this.last = { key, rows: order ? this.sorted(this.filtered(filter), order) : this.filtered(filter) }
    const truths = this.read(...this.folder.config.truths.map(truthColumn))
    const rows = this.last.rows.slice(from, from + count).map((index) => {
      const stored = this.folder.readRow(this.places[index])
      return {
        index,
        name: this.names[index],
        flag: FLAGS[stored[stored.length - 1]] ?? '',
        values: Float64Array.of(...stored.subarray(0, -1), ...truths.map((column) => column[index]))
      }
    })
    return { total: this.last.rows.length, rows }
  }
}

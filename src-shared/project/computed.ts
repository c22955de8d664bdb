/**
 * Computed columns. A formula over other computed columns is written out down to the measured ones, so that the
 * uncertainty σ² = Σ (∂f/∂c · σ_c)² counts each measurement once, however often it enters.
 */
import { buildNode } from '../formula/build'
import { differentiate } from '../formula/derivative'
import { evaluateColumns } from '../formula/evaluate'
import { Graph, type Node } from '../formula/graph'
import { parseFormula } from '../formula/parse'
import { spelled } from '../formula/spelling'
import { namesIn } from '../formula/syntax'
import { InputError } from '../input-error'
import { didYouMean, listWords } from '../words'
import { columnsCalled, shortName } from './names'
import { type Column, isComputed, rowCount, type Table } from './project'
import { uncertaintyScale } from './source-columns'
import { emptyColumn, keepingMeanings, withColumn } from './table-edits'

/** What a column's values were last computed from, so that an edit elsewhere costs nothing. */
const origins = new WeakMap<Float64Array, unknown[]>()

class Computation {
  private readonly graph = new Graph()
  private readonly open = new Set<Column>()
  private readonly nodes = new Map<Column, Node>()

  constructor(private readonly table: Table) {}

  private named(name: string, user: Column): Column {
    const { columns } = this.table
    const matches = columnsCalled(columns, name, user)
    if (matches.length === 1) return matches[0]
    if (matches.length > 1)
      throw new InputError(
        `"${name}" in the formula of "${user.name}" could be "${matches[0].name}" or "${matches[1].name}". Write the whole name in quotes.`
      )
    throw new InputError(
      `The column "${user.name}" is computed from "${name}", and there is no other column of that name.${
        didYouMean(
          name,
          columns.map((other) => other.name)
        ) || ' Change its formula first.'
      }`
    )
  }

  private errorsOf(column: Column): Column[] {
    return this.table.columns.filter(({ errorOf, isPropagated }) => errorOf === column.id && !isPropagated)
  }

  /**
   * The column in terms of measured ones, which are symbols named by their ids. A computed column that was given an
   * uncertainty of its own gets a symbol too, added with the value 0, through which that uncertainty is passed on.
   */
  node(column: Column): Node {
    const known = this.nodes.get(column)
    if (known) return known
    const owner = column.isPropagated ? this.table.columns.find(({ id }) => id === column.errorOf) : undefined
    if (column.formula === undefined && !owner) return this.graph.symbol(column.id)
    if (this.open.has(column))
      throw new InputError(`The column "${column.name}" is computed from itself. Change one of the formulas.`)
    this.open.add(column)
    const expression = parseFormula(column.formula ?? '0')
    const node = owner
      ? this.sigma(owner)
      : buildNode(this.graph, expression, {
          known: new Map(namesIn(expression).map((name) => [name, this.node(this.named(name, column))]))
        })
    this.open.delete(column)
    const whole = this.errorsOf(column).length > 0 ? this.graph.apply('add', node, this.graph.symbol(column.id)) : node
    this.nodes.set(column, whole)
    return whole
  }

  /** The uncertainty that a computed column inherits from its inputs. */
  sigma(column: Column): Node {
    const { graph } = this
    const root = this.node(column)
    const terms = this.table.columns
      .filter(({ id }) => id !== column.id && root.symbols.has(id))
      .flatMap((measured) =>
        this.errorsOf(measured).map((errors) => {
          const { factor, isRelative } = uncertaintyScale(errors, measured)
          const size = [graph.constant(factor), isRelative ? this.node(measured) : graph.one].reduce(
            (a, b) => graph.apply('multiply', a, b),
            this.node(errors)
          )
          const term = graph.apply('multiply', differentiate(graph, root, measured.id), size)
          return graph.apply('multiply', term, term)
        })
      )
    return graph.apply(
      'sqrt',
      terms.reduce((a, b) => graph.apply('add', a, b), graph.zero)
    )
  }

  values(column: Column): Float64Array {
    const { columns } = this.table
    const root = this.node(column)
    const inputs = new Map(
      columns.filter(({ id }) => root.symbols.has(id)).map((input) => [input.id, isComputed(input) ? 0 : input.values])
    )
    const origin = [
      JSON.stringify(columns.map(({ name, unit, formula, errorOf }) => [name, unit, formula, errorOf])),
      rowCount(this.table),
      ...inputs.values()
    ]
    if (origin.every((part, n) => part === origins.get(column.values)?.[n])) return column.values
    const [raw] = evaluateColumns([root], rowCount(this.table), (id) => inputs.get(id) ?? NaN)
    const values = raw.map((value) => (Number.isFinite(value) ? value : NaN))
    origins.set(values, origin)
    return values
  }
}

/** Brings every computed column up to date. Refuses a table in which a formula has lost its column. */
export function recompute(table: Table): Table {
  const computation = new Computation(table)
  const columns = table.columns.map((column) => {
    const values = isComputed(column) ? computation.values(column) : column.values
    return values === column.values ? column : { ...column, values, text: undefined }
  })
  return columns.every((column, n) => column === table.columns[n]) ? table : { ...table, columns }
}

/** What to call the columns in a formula. Uncertainties are left out, since they are propagated unasked. */
export const inputNames = (columns: readonly Column[]): string[] =>
  columns.filter(({ errorOf }) => errorOf === undefined).map((column) => spelled(shortName(column)))

/** Refuses a formula that is being typed, in words that say what may be typed instead. */
export function checkInputs(columns: readonly Column[], formula: string): void {
  const unknown = namesIn(parseFormula(formula)).find((name) => columnsCalled(columns, name, { id: '' }).length === 0)
  if (unknown)
    throw new InputError(`There is no column "${unknown}". The columns are ${listWords(inputNames(columns), 12)}.`)
}

/** Adds or changes a computed column, with a column for its uncertainty if any of its inputs has one. */
export function withComputed(table: Table, column: Column): Table {
  const changed = { ...table, columns: keepingMeanings(table.columns, withColumn(table, column).columns) }
  const computation = new Computation(changed)
  const hasErrors = column.errorOf === undefined && computation.sigma(column).value !== 0
  const old = changed.columns.find(({ errorOf, isPropagated }) => isPropagated && errorOf === column.id)
  if (!hasErrors) return recompute({ ...changed, columns: changed.columns.filter((other) => other !== old) })
  const errors = old ?? emptyColumn(changed, rowCount(table), `${column.name} error`)
  return recompute(withColumn(changed, { ...errors, unit: column.unit, errorOf: column.id, isPropagated: true }))
}

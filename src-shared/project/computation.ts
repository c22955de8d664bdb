/**
 * The values of computed columns. A formula over other computed columns is written out down to the measured ones, so
 * that the uncertainty σ² = Σ (∂f/∂c · σ_c)² counts each measurement once, however often it enters. The results p of a
 * fit add |Lᵀ ∂f/∂p|², where L Lᵀ is their covariance. Different fits are taken as independent.
 */
import { buildNode } from '../formula/build'
import { differentiate } from '../formula/derivative'
import { evaluateColumns } from '../formula/evaluate'
import { Graph, type Node } from '../formula/graph'
import { parseFormula } from '../formula/parse'
import { namesIn } from '../formula/syntax'
import { InputError } from '../input-error'
import { covarianceFactor } from '../numeric/semidefinite'
import { entryOf } from '../records'
import { didYouMean } from '../words'
import { curveIn, readCurve, readingFactor, type Readout, unitRead, valueIn } from './live/read-curve'
import { type Borrowed, type Calibration, labelsMade } from './live/schema'
import { columnsCalled } from './names'
import { type Column, hasNumbers, isComputed, rowCount, type Table } from './project'
import { uncertaintyScale } from './source-columns'
import { cellText } from './table-edits'

type Values = Float64Array | number

/** What a column's values were last computed from, so that an edit elsewhere costs nothing. */
const origins = new WeakMap<Float64Array, unknown[]>()
/** By the readings. */
const readouts = new WeakMap<Float64Array, { key: string; readout: Readout }[]>()
const KEPT_READOUTS = 4

export class Computation {
  private readonly graph = new Graph()
  private readonly open = new Set<Column>()
  private readonly nodes = new Map<Column, Node>()
  private readonly computed = new Map<Column, Float64Array>()
  /** The symbols that are no columns. Each is worked out only when it is needed. */
  private readonly givens = new Map<string, () => Values>()
  /** Those of them that are results of fits: by the fit, the symbol of each key. */
  private readonly results = new Map<string, Map<string, string>>()
  /** Those that have the value 0 and the uncertainty 1. */
  private readonly noises = new Set<string>()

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

  private borrowedFrom(fit: string): Borrowed | undefined {
    return this.table.borrowed?.find((borrowed) => borrowed.fit === fit)
  }

  /** No id holds a tab. */
  private given(name: string, values: () => Values): Node {
    this.givens.set(`\t${name}`, values)
    return this.graph.symbol(`\t${name}`)
  }

  private result(fit: string, key: string): Node {
    const borrowed = this.borrowedFrom(fit)
    const symbol = this.given(`${fit} ${key}`, () => (borrowed ? valueIn(borrowed, key) : NaN))
    this.results.set(fit, (this.results.get(fit) ?? new Map()).set(key, symbol.name))
    return symbol
  }

  private sum(terms: readonly Node[]): Node {
    return terms.reduce((a, b) => this.graph.apply('add', a, b), this.graph.zero)
  }

  private formulaNode(column: Column): Node {
    const expression = parseFormula(column.formula ?? '0')
    const meaning = (name: string): Node => {
      const use = entryOf(column.uses, name)
      return use ? this.result(use.fit, use.key) : this.node(this.named(name, column))
    }
    return buildNode(this.graph, expression, {
      known: new Map(namesIn(expression).map((name) => [name, meaning(name)]))
    })
  }

  readingOf({ name }: Column, calibration: Calibration): Column {
    const reading = this.table.columns.find(({ id }) => id === calibration.reading)
    if (reading) return reading
    throw new InputError(`The column "${name}" has lost its readings. Delete it, or turn it into plain values first.`)
  }

  /** Undefined where the fit gave no curve, or the readings are in a unit that it cannot take. */
  readout(column: Column, calibration: Calibration): Readout | undefined {
    const reading = this.readingOf(column, calibration)
    const borrowed = this.borrowedFrom(calibration.fit)
    const curve = curveIn(borrowed, calibration)
    const factor = curve && readingFactor(reading.unit, unitRead(curve, calibration.isInverse))
    if (!borrowed || !curve || factor === undefined) return undefined
    const readings = this.values(reading)
    const key = JSON.stringify([calibration, factor, curve, borrowed.keys, borrowed.values])
    const known = readouts.get(readings) ?? []
    const readout =
      known.find((other) => other.key === key)?.readout ?? readCurve(borrowed, curve, calibration, readings, factor)
    readouts.set(readings, [{ key, readout }, ...known.filter((other) => other.key !== key)].slice(0, KEPT_READOUTS))
    return readout
  }

  /** Whether the scatter of the calibration stands in for the uncertainty of the readings. */
  takesScatter(column: Column, calibration: Calibration): boolean {
    const root = this.node(this.readingOf(column, calibration))
    return !calibration.isExact && this.ownTerms(root, undefined, true).every((term) => term === this.graph.zero)
  }

  /** The value, and terms that are 0 but have its slopes by the reading, the parameters and the scatter. */
  private calibratedNode(column: Column, calibration: Calibration): Node {
    const { graph } = this
    const reading = this.readingOf(column, calibration)
    const borrowed = this.borrowedFrom(calibration.fit)
    const part = (name: string, of: (readout: Readout) => Values | undefined): Node =>
      this.given(`${column.id} ${name}`, () => {
        const readout = this.readout(column, calibration)
        return (readout && of(readout)) ?? NaN
      })
    const term = (slope: Node, input: Node, value: Node): Node =>
      graph.apply('chain', slope, graph.apply('subtract', input, value))
    const terms = [
      part('value', ({ values }) => values),
      term(
        part('slope', ({ byReading }) => byReading),
        this.node(reading),
        this.given(`${column.id} reading`, () => this.values(reading))
      )
    ]
    for (const key of Object.values(curveIn(borrowed, calibration)?.parameters ?? {})) {
      const slope = part(`by ${key}`, ({ byParameter }) => byParameter.get(key))
      terms.push(
        term(slope, this.result(calibration.fit, key), graph.constant(borrowed ? valueIn(borrowed, key) : NaN))
      )
    }
    if (!this.takesScatter(column, calibration)) return this.sum(terms)
    const noise = this.given(`${column.id} noise`, () => 0)
    this.noises.add(noise.name)
    const scatter = part('scatter', (readout) => readout.scatter)
    return this.sum([...terms, term(scatter, noise, graph.zero)])
  }

  /**
   * The column in terms of measured ones, which are symbols named by their ids. A computed column that was given an
   * uncertainty of its own gets a symbol too, added with the value 0, through which that uncertainty is passed on.
   */
  private node(column: Column): Node {
    const known = this.nodes.get(column)
    if (known) return known
    const { formula, calibration } = column
    const owner = column.isPropagated ? this.table.columns.find(({ id }) => id === column.errorOf) : undefined
    if (formula === undefined && !calibration && !owner) return this.graph.symbol(column.id)
    if (this.open.has(column))
      throw new InputError(`The column "${column.name}" is computed from itself. Change one of the formulas.`)
    this.open.add(column)
    const node = owner
      ? this.sigma(owner)
      : calibration
        ? this.calibratedNode(column, calibration)
        : this.formulaNode(column)
    this.open.delete(column)
    const whole = this.errorsOf(column).length > 0 ? this.graph.apply('add', node, this.graph.symbol(column.id)) : node
    this.nodes.set(column, whole)
    return whole
  }

  private usesFits(root: Node): boolean {
    return [...root.symbols].some((symbol) => this.givens.has(symbol))
  }

  /** The errors that each row has to itself, but for those of the column `self`. */
  private ownTerms(root: Node, self: Column | undefined, skipsUnfilled: boolean): Node[] {
    const { graph } = this
    const ofColumns = this.table.columns
      .filter(({ id }) => id !== self?.id && root.symbols.has(id))
      .flatMap((measured) =>
        this.errorsOf(measured)
          .filter((errors) => !skipsUnfilled || isComputed(errors) || hasNumbers(errors))
          .map((errors) => {
            const { factor, isRelative } = uncertaintyScale(errors, measured)
            const size = [graph.constant(factor), isRelative ? this.node(measured) : graph.one].reduce(
              (a, b) => graph.apply('multiply', a, b),
              this.node(errors)
            )
            return graph.apply('multiply', differentiate(graph, root, measured.id), size)
          })
      )
    const noises = [...this.noises].filter((symbol) => root.symbols.has(symbol))
    return [...ofColumns, ...noises.map((symbol) => differentiate(graph, root, symbol))]
  }

  /** How far the value moves with each independent error of the fits that it uses. */
  private fitTerms(root: Node): Node[] {
    const { graph } = this
    return [...this.results].flatMap(([fit, symbols]) => {
      const used = [...symbols].filter(([, symbol]) => root.symbols.has(symbol))
      const { keys = [], covariance = [] } = this.borrowedFrom(fit) ?? {}
      const places = used.map(([key]) => keys.indexOf(key))
      const factor = covarianceFactor(places.map((i) => places.map((j) => covariance[i]?.[j] ?? NaN)))
      const slopes = used.map(([, symbol]) => differentiate(graph, root, symbol))
      return factor.columns.map((sizes) =>
        this.sum(slopes.map((slope, j) => graph.apply('multiply', slope, graph.constant(sizes[j]))))
      )
    })
  }

  /** The same for the shared parameters behind a live table. These errors are part of its columns' own. */
  private sharedTerms(root: Node): Node[] {
    const { graph, table } = this
    const { origin } = table
    const labels = table.columns.find(({ id }) => id === origin?.columns[0].id)
    if (!origin || !labels) return []
    const placeOf = new Map(labelsMade(origin).map((label, place) => [label, place]))
    const terms: Node[] = []
    for (const { id, common } of origin.columns) {
      if (!common || !root.symbols.has(id)) continue
      const sizeAt = (row: number, m: number): number => common[placeOf.get(cellText(labels, row)) ?? -1]?.[m] ?? 0
      const count = common.reduce((most, { length }) => Math.max(most, length), 0)
      for (let m = 0; m < count; m++) {
        const sizes = this.given(`${id} common ${m}`, () => labels.values.map((_, row) => sizeAt(row, m)))
        terms[m] = graph.apply(
          'add',
          terms[m] ?? graph.zero,
          graph.apply('multiply', differentiate(graph, root, id), sizes)
        )
      }
    }
    return terms
  }

  /** The uncertainty that a computed column inherits from its inputs. */
  private sigma(column: Column): Node {
    const { graph } = this
    const root = this.node(column)
    const usesFits = this.usesFits(root)
    const terms = [...this.ownTerms(root, column, usesFits), ...this.fitTerms(root)]
    const sigma = graph.apply('sqrt', this.sum(terms.map((term) => graph.apply('multiply', term, term))))
    // A value that a fit does not give has no error either.
    return usesFits ? graph.apply('divide', sigma, graph.apply('isNumber', root)) : sigma
  }

  /** A fit's result may gain an error at any time, as when its parameter is set free. */
  hasErrors(column: Column): boolean {
    return this.usesFits(this.node(column)) || this.sigma(column).value !== 0
  }

  private inputsOf(roots: readonly Node[]): Map<string, Values> {
    const inputs = this.table.columns.filter(({ id }) => roots.some(({ symbols }) => symbols.has(id)))
    return new Map(inputs.map((input) => [input.id, isComputed(input) ? 0 : input.values]))
  }

  private evaluate(roots: readonly Node[]): Float64Array[] {
    const inputs = this.inputsOf(roots)
    const needed = [...this.givens].filter(([symbol]) => roots.some(({ symbols }) => symbols.has(symbol)))
    for (const [symbol, values] of needed) inputs.set(symbol, values())
    return evaluateColumns(roots, rowCount(this.table), (id) => inputs.get(id) ?? NaN)
  }

  /** For each independent error that all rows have in common, how far it moves each row. */
  commonErrors(column: Column): Float64Array[] {
    const root = this.node(column)
    return this.evaluate([...this.fitTerms(root), ...this.sharedTerms(root)])
  }

  private compute(column: Column): Float64Array {
    const { columns, borrowed } = this.table
    const root = this.node(column)
    const definitions = columns.map(({ name, unit, formula, errorOf, uses, calibration }) => [
      name,
      unit,
      formula,
      errorOf,
      uses,
      calibration
    ])
    // An error's slopes are taken at its owner's inputs, though it may not name them.
    const owners = columns.filter(({ id }) => column.isPropagated && id === column.errorOf)
    const inputs = this.inputsOf([root, ...owners.map((owner) => this.node(owner))])
    const origin = [JSON.stringify(definitions), rowCount(this.table), borrowed, inputs.size, ...inputs.values()]
    if (origin.every((part, n) => part === origins.get(column.values)?.[n])) return column.values
    const values = this.evaluate([root])[0].map((value) => (Number.isFinite(value) ? value : NaN))
    origins.set(values, origin)
    return values
  }

  values(column: Column): Float64Array {
    if (!isComputed(column)) return column.values
    const values = this.computed.get(column) ?? this.compute(column)
    this.computed.set(column, values)
    return values
  }
}

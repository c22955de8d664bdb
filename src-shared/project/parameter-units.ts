/**
 * The units of the parameters, from those of the columns. Each name has an unknown power of each column's unit; sums
 * need equal powers and functions need none, which is a linear system. A unit is given only where it has one solution.
 */
import { Matrix, SingularValueDecomposition } from 'ml-matrix'
import { CONSTANTS } from '../formula/constants'
import { DESCRIPTORS } from '../formula/functions/table'
import {
  type Amount,
  type Expression,
  type ExpressionOf,
  type Local,
  partsIn,
  type System,
  systemIn,
  type Unknown
} from '../formula/syntax'
import { sum } from '../numeric/arrays'
import { multiplyUnits, parseUnit } from '../table/unit-powers'
import { isCircular, statesSummed } from './angles'

/** A sum of multiples of unknowns. The key of a known unit starts with "=". */
type Dimension = ReadonlyMap<string, number>

export interface UnitEquation {
  expression: Expression
  /** The units of the variables by name, with '' for a column that has none. */
  variables: ReadonlyMap<string, string>
  /** The units of the measured curves' values. They count where a curve drives a system. */
  curves?: ReadonlyMap<string, string>
  /** The unit of the value, the inverse of one for a density, or the name of a derived quantity. */
  equals: { unit: string; power: number } | { name: string }
}

const NONE: Dimension = new Map()
const FIRST_TIME: Dimension = new Map([['?time', 1]])
const TOLERANCE = 1e-7
const MOST_UNKNOWNS = 80
/** Definitions are followed at each use, and may nest. */
const MOST_VISITS = 5000

const dimensionOf = (unit: string): Dimension =>
  new Map([...parseUnit(unit)].map(([symbol, power]) => [`=${symbol}`, power]))

function combine(a: Dimension, factor: number, b: Dimension): Dimension {
  const total = new Map(a)
  for (const [key, power] of b) total.set(key, (total.get(key) ?? 0) + factor * power)
  return total
}

function constantOf(part: Expression): number {
  if (part.kind === 'negate') return -constantOf(part.operand)
  if (part.kind === 'binary' && part.operator === '/') return constantOf(part.left) / constantOf(part.right)
  return part.kind === 'number' ? part.value : NaN
}

/** The names that a function's arguments and the variables of loops stand for. */
type Bound = ReadonlyMap<Local | string, Dimension>

interface Reading {
  usesConstants: boolean
  /** sin(phi) has the unit of the state phi, as it has for small angles. */
  keepsAngles: boolean
  /** m/s is read as m over s, and not as a unit of its own. */
  splitsUnits?: boolean
  /** The base of (x/EC50)^h or (k*t)^b is a pure number. */
  hasPureBases?: boolean
}

/** Collects what each part of the formulas says of the units. */
class Rows {
  readonly rows: Dimension[] = []
  private fresh = 0
  private visits = 0
  private variables: Bound = new Map()
  private curves: UnitEquation['curves']
  /** Numbers the texts in which systems stand. */
  private readonly texts = new Map<string, number>()

  constructor(private readonly reading: Reading) {}

  add({ expression, variables, curves, equals }: UnitEquation, n: number): void {
    const system = systemIn(expression)
    // A column without a unit may still have one that nobody wrote down. The columns of a system may share theirs.
    const unwritten = (name: string): string => `${system ? '?' : '=?'}${n}${name}`
    const known = (unit: string, name: string, power = 1): Dimension =>
      unit ? combine(NONE, power, this.ofUnit(unit)) : new Map([[unwritten(name), power]])
    this.variables = new Map([...variables].map(([name, unit]) => [name, known(unit, name)]))
    this.curves = system && curves
    if (system && n === 0) this.equate(this.time, FIRST_TIME)
    if (system) this.addSystem(system)
    const value = this.of(expression, this.variables)
    if (expression.kind === 'equation') return
    this.equate(value, 'name' in equals ? new Map([[`$${equals.name}`, 1]]) : known(equals.unit, '', equals.power))
  }

  private ofUnit(unit: string): Dimension {
    return this.reading.splitsUnits ? dimensionOf(unit) : new Map([[`=${unit}`, 1]])
  }

  /** A derived quantity has no variable of its own, and reads the system of the first model. */
  private get time(): Dimension {
    return [...this.variables.values()][0] ?? FIRST_TIME
  }

  /** All species of a scheme have one unit. */
  private ofState(unknown: Unknown, primes: number): Dimension {
    const { text } = unknown.place
    if (!this.texts.has(text)) this.texts.set(text, this.texts.size)
    const key = `?state ${this.texts.get(text)} ${unknown.isSpecies ? '' : unknown.name}`
    return combine(new Map([[key, 1]]), -primes, this.time)
  }

  private addSystem({ unknowns, reactions, origin }: System): void {
    const state = (given: Dimension, part: Expression): void => {
      if (Number.isNaN(constantOf(part))) this.equate(given, this.of(part, this.variables))
    }
    state(this.time, origin)
    for (const unknown of unknowns) {
      unknown.starts.forEach((start, primes) => state(this.ofState(unknown, primes), start))
      if (!unknown.isSpecies) state(this.ofState(unknown, unknown.starts.length), unknown.highest)
    }
    const species = unknowns.find((unknown) => unknown.isSpecies)
    if (!species) return
    const rateOf = (side: readonly Amount[]): Dimension =>
      combine(this.ofState(species, 1), -sum(side.map(({ count }) => count)), this.ofState(species, 0))
    for (const { reactants, products, forward, backward } of reactions) {
      state(rateOf(reactants), forward)
      if (backward) state(rateOf(products), backward)
    }
  }

  private unknown(): Dimension {
    return new Map([[`?${this.fresh++}`, 1]])
  }

  private equate(first: Dimension, ...others: Dimension[]): Dimension {
    for (const other of others) this.rows.push(combine(first, -1, other))
    return first
  }

  /** In a comparison, a branch or a limit, a number has whatever unit the rest has. */
  private alike(parts: readonly Expression[], bound: Bound): Dimension {
    const stated = parts.filter((part) => Number.isNaN(constantOf(part))).map((part) => this.of(part, bound))
    return stated.length > 0 ? this.equate(stated[0], ...stated.slice(1)) : this.unknown()
  }

  private of(part: Expression, bound: Bound): Dimension {
    if (this.visits++ > MOST_VISITS) return this.unknown()
    const of = (inner: Expression): Dimension => this.of(inner, bound)
    switch (part.kind) {
      case 'pi':
      case 'imaginary':
        return NONE
      case 'infinity':
        return this.unknown()
      case 'state':
        if (part.args.length > 0) this.equate(this.time, this.alike(part.args, bound))
        return this.ofState(
          part.system.unknowns.find(({ name }) => name === part.name) ?? part.system.unknowns[0],
          part.primes
        )
      case 'number':
        // A number such as 9.81 stands for a quantity whose unit is not known.
        return part.value !== 0 && part.value <= 8 && Number.isInteger(4 * part.value) ? NONE : this.unknown()
      case 'constant':
        return this.reading.usesConstants ? dimensionOf(CONSTANTS[part.name].unit) : this.unknown()
      case 'name':
        return bound.get(part.name) ?? new Map([[`$${part.name}`, 1]])
      case 'local':
        return bound.get(part.local) ?? this.unknown()
      case 'negate':
        return of(part.operand)
      case 'binary':
        return this.ofBinary(part, bound)
      case 'call':
        return this.ofCall(part, bound)
      case 'defined': {
        const args = part.definition.locals.map((local, n) => [local, of(part.args[n])] as const)
        return this.of(part.definition.body, new Map([...bound, ...args]))
      }
      case 'curve': {
        this.equate(new Map([[`?x ${part.name}`, 1]]), of(part.args[0]))
        const unit = this.curves?.get(part.name)
        return unit ? this.ofUnit(unit) : new Map([[`?y ${part.name}`, 1]])
      }
      case 'relation':
        if (part.operator === 'and' || part.operator === 'or') part.args.forEach(of)
        else this.alike(part.args, bound)
        return NONE
      case 'if':
        of(part.args[0])
        return this.alike(part.args.slice(1), bound)
      case 'equation':
        return this.alike(part.args, bound)
      case 'convolve':
        return [...part.args.map(of), [...this.variables.values()][0] ?? NONE].reduce((so, next) =>
          combine(so, 1, next)
        )
      case 'loop':
        return this.ofLoop(part, bound)
    }
  }

  private ofBinary({ operator, left, right }: ExpressionOf<'binary'>, bound: Bound): Dimension {
    const base = this.of(left, bound)
    if (operator === '^' && !Number.isNaN(constantOf(right))) return combine(NONE, constantOf(right), base)
    const other = this.of(right, bound)
    if (operator === '*' || operator === '/') return combine(base, operator === '*' ? 1 : -1, other)
    if (operator !== '^') return this.equate(base, other)
    this.equate(other, NONE)
    const isScaled = left.kind === 'binary' && (left.operator === '*' || left.operator === '/')
    return isScaled && this.reading.hasPureBases ? this.equate(NONE, base) : this.unknown()
  }

  private ofCall({ name, args }: ExpressionOf<'call'>, bound: Bound): Dimension {
    const [first, ...others] = args.map((arg) => this.of(arg, bound))
    const { units } = DESCRIPTORS[name]
    this.equate(first, ...others)
    if (this.reading.keepsAngles && isCircular(name) && statesSummed(args[0]).length > 0)
      return name === 'cos' ? NONE : first
    if (units === undefined) this.equate(first, NONE)
    return typeof units === 'number' ? combine(NONE, units, first) : NONE
  }

  private ofLoop({ form, variable, args: [body, ...limits] }: ExpressionOf<'loop'>, bound: Bound): Dimension {
    const own = form === 'sum' ? NONE : this.alike(limits, bound)
    const value = this.of(body, new Map([...bound, [variable, own]]))
    return form === 'solve' ? own : combine(value, 1, own)
  }
}

const PERIODS = new Map(Object.entries({ Hz: 's', kHz: 'ms', MHz: 'µs', GHz: 'ns' }))

function unitText(powers: readonly (readonly [string, number])[]): string | undefined {
  const isInverse = powers.length === 1 && Math.abs(powers[0][1] + 1) < TOLERANCE
  return (isInverse ? PERIODS.get(powers[0][0]) : undefined) ?? multiplyUnits(powers)
}

function solvedUnits(equations: readonly UnitEquation[], reading: Reading): Map<string, string> {
  const collected = new Rows(reading)
  equations.forEach((equation, n) => collected.add(equation, n))
  // The datasets of one system say the same again and again.
  const rows = [...new Map(collected.rows.map((row) => [[...row].join(), row])).values()]
  // The unit of y is written first, as in V s.
  const leading = equations.flatMap(({ equals }) => ('unit' in equals && equals.unit ? `=${equals.unit}` : []))
  const driving = equations.flatMap(({ expression, curves }) =>
    curves && systemIn(expression) ? [...curves.values()] : []
  )
  const keys = [
    ...new Set([
      ...leading,
      ...driving.filter(Boolean).map((unit) => `=${unit}`),
      ...rows.flatMap((row) => [...row.keys()])
    ])
  ]
  const [units, unknowns] = [keys.filter((key) => key[0] === '='), keys.filter((key) => key[0] !== '=')]
  if (units.length === 0 || unknowns.length === 0 || unknowns.length > MOST_UNKNOWNS) return new Map()
  // Empty rows make the matrix at least square, so that the decomposition holds the whole null space.
  const matrixOf = (columns: string[]): Matrix =>
    new Matrix([...rows, ...unknowns.map(() => NONE)].map((row) => columns.map((key) => row.get(key) ?? 0)))
  const [left, right] = [matrixOf(unknowns), matrixOf(units).neg()]
  const svd = new SingularValueDecomposition(left)
  const inverse = Matrix.diag(svd.diagonal.map((value) => (value > TOLERANCE ? 1 / value : 0)))
  const solution = svd.rightSingularVectors.mmul(inverse).mmul(svd.leftSingularVectors.transpose()).mmul(right)
  if (left.mmul(solution).sub(right).norm('frobenius') > TOLERANCE) return new Map()
  return new Map(
    unknowns.flatMap((key, j) => {
      const isOpen = svd.diagonal.some(
        (value, i) => value <= TOLERANCE && Math.abs(svd.rightSingularVectors.get(j, i)) > TOLERANCE
      )
      const powers = units
        .map((unit, u) => [unit.slice(1), solution.get(j, u)] as const)
        .filter(([, power]) => Math.abs(power) > TOLERANCE)
      const isKnown = key[0] === '$' && !isOpen && powers.every(([unit]) => unit[0] !== '?')
      const text = isKnown ? unitText(powers) : undefined
      return text === undefined ? [] : [[key.slice(1), text] as const]
    })
  )
}

/**
 * With `areRelated`, some units may be products of the others, as those of a fit's parameters are. `hasPureBases` tries
 * that reading first.
 */
export function inferUnits(
  equations: readonly UnitEquation[],
  areRelated = false,
  hasPureBases = false
): Map<string, string> {
  const hasConstants = equations.some(({ expression }) => partsIn(expression).some(({ kind }) => kind === 'constant'))
  const hasSystem = equations.some(({ expression }) => systemIn(expression))
  const readings: Reading[] = [{ usesConstants: true, keepsAngles: false }]
  // Units are compared as written, so h·f/e in J s Hz/C does not match a column in V. The rest still tells something.
  if (hasConstants || hasSystem) readings.push({ usesConstants: false, keepsAngles: hasSystem })
  // One state may be the rate of another, and then their columns' units are related.
  if (hasSystem) readings.push({ usesConstants: false, keepsAngles: true, splitsUnits: true })
  if (areRelated) readings.push({ usesConstants: true, keepsAngles: false, splitsUnits: true })
  const preferred = hasPureBases ? [{ ...readings[0], hasPureBases }] : []
  for (const reading of [...preferred, ...readings]) {
    const units = solvedUnits(equations, reading)
    if (units.size > 0) return units
  }
  return new Map()
}

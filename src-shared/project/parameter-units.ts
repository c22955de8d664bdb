/**
 * The units of the parameters, from those of the columns. Each name has an unknown power of each column's unit; sums
 * need equal powers and functions need none, which is a linear system. A unit is given only where it has one solution.
 */
import { Matrix, SingularValueDecomposition } from 'ml-matrix'
import { DESCRIPTORS } from '../formula/functions/table'
import type { Expression } from '../formula/syntax'
import { multiplyUnits } from '../table/unit-powers'

/** A sum of multiples of unknowns. The key of a known unit starts with "=". */
type Dimension = ReadonlyMap<string, number>

export interface UnitEquation {
  expression: Expression
  /** The units of the variables by name, with '' for a column that has none. */
  variables: ReadonlyMap<string, string>
  /** The unit of the value, the inverse of one for a density, or the name of a derived quantity. */
  equals: { unit: string; power: number } | { name: string }
}

const NONE: Dimension = new Map()
const TOLERANCE = 1e-7
const MOST_UNKNOWNS = 60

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

function rowsOf(equations: readonly UnitEquation[]): Dimension[] {
  const rows: Dimension[] = []
  let fresh = 0
  const unknown = (): Dimension => new Map([[`?${fresh++}`, 1]])
  const equate = (a: Dimension, b: Dimension): Dimension => (rows.push(combine(a, -1, b)), a)
  equations.forEach(({ expression, variables, equals }, n) => {
    // A column without a unit may still have one that nobody wrote down.
    const known = (unit: string, name: string, power = 1): Dimension =>
      new Map([[unit ? `=${unit}` : `=?${n}${name}`, power]])
    const of = (part: Expression): Dimension => {
      if (part.kind === 'pi') return NONE
      // A number such as 9.81 stands for a quantity whose unit is not known.
      if (part.kind === 'number')
        return part.value !== 0 && part.value <= 8 && Number.isInteger(4 * part.value) ? NONE : unknown()
      if (part.kind === 'name')
        return variables.has(part.name)
          ? known(variables.get(part.name) ?? '', part.name)
          : new Map([[`$${part.name}`, 1]])
      if (part.kind === 'negate') return of(part.operand)
      if (part.kind === 'call') {
        const [first, second] = part.args.map(of)
        const { units } = DESCRIPTORS[part.name]
        if (second) equate(first, second)
        if (units === undefined) equate(first, NONE)
        return typeof units === 'number' ? combine(NONE, units, first) : NONE
      }
      const left = of(part.left)
      if (part.operator === '^') {
        const exponent = constantOf(part.right)
        return Number.isNaN(exponent) ? (equate(of(part.right), NONE), unknown()) : combine(NONE, exponent, left)
      }
      const right = of(part.right)
      return part.operator === '*'
        ? combine(left, 1, right)
        : part.operator === '/'
          ? combine(left, -1, right)
          : equate(left, right)
    }
    equate(of(expression), 'name' in equals ? new Map([[`$${equals.name}`, 1]]) : known(equals.unit, '', equals.power))
  })
  return rows
}

const PERIODS = new Map(Object.entries({ Hz: 's', kHz: 'ms', MHz: 'µs', GHz: 'ns' }))

function unitText(powers: readonly (readonly [string, number])[]): string | undefined {
  const isInverse = powers.length === 1 && Math.abs(powers[0][1] + 1) < TOLERANCE
  return (isInverse ? PERIODS.get(powers[0][0]) : undefined) ?? multiplyUnits(powers)
}

export function inferUnits(equations: readonly UnitEquation[]): Map<string, string> {
  const rows = rowsOf(equations)
  // The unit of y is written first, as in V s.
  const leading = equations.flatMap(({ equals }) => ('unit' in equals && equals.unit ? `=${equals.unit}` : []))
  const keys = [...new Set([...leading, ...rows.flatMap((row) => [...row.keys()])])]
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

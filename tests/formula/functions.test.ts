import { beforeAll, describe, expect, test } from 'vitest'
import { buildComplex } from '@shared/formula/build'
import { type Constant, CONSTANTS } from '@shared/formula/constants'
import { evaluateColumns } from '@shared/formula/evaluate'
import { FUNCTION_NAMES } from '@shared/formula/functions/table'
import { Graph } from '@shared/formula/graph'
import { parseFormula } from '@shared/formula/parse'
import { PYTHON, runPython } from '../engine/support/python'
import { valueOf } from './arbitraries'
import { columnsOf } from './values'

interface Answers {
  /** Rows of x, the value and the slope. */
  real: Record<string, number[][]>
  /** Rows of the parts of z and of the value. */
  complex: Record<string, number[][]>
  constants: Record<string, number[]>
  isCodata2022: boolean
}

const SPELLINGS = Object.entries<Constant>(CONSTANTS).map(([name, { aliases = [] }]) => [name, ...aliases])
/** Below this, the square in the slope of a quotient has left the range of doubles. */
const NEGLIGIBLE = 1e-150

describe.skipIf(!PYTHON)('beside SciPy', () => {
  let answers: Answers
  beforeAll(async () => {
    answers = JSON.parse(await runPython(['tests/formula/functions-oracle.py'], JSON.stringify(SPELLINGS)))
  })

  test('every function is compared', () => {
    const formulas = Object.keys({ ...answers.real, ...answers.complex })
    expect(FUNCTION_NAMES.filter((name) => !formulas.some((formula) => formula.startsWith(`${name}(`)))).toEqual([])
  })

  test('values agree to 1e-10 and slopes to 1e-8, in the interpreter and in both kernels', () => {
    const faults: string[] = []
    for (const [formula, rows] of Object.entries(answers.real)) {
      expect(rows.length, formula).toBeGreaterThan(1)
      const check = (actual: number, x: number, expected: number, share: number): void => {
        if (!(Math.abs(actual - expected) <= share * Math.abs(expected) + NEGLIGIBLE))
          faults.push(`${formula} at ${x}: ${actual} for ${expected}`)
      }
      for (const [x, value] of rows) check(valueOf(formula, { x }), x, value, 1e-10)
      // SIMD takes over from 64 points on.
      for (const points of [rows, Array<number[][]>(32).fill(rows).flat()]) {
        const [values, slopes] = columnsOf(
          formula,
          {},
          points.map(([x]) => x)
        )
        rows.forEach(([x, value, slope], n) => {
          check(values[n], x, value, 1e-10)
          check(slopes[n], x, slope, 1e-8)
        })
      }
    }
    expect([...new Set(faults)]).toEqual([])
  })

  test('complex values agree to 1e-9, also on the axes, where the branch cuts lie', () => {
    const faults = Object.entries(answers.complex).flatMap(([formula, rows]) => {
      const roots = buildComplex(new Graph(), parseFormula(`z = a + j*b; ${formula}`, { isComplex: true }))
      const [re, im] = evaluateColumns(roots, rows.length, (name) =>
        Float64Array.from(rows, (row) => row[name === 'a' ? 0 : 1])
      )
      const isOff = ([, , u, v]: number[], n: number): boolean =>
        !(Math.hypot(re[n] - u, im[n] - v) <= 1e-9 * Math.hypot(u, v) + NEGLIGIBLE)
      return rows.filter(isOff).map(([a, b]) => `${formula} at ${a}, ${b}`)
    })
    expect(faults).toEqual([])
  })

  test('each constant has the value of scipy.constants, by every spelling', () => {
    // An older SciPy has CODATA 2018, which differs in the ninth digit.
    const digits = answers.isCodata2022 ? 13 : 8
    for (const spellings of SPELLINGS) {
      const values = answers.constants[spellings[0]]
      expect(values.length, spellings[0]).toBeGreaterThan(0)
      for (const value of values)
        for (const name of spellings) expect(valueOf(`const.${name}`) / value, name).toBeCloseTo(1, digits)
    }
  })
})

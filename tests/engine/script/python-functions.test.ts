import { expect, test } from 'vitest'
import { DESCRIPTORS, FUNCTION_NAMES } from '@shared/formula/functions/table'
import { parseFormula } from '@shared/formula/parse'
import { formulasPython } from '@shared/formula/python'
import { takesComplex } from '@shared/formula/python-complex'
import { Needs } from '@shared/formula/python-printer'
import { calledDefinitions } from '@main/engine/script/python-definitions'
import { wideNumbers } from '@main/engine/script/python-wide'
import { valueOf } from '../../formula/arbitraries'
import { NO_PYTHON, PYTHON, runPython } from '../support/python'

const PLACES = [-7.3, -2.5, -0.6, -0.004, 0.003, 0.3, 0.5, 0.9, 1.7, 12.2]

/** The function at `u`, with fixed values for the arguments beside the one that it acts on. */
function callOf(name: (typeof FUNCTION_NAMES)[number], u: string): string {
  const { args, acts = 0 } = DESCRIPTORS[name]
  return `${name}(${args.map((_, n) => (n === acts ? u : [2, 1.3, 0.4][n])).join(', ')})`
}

const parts = (formula: string): string[] => [`re(${formula})`, `im(${formula})`]

/** Each formula in x, at each place, as NumPy works it out. */
async function inPython(formulas: string[], places: number[], isWide: boolean): Promise<number[][]> {
  const needs = new Needs()
  const values = formulas.map((text) => formulasPython([parseFormula(text)], { names: ['x'] }, needs).values[0])
  const script = [
    'import numpy as np\nfrom scipy import special\nnp.seterr(all="ignore")',
    ...calledDefinitions(needs),
    wideNumbers(needs.functions),
    `x = np.array([${places.join(', ')}], float)`,
    ...values.map((value) => `print(*(${isWide ? 'without_overflow' : ''}(lambda x: ${value})(x) + 0 * x))`)
  ]
  const printed = await runPython(['-'], script.join('\n\n'))
  return printed
    .trimEnd()
    .split('\n')
    .map((line) => line.split(' ').map(Number))
}

function disagreements(formulas: string[], places: number[], printed: number[][]): string[] {
  return formulas.flatMap((formula, n) =>
    places.flatMap((x, i) => {
      const own = valueOf(formula, { x })
      const python = printed[n][i]
      const agrees = Number.isFinite(own)
        ? Math.abs(python - own) <= 1e-9 * Math.abs(own) + 1e-14
        : !Number.isFinite(python)
      return agrees ? [] : `${formula} at ${x} is ${own}, and in Python ${python}`
    })
  )
}

test.concurrent("every function's Python has its value, for real and for complex arguments", async ({ skip }) => {
  skip(!PYTHON, NO_PYTHON)
  const formulas = FUNCTION_NAMES.flatMap((name) => [
    ...(name === 'faddeeva' ? [] : [callOf(name, 'x')]),
    ...parts(callOf(name, 'x')),
    ...(takesComplex(name) ? parts(callOf(name, 'x + 0.4*const.j')) : [])
  ])
  expect(disagreements(formulas, PLACES, await inPython(formulas, PLACES, false))).toEqual([])
})

test.concurrent('wide numbers carry steep functions past the range of doubles', async ({ skip }) => {
  skip(!PYTHON, NO_PYTHON)
  const places = [0.5, 30, 900, 2000]
  const formulas = [
    'expm1(x)/exp(x)',
    'exp2(x)/(1 + exp2(x))',
    'log1p(exp(x))',
    'log2(cosh(x))',
    'erfcx(-sqrt(x))*exp(-x)',
    'normcdf(-sqrt(2*x))*exp(x)',
    'besseli(1, x)/besseli(0, x)',
    'besselk(1, x)*exp(x)',
    'expint(x)*exp(x)',
    'lambertw(exp(x))',
    'sech(x)*sinh(x)',
    'if(x > 1, exp(x)/(1 + exp(x)), 0)'
  ]
  expect(disagreements(formulas, places, await inPython(formulas, places, true))).toEqual([])
})

/** What a script defines so that its formulas can run: constants, curves, functions and routines. */
import type { FitRequest } from '@shared/contract/request'
import { CONSTANTS } from '@shared/formula/constants'
import { DESCRIPTORS, type FunctionName } from '@shared/formula/functions/table'
import { parseTemplate } from '@shared/formula/parse'
import { formulasPython } from '@shared/formula/python'
import { curveIdentifier } from '@shared/formula/python-names'
import type { Needs } from '@shared/formula/python-printer'
import { systemDefinitions } from '@shared/formula/python-system'
import type { Curve } from '@shared/numeric/curve'
import { readCurves } from '../problem/read-models'
import { importsFor, MEASURED_CURVE, routineDefinitions } from './python-routines'
import { block, pythonArray } from './python-text'
import { wideNumbers } from './python-wide'

const inAscii = (unit: string): string => unit.replace(/[²³⁴]/g, (power) => `^${power.normalize('NFKC')}`)

function givenValues(needs: Needs, curves: readonly Curve[]): string[] {
  const names = curves.map(({ name }) => name)
  const measured = curves
    .filter(({ name }) => needs.curves.has(name))
    .map(({ name, x, y }) => `${curveIdentifier(name, names)} = MeasuredCurve(${pythonArray(x)}, ${pythonArray(y)})`)
  const constants = [...needs.constants].map((name) => {
    const { value, unit } = CONSTANTS[name]
    return `${name} = np.float64(${value})${unit && `  # ${inAscii(unit)}`}`
  })
  return [
    ...(measured.length > 0 ? [MEASURED_CURVE, ...measured] : []),
    ...(constants.length > 0 ? [block('class const:', ['"""CODATA 2022."""', ...constants])] : [])
  ]
}

/** All that stands above the models. `more` are the script's own imports from SciPy. */
export function opening(request: FitRequest, needs: Needs, data: readonly string[], more: string[] = []): string[] {
  return [
    `"""Repeats a Fitwright fit with NumPy and SciPy. Run it with --no-plot to skip the figure."""\n${importsFor(needs.routines, more)}`,
    ...data,
    ...givenValues(needs, readCurves(request)),
    ...(needs.routines.has('without_overflow') ? [wideNumbers(needs.functions)] : []),
    ...systemDefinitions(needs)
  ]
}

function functionDefinition(name: FunctionName, needs: Needs): string[] {
  const descriptor = DESCRIPTORS[name]
  if (descriptor.pythonDefinition) return [descriptor.pythonDefinition]
  if (descriptor.python || !('formula' in descriptor)) return []
  const { args, values } = formulasPython([parseTemplate(descriptor.formula)], { names: descriptor.args }, needs)
  return [block(`def ${name}(${args.join(', ')}):`, [`return ${values[0]}`])]
}

export function calledDefinitions(needs: Needs): string[] {
  const definitions: string[] = []
  // The set grows as it is walked, by the functions that a definition calls.
  for (const name of needs.functions) definitions.push(...functionDefinition(name, needs))
  return [...definitions, ...routineDefinitions(needs.routines)]
}

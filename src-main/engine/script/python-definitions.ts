/** What a script defines so that its formulas can run: constants, curves, functions and routines. */
import { CONSTANTS } from '@shared/formula/constants'
import { DESCRIPTORS, type FunctionName } from '@shared/formula/functions/table'
import { parseTemplate } from '@shared/formula/parse'
import { formulasPython } from '@shared/formula/python'
import { curveIdentifier } from '@shared/formula/python-names'
import type { Needs } from '@shared/formula/python-printer'
import type { Curve } from '@shared/numeric/curve'
import { MEASURED_CURVE, routineDefinitions } from './python-routines'
import { block, pythonArray } from './python-text'

const inAscii = (unit: string): string => unit.replace(/[²³⁴]/g, (power) => `^${power.normalize('NFKC')}`)

/** These stand above the model, with the data. */
export function givenValues(needs: Needs, curves: readonly Curve[]): string[] {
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

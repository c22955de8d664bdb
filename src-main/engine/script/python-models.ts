/** The formulas of a request as Python functions. */
import type { FitRequest } from '@shared/contract/request'
import { scopeOf } from '@shared/contract/scope'
import type { FunctionName } from '@shared/formula/functions/table'
import { parseFormula } from '@shared/formula/parse'
import { formulasPython, type PythonBody } from '@shared/formula/python'
import { Needs } from '@shared/formula/python-printer'
import { type Expression, namesIn, partsIn, systemIn } from '@shared/formula/syntax'
import { derivedExpressions } from '../problem/derived-expressions'
import { type Dataset, datasetCount, type Problem, rowOf } from '../problem/problem'
import type { BestFit } from '../uncertainty/covariance'
import { block, pythonArray, pythonString } from './python-text'

/** In a script these carry a tiny imaginary part along as their derivative. */
const WITH_COMPLEX_STEP = new Set(
  'exp log log10 sqrt sin cos tan asin acos atan atan2 sinh cosh tanh erf erfc gamma lgamma sinc abs min max step cot sec csc coth sech csch parallel'.split(
    ' '
  ) as FunctionName[]
)
const PLAIN_KINDS = new Set<Expression['kind']>([
  'number',
  'pi',
  'constant',
  'name',
  'local',
  'negate',
  'binary',
  'defined'
])

const CHECK = `def check_models():
    """This script has its own ways to integrate and to find roots, and says so where they give another curve."""
    for model, x, values in FITWRIGHT_VALUES:
        share = np.max(np.abs(curve(model, x, START) - values)) / (np.max(np.abs(values)) or 1)
        if not share < 1e-4:
            print(f"At START, {model.__name__} is off Fitwright's by {share:.1g} of its size.", file=sys.stderr)
            print("Check the limits of its sums, integrals and roots before you trust either.", file=sys.stderr)`
const MOST_CHECKED = 60

const functionText = (name: string, { args, lines }: PythonBody, value: string): string =>
  block(`def ${name}(${args.join(', ')}):`, [
    ...lines.flatMap((line) => line.split('\n')),
    ...`return ${value}`.split('\n')
  ])

const takesComplexStep = (part: Expression): boolean =>
  part.kind === 'call' ? WITH_COMPLEX_STEP.has(part.name) : PLAIN_KINDS.has(part.kind)

const takesRoutine = (formula: Expression): boolean =>
  partsIn(formula).some(({ kind }) => kind === 'loop' || kind === 'convolve' || kind === 'state')

/** The place of the dataset that both parts of complex data share. */
export function askedAs({ datasets }: Problem, d: number): number {
  const { complex } = datasets[d]
  return complex?.isImaginary ? complex.other : d
}

export const partSuffix = ({ complex }: Dataset): string => (complex ? (complex.isImaginary ? '_im' : '_re') : '')

/** Nothing for a single dataset, else its number. Then the part of complex data, unless `isWhole`. */
export function suffixOf(problem: Problem, d: number, isWhole = false): string {
  const number = datasetCount(problem) > 1 ? `_${askedAs(problem, d) + 1}` : ''
  return isWhole ? number : number + partSuffix(problem.datasets[d])
}

/** One, or one for each point of indexed data. `origin` is the dataset's place in the request. */
export function formulasOf(request: FitRequest, origin: number, dataset: Dataset): Expression[] {
  const { model, data } = request.datasets[origin]
  const texts = typeof model === 'string' ? [model] : Array.from(dataset.y, (_, i) => model[rowOf(dataset, i)])
  return texts.map((text) => parseFormula(text, scopeOf(request, data)))
}

/** Only a script that needs wide numbers gets them, since they make it slower and harder to read. */
export const overflowsAt = ({ models, x, edges }: Dataset, p: Float64Array): boolean =>
  models.length === 1 && models[0].overflowsAt(p, edges ? [edges] : x)

/** Compares each model that takes a routine with the engine's values at some of its points. */
export function modelCheck({ cost: { problem }, p }: BestFit, formulas: readonly Expression[][]): string[] {
  const entries = problem.datasets.flatMap(({ models, x }, d) => {
    if (!formulas[d].some(takesRoutine)) return []
    const stride = models.length > 1 ? 1 : Math.ceil(x[0].length / MOST_CHECKED)
    const places = x.map((column) => column.filter((_, i) => i % stride === 0))
    const columns = models.map((model) => model.evaluate(p, places)[0])
    const values = Array.from(places[0], (_, i) => Number((columns[i] ?? columns[0])[i].toPrecision(7)))
    const s = suffixOf(problem, d)
    return `(model${s}, X${s}${stride > 1 ? `[:, ::${stride}]` : ''}, ${pythonArray(values)}),`.split('\n')
  })
  return entries.length > 0 ? [`${block('FITWRIGHT_VALUES = [', entries)}\n]`, CHECK] : []
}

/** It keeps what the formulas that it has printed need. */
export class ScriptModels {
  readonly needs = new Needs()
  /** Otherwise derivatives are taken by differences. */
  takeComplexStep = true
  /** They take integrals or their like. */
  areSlow = false
  private readonly curves: string[]

  constructor(private readonly request: FitRequest) {
    this.curves = Object.keys(request.curves ?? {})
  }

  /** A function of the variables and the `parameters`. Complex data get two more, for the parts. */
  model(name: string, formulas: Expression[], dataset: Dataset, parameters: string[], overflows: boolean): string[] {
    const { complex, models } = dataset
    const { variables } = models[0]
    this.takeComplexStep &&= !complex && formulas.flatMap(partsIn).every(takesComplexStep)
    this.areSlow ||= formulas.some(takesRoutine)
    const names = [...variables, ...parameters]
    const signature = { names, variable: variables[0], curves: this.curves, isComplex: Boolean(complex) }
    const body = formulasPython(formulas, signature, this.needs)
    const value =
      body.values.length > 1
        ? `np.array([(_f + 0 * ${body.args[0]})[_n] for _n, _f in enumerate([${body.values.join(', ')}])])`
        : body.values[0]
    if (overflows) this.needs.routines.add('without_overflow')
    const lines = dataset.isImplicit ? ['"""The curve is where this is 0."""', ...body.lines] : body.lines
    const whole = (overflows ? '@without_overflow\n' : '') + functionText(name, { ...body, lines }, value)
    const part = (suffix: string, taken: string): string =>
      block(`def ${name}${suffix}(*arguments):`, [`return np.${taken}(${name}(*arguments))`])
    return complex ? [whole, part('_re', 'real'), part('_im', 'imag')] : [whole]
  }

  /** A function for each derived quantity, and the table of them. `time` is the variable of a system. */
  derived(time: string): string[] {
    const quantities = Object.entries(this.request.derived ?? {}).map(([name, text], n) => {
      const [formula] = derivedExpressions(text, this.request)
      const variable = systemIn(formula) && time
      const names = namesIn(formula).filter((used) => used !== variable)
      const body = formulasPython([formula], { names, variable, curves: this.curves }, this.needs)
      const identifier = `derived_${n + 1}`
      return {
        definition: functionText(identifier, body, body.values[0]),
        entry: `${pythonString(name)}: (${identifier}, [${names.map(pythonString).join(', ')}]),`
      }
    })
    if (quantities.length === 0) return []
    const table = block(
      'DERIVED = {',
      quantities.map(({ entry }) => entry)
    )
    return [...quantities.map(({ definition }) => definition), `${table}\n}`]
  }
}

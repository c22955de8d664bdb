/** The formulas of a request as Python functions. */
import type { FitRequest } from '@shared/contract/request'
import { scopeOf } from '@shared/contract/scope'
import type { FunctionName } from '@shared/formula/functions/table'
import { parseFormula } from '@shared/formula/parse'
import { formulasPython, type PythonBody } from '@shared/formula/python'
import { Needs } from '@shared/formula/python-printer'
import { type Expression, namesIn, partsIn, systemIn } from '@shared/formula/syntax'
import { type Dataset, datasetCount, type Problem, rowOf } from '../problem/problem'
import type { BestFit } from '../uncertainty/covariance'
import { derivedEstimate } from '../uncertainty/derived'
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

const DERIVED = `def derived(p):
    known = dict(zip(NAMES, p))
    for name, (function, arguments) in DERIVED.items():
        known[name] = np.float64(function(*map(known.get, arguments)))
    return np.array([known[name] for name in DERIVED])


def print_derived(p, factor):
    """The errors are propagated to first order, along the columns of the covariance's factor."""
    slopes = [(derived(p + 1e-3 * step) - derived(p - 1e-3 * step)) / 2e-3 for step in factor.T]
    for n, (name, value) in enumerate(zip(DERIVED, derived(p))):
        error = float(np.linalg.norm([slope[n] for slope in slopes]))
        rest = f"({WITHOUT_ERROR[name]})" if name in WITHOUT_ERROR else f"+/- {error!r}"
        print(f"derived: {name} = {float(value)!r} {rest}")`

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

const takesRoutine = (formula: Expression): boolean =>
  partsIn(formula).some(({ kind }) => kind === 'loop' || kind === 'convolve' || kind === 'state')

export class ScriptModels {
  readonly needs = new Needs()
  /** For each dataset of the request: one, or one for each point of indexed data. */
  private readonly formulas: Expression[][]
  private readonly problem: Problem
  private readonly curves: string[]

  constructor(
    private readonly request: FitRequest,
    private readonly fit: BestFit
  ) {
    this.problem = fit.cost.problem
    this.curves = Object.keys(request.curves ?? {})
    this.formulas = request.datasets.map(({ model, data }, d) => {
      const dataset = this.problem.datasets[d]
      const texts = typeof model === 'string' ? [model] : Array.from(dataset.y, (_, i) => model[rowOf(dataset, i)])
      return texts.map((text) => parseFormula(text, scopeOf(request, data)))
    })
  }

  /** Otherwise derivatives are taken by differences. */
  get takeComplexStep(): boolean {
    const takes = (part: Expression): boolean =>
      part.kind === 'call' ? WITH_COMPLEX_STEP.has(part.name) : PLAIN_KINDS.has(part.kind)
    return !this.problem.datasets.some(({ complex }) => complex) && this.formulas.flat().flatMap(partsIn).every(takes)
  }

  /** They take integrals or their like. */
  get areSlow(): boolean {
    return this.formulas.flat().some(takesRoutine)
  }

  /** The index in the request, which both parts of complex data share. */
  askedAs(d: number): number {
    const { complex } = this.problem.datasets[d]
    return complex?.isImaginary ? complex.other : d
  }

  /** Nothing for a single dataset, else its number. */
  numberOf(d: number): string {
    return datasetCount(this.problem) > 1 ? `_${this.askedAs(d) + 1}` : ''
  }

  /** With the part of complex data. */
  suffix(d: number): string {
    const { complex } = this.problem.datasets[d]
    return this.numberOf(d) + (complex ? (complex.isImaginary ? '_im' : '_re') : '')
  }

  /** Only a script that needs wide numbers gets them, since they make it slower and harder to read. */
  private overflows({ models, x, edges }: Dataset): boolean {
    return models.length === 1 && models[0].overflowsAt(this.fit.p, edges ? [edges] : x)
  }

  model(d: number): string[] {
    const dataset = this.problem.datasets[d]
    const { complex, models } = dataset
    const name = `model${this.numberOf(d)}`
    const part = block(`def model${this.suffix(d)}(*arguments):`, [
      `return np.${complex?.isImaginary ? 'imag' : 'real'}(${name}(*arguments))`
    ])
    if (complex?.isImaginary) return [part]
    const { variables } = models[0]
    const names = [...variables, ...this.problem.names]
    const signature = { names, variable: variables[0], curves: this.curves, isComplex: Boolean(complex) }
    const body = formulasPython(this.formulas[d], signature, this.needs)
    const value =
      body.values.length > 1
        ? `np.array([(_f + 0 * ${body.args[0]})[_n] for _n, _f in enumerate([${body.values.join(', ')}])])`
        : body.values[0]
    const overflows = this.overflows(dataset)
    if (overflows) this.needs.routines.add('without_overflow')
    const lines = dataset.isImplicit ? ['"""The curve is where this is 0."""', ...body.lines] : body.lines
    const whole = (overflows ? '@without_overflow\n' : '') + functionText(name, { ...body, lines }, value)
    return complex ? [whole, part] : [whole]
  }

  /** Compares each model that takes a routine with the engine's values at some of its points. */
  check(): string[] {
    const entries = this.problem.datasets.flatMap(({ models, x }, d) => {
      if (!this.formulas[this.askedAs(d)].some(takesRoutine)) return []
      const stride = models.length > 1 ? 1 : Math.ceil(x[0].length / MOST_CHECKED)
      const places = x.map((column) => column.filter((_, i) => i % stride === 0))
      const columns = models.map((model) => model.evaluate(this.fit.p, places)[0])
      const values = Array.from(places[0], (_, i) => Number((columns[i] ?? columns[0])[i].toPrecision(7)))
      const s = this.suffix(d)
      return `(model${s}, X${s}${stride > 1 ? `[:, ::${stride}]` : ''}, ${pythonArray(values)}),`.split('\n')
    })
    return entries.length > 0 ? [`${block('FITWRIGHT_VALUES = [', entries)}\n]`, CHECK] : []
  }

  /** Why a derived quantity has no error, for each that has none. */
  derivedWithoutError(): [name: string, reason: string][] {
    return [...this.problem.derived.keys()].flatMap((name): [string, string][] => {
      const { error, undetermined } = derivedEstimate(this.fit, name)
      return error === null ? [[name, undetermined ? 'not determined' : 'no error']] : []
    })
  }

  derived(): string[] {
    const quantities = Object.entries(this.request.derived ?? {}).map(([name, text], n) => {
      const formula = parseFormula(text, scopeOf(this.request))
      const variable = systemIn(formula) && this.problem.datasets[0].models[0].variables[0]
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
    return [...quantities.map(({ definition }) => definition), `${table}\n}`, DERIVED]
  }
}

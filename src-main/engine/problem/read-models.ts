/** The formulas of a request, as models. */
import { type DatasetRequest, type FitRequest, toFloats } from '@shared/contract/request'
import type { Warning } from '@shared/contract/result'
import { scopeOf } from '@shared/contract/scope'
import { buildComplex, buildNode, type Context } from '@shared/formula/build'
import { readingsIn } from '@shared/formula/constructs/state'
import { FormulaError } from '@shared/formula/formula-error'
import { Graph, type Node } from '@shared/formula/graph'
import { parseFormula } from '@shared/formula/parse'
import { sketchOf } from '@shared/formula/sketch'
import { type Expression, isOnlyFunction, namesIn, systemIn } from '@shared/formula/syntax'
import { InputError } from '@shared/input-error'
import { extent, finiteOnly, median } from '@shared/numeric/arrays'
import { type Curve, curveThrough } from '@shared/numeric/curve'
import { entryOf } from '@shared/records'
import { count } from '@shared/words'
import { FormulaModel } from '../kernel/formula-model'
import type { Model } from '../kernel/model'
import { derivedExpressions } from './derived-expressions'
import { namesOf, parsed, spellingNotesOf, systemOf } from './parsed'
import { type Place, type RawData, refuse } from './read-data'
import { requireParameter } from './read-parameters'

/** The formulas of one dataset, and the names that stand for its data. */
export interface Formulas {
  expressions: Expression[]
  /** For an implicit curve, y is the last. */
  variables: string[]
  isImplicit: boolean
  /** It holds a state of a differential equation. */
  isDynamic: boolean
}

const MIDDLE_SAMPLE = 1000

export function readCurves({ curves = {} }: FitRequest): Curve[] {
  return Object.entries(curves).map(([name, { x, y }]) => {
    if (isOnlyFunction(name)) throw new InputError(`The curve "${name}" has the name of a function. Give it another.`)
    if (x.length !== y.length)
      throw new InputError(
        `The curve "${name}" has ${count(x.length, 'value')} of x and ${y.length} of y. Write null for an empty cell.`
      )
    const curve = curveThrough(name, toFloats(x), toFloats(y))
    if (curve.x.length < 2) throw new InputError(`The curve "${name}" needs numbers at two or more different x.`)
    return curve
  })
}

function expressionsOf(request: FitRequest, { model, data }: DatasetRequest, raw: RawData, place: Place): Expression[] {
  const scope = scopeOf(request, data)
  if (typeof model === 'string') return [parsed(model, scope)]
  if (data.type !== 'indexed')
    refuse(place, 'model', 'is a list of formulas, which only indexed data take. Give one formula.')
  if (model.length !== raw.y.length)
    refuse(
      place,
      'model',
      `has ${count(model.length, 'formula')} for ${count(raw.y.length, 'value')}. Give one for each value.`
    )
  return model.map((formula) => parseFormula(formula, scope))
}

export function readFormulas(request: FitRequest, dataset: DatasetRequest, raw: RawData, place: Place): Formulas {
  const expressions = expressionsOf(request, dataset, raw, place)
  const names = expressions.flatMap(namesOf)
  // Prism and Origin write X and Y.
  const spelling = (name: string): string => {
    const capital = name.toUpperCase()
    const isMeant = !names.includes(name) && names.includes(capital) && names.length > 1
    return isMeant && !entryOf(request.parameters, capital) ? capital : name
  }
  const isDynamic = expressions.some(systemOf)
  // A system is mostly written in t, and x may be one of its states. X is a usual name for an amount there.
  const usual = !names.includes('x') && names.includes('t') && !entryOf(request.parameters, 't') ? 't' : 'x'
  const time = names.find((name) => isDynamic && name === systemIn(expressions[0])?.variable) ?? usual
  const variables = String(raw.variables) === 'x' ? [isDynamic ? time : spelling('x')] : raw.variables
  const [first] = expressions
  if (first.kind !== 'equation') return { expressions, variables, isImplicit: false, isDynamic }
  const y = spelling('y')
  const fail = (reason: string): never => {
    throw new FormulaError(reason, first.place)
  }
  if (!names.includes(y))
    fail('only a single name may stand before "=", unless the equation holds y. Type just the right-hand side.')
  if (variables.length > 1 || variables.includes(y) || raw.imaginary)
    fail('an implicit curve needs real data with one x and one y. Solve it for y with solve(…) instead.')
  return { expressions, variables: [...variables, y], isImplicit: true, isDynamic }
}

/** In the order in which the formulas first name them. */
export function parameterNames(formulas: readonly Formulas[]): string[] {
  const own = formulas.flatMap(({ expressions, variables }) =>
    expressions.flatMap(namesOf).filter((name) => !variables.includes(name))
  )
  const allVariables = new Set(formulas.flatMap(({ variables }) => variables))
  const clash = own.find((name) => allVariables.has(name))
  if (clash)
    throw new InputError(`"${clash}" is a variable in one dataset and a parameter in another. Rename the parameter.`)
  return [...new Set(own)]
}

export function spellingWarnings({ datasets, definitions = '' }: FitRequest): Warning[] {
  const notes = [
    ...datasets.flatMap(({ model }) => (typeof model === 'string' ? spellingNotesOf(model) : [])),
    ...spellingNotesOf(definitions, 'Definitions')
  ]
  return [...new Set(notes)].map((message) => ({ code: 'spelling', message }))
}

/** The stretch over which the data observe a system. */
export function spanOf(formulas: readonly Formulas[], data: readonly RawData[]): [number, number] | undefined {
  const ends = data.flatMap(({ x, edges }, d) => (formulas[d].isDynamic ? extent(finiteOnly(edges ?? x[0])) : []))
  const finite = ends.filter(Number.isFinite)
  return finite.length > 0 ? extent(finite) : undefined
}

/** Builds all models of a request in one graph, so that they share what they have in common. */
export class ModelMaker {
  private readonly known: Map<string, Node>
  private readonly systems = new WeakMap<Expression, { variables: string; model: Model }>()

  constructor(
    fixed: ReadonlyMap<string, number>,
    private readonly free: readonly string[],
    private readonly curves: readonly Curve[],
    private readonly span?: Context['span'],
    private readonly graph = new Graph()
  ) {
    this.known = new Map([...fixed].map(([name, value]) => [name, graph.constant(value)]))
  }

  /** A maker on the same graph, in whose formulas some names stand for other parameters. */
  withAliases(aliases: ReadonlyMap<string, string>): ModelMaker {
    const { graph } = this
    const maker = new ModelMaker(new Map(), this.free, this.curves, this.span, graph)
    for (const [name, node] of this.known) maker.known.set(name, node)
    for (const [name, meant] of aliases) maker.known.set(name, this.known.get(meant) ?? graph.symbol(meant))
    return maker
  }

  private contextFor({ variables, isImplicit }: Formulas): Context {
    return {
      known: this.known,
      curves: this.curves,
      span: this.span,
      time: variables[0],
      variable: variables.length === 1 || isImplicit ? variables[0] : undefined
    }
  }

  private modelOf(root: Node, expression: Expression, formulas: Formulas, x: Float64Array): Model {
    const { graph } = this
    const middle = (): number => median(x.filter((_, i) => i % Math.ceil(x.length / MIDDLE_SAMPLE) === 0))
    const sketch = (): ReturnType<typeof sketchOf> =>
      sketchOf(graph, expression, root, this.contextFor(formulas), middle())
    return new FormulaModel({ graph, root, sketch }, formulas.variables, this.free)
  }

  /** `x` holds the values of the first variable. */
  real(expression: Expression, formulas: Formulas, x: Float64Array): Model {
    const variables = JSON.stringify(formulas.variables)
    const made = this.systems.get(expression)
    if (made?.variables === variables) return made.model
    const model = this.modelOf(buildNode(this.graph, expression, this.contextFor(formulas)), expression, formulas, x)
    // The model of a system does not depend on x, since its search reads no sketch.
    if (formulas.isDynamic) this.systems.set(expression, { variables, model })
    return model
  }

  /** The real part, the imaginary part and the modulus. */
  complex(formulas: Formulas, x: Float64Array): Model[] {
    const [expression] = formulas.expressions
    const [re, im] = buildComplex(this.graph, expression, this.contextFor(formulas))
    if (im === this.graph.zero && this.free.length > 0)
      throw new InputError(
        'The data are complex, but the formula is real. Write j for the imaginary unit, or fit one part alone.'
      )
    return [re, im, this.graph.apply('hypot', re, im)].map((root) => this.modelOf(root, expression, formulas, x))
  }

  /** Each derived quantity may use the parameters, the shared definitions and the derived quantities before it. */
  derived(request: FitRequest, names: readonly string[], time: string): Map<string, Model> {
    const { graph, curves, span } = this
    const known = new Map(this.known)
    const derived = new Map<string, Model>()
    for (const [name, formula] of Object.entries(request.derived ?? {})) {
      if (names.includes(name))
        throw new InputError(`The derived quantity "${name}" has the name of a parameter. Give it another.`)
      const [expression, ...others] = derivedExpressions(formula, request)
      const own = systemIn(expression) ? [time, ...derived.keys()] : [...derived.keys()]
      for (const used of namesIn(expression)) if (!own.includes(used)) requireParameter(used, names, `derived.${name}`)
      const root = buildNode(graph, expression, { known, curves, span, time })
      const equationsOf = (node: Node): unknown => readingsIn(node)[0]?.equations
      if (
        others.some(
          (other) => equationsOf(buildNode(graph, other, { known, curves, span, time })) !== equationsOf(root)
        )
      )
        throw new InputError(
          `The derived quantity "${name}" reads a state that differs between the datasets. Begin its formula with the initial values that you mean, as in A(0) = 5; A(10).`
        )
      if (root.symbols.has(time) && !names.includes(time))
        throw new InputError(
          `The derived quantity "${name}" changes with ${time}. Read each state at one place, as in A(10).`
        )
      known.set(name, root)
      derived.set(name, new FormulaModel({ graph, root }, [], this.free))
    }
    return derived
  }
}

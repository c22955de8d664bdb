/** Writes a fit of groups as a script. Groups whose costs read alike share that code, and differ in their data. */
import type { FitRequest } from '@shared/contract/request'
import type { Estimate, FitResult } from '@shared/contract/result'
import { namesIn } from '@shared/formula/syntax'
import type { Family } from '../groups/family'
import { degreesOfFreedom, type Problem } from '../problem/problem'
import type { Part, Parts } from './group-parts'
import { CostWriter, needsHolding } from './python-cost'
import { calledDefinitions, opening } from './python-definitions'
import { stepFor } from './python-differences'
import * as pieces from './python-group-pieces'
import { askedAs, formulasOf, overflowsAt, partSuffix, ScriptModels, suffixOf } from './python-models'
import { hasJumps } from './python-script'
import { block, indented, pythonArray, pythonLabel, pythonMatrix, pythonString, wrapped } from './python-text'

/** A model function, as one dataset of a part calls it. */
interface Call {
  name: string
  /** The place of the dataset in the request. */
  origin: number
  /** Where its parameters stand among those of the part. */
  places: number[]
}

/** The name of something that has numbered like ones after it. */
const numbered = (stem: string, before: number): string => (before > 0 ? `${stem}_${before + 1}` : stem)

export class GroupScriptWriter {
  private readonly parts: Part[]
  private readonly models: ScriptModels
  private readonly modelDefinitions: string[] = []
  /** By the formulas and the dataset that they are for. */
  private readonly modelsByText = new Map<string, { name: string; parameters: string[] }>()
  /** The names of the functions that make a cost, by their arguments and body. */
  private readonly makers = new Map<string, string>()
  private readonly helpers = new Set<string>()
  private readonly places: Map<string, number>

  constructor(
    private readonly request: FitRequest,
    private readonly result: FitResult,
    private readonly family: Family,
    private readonly overall: Problem,
    private readonly layout: Parts
  ) {
    this.parts = layout.parts
    this.models = new ScriptModels(request)
    this.places = new Map(family.keys.map((key, place) => [key, place]))
  }

  private get holds(): boolean {
    return !this.models.takeComplexStep && this.parts.some(({ cost }) => needsHolding(cost))
  }

  /** For each real dataset of a part. A model is written when it is first met. */
  private callsOf({ cost: { problem }, groups, keys }: Part, overflows: boolean): Call[] {
    const { labelled, whole, settings } = this.family
    const placeOf = new Map(keys.map((key, place) => [key, place]))
    return groups
      .flatMap((group) => group.pieces)
      .map(({ dataset: from, label }, d) => {
        const dataset = problem.datasets[d]
        const { origin } = labelled[from]
        const { model } = this.request.datasets[origin]
        const kind = [dataset.models[0].variables, Boolean(dataset.complex)]
        const text = JSON.stringify([model, kind, typeof model === 'string' || [origin, dataset.rows]])
        let known = this.modelsByText.get(text)
        if (!known) {
          const formulas = formulasOf(this.request, origin, dataset)
          const used = formulas.flatMap(namesIn)
          const parameters = whole.names.filter((name) => used.includes(name))
          known = { name: numbered('model', this.modelsByText.size), parameters }
          this.modelsByText.set(text, known)
          this.modelDefinitions.push(...this.models.model(known.name, formulas, dataset, parameters, overflows))
        }
        const places = known.parameters.map((name) => placeOf.get(settings.keyOf(name, label)) ?? NaN)
        return { name: known.name, origin, places }
      })
  }

  /** The call of the function that makes a part's cost from its data. */
  private costOf({ cost, p, keys }: Part, calls: readonly Call[], holds: boolean): string {
    const { problem } = cost
    const narrowed = new Set<string>()
    const modelOf = (d: number, isWhole?: boolean): string => {
      const { name, places } = calls[askedAs(problem, d)]
      const dataset = problem.datasets[d]
      const model = name + (isWhole ? '' : partSuffix(dataset))
      if (places.length === keys.length) return model
      const own = `f${suffixOf(problem, d, isWhole)}`
      narrowed.add(`${own} = taking(${model}, ${dataset.x.length}, [${places.join(', ')}])`)
      this.helpers.add(pieces.TAKING)
      return own
    }
    const writer = new CostWriter(cost, p, {
      takesComplexStep: this.models.takeComplexStep,
      holds,
      hasConstraints: this.overall.constraints.length > 0,
      modelOf,
      labelsOf: (d) => this.request.datasets[calls[askedAs(problem, d)].origin]
    })
    const constants = writer.constants()
    const functions = [...writer.functions(), block('def plot(p, panels):', writer.plot('next(panels)'))]
    const given = ['cost', 'plot', ...(cost.isSumOfSquares ? ['residuals', 'weights'] : [])]
    const body = [
      ...(narrowed.size > 0 ? [[...narrowed].join('\n')] : []),
      ...functions,
      `return dict(${given.map((name) => `${name}=${name}`).join(', ')})`
    ]
    const text = `(${constants.map(([name]) => name).join(', ')}):\n${indented(body.join('\n\n'))}`
    const name = this.makers.get(text) ?? numbered('cost_of', this.makers.size)
    this.makers.set(text, name)
    for (const helper of [...writer.helpers(), ...writer.classes()]) this.helpers.add(helper)
    return `${name}(\n${indented(constants.map((constant) => `${constant.join('=')},`).join('\n'))}\n)`
  }

  private groupOf(part: Part, cost: string): string {
    const { groups, keys, steps } = part
    const lines = [
      `${pythonString(groups.length > 1 ? 'all groups' : groups[0].label)},`,
      `places=[${keys.map((key) => this.places.get(key)).join(', ')}],`,
      `scale=${pythonMatrix(keys.map((_, n) => steps.map((step) => step[n])))},`,
      ...(keys.some((key) => this.result.parameters[key].value === null) ? ['has_minimum=False,'] : []),
      `**${cost},`
    ]
    return `Group(\n${indented(lines.join('\n'))}\n),`
  }

  private values(): string {
    const { keys } = this.family
    const { parameters, derived } = this.result
    const start = new Float64Array(keys.length)
    const lower = start.map(() => -Infinity)
    const upper = start.map(() => Infinity)
    for (const { cost, p, keys: own } of this.parts)
      cost.problem.names.forEach((name, n) => {
        const j = cost.problem.free.indexOf(name)
        const place = this.places.get(own[n]) ?? NaN
        start[place] = cost.problem.fixed.get(name) ?? p[j]
        if (j < 0) return
        lower[place] = cost.lower[j]
        upper[place] = cost.upper[j]
      })
    const all = [...Object.entries(parameters), ...Object.entries(derived)]
    const reasonFor = (key: string, { undetermined }: Estimate): string =>
      this.overall.fixed.has(key) ? 'fixed' : undetermined || this.places.has(key) ? 'not determined' : 'no error'
    const reasons = all.flatMap(([key, estimate]) =>
      estimate.error === null ? `${pythonString(key)}: "${reasonFor(key, estimate)}"` : []
    )
    const withoutValue = all.flatMap(([key, { value }]) => (value === null ? pythonString(key) : []))
    return [
      `NAMES = [${wrapped(keys.map(pythonString))}]`,
      `WITHOUT_ERROR = {${wrapped(reasons)}}`,
      `WITHOUT_VALUE = [${wrapped(withoutValue)}]`,
      `LOWER = ${pythonArray(lower)}`,
      `UPPER = ${pythonArray(upper)}`,
      "# Fitwright's result is the start. Its errors serve only to compare with.",
      `START = ${pythonArray(start)}`,
      `ERRORS = ${pythonArray(keys.map((key) => parameters[key].error ?? NaN))}`,
      `SHARED = ${this.layout.sharedSteps}  # the columns of scale that all groups have in common`,
      `UNIT = ${this.layout.unit}  # the rise of the cost over one column`
    ].join('\n')
  }

  private derivedValues(): string {
    const { derived, groups, settings } = this.family
    const entries = derived.values.map(
      ({ key, name, group }) => `(${[key, name, groups[group].label].map(pythonString).join(', ')})`
    )
    return [
      `LOCAL = [${settings.local.map(pythonString).join(', ')}]`,
      'PLACES = {name: place for place, name in enumerate(NAMES)}',
      `DERIVED_VALUES = [${wrapped(entries)}]`
    ].join('\n')
  }

  /** `gradient` and `covariance_factor`, with what they call. */
  private derivatives(): string[] {
    const { overall, parts } = this
    const step = stepFor(this.family.whole, this.layout.unit)
    const scatter = (value: string): string => block('def scatter(p):', [`return ${value}`])
    const absolute = scatter('1  # the uncertainties are absolute')
    if (parts.some(({ cost }) => hasJumps(cost.problem))) return [pieces.gradientByDifferences(step), pieces.NO_HESSIAN]
    if (!parts.every(({ cost }) => cost.isSumOfSquares))
      return [pieces.gradientByDifferences(step), pieces.HESSIAN, absolute, pieces.COVARIANCE]
    const scaled = block('def scatter(p):', [
      '"""SSE/ndf, over all groups."""',
      'squares = lambda group, own: np.sum(group.weights(own) * group.residuals(own) ** 2)',
      `return sum(squares(group, p[group.places]) for group in GROUPS) / ${Math.max(1, degreesOfFreedom(overall))}`
    ])
    return [
      this.models.takeComplexStep ? pieces.JACOBIAN_BY_COMPLEX_STEP : pieces.jacobianByDifferences(step, this.holds),
      pieces.GAUSS_NEWTON,
      overall.scaled ? scaled : absolute,
      pieces.COVARIANCE
    ]
  }

  private titles(): string[] {
    return this.parts.flatMap(({ cost: { problem }, groups }) => {
      const labels = groups.flatMap(({ label, pieces: own }) => own.map(() => label))
      return problem.datasets.map((_, d) => pythonLabel(labels[askedAs(problem, d)]))
    })
  }

  write(): string {
    const { parts, models } = this
    const overflows = parts.some(({ cost, p }) => cost.problem.datasets.some((dataset) => overflowsAt(dataset, p)))
    const calls = parts.map((part) => this.callsOf(part, overflows))
    // Only now is it known how derivatives are taken.
    const { holds } = this
    const groups = parts.map((part, g) => this.groupOf(part, this.costOf(part, calls[g], holds)))
    const derived = models.derived(this.family.whole.datasets[0].models[0].variables[0])
    const called = calledDefinitions(models.needs)
    return `${[
      ...opening(this.request, models.needs, [], ['sparse']),
      ...this.modelDefinitions,
      ...[...this.makers].map(([text, name]) => `def ${name}${text}`),
      ...(derived.length > 0 ? [...derived, pieces.DERIVED] : []),
      ...called,
      ...this.helpers,
      ...this.derivatives(),
      pieces.MINIMISE,
      pieces.plot(this.titles()),
      pieces.GROUP,
      `GROUPS = [\n${indented(groups.join('\n'))}\n]`,
      this.values(),
      ...(derived.length > 0 ? [this.derivedValues()] : []),
      pieces.main(derived.length > 0)
    ].join('\n\n\n')}\n`
  }
}

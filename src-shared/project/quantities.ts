import { localName, splitLocal } from '../contract/groups'
import { scopeOf } from '../contract/scope'
import { escapeLatex, formulaLatex, nameLatex } from '../formula/latex'
import { parseFormula } from '../formula/parse'
import { renameInFormula, wordsIn } from '../formula/rename'
import type { Expression } from '../formula/syntax'
import { InputError } from '../input-error'
import { entryOf } from '../records'
import { isCondition } from '../table/replicates'
import { isUnit } from '../table/units'
import { constantsOf } from './group-constants'
import { DOSE_MODELS, recognise } from './library-choice'
import { isGrouped } from './groups'
import { parametersOf, variablesOf } from './names'
import { inferUnits, type UnitEquation } from './parameter-units'
import { parsedModel } from './parsed-models'
import { type Dataset, findColumn, type Fit, mainColumnId, type Project, variableColumnIds } from './project'
import { derivedOf } from './resolve'

/** How a parameter or a derived quantity is written. */
export interface Quantity {
  name: string
  latex: string
  unit: string
}

function equationsOf(
  project: Project,
  dataset: Dataset,
  shared: Fit['request'],
  constants: [string, string][] = []
): UnitEquation[] {
  const { data, model } = dataset
  const unitOf = (id: string): string => {
    const unit = findColumn(project, id)?.unit ?? ''
    return isCondition(unit) ? '' : unit
  }
  const isDensity = data.type === 'histogram' || data.type === 'unbinned'
  const hasNoUnit = (data.type === 'histogram' && data.counts) || (data.type === 'xy' && data.decibel)
  const measured = hasNoUnit ? '' : unitOf(mainColumnId(data))
  const units = isDensity
    ? [measured]
    : [...variableColumnIds(data).map(unitOf), ...(data.type === 'xy' ? [measured] : [])]
  const variables = new Map(variablesOf(project, dataset, shared).map((name, n) => [name, units[n] ?? '']))
  for (const [name, unit] of constants) variables.set(name, unit)
  const curves = new Map(Object.entries(shared.curves ?? {}).map(([name, { y }]) => [name, unitOf(y)]))
  // A formula that is normalised afterwards may have any unit.
  const equals = dataset.normalize ? { name: ` ${String(model)}` } : { unit: measured, power: isDensity ? -1 : 1 }
  return [model]
    .flat()
    .filter(Boolean)
    .map((formula) => ({
      expression: parsedModel(formula, scopeOf(shared, data)).expression,
      variables,
      curves,
      equals
    }))
}

/** Letters after the number in a group's name need not be a unit. */
function constantUnits(project: Project, fit: Fit): [name: string, unit: string][] {
  const constants = fit.grouping?.constants ? constantsOf(project, fit, parametersOf(project, fit.request)) : []
  return constants.flatMap(({ name, unit }) => (isUnit(unit) ? [[name, unit]] : []))
}

export function inferredUnits(project: Project, fit: Fit): Map<string, string> {
  const { request } = fit
  // A column of groups needs its unit to take a prefix, and an EC50 its dose's. Other fits keep their saved labels.
  const isDosed = request.datasets.some(({ data, model }) => DOSE_MODELS.includes(recognise(data, model)?.name ?? ''))
  const infer = (equations: UnitEquation[]): Map<string, string> =>
    inferUnits(equations, false, isGrouped(fit) || isDosed)
  try {
    const constants = constantUnits(project, fit)
    const derived = derivedOf(project, fit)
    const models = request.datasets.flatMap((dataset) => equationsOf(project, dataset, request, constants))
    const others = Object.entries(derived).map(([name, formula]) => ({
      expression: parsedModel(withoutLabels(formula, localNames(fit)), scopeOf(request)).expression,
      variables: new Map<string, string>(),
      equals: { name }
    }))
    // A derived quantity must not decide the unit of a parameter.
    return new Map([
      ...[...infer([...models, ...others])].filter(([name]) => Object.hasOwn(derived, name)),
      ...infer(models),
      ...constants,
      ...request.datasets.flatMap(({ data, model }) => Object.entries(recognise(data, model)?.units ?? {}))
    ])
  } catch (error) {
    if (error instanceof InputError) return new Map()
    throw error
  }
}

/** The units of some formulas, such as states, if they stood in place of the model of a dataset. */
export function unitsBeside(
  project: Project,
  { request }: Fit,
  index: number,
  values: readonly Expression[]
): string[] {
  const models = request.datasets.map((dataset) => equationsOf(project, dataset, request))
  const others = values.map((expression, n) => ({ ...models[index][0], expression, equals: { name: `\n${n}` } }))
  const units = inferUnits([...models.flat(), ...others])
  return values.map((_, n) => units.get(`\n${n}`) ?? '')
}

/** By name, or for a combination of parameters by its formula. */
export type QuantityOf = (named: string | { formula: string }) => Quantity

/** A formula in the values of groups, written with the names of their parameters. */
export function withoutLabels(formula: string, local: readonly string[]): string {
  const renamed = wordsIn(formula).map((key) => [key, splitLocal(key, local)?.name ?? key] as const)
  return renameInFormula(formula, new Map(renamed.filter(([key, name]) => key !== name)))
}

function combinationOf(project: Project, fit: Fit, formula: string, quantity: QuantityOf): Quantity {
  const latex = formulaLatex(parseFormula(formula), (name) => quantity(name).latex, true)
  const common = withoutLabels(formula, localNames(fit))
  // No typed name holds a line break.
  const alone = { ...fit, request: { ...fit.request, derived: { '\n': common } } }
  return {
    name: common === formula ? formula : formula.replaceAll('"', ''),
    latex,
    unit: inferredUnits(project, alone).get('\n') ?? ''
  }
}

/** The names that may have a value for each group. The longest come first, so that p[0] is tried before p. */
function localNames({ request: { parameters = {}, derived = {} }, grouping }: Fit): string[] {
  const local = Object.keys(parameters).filter((name) => parameters[name].local)
  const own = [...local, ...Object.keys(grouping?.constants ?? {})]
  return own.length === 0 ? [] : [...own, ...Object.keys(derived)].sort((a, b) => b.length - a.length)
}

function inGroup({ name, latex, unit }: Quantity, label: string): Quantity {
  return { name: localName(name, label), latex: `${latex}[\\text{${escapeLatex(label)}}]`, unit }
}

export function quantitiesOf(project: Project, fit: Fit): QuantityOf {
  const units = inferredUnits(project, fit)
  const local = localNames(fit)
  const quantity: QuantityOf = (named) => {
    if (typeof named !== 'string') return combinationOf(project, fit, named.formula, quantity)
    const own = local.includes(named) ? undefined : splitLocal(named, local)
    if (own) return inGroup(quantity(own.name), own.label)
    const display = entryOf(fit.display, named)
    const shown = display?.name || named
    return { name: shown, latex: nameLatex(shown), unit: display?.unit ?? units.get(named) ?? '' }
  }
  return quantity
}

/** The kinetic models of k-seq (Shen et al., Nucleic Acids Res. 49, e67, 2021), and any formula as a batch's model. */
import { scopeOf } from '../contract/scope'
import { libraryModel, refuseUnknownModelName } from '../formula/library'
import { parseFormula } from '../formula/parse'
import { namesIn, partsIn, systemIn } from '../formula/syntax'
import { InputError } from '../input-error'
import { curveThrough } from '../numeric/curve'
import { entryOf, keepEntries } from '../records'
import type { Analyses, BatchModel, BatchSettings, Distribution, MapSettings } from './settings'

/** A concentration below 0 labels the input pool, of which all is there. */
const FRACTION = 'step(c)*A*(1 - exp(-alpha*t*k*max(c, 0))) + 1 - step(c)'
const LIMITS = { A: { min: 0, max: 1 }, k: { min: 0 } }

/** The formula as it reads for concentrations of 0 or more. */
export const withoutInputPool = (formula: string): string => formula.replace(FRACTION, 'A*(1 - exp(-alpha*t*k*c))')

const KINETIC_WORDS: Record<string, string> = {
  c: 'Substrate concentration',
  k: 'Rate constant',
  A: 'Plateau',
  p0: 'Input amount'
}

/** What a kinetic model's variable or parameter is, or without a name its value. The user's x decide the units. */
export function kineticWords({ formula }: BatchModel, name?: string): string | undefined {
  if (!formula.includes(FRACTION)) return undefined
  return name !== undefined ? entryOf(KINETIC_WORDS, name) : formula === FRACTION ? 'Reacted fraction' : 'Amount'
}

function firstOrder(alpha: number, t: number, isAmount: boolean): BatchModel {
  const held = { alpha: { start: alpha, fixed: true }, t: { start: t, fixed: true } }
  return {
    formula: isAmount ? `p0*(${FRACTION})` : FRACTION,
    variable: 'c',
    parameters: { ...LIMITS, ...held, ...(isAmount ? { p0: { min: 0 } } : {}) },
    derived: { kA: 'k*A' }
  }
}

const RISE = 'It rises with the concentration c to the plateau A, at the rate constant k.'
const OF_ASSAY = `${RISE} The time t and the substrate's decay factor alpha are set for a published assay.`
const OF_FIRST_ORDER = `${RISE} t is the reaction time, and alpha corrects for a substrate that decays.`
const OF_AMOUNT = ' p0 is the amount that was put in.'

export const KINETIC_MODELS: Record<string, { title: string; help: string; model: BatchModel }> = {
  byo: { title: 'Ribozyme assay, reacted fraction', help: OF_ASSAY, model: firstOrder(0.479, 90, false) },
  byo_amount: { title: 'Ribozyme assay, amount', help: OF_ASSAY + OF_AMOUNT, model: firstOrder(0.479, 90, true) },
  first_order: { title: 'First order, reacted fraction', help: OF_FIRST_ORDER, model: firstOrder(1, 1, false) },
  first_order_amount: { title: 'First order, amount', help: OF_FIRST_ORDER + OF_AMOUNT, model: firstOrder(1, 1, true) }
}

/** The concentrations of the paper's variant pool, in M. */
export const USUAL_X = [2e-6, 1e-5, 5e-5, 2.5e-4, 1.25e-3].flatMap((c) => [c, c, c])

export const USUAL_DRAWS: Record<string, Distribution> = {
  p0: { kind: 'lognormal', from: 0.3, to: 3 },
  k: { kind: 'lognormal', from: 10, to: 1000 },
  A: { kind: 'uniform', from: 0, to: 1 }
}

export const USUAL_AXES: MapSettings['axes'] = [
  { name: 'k', from: 0.1, to: 1000, log: true },
  { name: 'A', from: 0.01, to: 1, log: true }
]

export const USUAL_MAP_ANALYSES: Analyses = { bootstrap: { count: 100, method: 'data' }, convergence: { count: 20 } }

/** From a name or a formula. Without `variable`, that is x, or else c, t or X (in a system, only t). It keeps the curves that it calls. */
export function batchModelOf(text: string, variable?: string, offered: BatchModel['curves'] = {}): BatchModel {
  const kinetic = entryOf(KINETIC_MODELS, text.trim().toLowerCase().replaceAll('-', '_'))
  if (kinetic) return kinetic.model
  const known = libraryModel(text)
  if (known?.entry.describes === 'complex')
    throw new InputError(
      `The model ${known.name} is complex, and a batch holds real values. Fit one part, as in abs(…) with const.j.`
    )
  if (known) return { formula: known.formula, variable: 'x', parameters: {}, derived: known.derived ?? {} }
  refuseUnknownModelName(text)
  const expression = parseFormula(text, scopeOf({ curves: offered }))
  const names = namesIn(expression)
  // A system need not name its variable, and c or X is a rate or an amount there.
  const system = systemIn(expression)
  const usual = system ? [system.variable ?? 'x', 'x', 't'] : ['x', 'c', 't', 'X']
  const found = (variable ? [variable] : usual).find((name) => names.includes(name))
  if (!found && !system && names.length > 1)
    throw new InputError(`The formula does not use the variable. Call it ${variable ?? 'x'}.`)
  const called = partsIn(expression).flatMap((part) => (part.kind === 'curve' ? part.name : []))
  const curves = keepEntries(offered, (name) => called.includes(name))
  return { formula: text, variable: found ?? 'x', ...(called.length > 0 && { curves }), parameters: {}, derived: {} }
}

export function parameterNames({ formula, variable, curves }: BatchModel): string[] {
  return namesIn(parseFormula(formula, scopeOf({ curves }))).filter((name) => name !== variable)
}

export function heldValue({ parameters }: BatchModel, name: string): number | undefined {
  const { fixed, start, min, max } = entryOf(parameters, name) ?? {}
  return (fixed ? start : min === max ? min : undefined) ?? undefined
}

export const freeNames = (model: BatchModel): string[] =>
  parameterNames(model).filter((name) => heldValue(model, name) === undefined)

/** The two parameters whose identifiability is measured, where the user names none. */
export function usualPair(free: readonly string[]): [string, string] | undefined {
  return free.includes('k') && free.includes('A') ? ['k', 'A'] : free.length === 2 ? [free[0], free[1]] : undefined
}

export const pairOf = ({ pair, model }: BatchSettings): [string, string] | undefined =>
  pair ?? usualPair(freeNames(model))

/** A curve as a batch stores it: without empty cells. */
export function storedCurve(x: Float64Array, y: Float64Array): { x: number[]; y: number[] } {
  const curve = curveThrough('', x, y)
  return { x: [...curve.x], y: [...curve.y] }
}

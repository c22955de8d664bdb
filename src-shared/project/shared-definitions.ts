/** A fit's shared definitions, where a formula must stand without them. */
import { scopeOf, type Shared } from '../contract/scope'
import type { Place } from '../formula/formula-error'
import { parseFormula } from '../formula/parse'
import { spelled } from '../formula/spelling'
import { definitionsIn, systemIn } from '../formula/syntax'
import {
  hasSystem,
  ordersIn,
  outlineOf,
  withOpeningOf,
  withoutOverridden,
  withoutSystem
} from '../formula/system/outline'
import { isSymbol, tokenize } from '../formula/tokenize'
import { type Data, type Fit, withDataset } from './project'

const givesStarts = (definitions: string, formula: string): boolean =>
  outlineOf(definitions, ordersIn(definitions, formula)).starts.length > 0

/** The formula after the definitions, if it uses any. Without `data` it is a derived quantity. */
export function standingAlone(formula: string, shared: Shared, data?: Data): string {
  if (!shared.definitions || formula === '') return formula
  const expression = parseFormula(formula, scopeOf(shared, data))
  const system = systemIn(expression)
  const isShared = ({ place }: { place: Place }): boolean => place.source === 'Definitions'
  const sharesSystem = system && (system.unknowns.some(isShared) || givesStarts(shared.definitions, formula))
  if (!sharesSystem && !definitionsIn(expression).some(isShared)) return formula
  const definitions = system ? withoutOverridden(shared.definitions, formula) : withoutSystem(shared.definitions)
  const last = tokenize(definitions).at(-2)
  if (!last) return formula
  // Without the semicolon, a formula that opens with a sign could carry on the last definition.
  const end = last.position + last.length
  return `${definitions.slice(0, end)}${isSymbol(last, ';') ? '' : ';'}${definitions.slice(end).trimEnd()}\n${formula}`
}

/** Moves the system of a fit's only model to the definitions, where derived quantities can read its states. */
export function withSystemShared(fit: Fit): Fit {
  const { datasets, definitions } = fit.request
  const [{ model }] = datasets
  if (datasets.length > 1 || typeof model !== 'string' || !hasSystem(model)) return fit
  const orders = ordersIn(definitions, model)
  const { value } = outlineOf(model, orders)
  const { request } = withDataset(fit, 0, { model: value || spelled([...orders.keys()][0]) })
  return {
    ...fit,
    request: { ...request, definitions: withOpeningOf(definitions, model) }
  }
}

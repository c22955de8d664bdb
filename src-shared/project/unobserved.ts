/** The states of a fit's systems that no dataset measures. */
import type { DatasetOver } from '../contract/columns'
import { isComplex, scopeOf, type Shared } from '../contract/scope'
import { type Expression, type ExpressionOf, partsIn, primed, systemIn } from '../formula/syntax'
import { ordersIn, outlineOf, stacked } from '../formula/system/outline'
import { statesOf, stateText } from './missing-starts'
import { parsedModel } from './parsed-models'

export interface Unobserved {
  /** The first dataset on its system. */
  dataset: number
  /** With its primes. */
  state: string
  /** The model that would observe it there. */
  model: string
}

/** The state that a model is, in whatever unit: `A`, `1000*A` or `180/pi*phi`. */
export function soleState(value: Expression): ExpressionOf<'state'> | undefined {
  const isScaled =
    value.kind === 'binary' &&
    value.operator === '*' &&
    partsIn(value.left).every(({ kind }) => kind === 'number' || kind === 'pi' || kind === 'binary')
  const part = isScaled ? value.right : value
  return part.kind === 'state' && part.args.length === 0 ? part : undefined
}

export function unobservedStates<Column>(request: Shared & { datasets: readonly DatasetOver<Column>[] }): Unobserved[] {
  const observers = request.datasets.flatMap(({ data, model }, dataset) => {
    if (typeof model !== 'string' || model === '' || data.type !== 'xy' || isComplex(data)) return []
    const orders = ordersIn(request.definitions, model)
    const value = orders.size > 0 ? parsedModel(model, scopeOf(request, data)).expression : undefined
    if (!value || value.kind === 'equation' || !systemIn(value)) return []
    const sole = soleState(value)
    return { dataset, orders, opening: outlineOf(model, orders).opening, seen: sole && primed(sole.name, sole.primes) }
  })
  return observers.flatMap(({ dataset, orders, opening }) => {
    const alike = observers.filter((other) => other.opening === opening)
    if (alike[0].dataset !== dataset) return []
    return statesOf(orders)
      .map((state) => ({ dataset, state: primed(state.name, state.primes), model: stacked(opening, stateText(state)) }))
      .filter(({ state }) => !alike.some(({ seen }) => seen === state))
  })
}

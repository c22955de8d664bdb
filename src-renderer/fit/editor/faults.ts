/** What is wrong with a text, and where. */
import { FormulaError, located, type Place, whereIn } from '@shared/formula/formula-error'
import { parseDefinitions, parseFormula, type Scope } from '@shared/formula/parse'
import { isPlainName, spelled } from '@shared/formula/spelling'
import { type Expression, isOnlyFunction, partsIn, systemIn } from '@shared/formula/syntax'
import { ordersIn } from '@shared/formula/system/outline'
import { formulasIn, type TextKind } from './draft'
import { definedIn, type Span } from './lexemes'
import { functionSpelled } from './words'

export interface Fault {
  message: string
  /** None where the fault lies in another text. */
  span?: Span
}

/** `offset` is where the formula of the place starts in the whole `text`. */
export function faultAt(text: string, place: Place, reason: string, offset = 0): Fault {
  const from = offset + place.position
  const where = whereIn({ text: text.trimEnd(), position: from })
  return { message: `${where[0].toUpperCase()}${where.slice(1)}: ${reason}`, span: { from, to: from + place.length } }
}

function read(formula: string, kind: TextKind, scope: Scope): Expression[] | FormulaError {
  try {
    if (kind !== 'definitions') return [parseFormula(formula, scope)]
    return [...parseDefinitions({ ...scope, definitions: formula }).values()].map(({ body }) => body)
  } catch (error) {
    if (error instanceof FormulaError) return error
    throw error
  }
}

const isOwn = ({ source }: Place, kind: TextKind): boolean => (source === 'Definitions') === (kind === 'definitions')

export function faultIn(text: string, kind: TextKind, scope: Scope): Fault | undefined {
  for (const { from, to } of formulasIn(text, kind)) {
    const error = read(text.slice(from, to), kind, scope)
    if (error instanceof FormulaError)
      return isOwn(error.place, kind) ? faultAt(text, error.place, error.reason, from) : { message: error.message }
  }
  return undefined
}

/** The unknown name that the text calls, if a measured curve of that name would mend its fault. */
export function curveWanted(text: string, kind: TextKind, scope: Scope): string | undefined {
  const span = faultIn(text, kind, scope)?.span
  const name = span ? text.slice(span.from, span.to) : ''
  const isDefined = [text, scope.definitions ?? ''].flatMap(definedIn).some((defined) => defined.name === name)
  if (!span || !isPlainName(name) || isOnlyFunction(name) || functionSpelled(name) || isDefined) return undefined
  const next = faultIn(text, kind, { ...scope, curves: [...(scope.curves ?? []), name] })
  // A missing initial value is found last, though it is marked on the equation's first name.
  const isLater = (from: number): boolean => from > span.from || ordersIn(text).has(text.slice(from, next?.span?.to))
  return !next || (next.span && isLater(next.span.from)) ? name : undefined
}

/** A formula that leads to the system in some definitions, if they hold a whole one. */
function sharedState(text: string, kind: TextKind, scope: Scope): Expression[] {
  const [state] = kind === 'definitions' ? ordersIn(text).keys() : []
  const expressions = state === undefined ? [] : read(spelled(state), 'formula', { ...scope, definitions: text })
  return expressions instanceof FormulaError ? [] : expressions
}

/** The first part of a valid text that one of the engine's messages points at. */
export function faultReported(
  messages: readonly string[],
  text: string,
  kind: TextKind,
  scope: Scope
): Fault | undefined {
  if (messages.length === 0) return undefined
  const faults = formulasIn(text, kind).flatMap(({ from, to }) => {
    const expressions = read(text.slice(from, to), kind, scope)
    const valid = expressions instanceof FormulaError ? [] : [...expressions, ...sharedState(text, kind, scope)]
    const parts = [...valid.flatMap(partsIn), ...valid.flatMap((expression) => systemIn(expression)?.unknowns ?? [])]
    const places = parts.flatMap((part) => ('place' in part && part.place && isOwn(part.place, kind) ? part.place : []))
    return places.flatMap((place) =>
      messages.flatMap((message) => {
        const reason = message.split(located(place, '')).at(1)
        return reason === undefined ? [] : { formula: from, fault: faultAt(text, place, reason, from) }
      })
    )
  })
  // A message does not say which formula of a list it means.
  return faults.every(({ formula }) => formula === faults[0].formula) ? faults[0]?.fault : undefined
}

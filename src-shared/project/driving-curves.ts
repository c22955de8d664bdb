/** A name in a system that is also a column beside the data stands for that column, as the P of a heater does. */
import { statementsOf } from '../formula/statements'
import { isPlainName } from '../formula/spelling'
import { isOnlyFunction } from '../formula/syntax'
import type { Orders } from '../formula/system/heads'
import { ordersIn } from '../formula/system/outline'
import { isSymbol, type Token, tokenize } from '../formula/tokenize'
import { entryOf } from '../records'
import { varies } from '../table/column-traits'
import { namedVariable, nameOfColumn } from './names'
import { type Column, type Fit, type Table, variableColumnIds, withDataset } from './project'

interface Names {
  /** In equations, rates and definitions. */
  driving: string[]
  /** What is defined, and what stands in initial values. */
  others: string[]
}

const plainNames = (tokens: readonly Token[]): string[] =>
  tokens.flatMap(({ kind, text }) => (kind === 'name' ? text : []))

function namesOf(text: string, orders: Orders): Names {
  const tokens = tokenize(text).slice(0, -1)
  const statements = tokens.length > 0 ? statementsOf(tokens, orders) : []
  return {
    driving: statements.flatMap(({ head, target, body }) =>
      head?.kind !== 'start' && (head ?? target) ? plainNames(body) : []
    ),
    others: statements.flatMap(({ head, target, locals, body }) =>
      plainNames(head?.kind === 'start' ? body : target ? [target, ...locals] : [])
    )
  }
}

/** `P` as `P(t)`. */
function withCalls(text: string, names: readonly string[], variable: string): string {
  return tokenize(text).reduceRight((changed, token, n, tokens) => {
    const isBare = token.kind === 'name' && names.includes(token.text) && !isSymbol(tokens[n + 1], '(')
    const end = token.position + token.length
    return isBare ? `${changed.slice(0, end)}(${variable})${changed.slice(end)}` : changed
  }, text)
}

/** `taken` are the columns that hold states. There is a note for each new curve. */
export function withDrivingCurves(
  fit: Fit,
  index: number,
  table: Table,
  taken: readonly Column[]
): { fit: Fit; notes: string[] } {
  const { definitions = '', curves, datasets } = fit.request
  const { data, model } = datasets[index]
  const orders = ordersIn(definitions, String(model))
  const texts = [definitions, String(model)].map((text) => namesOf(text, orders))
  const others = texts.flatMap((names) => names.others)
  const free = texts.flatMap((names) => names.driving).filter((name) => !orders.has(name) && !others.includes(name))
  const x = table.columns.find(({ id }) => id === variableColumnIds(data)[0])
  const stated = data.type === 'xy' && typeof data.x !== 'string' ? Object.keys(data.x)[0] : undefined
  const named = tokenize(`${definitions}\n${model}`)
    .map(({ text }) => text)
    .filter((name) => !orders.has(name))
  const variable = stated ?? namedVariable(named, x) ?? (orders.has('t') ? 'x' : 't')
  const open = free.filter(
    (name) => name !== variable && isPlainName(name) && !isOnlyFunction(name) && !entryOf(curves, name)
  )
  const found = table.columns.flatMap((column) => {
    const name = nameOfColumn(open, column)
    const isSpare = column !== x && !column.errorOf && !taken.includes(column) && varies(column.values)
    return name !== undefined && isSpare ? { name, column } : []
  })
  if (!x || found.length === 0) return { fit, notes: [] }
  const names = found.map(({ name }) => name)
  const { request } = withDataset(fit, index, { model: withCalls(String(model), names, variable) })
  const added = Object.fromEntries(found.map(({ name, column }) => [name, { x: x.id, y: column.id }]))
  return {
    fit: {
      ...fit,
      request: {
        ...request,
        definitions: withCalls(definitions, names, variable) || undefined,
        curves: { ...curves, ...added }
      }
    },
    notes: found.map(({ name, column }) => `Makes ${name}(${variable}) the measured curve “${column.name}”.`)
  }
}

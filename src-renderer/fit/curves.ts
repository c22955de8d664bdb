/** The measured curves of a fit: pairs of columns that its formulas call by a name. */
import { renameInFormula } from '@shared/formula/rename'
import { isPlainName } from '@shared/formula/spelling'
import { InputError } from '@shared/input-error'
import { measuredColumns } from '@shared/project/first-fit'
import {
  type Column,
  type Data,
  type Fit,
  hasNumbers,
  mainColumnId,
  type Project,
  type Table,
  tableOf,
  variableColumnIds
} from '@shared/project/project'
import { entryOf } from '@shared/records'
import { nameKey } from '@shared/table/table'
import { definedIn, lexemesOf } from './editor/lexemes'
import { functionSpelled } from './editor/words'
import { textsOf, withFormulas } from './formulas'

export interface CurveColumns {
  x: string
  y: string
}

/** 2 for the same name, 1 for a word of it, as in "IRF counts" or irf_450nm. */
function likeness(title: string, name: string): number {
  if (nameKey(title) === nameKey(name)) return 2
  return Number(title.split(/[^\p{L}\d]+/u).some((word) => word !== '' && nameKey(word) === nameKey(name)))
}

/** The likeliest pair in one table. In that of the data, it shares their x. */
export function curveIn(table: Table, name: string, data: Data): CurveColumns | undefined {
  const filled = table.columns.filter(hasNumbers)
  const likeName = (column: Column): number => (column.errorOf === undefined ? likeness(column.name, name) : 0)
  const named = filled.filter(likeName).sort((a, b) => likeName(b) - likeName(a))
  const x = filled.find(({ id }) => id === variableColumnIds(data)[0]) ?? filled.find((column) => column !== named[0])
  const others = [...named, ...measuredColumns(table), ...filled].filter((column) => column !== x)
  const y = others.find(({ id }) => id !== mainColumnId(data)) ?? others.at(0)
  return x && y && { x: x.id, y: y.id }
}

/** A like-named column or table comes first, then a spare column beside the data, then the latest other table. */
export function guessCurve(project: Project, name: string, data: Data): CurveColumns | undefined {
  const ranked = project.tables.flatMap((table) => {
    const curve = curveIn(table, name, data)
    const y = table.columns.find(({ id }) => id === curve?.y)
    if (!curve || !y) return []
    const isSpare = table === tableOf(project, data) && measuredColumns(table).includes(y)
    const rank = 4 * likeness(y.name, name) + 2 * likeness(table.name, name) + Number(isSpare)
    return { curve, rank: y.id === mainColumnId(data) ? -1 : rank }
  })
  return ranked.sort((a, b) => a.rank - b.rank).at(-1)?.curve
}

/** Refuses a name that would change what a formula of the fit means. */
export function checkCurveName(fit: Fit, name: string): void {
  if (!isPlainName(name)) throw new InputError('A name starts with a letter, and goes on with letters, digits or _.')
  if (functionSpelled(name)) throw new InputError(`${name} is a function. Choose another name.`)
  const isTaken = (text: string): boolean =>
    definedIn(text).some((defined) => defined.name === name) ||
    lexemesOf(text).some((lexeme, n, all) => lexeme.text === name && all[n + 1]?.text !== '(')
  if (name === 'x' || entryOf(fit.request.curves, name) || textsOf(fit).some(isTaken))
    throw new InputError(`There is already something called ${name}. Choose another name.`)
}

/** The formulas follow the name. */
export function withCurveRenamed(fit: Fit, old: string, name: string): Fit {
  checkCurveName(fit, name)
  const calls = new Map([[old, name]])
  const { request } = withFormulas(fit, (text) => renameInFormula(text, new Map(), calls))
  const curves = Object.entries(request.curves ?? {}).map(([key, curve]) => [key === old ? name : key, curve])
  return { ...fit, request: { ...request, curves: Object.fromEntries(curves) } }
}

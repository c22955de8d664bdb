/**
 * A formula names a fit's result as "Fit.a", or one group's as "Fit.a[label]". The column records which fit that is, so
 * the name can change. A name that is a column's stays the column's.
 */
import { localName, splitLocal } from '../../contract/groups'
import { renameInFormula } from '../../formula/rename'
import { InputError } from '../../input-error'
import { entryOf } from '../../records'
import { listWords } from '../../words'
import { isGrouped, labelsOf } from '../groups'
import { columnsCalled, namesInDerived, namesInModel, parametersOf } from '../names'
import { inferUnits } from '../parameter-units'
import { parsedModel } from '../parsed-models'
import type { Column, Fit, Project, Table } from '../project'
import { quantitiesOf } from '../quantities'
import { derivedOf } from '../resolve'
import { fitWithId } from './fit-rows'
import type { Uses } from './schema'

export interface ResultNames {
  shared: string[]
  /** These have a value for each of the `labels`. */
  local: string[]
  labels: string[]
}

/** As `spelled` leaves a name, without quotation marks. */
export const referenceName = (fit: string, key: string): string => `${fit}.${key}`.replace(/["\n]/g, '')

/** The parameters and derived quantities of a fit. None where its formula cannot be read. */
export function resultNames(project: Project, fit: Fit): ResultNames {
  const { request, grouping } = fit
  try {
    const parameters = parametersOf(project, request)
    const derived = derivedOf(project, fit)
    const isLocal = (name: string): boolean =>
      Boolean(entryOf(request.parameters, name)?.local ?? entryOf(grouping?.constants, name))
    const local = isGrouped(fit) ? parameters.filter(isLocal) : []
    for (const [name, formula] of Object.entries(derived)) {
      const used = namesInDerived(formula, [...parameters, ...Object.keys(derived)], request)
      if (used.some((other) => local.includes(other))) local.push(name)
    }
    const shared = [...parameters, ...Object.keys(derived)].filter((name) => !local.includes(name))
    return { shared, local, labels: labelsOf(project, fit) }
  } catch (error) {
    if (error instanceof InputError) return { shared: [], local: [], labels: [] }
    throw error
  }
}

export const keysIn = ({ shared, local, labels }: ResultNames): string[] => [
  ...shared,
  ...labels.flatMap((label) => local.map((name) => localName(name, label)))
]

function refuseUnknown(name: string, fit: Fit, { shared, local, labels }: ResultNames): never {
  const key = name.slice(referenceName(fit.name, '').length)
  const own = local.includes(key) ? key : splitLocal(key, local)?.name
  if (own !== undefined)
    throw new InputError(
      `${own} has a value for each group of “${fit.name}”. Name one of ${listWords(labels, 4)}, as in "${referenceName(fit.name, localName(own, labels[0]))}".`
    )
  throw new InputError(
    `The fit “${fit.name}” has no ${key}. It has ${listWords([...shared, ...local], 12) || 'no parameters yet'}.`
  )
}

/** Undefined where the name opens with that of no fit. */
function useCalled(project: Project, name: string): Uses[string] | undefined {
  const fits = project.fits.filter((fit) => name.startsWith(referenceName(fit.name, '')))
  const matches = fits.flatMap((fit) =>
    keysIn(resultNames(project, fit))
      .filter((key) => referenceName(fit.name, key) === name)
      .map((key) => ({ fit: fit.id, key }))
  )
  if (matches.length > 1) throw new InputError(`"${name}" could be of two fits of that name. Rename one of them.`)
  if (matches.length === 0 && fits.length > 0) refuseUnknown(name, fits[0], resultNames(project, fits[0]))
  return matches[0]
}

/** The column with a formula as it was typed. A name that it used before keeps its meaning, though its fit is gone. */
export function withFormula(project: Project, { columns }: Table, column: Column, formula: string): Column {
  const uses = namesInModel(formula).flatMap((name) => {
    const known = entryOf(column.uses, name)
    const isOpen = (!known || !fitWithId(project, known.fit)) && columnsCalled(columns, name, column).length === 0
    const use = (isOpen ? useCalled(project, name) : undefined) ?? known
    return use ? [[name, use] as const] : []
  })
  return { ...column, formula, uses: uses.length > 0 ? Object.fromEntries(uses) : undefined }
}

/** The unit of a formula with results of fits, from theirs and the columns'. Empty where they do not settle it. */
export function unitOfFormula(project: Project, { columns }: Table, column: Column): string {
  if (column.formula === undefined || !column.uses) return ''
  const unitOf = (name: string): string => {
    const use = entryOf(column.uses, name)
    const fit = use && fitWithId(project, use.fit)
    return fit ? quantitiesOf(project, fit)(use.key).unit : (columnsCalled(columns, name, column)[0]?.unit ?? '')
  }
  const { expression, names } = parsedModel(column.formula)
  const variables = new Map(names.map((name) => [name, unitOf(name)]))
  return inferUnits([{ expression, variables, equals: { name: '\n' } }], true).get('\n') ?? ''
}

/** The formula with the names that its fits have now. One that would stand for two things stays as it is. */
export function withFitNames(project: Project, column: Column): Column {
  const { formula, uses } = column
  if (formula === undefined || !uses) return column
  const taken = new Set(namesInModel(formula))
  const renamed = new Map<string, string>()
  for (const [name, { fit, key }] of Object.entries(uses)) {
    const owner = fitWithId(project, fit)
    const wanted = owner ? referenceName(owner.name, key) : name
    if (!taken.has(wanted)) renamed.set(name, wanted)
    taken.add(wanted)
  }
  if (renamed.size === 0) return column
  const entries = Object.entries(uses).map(([name, use]) => [renamed.get(name) ?? name, use])
  return { ...column, formula: renameInFormula(formula, renamed), uses: Object.fromEntries(entries) }
}

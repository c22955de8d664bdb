/** From a fit of the document to the request that the engine takes. */
import { mapData, mapGroups, mapSource, type SourceOver } from '../contract/columns'
import { localName, splitLocal } from '../contract/groups'
import type { RequestOver } from '../contract/request'
import type { Shared } from '../contract/scope'
import { renameInFormula, withoutCapture, wordsIn } from '../formula/rename'
import { InputError } from '../input-error'
import { indicesWhere } from '../numeric/arrays'
import { entryOf, keepEntries, mapValues } from '../records'
import { unitFactor } from '../table/units'
import { constantsOf, type GroupConstant } from './group-constants'
import { labelsOf } from './groups'
import { domainsOf } from './library-choice'
import { withRowCorrelations } from './live/row-correlation'
import { isImplicit, namesInDerived, parametersOf, variablesOf } from './names'
import {
  type Data,
  type Dataset,
  findColumn,
  type Fit,
  mainColumnId,
  modelTexts,
  type Project,
  requireColumn,
  type Source,
  tableOf,
  variableColumnIds
} from './project'
import { isUnfilled, measuredIdOf, uncertaintyScale } from './source-columns'
import { refuseOwnCurves, stackDataset, type StackedDataset } from './stack'

export type ResolvedRequest = RequestOver<Float64Array>
type Settings = NonNullable<ResolvedRequest['parameters']>

const variants = new WeakMap<Float64Array, Map<string, Float64Array>>()

/** The first values of a column times a factor. The same arguments give the same array, so it is sent only once. */
function variantOf(values: Float64Array, length: number, factor = 1): Float64Array {
  if (length === values.length && factor === 1) return values
  const known = variants.get(values) ?? new Map<string, Float64Array>()
  const variant = known.get(`${length} ${factor}`) ?? values.subarray(0, length).map((value) => value * factor)
  variants.set(values, known.set(`${length} ${factor}`, variant))
  return variant
}

/** A column that is shorter than its table ends in empty rows, and those are no gaps in the data. */
function usedLength(project: Project, fit: Fit, { data, model, uncertainties = [] }: Dataset): number {
  const { values } = requireColumn(project, mainColumnId(data))
  const isSized =
    typeof model !== 'string' ||
    fit.request.sharedUncertainties?.length ||
    uncertainties.some((source) => source.covariance ?? source.correlationMatrix)
  let length = values.length
  while (length > 0 && Number.isNaN(values[length - 1])) length--
  if (length === 0)
    throw new InputError(
      `The column "${requireColumn(project, mainColumnId(data)).name}" holds no numbers. Choose another, or fill it in.`
    )
  const sizes = [
    Array.isArray(model) ? model.length : 0,
    ...uncertainties.map((source) => (source.covariance ?? source.correlationMatrix ?? []).length)
  ]
  return isSized && !sizes.includes(length) ? values.length : length
}

function resolveSource(project: Project, { data }: Dataset, source: Source, length: number): SourceOver<Float64Array> {
  if (source.enabled === false || isUnfilled(project, source)) return { enabled: false, value: 0 }
  const isBinned = data.type === 'histogram' && data.values !== undefined
  const cut = (id: string, factor = 1): Float64Array => {
    const { values } = requireColumn(project, id)
    return variantOf(values, isBinned ? values.length : Math.min(length, values.length), factor)
  }
  if (typeof source.value !== 'string') return mapSource(source, (id: string) => cut(id))
  const errors = requireColumn(project, source.value)
  const measured = requireColumn(project, measuredIdOf(data, source))
  const { factor, isRelative } = uncertaintyScale(errors, measured, source.relative)
  return { ...mapSource(source, (id: string) => cut(id, factor)), relative: isRelative }
}

type SharedOver<Column> = NonNullable<RequestOver<Column>['sharedUncertainties']>[number]

function resolveShared(project: Project, fit: Fit, source: SharedOver<string>): SharedOver<Float64Array> {
  const { datasets } = source
  if (source.enabled === false) return { datasets, enabled: false, value: 0 }
  const first = fit.request.datasets.find(({ name }) => name === datasets[0])
  if (!source.byRow || !first) return mapSource(source, (id: string) => requireColumn(project, id).values)
  if (!fit.grouping) return { ...resolveSource(project, first, source, usedLength(project, fit, first)), datasets }
  const [own] = stackDataset(project, fit, { ...first, uncertainties: [source] }).uncertainties ?? []
  return { ...own, datasets }
}

/** The variables that a request knows only as x or y: the values of a density, and the y of an implicit curve. */
function fixedNames(project: Project, { request }: Fit, dataset: Dataset): [typed: string, fixed: string][] {
  const [first, second] = variablesOf(project, dataset, request)
  const { type } = dataset.data
  if (type === 'histogram' || type === 'unbinned') return first === 'x' ? [] : [[first, 'x']]
  return variableColumnIds(dataset.data).length === 1 && second !== 'y' && isImplicit(dataset, request)
    ? [[second, 'y']]
    : []
}

function withFixedNames(project: Project, fit: Fit, datasets: readonly Dataset[], text: string): string {
  const renamed = new Map(datasets.flatMap((dataset) => fixedNames(project, fit, dataset)))
  if (renamed.size === 0) return text
  const variables = fit.request.datasets.flatMap((dataset) => variablesOf(project, dataset, fit.request))
  return renameInFormula(text, withoutCapture(renamed, modelTexts(fit.request), variables))
}

/** Where columns over one x were measured at different times, the empty cells of each are no gaps in the data. */
function unmeasuredRows(project: Project, { request }: Fit, { data }: Dataset, length: number): number[] {
  const isBeside = (other: Data): boolean =>
    other.type === 'xy' &&
    data.type === 'xy' &&
    other.y !== data.y &&
    String(variableColumnIds(other)) === String(variableColumnIds(data))
  const others = request.datasets
    .filter((other) => isBeside(other.data))
    .map((other) => requireColumn(project, mainColumnId(other.data)))
  if (others.length === 0) return []
  const { values, text = {} } = requireColumn(project, mainColumnId(data))
  const isUnmeasured = (row: number): boolean =>
    Number.isNaN(values[row]) && !text[row] && others.some((other) => Number.isFinite(other.values[row]))
  return [...indicesWhere(length, isUnmeasured)]
}

function plainDataset(project: Project, fit: Fit, dataset: Dataset): StackedDataset {
  const length = usedLength(project, fit, dataset)
  const cut = (id: string): Float64Array => variantOf(requireColumn(project, id).values, length)
  const excluded = [...(tableOf(project, dataset.data)?.excluded ?? []), ...(dataset.exclude ?? [])]
  return {
    data: mapData(dataset.data, cut),
    groups: Array.isArray(dataset.groups) ? dataset.groups.slice(0, length) : mapGroups(dataset.groups, cut),
    uncertainties: dataset.uncertainties?.map((source) => resolveSource(project, dataset, source, length)),
    exclude: [...new Set([...excluded, ...unmeasuredRows(project, fit, dataset, length)])]
  }
}

function resolveDataset(project: Project, fit: Fit, dataset: Dataset): ResolvedRequest['datasets'][number] {
  const { data, groups, uncertainties, exclude } = (fit.grouping ? stackDataset : plainDataset)(project, fit, dataset)
  const [variable] = variablesOf(project, dataset, fit.request)
  if (data.type === 'histogram' && data.counts && exclude?.length)
    throw new InputError(
      'A histogram cannot leave out single bins. Include all rows again, or fit the counts as xy data with the Poisson cost.'
    )
  const model =
    typeof dataset.model === 'string' ? withFixedNames(project, fit, [dataset], dataset.model) : dataset.model
  const sources = withRowCorrelations(project, fit, dataset, uncertainties)
  const resolved = { ...dataset, data, groups, model, uncertainties: sources, exclude }
  const isRenamed = variable !== 'x' && data.type === 'xy' && data.x instanceof Float64Array
  return isRenamed ? { ...resolved, data: { ...data, x: { [variable]: data.x as Float64Array } } } : resolved
}

/** The derived quantities whose formulas name only what exists. The others stay in the document, unused. */
export function usableDerived(
  derived: Record<string, string> | undefined,
  parameters: readonly string[],
  shared: Shared = {}
): Record<string, string> {
  const known = new Set(parameters)
  return keepEntries(derived, (name, formula) => {
    try {
      return (
        !known.has(name) &&
        namesInDerived(formula, [...known], shared).every((used) => known.has(used)) &&
        Boolean(known.add(name))
      )
    } catch {
      return false
    }
  })
}

/** The values of single groups that a derived quantity can name, such as `b[KO]`. */
export function groupValuesOf(project: Project, fit: Fit): string[] {
  const labels = labelsOf(project, fit)
  if (labels.length < (fit.grouping ? 2 : 1)) return []
  const local = parametersOf(project, fit.request).filter(
    (name) => entryOf(fit.request.parameters, name)?.local || entryOf(fit.grouping?.constants, name)
  )
  return local.flatMap((name) => labels.map((label) => localName(name, label)))
}

/** The usable derived quantities of a fit, with those that name one group's value. */
export function derivedOf(project: Project, fit: Fit): Record<string, string> {
  const { request } = fit
  const mayNameGroup = Object.values(request.derived ?? {}).some((formula) => formula.includes('['))
  const values = mayNameGroup ? groupValuesOf(project, fit) : []
  return usableDerived(request.derived, [...parametersOf(project, request), ...values], request)
}

/** What the constraints say of these parameters: the marginal of a Gaussian keeps its rows and columns. */
export function constraintsOn(
  constraints: ResolvedRequest['constraints'],
  parameters: readonly string[]
): ResolvedRequest['constraints'] {
  return constraints?.flatMap(({ names, means, covariance }) => {
    // Entries beyond the names stay, for the engine to refuse.
    const kept = <T>(all: T[]): T[] => all.filter((_, n) => n >= names.length || parameters.includes(names[n]))
    return kept(names).length > 0
      ? { names: kept(names), means: kept(means), covariance: kept(covariance).map(kept) }
      : []
  })
}

function withDomains({ request: { datasets, parameters } }: Fit): ResolvedRequest['parameters'] {
  const settings = datasets.flatMap(domainsOf).map(([name, domain]) => [name, { domain, ...entryOf(parameters, name) }])
  return { ...parameters, ...Object.fromEntries(settings) }
}

/** The curves that a formula calls. One whose x is in another unit than that of the data is converted. */
function resolveCurves(project: Project, fit: Fit, derived: Record<string, string>): ResolvedRequest['curves'] {
  const { request } = fit
  const { curves, datasets } = request
  if (!curves) return undefined
  const words = [...modelTexts(request), ...Object.values(derived)].flatMap(wordsIn)
  const { data } = datasets[0]
  const unit = findColumn(project, data.type === 'xy' ? variableColumnIds(data)[0] : data.values)?.unit
  const called = keepEntries(curves, (name) => words.includes(name))
  return mapValues(called, (ids, name) => {
    const x = findColumn(project, ids.x)
    const y = findColumn(project, ids.y)
    if (!x || !y) throw new InputError(`A column of the curve "${name}" is no longer in its table. Choose another.`)
    refuseOwnCurves(project, fit, name, y)
    const factor = unit && x.unit && data.type !== 'indexed' ? unitFactor(x.unit, unit) : undefined
    return { x: variantOf(x.values, x.values.length, factor), y: y.values }
  })
}

/** A constant of the groups is a local parameter that is fixed. */
function constantSettings(constants: readonly GroupConstant[], labels: readonly string[]): Settings {
  const entries = constants.flatMap(({ name, values }) => [
    [name, { local: true, fixed: true, start: values[0] }],
    ...labels.map((label, n) => [localName(name, label), { start: values[n] }])
  ])
  return Object.fromEntries(entries)
}

/** The settings of the parameters that exist, and of their values for the groups that exist. */
function resolveParameters(project: Project, fit: Fit, names: readonly string[], labels: readonly string[]): Settings {
  const constants = constantsOf(project, fit, names)
  const all = withDomains(fit)
  const local = names.filter((name) => entryOf(all, name)?.local && !constants.some((other) => other.name === name))
  const known = new Set(labels)
  const exists = (key: string): boolean => {
    const label = splitLocal(key, local)?.label
    return label === undefined ? names.includes(key) : known.has(label)
  }
  return { ...keepEntries(all, exists), ...constantSettings(constants, labels) }
}

function allShared(settings: Settings, names: readonly string[], label: string): Settings {
  const own = keepEntries(settings, (key) => names.includes(key))
  return mapValues(own, ({ local, ...common }, name) => ({ ...common, ...entryOf(settings, localName(name, label)) }))
}

/** Settings of parameters that the formulas no longer name stay in the document, and out of the request. */
export function resolveFit(project: Project, fit: Fit): ResolvedRequest {
  const { request } = fit
  const names = parametersOf(project, request)
  const derived = derivedOf(project, fit)
  const stacked = request.datasets.map((dataset) => resolveDataset(project, fit, dataset))
  const labels = labelsOf(project, fit)
  const settings = resolveParameters(project, fit, names, labels)
  // The replicates of one curve make a fit like any other.
  const isOneCurve = fit.grouping !== undefined && labels.length === 1
  const datasets = isOneCurve ? stacked.map(({ groups, ...dataset }) => dataset) : stacked
  const parameters = isOneCurve ? allShared(settings, names, labels[0]) : settings
  const local = names.filter((name) => entryOf(parameters, name)?.local)
  const isKnown = (key: string): boolean => {
    const label = splitLocal(key, local)?.label
    return label === undefined ? names.includes(key) : labels.includes(label)
  }
  const isFree = (key: string): boolean =>
    isKnown(key) &&
    !(entryOf(parameters, key)?.fixed ?? entryOf(parameters, splitLocal(key, local)?.name ?? key)?.fixed)
  const isOneValue = (key: string): boolean => isFree(key) && !local.includes(key)
  const pairs = Array.isArray(request.contours) ? request.contours.filter((pair) => pair.every(isOneValue)) : undefined
  const held = Object.entries(request.fTest?.hold ?? {}).flat()
  const compared = labels.length > 1 ? request.compare?.filter(isFree) : undefined
  const inKnownGroup = <T extends { group?: string | number }>(asked: T): T =>
    asked.group === undefined || labels.includes(String(asked.group)) ? asked : { ...asked, group: undefined }
  return {
    ...request,
    ...(pairs && { contours: pairs.length > 0 ? pairs : undefined }),
    ...(request.band && { band: inKnownGroup(request.band) }),
    ...(request.predict && { predict: inKnownGroup(request.predict) }),
    datasets,
    definitions: request.definitions && withFixedNames(project, fit, request.datasets, request.definitions),
    curves: resolveCurves(project, fit, derived),
    sharedUncertainties: request.sharedUncertainties?.map((source) => resolveShared(project, fit, source)),
    parameters,
    constraints: constraintsOn(
      request.constraints,
      request.constraints?.flatMap((joint) => joint.names).filter(isKnown) ?? []
    ),
    derived,
    convergence: request.convergence && {
      ...request.convergence,
      ranges: keepEntries(request.convergence.ranges, isFree)
    },
    identifiability: request.identifiability?.every(isOneValue) ? request.identifiability : undefined,
    fTest: held.every((key) => typeof key === 'number' || isKnown(key)) ? request.fTest : undefined,
    compare: compared?.length ? compared : undefined
  }
}

export const hasModel = ({ request }: Fit): boolean => request.datasets.every(({ model }) => model !== '')

/** The fit without its formulas, for showing the data while a formula is missing or broken. */
export function withoutModel(fit: Fit): Fit {
  return { ...fit, request: { datasets: fit.request.datasets.map((dataset) => ({ ...dataset, model: '' })) } }
}

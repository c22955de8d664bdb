import { isComplex } from '../contract/scope'
import { buildModel, type LibraryModel } from '../formula/library'
import { LIBRARY } from '../formula/library-entries'
import { type Background, BACKGROUNDS, type Domain, type LibraryEntry, type ModelText } from '../formula/library-entry'
import { renameInFormula, wordsIn } from '../formula/rename'
import { hasSystem, ordersIn } from '../formula/system/outline'
import { entryOf, keepEntries, mapValues } from '../records'
import { type Data, type Dataset, type Fit, variableColumnIds, withDataset, withoutDataset } from './project'

export const DOSE_MODELS = ['dose-response', 'inhibition']

/** The entries that can describe this kind of data. */
export function entriesFor(data: Data): LibraryEntry[] {
  const variables = variableColumnIds(data).length
  if (isComplex(data)) return variables === 1 ? LIBRARY.filter(({ describes }) => describes === 'complex') : []
  if (variables > 1) return variables === 2 ? LIBRARY.filter(({ describes }) => describes === 'surface') : []
  const curves = LIBRARY.filter(({ describes, isSystem }) => !describes && (!isSystem || data.type === 'xy'))
  const densities = LIBRARY.filter(({ describes }) => describes === 'density')
  return data.type === 'unbinned' ? densities : data.type === 'histogram' ? [...densities, ...curves] : curves
}

/** A library formula in the variables of the data. */
export function formulaFor(data: Data, formula: string): string {
  const variables =
    data.type === 'indexed' ? ['i'] : data.type === 'xy' && typeof data.x !== 'string' ? Object.keys(data.x) : ['x']
  const renamed = new Map(variables.slice(0, 2).map((variable, n) => ['xy'[n], variable]))
  // A parameter that bears the name of a variable steps aside.
  for (const variable of variables) if (!renamed.has(variable)) renamed.set(variable, `${variable}_p`)
  return renameInFormula(formula, renamed)
}

interface Variant {
  entry: LibraryEntry
  order: number
  background: Background
  formula: string
}

let variants: Variant[] | undefined

function variantsOf(entry: LibraryEntry): Variant[] {
  const { least = 0, most = 0 } = entry.order ?? {}
  const backgrounds = entry.hasBackground ? BACKGROUNDS : BACKGROUNDS.slice(0, 1)
  return Array.from({ length: most - least + 1 }, (_, n) => least + n).flatMap((order) =>
    backgrounds.map((background) => ({ entry, order, background, formula: entry.build(order, background).formula }))
  )
}

/** The library model that a formula is, letter for letter. It is asked at every keystroke. */
export function recognise(data: Data, formula: string | string[]): LibraryModel | undefined {
  const entries = entriesFor(data)
  const isPlain = formulaFor(data, 'x+y') === 'x+y'
  // Other names change neither the operators nor the brackets, which rules out nearly all variants cheaply.
  const shapeOf = (text: string): string => text.replace(/"[^"]*"|[^-+*/^(),]/g, '')
  const shape = shapeOf(String(formula))
  const isIt = (built: string): boolean =>
    isPlain ? built === formula : shapeOf(built) === shape && formulaFor(data, built) === formula
  const found = (variants ??= LIBRARY.flatMap(variantsOf)).find(
    (variant) => entries.includes(variant.entry) && isIt(variant.formula)
  )
  return found && buildModel(found.entry, found.order, found.background)
}

/** The domains of a dataset's parameters, if its formula is from the library. A simultaneous fit numbers them: b_2. */
export function domainsOf({ data, model }: Dataset): [name: string, domain: Domain][] {
  if (typeof model !== 'string' || model === '') return []
  const unnumbered = new Map(wordsIn(model).map((name) => [name, name.replace(/_[1-9]\d*$/, '')]))
  const isNumbered = [...unnumbered].some(([name, plain]) => name !== plain)
  const isDistinct = new Set(unnumbered.values()).size === unnumbered.size
  const { domain } = recognise(data, isNumbered && isDistinct ? renameInFormula(model, unnumbered) : model) ?? {}
  return [...unnumbered].flatMap(([name, plain]) => {
    const own = entryOf(domain, plain)
    return own ? [[name, own] as [string, Domain]] : []
  })
}

/** Puts a model from the library into a fit, with its derived quantities in place of the last one's. */
export function withModel(fit: Fit, index: number, model: ModelText & { entry?: LibraryEntry }): Fit {
  const { data, model: old } = fit.request.datasets[index]
  const isDensity = model.entry?.describes === 'density'
  const changed = withDataset(fit, index, {
    model: formulaFor(data, model.formula),
    // A curve has its own amplitude, so it gives counts; a density that is cut off at a range needs normalising.
    ...(data.type === 'histogram' && model.entry
      ? { density: isDensity ? undefined : false, normalize: undefined }
      : {}),
    ...(data.type === 'unbinned' && model.entry ? { normalize: data.range ? true : undefined } : {})
  })
  const previous = recognise(data, old)?.derived ?? {}
  const kept = keepEntries(fit.request.derived, (name) => !Object.hasOwn(previous, name))
  const derived = { ...mapValues(model.derived ?? {}, (formula) => formulaFor(data, formula)), ...kept }
  // Start values and limits of one model mean nothing to the like-named parameters of another.
  const isSameKind = model.entry !== undefined && recognise(data, old)?.entry === model.entry
  const parameters = isSameKind || fit.request.datasets.length > 1 ? fit.request.parameters : undefined
  return { ...changed, display: parameters ? fit.display : {}, request: { ...changed.request, derived, parameters } }
}

/** A system would only add to the one that all datasets share. It takes the place of that, and of the other datasets. */
export function withChosenModel(fit: Fit, index: number, model: ModelText & { entry?: LibraryEntry }): Fit {
  const { datasets, definitions } = fit.request
  const states = ordersIn(definitions)
  const observes = (other: Dataset): boolean => wordsIn(String(other.model)).some((word) => states.has(word))
  if (!hasSystem(model.formula) || !datasets.every(observes)) return withModel(fit, index, model)
  const alone = datasets.reduceRight((rest, _, d) => (d === index ? rest : withoutDataset(rest, d)), fit)
  return withModel({ ...alone, request: { ...alone.request, definitions: undefined, derived: undefined } }, 0, model)
}

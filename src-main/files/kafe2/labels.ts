/** What a kafe2 file says about the words and symbols of its figure. */
import type { FigureStyle } from '@shared/figure/style'
import { quantityLabel } from '@shared/figure/text/labels'
import { type Fit, mainColumnId, type Project, variableColumnIds } from '@shared/project/project'
import type { Kafe2Model } from './model'
import { isMapping } from './section'

const LONGEST_LABEL = 2000
/** A letter or a Greek one, with at most a plain subscript. */
const SYMBOL =
  /^(?:\p{L}|alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|rho|sigma|tau|phi|chi|psi|omega)(?:_[\p{L}\d]+)?$/iu

/** An entry of `arg_formatters` is the LaTeX itself, or holds it under `latex_name`. */
function latexIn(formatter: unknown): string | undefined {
  const latex = [formatter].flat().map((part) => (isMapping(part) ? part.latex_name : part))
  return latex.find((part) => typeof part === 'string')
}

/** The LaTeX names of a model's arguments, as the names that are set that way here: `{\tau}_{0}` is tau_0. */
export function readSymbols(given: unknown): { symbols: Map<string, string>; isWhole: boolean } {
  const holder = isMapping(given) && isMapping(given.model_function_formatter) ? given.model_function_formatter : given
  const formatters = isMapping(holder) && isMapping(holder.arg_formatters) ? holder.arg_formatters : {}
  const symbols = new Map<string, string>()
  for (const [name, formatter] of Object.entries(formatters)) {
    const plain = latexIn(formatter)?.replace(/\\(?:tt|rm|it|mathrm|text)\b|\\(?:var)?|[{}\s]/g, '')
    if (plain && plain.length < 40 && SYMBOL.test(plain)) symbols.set(name, plain)
  }
  return { symbols, isWhole: symbols.size === Object.keys(formatters).length }
}

export interface Labels {
  data?: string
  model?: string
  symbols: ReadonlyMap<string, string>
}

function styleOf({ data, model }: Labels): FigureStyle {
  const elements = Object.entries({ '0.data': data, '0.line': model }).flatMap(([key, label]) =>
    label === undefined ? [] : [[key, { label: label.slice(0, LONGEST_LABEL) }] as const]
  )
  return elements.length > 0 ? { elements: Object.fromEntries(elements) } : {}
}

function displayOf({ symbols }: Labels, model?: Kafe2Model): Fit['display'] {
  const renamed = [...symbols].filter(([name, symbol]) => model?.parameters.has(name) && symbol !== name)
  return Object.fromEntries(renamed.map(([name, symbol]) => [name, { name: symbol }]))
}

/** The project of one fit with its legend, its parameters' symbols, and its column of x called as the variable is. */
export function withLabels(project: Project, labels: Labels, model?: Kafe2Model): Project {
  const [fit] = project.fits
  const [dataset] = fit.request.datasets
  const { data } = dataset
  const variable = model?.variable ?? 'x'
  const symbol = labels.symbols.get(variable) ?? variable
  const hasValues = (data.type === 'histogram' && !data.counts) || data.type === 'unbinned'
  const id = hasValues ? mainColumnId(data) : variableColumnIds(data)[0]
  const name = model?.keepsVariable ? variable : symbol
  const tables = project.tables.map((table) => {
    // A variable called y leaves that name to its own column.
    const columns = table.columns.map((column) =>
      column.id === id ? { ...column, name } : id && column.name === name ? { ...column, name: `${name} data` } : column
    )
    return { ...table, columns }
  })
  const isShownByColumn = id === undefined ? symbol === 'x' : symbol === name
  const xLabel = dataset.xLabel ?? (isShownByColumn ? undefined : quantityLabel(symbol))
  // Left unnamed, the variable may be typed either as its column is called or as x, as the library's models have it.
  const isPlain = data.type === 'xy' && model?.keepsVariable && model.usesVariable && !model.parameters.has('x')
  const x = isPlain ? id : { [model?.keepsVariable ? variable : 'x']: id }
  const request = {
    ...fit.request,
    datasets: [{ ...dataset, xLabel, data: data.type === 'xy' ? { ...data, x } : data }]
  }
  return { ...project, tables, fits: [{ ...fit, request, style: styleOf(labels), display: displayOf(labels, model) }] }
}

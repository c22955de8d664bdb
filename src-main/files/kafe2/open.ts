/** Opens the YAML files of kafe2go. Whatever cannot be carried over is named in a note. */
import { basename, extname } from 'node:path'
import { requestSchema } from '@shared/contract/request'
import { validate } from '@shared/contract/validate'
import { InputError } from '@shared/input-error'
import { projectFromRequest } from '@shared/project/from-request'
import { newId, type Project } from '@shared/project/project'
import { listWords } from '@shared/words'
import { opening, readText } from '../project-store'
import { readCost } from './cost'
import { parseDocument } from './document'
import { readErrors } from './errors'
import { readSymbols, withLabels } from './labels'
import { type Kafe2Model, readModel } from './model'
import { readParameters } from './parameters'
import { flagIn, isMapping, numberIn, numbersIn, Section, textIn } from './section'

type Take = (key: string) => unknown

function dataOf(type: string, take: Take): unknown {
  const optional = <T>(key: string, read: (value: unknown, key: string) => T): T | undefined => {
    const value = take(key)
    return value === undefined ? undefined : read(value, key)
  }
  if (type === 'xy') return { type, x: numbersIn(take('x_data'), 'x_data'), y: numbersIn(take('y_data'), 'y_data') }
  if (type === 'indexed' || type === 'unbinned') return { type, values: numbersIn(take('data'), 'data') }
  if (type !== 'histogram')
    throw new InputError(`its type is "${type}". Fitwright reads xy, indexed, histogram and unbinned.`)
  const [edges, bins, range] = [
    optional('bin_edges', numbersIn),
    optional('n_bins', numberIn),
    optional('bin_range', numbersIn)
  ]
  const [values, counts] = [optional('raw_data', numbersIn), optional('bin_heights', numbersIn)]
  if (!values && !counts) throw new InputError('its histogram has no data. Give raw_data or bin_heights.')
  // kafe2 also takes the inner edges alone, together with the range.
  const binning = !edges
    ? { bins, range }
    : { edges: range && bins === edges.length + 1 ? [range[0], ...edges, range[1]] : edges }
  return {
    type,
    ...binning,
    values,
    counts,
    underflow: optional('underflow', numberIn),
    overflow: optional('overflow', numberIn)
  }
}

/** The keys of a model that were left behind. Its `arg_formatters` count as read if each became a symbol. */
function unreadOfModel(given: unknown, hasAllSymbols: boolean): string[] {
  if (!isMapping(given)) return []
  const { model_function_formatter: formatter, ...own } = given
  const read = ['python_code', 'type', 'signature', ...(hasAllSymbols ? ['arg_formatters'] : [])]
  const entries = Object.entries({ ...own, ...(isMapping(formatter) && formatter) })
  return entries.flatMap(([key, value]) => (value === null || read.includes(key) ? [] : key))
}

export function projectFromKafe2(text: string, fallbackName: string): { project: Project; notes: string[] } {
  const file = new Section(parseDocument(text), 'a kafe2 file')
  const [container, parametric] = ['dataset', 'parametric_model'].map((key) => new Section(file.take(key) ?? {}, key))
  const take: Take = (key) =>
    [file, container, parametric].map((section) => section.take(key)).find((value) => value !== undefined)
  const type = textIn(take('type') ?? 'xy', 'type')
  const uncertainties = (type === 'xy' ? ['y_errors', 'x_errors'] : ['errors']).flatMap((key) => [
    ...[file, container].flatMap((section) => readErrors(section, key, 'data')),
    ...readErrors(parametric, key, 'model')
  ])
  if (take('parameter_values') !== undefined)
    throw new InputError("it holds only a fit's results, and no data. Open the file of the fit itself.")
  const data = dataOf(type, take)
  const { cost, notes } = readCost(take('cost_function'), type, uncertainties)

  const given =
    take('model_function') ??
    take('model_density_function') ??
    (type === 'xy' ? 'linear' : type === 'indexed' ? '' : 'normal')
  let model: Kafe2Model | undefined
  try {
    model = readModel(textIn(isMapping(given) ? (given.python_code ?? given.name) : given, 'model_function'), type)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    notes.push(`The model was not carried over: ${error.message}. Type it as a formula.`)
  }
  const words = (key: string): string | undefined =>
    [take(key)].filter((value) => value !== undefined).map((value) => textIn(value, key))[0]
  const dataset = {
    name: words('label'),
    data,
    uncertainties,
    model: model?.formulas.length === 1 ? model.formulas[0] : (model?.formulas ?? ''),
    cost,
    xLabel: words('x_label'),
    yLabel: words('y_label'),
    density: flagIn(take('density') ?? true, 'density') ? undefined : false
  }
  const request = validate(
    requestSchema,
    { datasets: [dataset], ...readParameters(file, model, take('model_parameters')) },
    'fit'
  )
  const [{ data: checked }] = request.datasets
  if (checked.type === 'xy' && checked.x.length !== checked.y.length)
    throw new InputError(
      `x_data has ${checked.x.length} values and y_data has ${checked.y.length}. Make them equally long.`
    )
  const { symbols, isWhole } = readSymbols(given)
  const labels = { data: dataset.name, model: words('model_label'), symbols }
  const unread = [
    ...[file, container, parametric].flatMap((section) => section.unread),
    ...unreadOfModel(given, isWhole)
  ]
  if (unread.length > 0) notes.push(`Not carried over: ${listWords([...new Set(unread)], 20)}.`)

  const project = withLabels(projectFromRequest(request, fallbackName, newId), labels, model)
  const [table, ...others] = project.tables
  const tables = [{ ...table, notes: notes.map((message) => ({ message })) }, ...others]
  return { notes, project: { ...project, tables } }
}

export async function readKafe2(path: string): Promise<{ project: Project; notes: string[] }> {
  const text = await readText(path)
  return opening(path, () => projectFromKafe2(text, basename(path, extname(path))))
}

/** One step from a system as it was typed to a fit: its columns, the curves that drive it, and its initial values. */
import { scopeOf } from '../contract/scope'
import { wordsIn } from '../formula/rename'
import { spelled } from '../formula/spelling'
import { primed } from '../formula/syntax'
import type { Orders } from '../formula/system/heads'
import { neededSpecies } from '../formula/system/needed-species'
import { hasSystem, ordersIn, type Outline, outlineOf, stacked, withOpeningOf } from '../formula/system/outline'
import { InputError } from '../input-error'
import { listWords } from '../words'
import { withDegreesConverted } from './angles'
import { originalOf } from './converted-columns'
import { withDrivingCurves } from './driving-curves'
import { isPresentAt, originFor, startsText, type State, statesOf, stateText } from './missing-starts'
import { parametersOf } from './names'
import { statesRead, withObserved } from './observe-states'
import { parsedModel } from './parsed-models'
import {
  type Column,
  type Dataset,
  findColumn,
  type Fit,
  hasNumbers,
  mainColumnId,
  modelTexts,
  type Project,
  type Table,
  tableOf,
  variableColumnIds,
  withDataset,
  withTable
} from './project'
import { columnsOfStates, withWholeHeadings } from './state-columns'
import { timeColumns, timeOf } from './state-times'
import { inCommonUnits, type Observed } from './state-units'

export interface Choice {
  label: string
  fit: Fit
  /** The fit's table, where that changes too. */
  table?: Table
}

export interface Completion {
  /** What they all do, in a sentence or two. */
  note: string
  /** Several where only the user knows which state was measured. */
  choices: Choice[]
}

const MOST_CHOICES = 6
const MOST_NAMED = 4

const nameOf = ({ name, primes }: State): string => primed(name, primes)

/** The system that one dataset sees. It may still lack its last line and its initial values. */
class Draft {
  readonly dataset: Dataset
  readonly orders: Orders
  readonly own: Outline
  readonly shared: Outline
  readonly table?: Table
  readonly x?: Column

  constructor(
    readonly project: Project,
    readonly fit: Fit,
    readonly index: number
  ) {
    const { datasets, definitions = '' } = fit.request
    this.dataset = datasets[index]
    const { data, model } = this.dataset
    this.orders = ordersIn(definitions, String(model))
    this.own = outlineOf(String(model), this.orders)
    this.shared = outlineOf(definitions, this.orders)
    const [x, second] = variableColumnIds(data)
    this.x = findColumn(project, x)
    this.table = this.x && !second && !scopeOf({}, data).isComplex ? tableOf(project, data) : undefined
  }

  /** The states that have a column. */
  observed(): Observed[] {
    const { table, x, own, shared } = this
    if (!table || !x) return []
    const states = statesOf(this.orders)
    const times = timeColumns(table.columns, x).filter(
      (column) => column === x || !states.some((state) => nameOf(state) === column.name)
    )
    const candidates = table.columns.filter(
      (column) =>
        !times.includes(column) && !column.errorOf && hasNumbers(column) && originalOf(table.columns, column) === column
    )
    const columns = columnsOfStates(states.map(nameOf), candidates)
    return states.flatMap((state) => {
      const column = columns.get(nameOf(state))
      const isSpecies = ![...shared.governed, ...own.governed].includes(state.name)
      return column ? { state, isSpecies, column, time: timeOf(nameOf(state), column, table.columns, times, x) } : []
    })
  }

  /** Whether a dataset fits that column, in whatever unit. */
  isOn({ data }: Dataset, column: Column): boolean {
    const fitted = findColumn(this.project, mainColumnId(data))
    return fitted !== undefined && originalOf(this.table?.columns ?? [], fitted) === column
  }

  /** The states that some of the `datasets` fit with no factor, each with the column that gives it its unit. */
  settled(observed: readonly Observed[], datasets: readonly Dataset[]): Observed[] {
    return observed.flatMap((one) => {
      const dataset = datasets.find((other) => this.isOn(other, one.column))
      const column = dataset && findColumn(this.project, mainColumnId(dataset.data))
      const isBare = ['', stateText(one.state)].includes(outlineOf(String(dataset?.model ?? ''), this.orders).value)
      return column && isBare ? { ...one, column } : []
    })
  }

  withValue(value: string): Fit {
    return withDataset(this.fit, this.index, { model: stacked(this.own.opening, value) })
  }

  /** They go where the system stands. */
  withStarts(starts: string): Fit {
    const { fit, own } = this
    if (starts === '') return fit
    if (hasSystem(own.opening)) return withDataset(fit, this.index, { model: stacked(own.opening, starts, own.value) })
    return { ...fit, request: { ...fit.request, definitions: stacked(fit.request.definitions, starts) } }
  }

  missingStarts(): string {
    const { orders, own, shared, x, dataset } = this
    const { request } = this.fit
    const written = [...shared.starts, ...own.starts]
    const words = [...modelTexts(request).flatMap(wordsIn), ...Object.keys(request.derived ?? {})]
    const isDriven = Object.keys(request.curves ?? {}).some((name) => words.includes(name))
    const origin = written[0]?.origin ?? String(originFor(x, isDriven))
    const open = statesOf(orders).filter((state) => !written.some((start) => start.state === nameOf(state)))
    const governed = open.filter(({ name }) => [...shared.governed, ...own.governed].includes(name))
    const whole = stacked(own.opening, startsText(governed, origin, words), stateText(statesOf(orders)[0]))
    const reactions = parsedModel(whole, scopeOf(request, dataset.data)).system?.reactions ?? []
    // Once some initial values are written, the others are meant to be 0.
    const seen =
      written.length > 0 ? [] : this.observed().filter(({ time, column }) => isPresentAt(Number(origin), time, column))
    const present = seen.map(({ state }) => state.name)
    const needed = [...present, ...neededSpecies(reactions, [...written.map(({ state }) => state), ...present])]
    return startsText(
      open.filter((state) => governed.includes(state) || needed.includes(state.name)),
      origin,
      words
    )
  }

  /** The states that the dataset's own last line reads, or that the system gives if it has only one. */
  read(): string[] {
    const { own, orders, fit, dataset } = this
    if (own.value === '') return orders.size === 1 ? [...orders.keys()] : []
    // As a shared one, the system may go unused.
    const definitions = withOpeningOf(fit.request.definitions, String(dataset.model))
    return statesRead(parsedModel(own.value, scopeOf({ ...fit.request, definitions }, dataset.data)).expression)
  }
}

/** Whether the dataset is right as it is, beside those that the columns' names call for. */
function stays(draft: Draft, observed: readonly Observed[]): boolean {
  const read = draft.read()
  const own = observed.find(({ column }) => draft.isOn(draft.dataset, column))
  if (own) return read.includes(nameOf(own.state))
  // Beside other datasets, one that has nothing to do with the system is there on purpose.
  if (read.length === 0 && draft.own.value !== '') return draft.fit.request.datasets.length > 1
  const isBare = draft.own.value === '' || observed.some(({ state }) => stateText(state) === draft.own.value)
  return read.length > 0 && !(isBare && observed.some(({ state }) => nameOf(state) === read[0]))
}

function columnNote(observed: readonly Observed[]): string {
  const states = listWords(
    observed.map(({ state }) => nameOf(state)),
    MOST_NAMED
  )
  const titles = listWords(
    observed.map(({ column }) => `“${column.name}”`),
    MOST_NAMED
  )
  return `Takes ${states} from the column${observed.length > 1 ? 's' : ''} ${titles}.`
}

function timeNotes(observed: readonly Observed[], x: Column): string[] {
  const others = observed.filter(({ time }) => time !== x)
  const pairs = others.map(({ state, time }) => `${nameOf(state)} against “${time.name}”`)
  return others.length > 0 ? [`Fits ${listWords(pairs, MOST_NAMED)}.`] : []
}

function fitLabel(observed: readonly Observed[]): string {
  const names = observed.map(({ state }) => nameOf(state))
  if (names.length > MOST_NAMED) return `Fit all ${names.length} together`
  return `Fit ${listWords(names)}${names.length > 1 ? ' together' : ''}`
}

/** Where no column is called after a state and the last line names none. */
function askWhich(draft: Draft, notes: readonly string[]): Completion | undefined {
  const { project, dataset, orders } = draft
  const choices = [...orders.keys()].map((name) => ({
    label: name,
    fit: withDegreesConverted(project, draft.withValue(spelled(name))).fit
  }))
  const title = findColumn(project, mainColumnId(dataset.data))?.name ?? 'y'
  const question = `Which is “${title}”? Choose, or write a formula of them as the last line.`
  return choices.length > MOST_CHOICES ? undefined : { note: [...notes, question].join(' '), choices }
}

/** `earlier` are the notes of what has been changed already. */
function complete(project: Project, typed: Fit, index: number, earlier: readonly string[]): Completion | undefined {
  const first = new Draft(project, typed, index)
  const { table, x } = first
  const observed = first.observed()
  const taken = observed.map(({ column }) => column)
  const driven = table ? withDrivingCurves(typed, index, table, taken) : { fit: typed, notes: [] }
  const withCurves = new Draft(project, driven.fit, index)
  const starts = withCurves.missingStarts()
  const notes = [...earlier, ...driven.notes, ...(starts ? [`Adds ${starts}, to be fitted.`] : [])]
  const draft = new Draft(project, withCurves.withStarts(starts), index)
  const { fit, dataset, own } = draft
  const offer = (label: string, whole: Fit, opening: readonly string[] = [], grown?: Table): Completion | undefined => {
    const converted = withDegreesConverted(grown ? withTable(project, grown) : project, whole)
    const note = [...opening, ...notes, ...converted.notes].join(' ')
    return note
      ? { note, choices: [{ label, fit: converted.fit, table: grown === table ? undefined : grown }] }
      : undefined
  }

  const isKept = stays(draft, observed)
  const others = fit.request.datasets.filter((other) => isKept || other !== dataset)
  const lacking = observed.filter(({ column }) => !others.some((other) => draft.isOn(other, column)))
  if (table && x && lacking.length > 0) {
    const valued = isKept && own.value === '' ? draft.withValue(spelled(draft.read()[0])) : fit
    const words = [...modelTexts(fit.request).flatMap(wordsIn), ...Object.keys(fit.request.derived ?? {})]
    const common = inCommonUnits(table, x, { settled: draft.settled(observed, others), lacking, words })
    const changed = withObserved(valued, index, common.table, {
      all: observed,
      lacking: common.measured,
      stays: isKept
    })
    const opening = [columnNote(lacking), ...timeNotes(lacking, x), ...common.notes]
    return offer(fitLabel(observed), changed, opening, common.table)
  }
  // Beside a shared system, a fit's only model may still be the formula from before.
  const isOpen = own.value === '' || (others.length === 0 && !hasSystem(own.opening))
  if (draft.read().length === 0) return isOpen ? askWhich(draft, notes) : undefined
  if (starts) return offer('Add the initial values', fit)
  if (driven.notes.length > 0) return offer('Use the measured curve', fit)
  return offer(earlier.length > 0 ? 'Correct the headings' : 'Convert the angle', fit)
}

/** Only the system shows that the A of a heading c(A) is no unit. */
function completeWithHeadings(project: Project, fit: Fit, index: number): Completion | undefined {
  const { table, orders } = new Draft(project, fit, index)
  const mended = table && withWholeHeadings(table, [...orders.keys()])
  if (!table || !mended || mended === table) return complete(project, fit, index, [])
  const states = table.columns.filter(({ unit }, n) => unit !== mended.columns[n].unit).map(({ unit }) => unit)
  const note = `Reads ${listWords([...new Set(states)], MOST_NAMED)} in the headings as a state, not as a unit.`
  const completion = complete(withTable(project, mended), fit, index, [note])
  const choices = completion?.choices.map((choice) => ({ ...choice, table: choice.table ?? mended })) ?? []
  return completion && { ...completion, choices }
}

/** The project with the columns that the fit of a choice needs. */
export const withTableOf = (project: Project, { table }: Choice): Project =>
  table ? withTable(project, table) : project

/** What would make a whole fit of the system that a dataset sees. Nothing where it is whole, or has other faults. */
export function completionOf(project: Project, fit: Fit, index: number): Completion | undefined {
  const { model } = fit.request.datasets[index]
  if (typeof model !== 'string' || ordersIn(fit.request.definitions, model).size === 0) return undefined
  try {
    const completion = completeWithHeadings(project, fit, index)
    for (const choice of completion?.choices ?? []) parametersOf(withTableOf(project, choice), choice.fit.request)
    return completion
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

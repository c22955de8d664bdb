/** Grace's .xvg and .agr files, which GROMACS writes too: commands after @, and sets of numbers that & ends. */
import { InputError } from '@shared/input-error'
import type { ImportedColumn, Note } from '@shared/table/table'
import { isUnit } from '@shared/table/units'
import { listRows } from '@shared/words'
import { type Curve, joinedOnX } from './common/curves'
import { checkSize, type Heading, headingOf, statedSheet, valuesOf } from './common/stated'
import { linesOf, printedNumber, textOf } from './common/text'
import { plainLabel } from './grace/labels'
import type { DataFile, ReadContext, Sheet } from './reader'

interface Block {
  graph: number
  /** The number of its first set. A plain block with several columns of y is as many sets. */
  set: number
  type: string
  rows: (number | string)[][]
  width: number
}

interface Plot {
  blocks: Block[]
  /** By graph and by what they label: "0 x", "0 y" or, for a set's legend, "0 3". */
  labels: Map<string, string>
  /** Lines that are neither commands nor numbers, counted from 0. */
  strayLines: number[]
}

/** The columns after x and y, by the type of the set. */
const FURTHER_COLUMNS = new Map(
  Object.entries({
    xydx: ['x error'],
    xydy: ['y error'],
    xydxdy: ['x error', 'y error'],
    xydxdx: ['x plus', 'x minus'],
    xydydy: ['y plus', 'y minus'],
    xydxdxdydy: ['x plus', 'x minus', 'y plus', 'y minus'],
    xyz: ['z'],
    xyr: ['radius'],
    xysize: ['size'],
    xycolor: ['colour'],
    xyhilo: ['low', 'open', 'close'],
    xyvmap: ['vector x', 'vector y'],
    xyboxplot: ['lower box', 'upper box', 'lower whisker', 'upper whisker']
  })
)
const LABEL = /^@\s*(?:([xy])axis\s+label|s(\d+)\s+legend|legend\s+string\s+(\d+))\s+"(.*)"/i

const holdsWords = ({ rows }: Block, column: number): boolean => rows.every((row) => typeof row[column] !== 'number')

function setsIn(block: Block): number {
  const labels = Number(holdsWords(block, block.width - 1))
  return FURTHER_COLUMNS.has(block.type) ? 1 : Math.max(1, block.width - 1 - labels)
}

function plotIn(text: string): Plot {
  const plot: Plot = { blocks: [], labels: new Map(), strayLines: [] }
  let graph = 0
  let type = 'xy'
  let target: number | undefined
  let block: Block | undefined
  for (const { number, text: line } of linesOf(text)) {
    if (line.startsWith('#')) continue
    if (line.startsWith('&')) block = undefined
    else if (line.startsWith('@')) {
      const label = LABEL.exec(line)
      const place = /^@\s*(?:with|target)\s+(?:g(\d+))?\.?(?:s(\d+))?/i.exec(line)
      const newType = /^@\s*type\s+(\w+)/i.exec(line)?.[1]
      if (label) plot.labels.set(`${graph} ${(label[1] ?? label[2] ?? label[3]).toLowerCase()}`, plainLabel(label[4]))
      if (place?.[1]) graph = Number(place[1])
      if (place?.[2]) target = Number(place[2])
      if (newType) type = newType.toLowerCase().replace('bar', 'xy')
      if (newType || place?.[2]) block = undefined
    } else {
      const words = line.split('#', 1)[0].match(/"[^"]*"|\S+/g) ?? []
      const row = words.map((word) => printedNumber(word) ?? word.replace(/^"|"$/g, ''))
      if (row.every((cell) => typeof cell === 'string')) {
        plot.strayLines.push(number - 1)
        continue
      }
      if (!block) {
        const last = plot.blocks.at(-1)
        block = {
          graph,
          set: target ?? (last?.graph === graph ? last.set + setsIn(last) : 0),
          type,
          rows: [],
          width: 0
        }
        plot.blocks.push(block)
        target = undefined
      }
      block.rows.push(row)
      block.width = Math.max(block.width, row.length)
    }
  }
  return plot
}

/** In "LJ (SR)" the bracket is part of the name. */
function legendOf(text: string): Heading {
  const heading = headingOf(text)
  return isUnit(heading.unit) ? heading : { name: text, unit: '' }
}

/** `total` is the number of sets in the graph. GROMACS labels several energies with only their units: "(K), (bar)". */
function setHeading({ labels }: Plot, graph: number, set: number, total: number): Heading {
  const label = labels.get(`${graph} y`) ?? ''
  const legend = legendOf(labels.get(`${graph} ${set}`) ?? '')
  const units = /^\(.*\)$/.test(label) ? label.slice(1, -1).split(/\),\s*\(/) : undefined
  const axis = units ? { name: '', unit: units[units.length === total ? set : 0] ?? '' } : headingOf(label)
  const isUnitKnown = !units || units.length === 1 || units.length === total
  const unit = legend.unit || (isUnitKnown ? axis.unit : '')
  if (!legend.name) return { name: (axis.name || 'y') + (total > 1 ? ` ${set + 1}` : ''), unit }
  const needsAxis = total === 1 && !legend.name.includes(axis.name)
  return { name: needsAxis ? `${axis.name}: ${legend.name}` : legend.name, unit }
}

function furtherHeading(role: string, x: Heading, y: Heading): Omit<ImportedColumn, 'values'> {
  const [, axis, kind] = /^([xy]) (\w+)$/.exec(role) ?? []
  if (!axis) return { name: role, unit: '' }
  const owner = axis === 'x' ? x : y
  const heading = { name: `${owner.name} ${kind}`, unit: owner.unit }
  return kind === 'error' ? { ...heading, errorOf: Number(axis === 'y') } : heading
}

function curveOf(plot: Plot, block: Block, total: number): Curve {
  const { graph, set, rows, width } = block
  checkSize(rows.length, width)
  const further = FURTHER_COLUMNS.get(block.type)
  const x = headingOf(plot.labels.get(`${graph} x`) || 'x')
  const y = setHeading(plot, graph, set, total)
  const headingAt = (n: number): Omit<ImportedColumn, 'values'> => {
    if (n < 2) return n === 0 && width > 1 ? x : y
    return further ? furtherHeading(further[n - 2] ?? '', x, y) : setHeading(plot, graph, set + n - 1, total)
  }
  const columns = Array.from({ length: width }, (_, n) =>
    n > 1 && holdsWords(block, n)
      ? { name: 'Label', unit: '', ...valuesOf(rows.map((row) => row[n] ?? '')) }
      : { ...headingAt(n), ...valuesOf(rows.map((row) => row[n] ?? NaN)) }
  )
  const notes: Note[] = []
  if (rows.some(({ length }) => length < width))
    notes.push({ message: `Some lines of "${y.name}" have fewer than ${width} values. Their last cells are empty.` })
  if (further?.some((role) => role.endsWith('plus')))
    notes.push({ message: `"${y.name}" has a bar to each side. Neither was taken as its uncertainty.` })
  return { name: plot.labels.get(`${graph} ${set}`) || `G${graph}.S${set}`, columns, notes }
}

export async function read(file: DataFile, context: ReadContext): Promise<Sheet[]> {
  const plot = plotIn(await textOf(file, context))
  if (plot.blocks.length === 0 && plot.strayLines.length === 0)
    throw new InputError('it is a Grace file with no data in it. Open the file that its sets were read from.')
  const totals = new Map<number, number>()
  for (const block of plot.blocks) totals.set(block.graph, (totals.get(block.graph) ?? 0) + setsIn(block))
  const tables = joinedOnX(plot.blocks.map((block) => curveOf(plot, block, totals.get(block.graph) ?? 1)))
  const stray =
    plot.strayLines.length > 0
      ? [{ message: `No numbers are in ${listRows(plot.strayLines, 'line')} of the file.` }]
      : []
  return tables.map(({ name, columns, notes }) =>
    statedSheet(tables.length > 1 ? name : '', columns, [...notes, ...stray])
  )
}

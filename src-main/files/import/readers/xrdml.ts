/** Malvern Panalytical's XRDML: scans, each with its counts and the positions of the diffractometer's axes. */
import { InputError } from '@shared/input-error'
import type { ImportedColumn, Note } from '@shared/table/table'
import { evenSteps, statedTable, tidied } from './common/stated'
import { numbersOn, textOf } from './common/text'
import { childOf, childrenOf, descendantsOf, parseXml, textIn, type XmlElement } from './common/xml'
import type { DataFile, ReadContext, Sheet, StatedTable } from './reader'

function numbersIn(element: XmlElement | undefined): Float64Array {
  const text = textIn(element)
  return Float64Array.from(element && text ? numbersOn({ number: element.line, text }) : [])
}

/** A list with a number for each point, or else the one number that they share. */
function perPoint(parent: XmlElement, names: string[], length: number): Float64Array | undefined {
  const element = childOf(parent, ...names)
  const values = numbersIn(element)
  if (!element || values.length === 0) return undefined
  if (element.name.startsWith('common')) return new Float64Array(length).fill(values[0])
  if (values.length === length) return values
  throw new InputError(
    `<${element.name}> in line ${element.line} has ${values.length} numbers for ${length} points. Save the scan again.`
  )
}

function positionsOf(axis: XmlElement, length: number): Float64Array | undefined {
  const [start] = numbersIn(childOf(axis, 'startPosition'))
  const [end] = numbersIn(childOf(axis, 'endPosition'))
  if (start === undefined || end === undefined) return perPoint(axis, ['listPositions', 'commonPosition'], length)
  return evenSteps(start, (end - start) / Math.max(1, length - 1), length)
}

const varies = (values: Float64Array): boolean => values.some((value) => value !== values[0])
const axesOf = (scan: XmlElement): XmlElement[] => childrenOf(childOf(scan, 'dataPoints'), 'positions')

/** The axes that stand still in each scan but move between them, as in a map. */
function steppedAxes(scans: readonly XmlElement[]): Set<string | undefined> {
  const first = new Map<string | undefined, string>()
  const stepped = new Set<string | undefined>()
  for (const axis of scans.flatMap(axesOf)) {
    const name = axis.attributes.axis
    if (!first.has(name)) first.set(name, textIn(axis))
    if (first.get(name) !== textIn(axis)) stepped.add(name)
  }
  return stepped
}

function tableOf(scan: XmlElement, stepped: ReadonlySet<string | undefined>): StatedTable {
  const points = childOf(scan, 'dataPoints')
  const signal = childOf(points, 'intensities', 'counts')
  if (!points || !signal) return statedTable([])
  const stored = numbersIn(signal)
  const { length } = stored
  const axes = axesOf(scan).flatMap((axis) => {
    const values = positionsOf(axis, length)
    const { axis: name = 'Position', unit = '' } = axis.attributes
    return values && (varies(values) || stepped.has(name)) ? { name, unit, values } : []
  })
  // In "Omega-2Theta" the first axis leads.
  const leading = scan.attributes.scanAxis?.split('-')[0]
  const moving = axes.filter(({ values }) => varies(values))
  const x = moving.find(({ name }) => name === leading) ??
    moving[0] ?? { name: 'Point', unit: '', values: evenSteps(1, 1, length) }
  const y = { name: 'Intensity', unit: signal.attributes.unit ?? 'counts', values: stored }
  const columns: ImportedColumn[] = [x, y, ...axes.filter((axis) => axis !== x)]
  const notes: Note[] = []
  const factors = perPoint(points, ['beamAttenuationFactors', 'commonBeamAttenuationFactor'], length)
  if (factors?.some((factor) => factor !== 1)) {
    // <intensities> have the factors in them already, and <counts> do not.
    if (signal.name === 'counts') {
      y.values = stored.map((count, n) => tidied(count * factors[n]))
      columns.push({ name: 'Raw counts', unit: '', values: stored })
    }
    columns.push({ name: 'Attenuation factor', unit: '', values: factors })
    notes.push({ message: '"Intensity" includes the attenuation factors, so its uncertainty is not its square root.' })
  }
  const times = perPoint(points, ['countingTimes'], length)
  if (times) columns.push({ name: 'Counting time', unit: 's', values: times })
  if (times && varies(times)) notes.push({ message: 'The counting time varies, and "Intensity" is not divided by it.' })
  const corrections = perPoint(points, ['divergenceCorrections'], length)
  if (corrections) columns.push({ name: 'Divergence correction', unit: '', values: corrections })
  if (corrections && signal.name === 'counts')
    notes.push({ message: '"Intensity" does not include the divergence corrections.' })
  const { status = 'Completed' } = scan.attributes
  if (status !== 'Completed') notes.push({ message: `The file marks the scan as "${status}".` })
  return statedTable(columns, notes)
}

export async function read(file: DataFile, context: ReadContext): Promise<Sheet[]> {
  const scans = descendantsOf(parseXml(await textOf(file, context)), 'scan')
  if (scans.length === 0) throw new InputError('it is an XRDML file with no scan in it. Save the measurement again.')
  const stepped = steppedAxes(scans)
  return scans.map((scan, n) => ({
    name: scans.length > 1 ? `Scan ${n + 1}` : '',
    contents: () => tableOf(scan, stepped)
  }))
}

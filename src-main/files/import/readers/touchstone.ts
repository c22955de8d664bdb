/** Touchstone 1 and 2 (IBIS Open Forum): for each frequency, a matrix of network parameters as pairs of numbers. */
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { tabulate } from '@shared/numeric/arrays'
import type { ImportedColumn, Note } from '@shared/table/table'
import { count } from '@shared/words'
import { type Heading, statedSheet } from './common/stated'
import { textOf } from './common/text'
import type { DataFile, ReadContext, Sheet } from './reader'
import { type DataLine, type Parts, partsOf } from './touchstone/parts'

const NOISE_WIDTH = 5
const PARAMETERS_ON_A_SHEET = Math.floor((LIMITS.columns - 1) / 2)
const IMPEDANCE_UNITS: Record<string, string> = { Z: 'Ω', Y: 'S' }

const isVersion2 = ({ keywords }: Parts): boolean => keywords.has('version')
const letterOf = ({ options }: Parts): string => options.find((word) => /^[SYZHG]$/.test(word)) ?? 'S'
const matrixFormat = ({ keywords }: Parts): string => keywords.get('matrix format')?.toLowerCase() ?? 'full'

function frequencyOf({ options }: Parts): Heading {
  const unit = ['Hz', 'kHz', 'MHz', 'GHz', 'THz'].find((known) => options.includes(known.toUpperCase()))
  return { name: 'Frequency', unit: unit ?? 'GHz' }
}

/** Version 1 does not state the number. A frequency's first line has an odd count of numbers, and no other has. */
function portsOf({ keywords, network }: Parts, fileName: string): number | undefined {
  const next = network.findIndex(({ values }, n) => n > 0 && values.length % 2 === 1)
  const numbers = network.slice(0, next < 0 ? undefined : next).reduce((sum, { values }) => sum + values.length, 0)
  const named = Number(/\.[syzhg](\d+)p$/i.exec(fileName)?.[1])
  // Lines that are all alike are no wrapped matrix, whatever the extension says.
  const isWrapped = network.some(({ values }) => values.length !== network[0].values.length)
  const candidates = [Number(keywords.get('number of ports')), Math.sqrt((numbers - 1) / 2), isWrapped ? named : NaN]
  return candidates.find((ports) => Number.isInteger(ports) && ports > 0 && ports < 1000)
}

/** Row by row, but a 2-port has 21 before 12 unless it says otherwise. */
function parameterNames(parts: Parts, ports: number): string[] {
  const format = matrixFormat(parts)
  const isByColumn = ports === 2 && format === 'full' && parts.keywords.get('two-port data order') !== '12_21'
  const modes = parts.keywords.get('mixed-mode order')?.split(/\s+/)
  const nameOf = (i: number, j: number): string =>
    modes ? `(${modes[i - 1]}; ${modes[j - 1]})` : [i, j].join(ports > 9 ? ',' : '')
  const names: string[] = []
  for (let i = 1; i <= ports; i++)
    for (let j = format === 'upper' ? i : 1; j <= (format === 'lower' ? i : ports); j++)
      names.push(letterOf(parts) + (isByColumn ? nameOf(j, i) : nameOf(i, j)))
  return names
}

function pairOf(parts: Parts, name: string): Heading[] {
  const unit = isVersion2(parts) ? (IMPEDANCE_UNITS[letterOf(parts)] ?? '') : ''
  if (parts.options.includes('RI')) return ['real', 'imaginary'].map((part) => ({ name: `${name} ${part}`, unit }))
  return [
    { name: `${name} magnitude`, unit: parts.options.includes('DB') ? 'dB' : unit },
    { name: `${name} angle`, unit: 'deg' }
  ]
}

/** Without a keyword, the noise data of a 2-port begin where the frequency falls back. */
function noiseStart(network: readonly DataLine[]): number {
  let filled = 0
  let frequency = -Infinity
  for (const [n, { values }] of network.entries()) {
    if (filled % 9 === 0) {
      const isNoise = values[0] <= frequency || network[n + 1]?.values.length === NOISE_WIDTH
      if (values.length === NOISE_WIDTH && isNoise) return n
      frequency = values[0]
    }
    filled += values.length
  }
  return network.length
}

/** Each frequency begins a line, so a number too many or too few shows before it shifts the columns. */
function columnsOf(lines: readonly DataLine[], headings: readonly Heading[], notes: Note[]): ImportedColumn[] {
  const width = headings.length
  let filled = 0
  for (const { number, values } of lines) {
    filled += values.length
    if (filled > width)
      throw new InputError(
        `the numbers up to line ${number} do not come out at ${width} for each frequency. Check that line and those before it, or export the file again.`
      )
    filled %= width
  }
  if (filled > 0)
    notes.push({ message: `The last frequency has only ${filled} of its ${width} numbers, and is left out.` })
  const all = lines.flatMap(({ values }) => values)
  const rows = Math.floor(all.length / width)
  return headings.map((heading, n) => ({ ...heading, values: tabulate(rows, (row) => all[row * width + n]) }))
}

function noiseSheet(parts: Parts, lines: readonly DataLine[]): Sheet {
  const notes: Note[] = []
  const headings = [
    frequencyOf(parts),
    { name: 'Minimum noise figure', unit: 'dB' },
    { name: 'Γopt magnitude', unit: '' },
    { name: 'Γopt angle', unit: 'deg' },
    isVersion2(parts) ? { name: 'Noise resistance', unit: 'Ω' } : { name: 'Normalised noise resistance', unit: '' }
  ]
  return { ...statedSheet('Noise', columnsOf(lines, headings, notes), notes), isHidden: true }
}

function remarksOn(parts: Parts, text: string, rows: number): Note[] {
  const { options, keywords } = parts
  const messages: string[] = []
  const announced = Number(keywords.get('number of frequencies') ?? rows)
  if (announced !== rows)
    messages.push(
      `The file announces ${count(announced, 'frequency', 'frequencies')} and holds ${rows}. Check that it is complete.`
    )
  if (!isVersion2(parts) && letterOf(parts) !== 'S') {
    const resistance = (options.includes('R') && Number(options[options.indexOf('R') + 1])) || 50
    messages.push(`The ${letterOf(parts)} parameters are normalised to ${resistance} Ω, as they stand in the file.`)
  }
  if (/^! ?Port Impedance/im.test(text))
    messages.push('The port impedances in the comments of the file are not read, and nothing is renormalised.')
  return messages.map((message) => ({ message }))
}

export async function read(file: DataFile, context: ReadContext): Promise<Sheet[]> {
  const text = await textOf(file, context)
  const parts = partsOf(text)
  const ports = parts && portsOf(parts, file.name)
  if (!parts || !ports) return []
  const end = ports === 2 && matrixFormat(parts) === 'full' ? noiseStart(parts.network) : parts.network.length
  const names = parameterNames(parts, ports)
  const headings = [frequencyOf(parts), ...names.flatMap((name) => pairOf(parts, name))]
  const notes: Note[] = []
  const [frequency, ...columns] = columnsOf(parts.network.slice(0, end), headings, notes)
  notes.push(...remarksOn(parts, text, frequency.values.length))
  const noise = [...parts.network.slice(end), ...parts.noise]
  const sheets: Sheet[] = []
  for (let first = 0; first < names.length; first += PARAMETERS_ON_A_SHEET) {
    const some = columns.slice(2 * first, 2 * (first + PARAMETERS_ON_A_SHEET))
    const isAlone = names.length <= PARAMETERS_ON_A_SHEET && noise.length === 0
    const name = first > 0 ? `Network from ${names[first]}` : 'Network'
    sheets.push(statedSheet(isAlone ? '' : name, [frequency, ...some], notes))
  }
  return noise.length > 0 ? [...sheets, noiseSheet(parts, noise)] : sheets
}

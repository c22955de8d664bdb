/** ORTEC's and the IAEA's text format for a spectrum: sections that each begin with a line such as `$DATA:`. */
import { InputError } from '@shared/input-error'
import { tabulate } from '@shared/numeric/arrays'
import type { ImportedColumn, Note } from '@shared/table/table'
import { count } from '@shared/words'
import { statedTable, tidied } from './common/stated'
import { type Line, linesOf, numbersOn, printedNumber, textOf } from './common/text'
import type { DataFile, ReadContext, Sheet, StatedTable } from './reader'

interface Section {
  name: string
  lines: Line[]
}

/** Energy = Σ coefficients[k] × channel^k. */
interface Calibration {
  coefficients: number[]
  unit: string
}

/** Some analysers add spectra such as $DATA_REJECTED and $MCS_AMP_DATA. */
const SPECTRUM = /^(DATA(_\w+)?|MCS_\w*DATA\w*)$/

function sectionsIn(text: string): Section[] {
  const sections: Section[] = []
  for (const line of linesOf(text)) {
    const name = /^\$(\w+):/.exec(line.text)?.[1]
    if (name) sections.push({ name: name.toUpperCase(), lines: [] })
    else sections.at(-1)?.lines.push(line)
  }
  return sections
}

/** $MCA_CAL gives the number of its coefficients first. $ENER_FIT has the same ones, but often only two of them. */
function calibrationIn(sections: readonly Section[]): Calibration | undefined {
  for (const wanted of ['MCA_CAL', 'ENER_FIT']) {
    const lines = sections.find(({ name }) => name === wanted)?.lines ?? []
    const words = lines.map(({ text }) => text.split(/\s+/)).find(({ length }) => length > 1) ?? []
    const coefficients = words.flatMap((word) => printedNumber(word) ?? [])
    if (coefficients.slice(1).some(Boolean))
      return { coefficients, unit: words.find((word) => /^\p{L}+$/u.test(word)) ?? 'keV' }
  }
  return undefined
}

function spectrumOf({ name, lines }: Section, calibration: Calibration | undefined): StatedTable {
  const numbers = lines.map(numbersOn)
  const range = numbers[0]?.length === 2 ? numbers[0] : undefined
  const counts = Float64Array.from(numbers.slice(range ? 1 : 0).flat())
  if (counts.length === 0) throw new InputError(`its section $${name} holds no counts. Save the spectrum again.`)
  const channels = tabulate(counts.length, (n) => (range?.[0] ?? 0) + n)
  const columns: ImportedColumn[] = [
    { name: 'Channel', unit: '', values: channels },
    { name: 'Counts', unit: '', values: counts }
  ]
  if (calibration) {
    const energyAt = (channel: number): number => calibration.coefficients.reduceRight((sum, c) => sum * channel + c)
    // Behind a time-to-amplitude converter, the channels are calibrated in time.
    const quantity = /eV$/i.test(calibration.unit) ? 'Energy' : 'Calibrated channel'
    columns.push({ name: quantity, unit: calibration.unit, values: channels.map((n) => tidied(energyAt(n))) })
  }
  const notes: Note[] = []
  if (!range) notes.push({ message: 'The file does not say which channel comes first. They are counted from 0.' })
  else if (range[1] - range[0] + 1 !== counts.length)
    notes.push({
      message: `Line ${lines[0].number} announces the channels ${range[0]} to ${range[1]}, but the file holds ${count(counts.length, 'channel')}. Check that it is complete.`
    })
  return statedTable(columns, notes)
}

export async function read(file: DataFile, context: ReadContext): Promise<Sheet[]> {
  const sections = sectionsIn(await textOf(file, context))
  const calibration = calibrationIn(sections)
  const spectra = sections.filter(({ name }) => SPECTRUM.test(name))
  return spectra.map((section) => ({
    name: spectra.length > 1 ? section.name : '',
    isHidden: section.name !== 'DATA',
    contents: () => spectrumOf(section, section.name === 'DATA' ? calibration : undefined)
  }))
}

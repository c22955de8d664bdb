/** Sorts the lines of a Touchstone file into its option line, its keywords and its numbers. */
import { linesOf, numbersOn } from '../common/text'

export interface DataLine {
  number: number
  values: number[]
}

export interface Parts {
  /** The words of the option line, in capitals. */
  options: string[]
  /** Those of version 2, in lower case, each with what follows it. */
  keywords: Map<string, string>
  network: DataLine[]
  noise: DataLine[]
}

/** Their arguments may run over several lines. */
const LISTS = ['reference', 'mixed-mode order']
const OPTION_LINE = /^#\s*($|([kmgt]?hz|[syzhg]|db|ma|ri|r)(\s|$))/i
const WITHOUT_DATA = ['begin information', 'end']

/** Undefined without an option line, since the numbers could then mean anything. */
export function partsOf(text: string): Parts | undefined {
  const keywords = new Map<string, string>()
  const network: DataLine[] = []
  const noise: DataLine[] = []
  let options: string[] | undefined
  let section = ''
  for (const { number, text: whole } of linesOf(text)) {
    const line = whole.split('!', 1)[0].trim()
    const keyword = /^\[([^\]]*)\](.*)/.exec(line)
    if (keyword) {
      const name = keyword[1].toLowerCase().replaceAll('_', ' ')
      if (section === 'begin information' && name !== 'end information') continue
      section = name
      keywords.set(name, keyword[2].trim())
    } else if (line.startsWith('#')) {
      // Only the first option line counts, and some programs begin their comments with # too.
      if (OPTION_LINE.test(line)) options ??= line.toUpperCase().match(/[^#\s]+/g) ?? []
    } else if (LISTS.includes(section)) {
      keywords.set(section, `${keywords.get(section)} ${line}`.trim())
    } else if (line && !WITHOUT_DATA.includes(section)) {
      // Beside decimal points, commas can only part the numbers.
      const spaced = line.includes('.') ? line.replaceAll(',', ' ').trim() : line
      const lines = section === 'noise data' ? noise : network
      lines.push({ number, values: numbersOn({ number, text: spaced }) })
    }
  }
  return options && { options, keywords, network, noise }
}

/** Turns the body of a LaTeX table into lines with tabs between their cells. */
import { isUnit } from '@shared/table/units'
import { sampleLines } from './sample'

const SEPARATOR = /(?<!\\)&/
const RULES =
  /\\(hline|toprule|midrule|bottomrule|addlinespace|centering|endhead|endfirsthead)\b|\\c(mid)?(line|rule)(\(\w*\))?\{[^}]*\}/g
const ENVIRONMENT = /^\s*\\(begin|end|label|sisetup)\b/
const WRAPPER = /\\(?:num|text(?:bf|it|rm)?|math(?:rm|bf|it)|emph|si|unit|tablenum|caption|mbox)\{([^{}]*)\}/g
const SYMBOLS = new Map(
  Object.entries({
    pm: '±',
    cdot: '·',
    times: '×',
    circ: '°',
    degree: '°',
    celsius: '°C',
    percent: '%',
    per: '/',
    squared: '²',
    cubed: '³',
    nano: 'n',
    micro: 'µ',
    milli: 'm',
    centi: 'c',
    kilo: 'k',
    mega: 'M',
    meter: 'm',
    metre: 'm',
    second: 's',
    minute: 'min',
    gram: 'g',
    kilogram: 'kg',
    volt: 'V',
    ampere: 'A',
    ohm: 'Ω',
    hertz: 'Hz',
    kelvin: 'K',
    newton: 'N',
    pascal: 'Pa',
    joule: 'J',
    watt: 'W',
    tesla: 'T',
    farad: 'F',
    alpha: 'α',
    beta: 'β',
    gamma: 'γ',
    delta: 'δ',
    Delta: 'Δ',
    theta: 'θ',
    lambda: 'λ',
    mu: 'μ',
    nu: 'ν',
    rho: 'ρ',
    sigma: 'σ',
    tau: 'τ',
    phi: 'φ',
    varphi: 'φ',
    omega: 'ω',
    Omega: 'Ω'
  })
)

/** siunitx has a command for each unit's symbol, and writes 1/s as \per\s. */
function plainUnit(unit: string): string {
  const spelled = (command: string, name: string): string => SYMBOLS.get(name) ?? (isUnit(name) ? name : command)
  return unit.replace(/\\([a-zA-Z]+)/g, spelled).replace(/^\//, '1/')
}

function plainCell(cell: string): string {
  const text = cell
    .replace(/(?<=\\(?:si|unit)\{)[^{}]*/g, plainUnit)
    .replace(/\\(?:SI|qty)\{([^{}]*)\}\{([^{}]*)\}/g, '$1 $2')
    .replace(/\\([a-zA-Z]+)(?: (?=[a-zA-Z]))?/g, (command, name: string) => SYMBOLS.get(name) ?? command)
    .replace(WRAPPER, '$1')
    .replace(WRAPPER, '$1')
    .replace(/\^\{?°\}?/g, '°')
    .replace(/\\[,;: ]|~/g, ' ')
    .replace(/\{,\}/g, ',')
    .replace(/(?<!\\)\$/g, '')
    .replace(/\\([%&_#$])/g, '$1')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^\{([^{}]*)\}$/, '$1')
  // A command that is not known stays LaTeX, which labels can show.
  return /\\[a-z]/i.test(text) && cell.includes('$') ? cell.trim() : text
}

/** A cell over several columns is followed by empty ones. */
function cellsOf(cell: string): string[] {
  const [, columns, text] = /^\s*\\multicolumn\{(\d\d?)\}\{[^{}]*\}\{(.*)\}\s*$/.exec(cell) ?? []
  return columns ? [plainCell(text), ...Array<string>(Math.max(0, Number(columns) - 1)).fill('')] : [plainCell(cell)]
}

function plainLine(line: string): string {
  if (/^\s*%/.test(line)) return line
  if (ENVIRONMENT.test(line)) return ''
  const row = line
    .replace(/(?<![\\\d])%.*/, '')
    .replace(RULES, '')
    .replace(/\\\\(\[[^\]]*\])?\s*$/, '')
  return row.split(SEPARATOR).flatMap(cellsOf).join('\t')
}

/** Any other text comes back as it is. */
export function withoutLatex(bytes: Buffer): Buffer {
  const lines = sampleLines(bytes).filter((line) => /\d/.test(line) && !/^\s*(%|\\(?!hline|num|SI))/.test(line))
  const rows = lines.filter((line) => SEPARATOR.test(line))
  const isBare = (line: string): boolean => /^[-+\d.,e\s&]+$/i.test(line)
  const isLatex =
    rows.length >= 2 && rows.length > lines.length / 2 && rows.some((line) => line.includes('\\\\') || isBare(line))
  if (!isLatex) return bytes
  const all = bytes.toString().split(/\r{1,2}\n|\r|\n/)
  return Buffer.from(all.map(plainLine).join('\n'))
}

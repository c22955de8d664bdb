/** Two columns that their names mark as the parts of one complex value over a frequency. */
import type { ImportedColumn } from './table'

type Heading = Pick<ImportedColumn, 'name' | 'unit' | 'values'>

/** Columns are given by their index, and the rest as in a request's data. */
export interface ComplexColumns {
  x: number
  y: number
  yImag?: number
  phase?: number
  radians?: boolean
  decibel?: boolean
  negated?: boolean
}

const FREQUENCY = /freq|^f$|^ν$|частота|频率/i
const ANGULAR = /omega|ω|angular|kreisfreq/i
const MINUS = /^[-−–]\s*/
/** As in ZPlot's Z'(a) and Z''(b). */
const COLUMN_LETTER = /(?<=['′″"])\s*\([a-z]\)$/
const PHASE = /phase|fase|faza|фаза|相位|^(Δ|delta_?)?(phi|φ|ϕ|theta|θ)$|^arg\b|^z_?(phz|ph)$/i
const MODULUS =
  /gain|magnitude|^z?_?(mag|mod)\b|modul|betrag|verst|ganancia|guadagno|ampl|imped|ratio|^\|.+\|$|^abs\b|^[ZHGAY]$|.\/./i
/** Each gives what is left of the name without the mark, which both parts must share. */
const REAL = [
  /^(.*?)[\s_]*(?:real|re)(?:[\s_]*part|teil)?$/i,
  /^(?:real|re)(?:[\s_]*part|teil)?[\s_]*(.*)$/i,
  /^([^'′]+)['′]$/
]
const IMAGINARY = [
  /^(.*?)[\s_]*(?:imaginary|imaginär|imag|img|im)(?:[\s_]*part|teil)?$/i,
  /^(?:imaginary|imaginär|imag|img|im)(?:[\s_]*part|teil)?[\s_]*(.*)$/i,
  /^([^'′]+)(?:''|′′|″|")$/
]

export const isAngular = ({ name, unit }: Pick<Heading, 'name' | 'unit'>): boolean =>
  ANGULAR.test(name) || /^rad/.test(unit)

export const isImpedance = ({ name, unit }: Pick<Heading, 'name' | 'unit'>): boolean =>
  /Ω|ohm/i.test(unit) || /^\|?Z|\(Z\)/.test(name)

const isFrequency = (column: Heading): boolean =>
  /hz$/i.test(column.unit) || FREQUENCY.test(column.name) || ANGULAR.test(column.name)

const stemsOf = ({ name }: Heading, forms: readonly RegExp[]): string[] =>
  forms.flatMap((form) => form.exec(name.replace(MINUS, '').replace(COLUMN_LETTER, ''))?.[1].toLowerCase() ?? [])

const isLevel = ({ name, unit }: Heading): boolean => /^db/i.test(unit) || /(^|[\s_])dB$/i.test(name)

/** Of an imaginary part or a phase, as in −Z″. */
export const signOf = ({ name }: Heading): { negated?: boolean } => (MINUS.test(name) ? { negated: true } : {})

/** How a modulus and a phase are written. */
export function polarForm(modulus: Heading, phase: Heading): Pick<ComplexColumns, 'radians' | 'decibel' | 'negated'> {
  // Over a sweep, a phase in degrees goes well beyond 2π.
  const isSmall = !/deg/i.test(phase.name) && !phase.values.some((value) => Math.abs(value) > 2 * Math.PI)
  const isInRadians = phase.unit ? /^rad/i.test(phase.unit) : isSmall
  return { ...(isInRadians && { radians: true }), ...(isLevel(modulus) && { decibel: true }), ...signOf(phase) }
}

function partsAmong(columns: readonly Heading[], others: readonly number[]): Omit<ComplexColumns, 'x'> | undefined {
  for (const y of others) {
    const stems = stemsOf(columns[y], REAL)
    const isTwin = (n: number): boolean =>
      columns[n].unit === columns[y].unit && stemsOf(columns[n], IMAGINARY).some((stem) => stems.includes(stem))
    const yImag = others.find(isTwin)
    if (yImag !== undefined) return { y, yImag, ...signOf(columns[yImag]) }
  }
  return undefined
}

function polarAmong(columns: readonly Heading[], others: readonly number[]): Omit<ComplexColumns, 'x'> | undefined {
  const phase = others.find(
    (n) => PHASE.test(columns[n].name.replace(MINUS, '')) && /^(|°|deg\w*|grad\w*|rad\w*)$/i.test(columns[n].unit)
  )
  if (phase === undefined) return undefined
  const rest = others.filter((n) => n !== phase)
  const y = rest.length === 1 ? rest[0] : rest.find((n) => isLevel(columns[n]) || MODULUS.test(columns[n].name))
  if (y === undefined || (!isLevel(columns[y]) && columns[y].values.some((value) => value < 0))) return undefined
  return { y, phase, ...polarForm(columns[y], columns[phase]) }
}

/** Among the `measured` columns. Real and imaginary parts come before a modulus and a phase. */
export function complexColumns(columns: readonly Heading[], measured: readonly number[]): ComplexColumns | undefined {
  const x = measured.find((n) => isFrequency(columns[n]))
  if (x === undefined) return undefined
  const others = measured.filter((n) => n !== x)
  const found = partsAmong(columns, others) ?? polarAmong(columns, others)
  return found && { x, ...found }
}

/** Reads the text of one cell as a number, with whatever people type around it. */
import { isUnit } from './units'

/** What a number's spelling says about the decimal mark. In 1,250 or 1.250 the mark may also group thousands. */
export const Form = {
  Empty: 0,
  Text: 1,
  Plain: 2,
  Point: 3,
  PointOrThousands: 4,
  Comma: 5,
  CommaOrThousands: 6,
  GroupedByPoints: 7,
  GroupedByCommas: 8,
  Stored: 9,
  Moment: 10,
  Missing: 11
} as const
export type Form = (typeof Form)[keyof typeof Form]

/** Where the form is ambiguous, `value` takes the mark as the decimal one. */
export interface NumberCell {
  value: number
  form: Form
  error?: NumberCell
  /** The error was typed as a percentage of the value. */
  errorIsPercent?: boolean
  unit?: string
}

const MISSING =
  /^([-–—−?*./]|-{2,3}|\?{2,3}|\*+|[-+]?(nan|inf(inity)?|∞)|n\/?a|n\.\s?[ad]\.|k\.\s?a\.|nd|nat|null|none|nil|missing|<na>|#[¡¿]?\p{L}[\p{L}/.0]*[!?]?|#{3,}|err:\d+|-?1\.#(inf|ind|qnan)\d*)$/iu
const DIGITS = String.raw`(?:\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)`
const POWER = String.raw`(?:[eEdD][-+]?\d{1,3}| ?[x×*·⋅] ?10(?:\^|\*\*)[({]?[-+]?\d{1,3}[)}]?)`
const NUMBER = String.raw`([-+]? ?${DIGITS})(${POWER})?`
const UNIT = String.raw` ?([^\d\s.,+\-±(].{0,15}|1\/.{1,10})?`
const ALONE = new RegExp(`^${NUMBER}${UNIT}$`)
const PLUS_MINUS = new RegExp(String.raw`^\(? ?${NUMBER}( ?[^\d\s±]{1,6})? ?± ?${NUMBER}(?: ?\))?(${POWER})?${UNIT}$`)
const CONCISE = new RegExp(String.raw`^([-+]?${DIGITS}) ?\((\d+(?:[.,]\d+)?)\)(${POWER})?${UNIT}$`)
/** Fortran drops the letter from an exponent of three digits. */
const BARE_EXPONENT = /^([-+]?\d?\.\d+)([-+]\d{3})$/
const SPACE_BEFORE_EXPONENT = /(?<=\d) (?=[eE][-+]\d)/
/** Brackets keep a spreadsheet from taking the minus for a formula. */
const NEGATIVE_IN_BRACKETS = /^\((-[\d.,]+)\)$/
const MINUTES = String.raw`(\d+(?:[.,]\d+)?) ?['′’´]`
const SECONDS = String.raw`(\d+(?:[.,]\d+)?) ?(?:["″”]|['′’´]{2})`
const ANGLE = new RegExp(String.raw`^([-+]?)(?:(\d+) ?[°º˚] ?(?=\d))?(?:${MINUTES} ?)?(?:${SECONDS})?$`)
const ANGLE_UNITS = ['°', '′', '″']
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹'

export function isMissingMark(text: string): boolean {
  // Sodium and neodymium name columns.
  return MISSING.test(text) && text !== 'Na' && text !== 'Nd'
}

/** Most cells need no tidying, and a million of them would spend seconds on it. */
const UNTIDY = /[^\w.,%/()+\- ]|\+\/?-|^ | $| {2}/

function tidy(text: string): string {
  if (!UNTIDY.test(text)) return text
  return text
    .replace(
      /10([⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)/,
      (_, power: string) =>
        `10^${[...power].map((mark) => (mark === '⁻' ? '-' : mark === '⁺' ? '' : SUPERSCRIPTS.indexOf(mark))).join('')}`
    )
    .replace(/[０-９．，－＋]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[−–‐‑]/g, '-')
    .replace(/\+\/?-|\\pm/, '±')
    .replace(/\\(times|cdot)/, '×')
    .replace(/^\$(.*)\$$| ?\\\\$/, '$1')
    .replace(/[\u200b\u200e\u200f\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/^ ?± ?/, '')
    .replace(/(\d);$/, '$1')
    .replace(/^(-?)([$€£¥]) ?(.*\d)$/, '$1$3 $2')
    .trim()
}

function powerOf(text = ''): number {
  return text ? Number(/([-+]?\d+)[)}]?$/.exec(text.replace(/^.*10(\^|\*\*)/, ''))?.[1]) : 0
}

/** The digits with a decimal point, and what their marks tell. */
function readMarks(digits: string, hasPower: boolean): { plain: string; form: Form } | undefined {
  const bare = digits.replace(/[ '’]/g, '')
  const marks = bare.replace(/[^.,]/g, '')
  if (!marks) return { plain: bare, form: Form.Plain }
  const isPoint = marks.at(-1) === '.'
  if (marks.length === 1) {
    if (bare.endsWith(',')) return undefined
    const mayGroup = !hasPower && /^[-+]? ?[1-9]\d{0,2}[.,]\d{3}$/.test(digits)
    return {
      plain: bare.replace(',', '.'),
      form: isPoint ? (mayGroup ? Form.PointOrThousands : Form.Point) : mayGroup ? Form.CommaOrThousands : Form.Comma
    }
  }
  if (/^[-+]?\d{1,3}(,\d{2,3})*,\d{3}(\.\d+)?$/.test(bare))
    return { plain: bare.replaceAll(',', ''), form: Form.GroupedByCommas }
  if (/^[-+]?\d{1,3}(\.\d{3})+(,\d+)?$/.test(bare))
    return { plain: bare.replaceAll('.', '').replace(',', '.'), form: Form.GroupedByPoints }
  return undefined
}

function readNumber(digits: string, power: number): NumberCell | undefined {
  const read = readMarks(digits, power !== 0)
  const value = read ? Number(`${read.plain}e${power}`) : NaN
  return read && Number.isFinite(value) ? { value, form: read.form } : undefined
}

/** Words after a number count as a unit only if they are one, so that "3 broken" and "2b" stay text. */
function withUnit(cell: NumberCell | undefined, text = ''): NumberCell | undefined {
  const unit = text.trim()
  if (!cell || !unit) return cell
  // A unit that an earlier program could not decode.
  if (/^\ufffd+C?$/.test(unit)) return cell
  return isUnit(unit) || /^[$€£¥]$/.test(unit) ? Object.assign(cell, { unit }) : undefined
}

function readPlusMinus([whole, digits, power, firstUnit, errorDigits, errorPower, common, unit]: string[]):
  NumberCell | undefined {
  const value = readNumber(digits, powerOf(power) + powerOf(common))
  const error = readNumber(errorDigits, powerOf(errorPower) + powerOf(common))
  if (!value || !error || error.value < 0) return undefined
  const [valueUnit, errorUnit] = [firstUnit?.trim(), unit?.trim()]
  // In "(45 ± 2) %" the sign belongs to both numbers.
  if (errorUnit === '%' && valueUnit !== '%' && !whole.includes(')'))
    return withUnit({ ...value, error, errorIsPercent: true }, valueUnit)
  return withUnit({ ...value, error: { ...error, unit: errorUnit ?? valueUnit } }, valueUnit ?? errorUnit)
}

/** 1.23(5): the bracket counts in units of the last digit, unless it has a decimal mark of its own. */
function readConcise([, digits, bracket, power, unit]: string[]): NumberCell | undefined {
  const read = readMarks(digits, true)
  if (!read) return undefined
  const decimals = /[.,]/.test(bracket) ? 0 : (read.plain.split('.')[1]?.length ?? 0)
  const error = { value: Number(`${bracket.replace(',', '.')}e${powerOf(power) - decimals}`), form: Form.Plain, unit }
  const value = Number(`${read.plain}e${powerOf(power)}`)
  return Number.isFinite(value + error.value) ? withUnit({ value, form: read.form, error }, unit) : undefined
}

/** Degrees, minutes and seconds, as read off a goniometer, in the largest unit that is written. */
function readAngle([, sign, ...parts]: (string | undefined)[]): NumberCell | undefined {
  const first = parts.findIndex(Boolean)
  if (first < 0) return undefined
  const [whole, sixtieths = 0, rest = 0] = parts.slice(first).map((part = '0') => Number(part.replace(',', '.')))
  if (sixtieths >= 100 || rest >= 100) return undefined
  const value = Number(`${sign}1`) * (whole + sixtieths / 60 + rest / 3600)
  return { value, form: Form.Plain, unit: ANGLE_UNITS[first] }
}

export function parseNumberCell(cell: string): NumberCell | undefined {
  if (cell.length > 80) return undefined
  const text = tidy(cell)
    .replace(SPACE_BEFORE_EXPONENT, '')
    .replace(BARE_EXPONENT, '$1e$2')
    .replace(NEGATIVE_IN_BRACKETS, '$1')
  const alone = ALONE.exec(text)
  const single = alone ? withUnit(readNumber(alone[1], powerOf(alone[2])), alone[3]) : undefined
  if (single) return single
  const plusMinus = PLUS_MINUS.exec(text)
  if (plusMinus) return readPlusMinus(plusMinus)
  const angle = ANGLE.exec(text)
  // In '1.5', the last mark closes a quotation.
  if (angle && !cell.startsWith("'")) return readAngle(angle)
  const concise = CONCISE.exec(text)
  return concise ? readConcise(concise) : undefined
}

/** A number typed into a field: with a point or a comma as the decimal mark, and nothing else around it. */
export function parseTypedNumber(text: string): number | undefined {
  const cell = parseNumberCell(text)
  return cell && !cell.unit && !cell.error ? cell.value : undefined
}

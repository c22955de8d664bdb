/** Just enough knowledge of units to tell one from a name, and to convert between SI prefixes. */
const PREFIXES = new Map(
  Object.entries({ f: -15, p: -12, n: -9, μ: -6, u: -6, m: -3, c: -2, d: -1, h: 2, k: 3, M: 6, G: 9, T: 12 })
)
const PREFIXED = new Set(
  'm g s A K mol cd Hz N Pa J W C V F Ω S Wb T H lm lx Bq Gy Sv l L eV bar rad M Ohm ohm Ci cal Wh Ah Torr G B Da AU Jy pc sec Sa Vpp Vrms VDC VAC'.split(
    ' '
  )
)
const PLAIN = new Set(
  '% ‰ ° °C °F Å h min d a.u. au AU dB dBm ppm ppb rpm cps cpm psi atm mmHg px in ft lb Nm Oe u sr yr emu OD wt% vol% at% mol% %RH %T cts Imp sccm amu barn mag arcsec arcmin hr hrs mins cc lbf kgf dBc dBV'.split(
    ' '
  )
)
const WORDS =
  /^(milli|micro|nano|kilo|centi)?(sec(ond)?|volt|amp(ere)?|newton|met(er|re)|gram|ohm|hertz|kelvin|celsius|watt|joule|pascal|tesla|deg(ree)?|deg ?[cf]|grad|radian|minute|hour|day|year|count|pixel|percent|bit|arb\.? ?(u\.?|unit)|sequence)s?$/i

const CYRILLIC = /^(мк|[нмскМ])?(с|м|г|В|А|Ом|Гц|Н|Па|Дж|Вт|К|Тл|Ф|Гн|мин)$/

const LONGEST = 40
/** A column repeats its unit on every row. */
let last = { text: '', isUnit: false }

const normal = (unit: string): string => unit.normalize('NFKC').trim()

function splitPrefix(unit: string): { base: string; power: number } {
  const power = PREFIXES.get(unit[0])
  return power !== undefined && !PREFIXED.has(unit) && !PLAIN.has(unit) && PREFIXED.has(unit.slice(1))
    ? { base: unit.slice(1), power }
    : { base: unit, power: 0 }
}

/** Whether text such as "mV", "m/s^2" or "Volts" is a unit. */
export function isUnit(text: string): boolean {
  if (text !== last.text) last = { text, isUnit: text.length <= LONGEST && spellsUnit(normal(text)) }
  return last.isUnit
}

function spellsUnit(unit: string): boolean {
  if (WORDS.test(unit) || PLAIN.has(unit) || CYRILLIC.test(unit)) return true
  // "T (s)" is a name with its unit, though it could be read as tesla seconds.
  if (/[^/*·⋅\s] ?\(| \d/.test(unit)) return false
  const factors = unit
    .replace(/^1\//, '')
    .replace(/−/g, '-')
    .replace(/\^?\{?-?\d\}?/g, ' ')
    .split(/[\s/*·⋅()]+/)
    .filter(Boolean)
  return (
    /^(\D|1\/)/.test(unit) &&
    factors.length > 0 &&
    factors.every((factor) => PLAIN.has(factor) || WORDS.test(factor) || PREFIXED.has(splitPrefix(factor).base))
  )
}

const SYMBOLS = new Map(
  Object.entries({
    sec: 's',
    second: 's',
    minute: 'min',
    hr: 'h',
    hour: 'h',
    day: 'd',
    volt: 'V',
    ampere: 'A',
    amp: 'A',
    newton: 'N',
    gram: 'g',
    meter: 'm',
    metre: 'm',
    kelvin: 'K',
    deg: '°',
    degree: '°',
    percent: '%'
  })
)
const SECONDS = new Map(Object.entries({ min: 60, h: 3600, d: 86400 }))

/** What multiplies a number in `from` to give it in `to`; undefined where that is not known. */
export function unitFactor(from: string, to: string): number | undefined {
  const [a, b] = [from, to].map((text) => {
    const unit = (SYMBOLS.get(text.toLowerCase().replace(/s$/, '')) ?? normal(text))
      .replace(/ohms?/i, 'Ω')
      .replace(/\^/g, '')
      .replace(/sec$/, 's')
      .replace(/^(.?)l\b/, '$1L')
    const [, head = unit, tail = ''] = /^([^/]+)(\/.*)$/.exec(unit) ?? []
    const { base, power } = SECONDS.has(head) ? { base: 's', power: 0 } : splitPrefix(head)
    return { base: base + tail, power, multiple: SECONDS.get(head) ?? 1 }
  })
  return a.base === b.base ? (Number(`1e${a.power - b.power}`) * a.multiple) / b.multiple : undefined
}

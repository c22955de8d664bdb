/** Just enough knowledge of units to tell one from a name, and to convert between SI prefixes. */
const PREFIXES = new Map(
  Object.entries({ f: -15, p: -12, n: -9, μ: -6, u: -6, m: -3, c: -2, d: -1, h: 2, k: 3, M: 6, G: 9, T: 12 })
)
const PREFIXED = new Set(
  'm g s A K mol cd Hz N Pa J W C V F Ω S Wb T H lm lx Bq Gy Sv l L eV bar rad M Ohm ohm Ci cal Wh Ah Torr G B Da AU Jy pc sec Sa Vs Vpp Vrms VDC VAC'.split(
    ' '
  )
)
const PLAIN = new Set(
  '% ‰ ° °C °F Å h min d a.u. au AU dB dBm ppm ppb rpm cps cpm psi atm mmHg px in ft lb Nm Oe u sr yr emu OD wt% vol% at% mol% %RH %T cts Imp sccm amu barn mag arcsec arcmin hr hrs mins cc lbf kgf mPas Pas dBc dBV CPS CPM RFU RLU RPM PPM HZ KPa KV KΩ KOhm Kohm KeV Kg KW KN KJ KHz KHZ MHZ GHZ Khz khz hz DB'.split(
    ' '
  )
)
const WORDS =
  /^(milli|micro|nano|kilo|centi)?(sec(ond)?|volt|amp(ere)?|newton|met(er|re)|gram|ohm|hertz|kelvin|celsius|watt|joule|pascal|tesla|deg(ree)?|deg ?[cf]|grad|radian|minute|hour|day|year|count|pixel|percent|bit|arb\.? ?(u\.?|unit)|sequence|[mnμu]sec|angstr(o|ö|oe)m|[mk]?(bar|torr))s?$/i

const CYRILLIC =
  /^((мк|[нмскМГ])?(с|м|г|л|В|А|Ом|Гц|Н|Па|Дж|Вт|К|Кл|Тл|Вб|Ф|Гн|эВ|моль|[Тт]орр|[Бб]ар)|мин|(мк?)?сек(унды)?|ч|град(ус(ы|ов)?)?|рад(иан[ыа]?)?|грамм|вольт|ампер|шт|дБ|Гс|°С|атм|дел|мм\.? ?рт\.? ?ст\.?)$/

const LONGEST = 40
/** A column repeats its unit on every row. */
let last = { text: '', isUnit: false }

const normal = (unit: string): string =>
  unit
    .normalize('NFKC')
    .trim()
    .replace(/^m(u(?=[A-Z]|[ms]$)|k(?=[AVFH]$))/, 'μ')
    // A Cyrillic prefix is often typed before a Latin letter that looks the same in both alphabets.
    .replace(/^(мк|м)[TТ]$/, '$1Тл')
    .replace(/^(мк|[нмк])A$/, '$1А')

function splitPrefix(unit: string): { base: string; power: number } {
  const power = PREFIXES.get(unit[0])
  return power !== undefined && !PREFIXED.has(unit) && !PLAIN.has(unit) && PREFIXED.has(unit.slice(1))
    ? { base: unit.slice(1), power }
    : { base: unit, power: 0 }
}

/** Those that people write with any prefix. Nobody would know a kilosecond or a megagram at a glance. */
const HIGHEST_POWERS = new Map<string, number>([
  ...'s mol M L l F H T S'.split(' ').map((base) => [base, 0] as const),
  ...'m g A N'.split(' ').map((base) => [base, 3] as const),
  ...'V Hz Pa J W Ω eV Bq'.split(' ').map((base) => [base, 9] as const)
])

/** The unit that is 10^power of this one, as nM is of M or mV/s of V/s. Undefined where no usual prefix gives it. */
export function prefixedUnit(unit: string, power: number): string | undefined {
  const [, head = '', tail = ''] = /^([^/]+)(\/.*)?$/.exec(unit) ?? []
  const { base, power: own } = splitPrefix(normal(head))
  const wanted = own + power
  const prefix = wanted === 0 ? '' : [...PREFIXES].find(([, other]) => other === wanted)?.[0]
  const isUsual = wanted % 3 === 0 && wanted <= (HIGHEST_POWERS.get(base) ?? -Infinity)
  return isUsual && prefix !== undefined ? `${prefix.replace('μ', 'µ')}${base}${tail}` : undefined
}

/** Whether text such as "mV", "m/s^2" or "Volts" is a unit. */
export function isUnit(text: string): boolean {
  if (text !== last.text) last = { text, isUnit: text.length <= LONGEST && spellsUnit(normal(text)) }
  return last.isUnit
}

const isSingleUnit = (unit: string): boolean =>
  PLAIN.has(unit) || WORDS.test(unit) || CYRILLIC.test(unit) || PREFIXED.has(splitPrefix(unit).base)

function spellsUnit(unit: string): boolean {
  if (isSingleUnit(unit)) return true
  // "T (s)" is a name with its unit, though it could be read as tesla seconds.
  if (/[^/*·⋅\s] ?\(| \d/.test(unit)) return false
  const factors = unit
    .replace(/^1\//, '')
    .replace(/−/g, '-')
    .replace(/\^?\{?-?[1-9]\}?(?!\d)/g, ' ')
    .split(/[\s/*·⋅()]+|(?<=^\p{L}?[AW])\.(?=h)/u)
    .filter(Boolean)
  return /^(\D|1\/)/.test(unit) && factors.length > 0 && factors.every(isSingleUnit)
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
/** Units that are no prefix away from their base. `normal` spells ″ as two primes. */
const MULTIPLES = new Map(
  Object.entries({
    min: { base: 's', power: 0, multiple: 60 },
    h: { base: 's', power: 0, multiple: 3600 },
    d: { base: 's', power: 0, multiple: 86400 },
    '′': { base: '′′', power: 0, multiple: 60 },
    '°': { base: '′′', power: 0, multiple: 3600 },
    m3: { base: 'L', power: 3, multiple: 1 },
    dm3: { base: 'L', power: 0, multiple: 1 },
    cm3: { base: 'L', power: -3, multiple: 1 },
    cc: { base: 'L', power: -3, multiple: 1 },
    mm3: { base: 'L', power: -6, multiple: 1 }
  })
)

const LATIN_PREFIXES = new Map(Object.entries({ н: 'n', мк: 'μ', м: 'm', с: 'c', к: 'k', М: 'M', Г: 'G' }))
const LATIN_UNITS = new Map(
  Object.entries({
    с: 's',
    сек: 's',
    м: 'm',
    г: 'g',
    л: 'L',
    В: 'V',
    А: 'A',
    Ом: 'Ω',
    Гц: 'Hz',
    Н: 'N',
    Па: 'Pa',
    Дж: 'J',
    Вт: 'W',
    Тл: 'T',
    Ф: 'F',
    Гн: 'H',
    эВ: 'eV',
    мин: 'min',
    ч: 'h'
  })
)

function inLatin(unit: string): string {
  const prefixed = [...LATIN_PREFIXES].find(
    ([prefix]) => unit.startsWith(prefix) && LATIN_UNITS.has(unit.slice(prefix.length))
  )
  return LATIN_UNITS.get(unit) ?? (prefixed ? prefixed[1] + LATIN_UNITS.get(unit.slice(prefixed[0].length)) : unit)
}

const CYRILLIC_TWINS = 'АВКМНТс'
const LATIN_TWINS = 'ABKMHTc'

/** People who switch keyboards type either of two letters that look the same. */
const asItLooks = (unit: string): string =>
  unit.replace(/./gu, (letter) => LATIN_TWINS[CYRILLIC_TWINS.indexOf(letter)] ?? letter)

/** What multiplies a number in `from` to give it in `to`; undefined where that is not known. */
export function unitFactor(from: string, to: string): number | undefined {
  if (asItLooks(from) === asItLooks(to)) return 1
  const [a, b] = [from, to].map((text) => {
    const unit = (SYMBOLS.get(text.toLowerCase().replace(/s$/, '')) ?? inLatin(normal(text)))
      .replace(/ohms?/i, 'Ω')
      .replace(/^K(?=(hz|Pa|e?V|Ω|[gWNJ])$)/i, 'k')
      .replace(/hz$/i, 'Hz')
      .replace(/\^/g, '')
      .replace(/sec$/, 's')
      .replace(/^(.?)l\b/, '$1L')
    const [, head = unit, tail = ''] = /^([^/]+)(\/.*)$/.exec(unit) ?? []
    const { base, power, multiple } = MULTIPLES.get(head) ?? { ...splitPrefix(head), multiple: 1 }
    return { base: base + tail, power, multiple }
  })
  return a.base === b.base ? (Number(`1e${a.power - b.power}`) * a.multiple) / b.multiple : undefined
}

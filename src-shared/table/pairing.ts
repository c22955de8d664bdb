import { indicesWhere } from '../numeric/arrays'
import { sharedRows } from './column-traits'
import { nameKey } from './table'
import { unitFactor } from './units'

const KINDS = String.raw`abs(?:olute)?|rel(?:ative)?|stat|syst?|std|standard`
const WORDS = [
  String.raw`err(?:ors?)?(?:[ _]?bars?)?(?: of the mean)?|unc(?:ert(?:ainty|ainties)?)?|sigma|σ|±|\+\/?-`,
  String.raw`std|std?\.?[ _]?dev|dev(?:iation)?|e?sd|(?<![a-z])sem?(?![a-z])`,
  '(?:mess)?(?:fehler|unsicherheit)|standardabweichung|incertitude(?:[- ]type)?|erreur|écart[- ]type',
  'incertidumbre|errore|incertezza|incerteza|erro(?![a-z])|onzekerheid|niepewno[sś][cć]|b[łl][ąa]d(?![a-z])|nejistota|chyba|napaka',
  'погрешность|погр|pog(?=_)|ошибка|誤差|误差|不确定度|오차'
]
const WORD = String.raw`(?:(?:${KINDS})[ ._]*)?(?:${WORDS.join('|')})\.?`
const BARE = new RegExp(String.raw`^(?:${WORD}|u|Δ|δ|delta)(?: \d+)?$`, 'iu')
/** Each captures the name of the quantity. The first two spell out that they mean an uncertainty. */
const NAMED = [
  new RegExp(String.raw`^(.+?)[\s_,.\-(]*${WORD}\)?$`, 'iu'),
  new RegExp(
    String.raw`^(?:${WORD}|\\sigma)[\s_.:\-({]*(?:(?:of|in|on|von|de[rs]?|sur)\s+(?:(?:the|la)\s+)?)?(.+?)[)}]?$`,
    'iu'
  ),
  /^(.+)_e$/,
  /^(?:er |d\.)(.+)$/,
  /^\\?delta[\s_.:\-({]*(.+?)[)}]?$/iu,
  /^(?:[uΔ∆δd]|(?:e|s|sig)(?=[_xy])|s(?:ig)?(?=\p{Lu}))[\s_({]*(.+?)[)}]?$/u
]
const ENDS_IN_WORD = new RegExp(String.raw`^(.+[ _](?:${KINDS}))[ _](?:${WORDS.join('|')})$`, 'iu')
/** Not σ or "deviation", which may be what was measured. */
const SPELLED_OUT =
  /(?<!\p{L})(err(ors?|ore|eur|o)?|unc|uncertaint(y|ies)|std?\.?[ _]?dev|(mess)?(fehler|unsicherheit)|incertitude|incertidumbre|incertezza|incerteza|niepewno[sś][cć]|погрешность)(?!\p{L})/iu
const DWARFS = 10
const MEAN = /^(?:mean|avg|average)[ _]|[ _](?:mean|avg|average)$/i
const BARE_MEAN = /^(mean|avg|average|mittel(wert)?|moyenne|media|promedio|среднее)\.?$/i
const OTHER_STATISTIC = /^(min(imum)?|max(imum)?|median|range|count|n|sum|var(iance)?)\.?$/i

/** Whether a name says only "uncertainty", and not of what. */
export function isBareUncertaintyName(name: string): boolean {
  return BARE.test(name.trim()) && !/^u( \d+)?$/i.test(name.trim())
}

const quantitiesIn = (name: string, patterns = NAMED): string[] =>
  patterns.flatMap(
    (pattern) =>
      pattern
        .exec(name)?.[1]
        .replace(/\([^()]*$/, '$&)')
        .replace(/\{[^{}]*$/, '$&}') ?? []
  )

/** Whether a name spells out that it is an uncertainty, of whatever quantity. */
export function isUncertaintyName(name: string): boolean {
  return SPELLED_OUT.test(name)
}

/** "Error ΔU" is that of U, and "Voltage ΔU" that of "Voltage U"; but "Shift Δx" is a quantity beside "Position x". */
function quantitiesAfterWords(name: string): string[] {
  const [, words, last] = /^(.*\S)\s+(\S+)$/.exec(name) ?? []
  return last ? quantitiesIn(last).map((base) => (BARE.test(words) ? base : `${words} ${base}`)) : []
}

const withoutSubscriptMarks = (name: string): string => name.replace(/[_{}]/g, '')

function ownerByName(names: readonly string[], keys: readonly string[], index: number): number {
  const name = names[index]
  const isSpelledOut = quantitiesIn(name, NAMED.slice(0, 2)).length > 0
  // "v_rel_err" is the error of "v_rel" before it is the relative one of "v".
  const whole = ENDS_IN_WORD.exec(name)?.slice(1) ?? []
  for (const base of [...whole, ...quantitiesIn(name), ...quantitiesAfterWords(name)]) {
    // "Voltage U" answers to either word; of several matches, the nearest on the left wins.
    const key = nameKey(base)
    const tests = [
      (other: number) => names[other] === base || names[other] === withoutSubscriptMarks(base),
      // A voltage u_a is not the uncertainty of a later A.
      (other: number) => keys[other] === key && (isSpelledOut || other < index),
      (other: number) => names[other].includes(base) && names[other].split(' ').includes(base),
      (other: number) => MEAN.test(names[other]) && nameKey(names[other].replace(MEAN, '')) === key,
      // German joins words with an s or an n: Spannungsfehler.
      (other: number) => key.length > 4 && /[sn]$/.test(key) && names[other].split(' ')[0] === base.slice(0, -1),
      // "amp_unc" shortens "amplitude".
      (other: number) =>
        isUncertaintyName(name) &&
        key.length > 2 &&
        other < index &&
        keys[other].startsWith(key) &&
        !isUncertaintyName(names[other])
    ]
    const nearestFirst = [...[...names.keys()].slice(0, index).reverse(), ...[...names.keys()].slice(index + 1)]
    for (const test of tests) {
      const owner = nearestFirst.find((other) => names[other] !== name && test(other))
      if (owner !== undefined) return owner
    }
  }
  return -1
}

/** A bare "error" is that of the column on its left; but among "min, max, stddev, mean" it is that of the mean. */
function ownerByPlace(names: readonly string[], owners: readonly (number | undefined)[], index: number): number {
  const left = owners[index - 1] ?? index - 1
  if (!OTHER_STATISTIC.test(names[left])) return left
  const means = indicesWhere(names.length, (other) => BARE_MEAN.test(names[other]))
  const isInRun = (mean: number): boolean =>
    names.slice(Math.min(mean, index) + 1, Math.max(mean, index)).every((name) => OTHER_STATISTIC.test(name))
  return means.find(isInRun) ?? left
}

interface Named {
  name: string
  unit?: string
  values: Float64Array
}

/** ΔL may be the change of L: since some start, or since the row before. */
function isChangeOf(change: Float64Array, values: Float64Array): boolean {
  const rows = indicesWhere(Math.min(50, values.length), (n) => n > 0 && Number.isFinite(change[n] + values[n]))
  const holds = (expected: (n: number) => number): boolean =>
    rows.every((n) => Math.abs(expected(n) - change[n]) < 1e-9 * (Math.abs(values[n]) + change[n]))
  const [first] = rows
  return (
    rows.length > 2 &&
    rows.some((n) => change[n] !== change[first]) &&
    ([1, -1].some((sign) => holds((n) => change[first] + sign * (values[n] - values[first]))) ||
      holds((n) => Math.abs(values[n] - values[n - 1])))
  )
}

/** No one measures with an error of more than 100 % throughout. */
const isChange = (delta: Named, { values }: Named): boolean =>
  isChangeOf(delta.values, values) || (delta.unit === '%' && !delta.values.some((percent) => percent < 100))

/** None is negative, and not all are 0. */
function areSizes(values: Float64Array): boolean {
  for (let n = 0; n < values.length; n++) if (values[n] < 0) return false
  return values.some((value) => value > 0)
}

/** For each column, the index of the column whose uncertainty its name says it holds, in whatever unit. */
export function uncertaintyOwners(columns: readonly Named[]): (number | undefined)[] {
  const names = columns.map(({ name }) => name.replace(/^%\s*|\s*%$/, '').replace(/^[$<](.+)[$>]$/, '$1'))
  const keys = names.map(nameKey)
  const owners: (number | undefined)[] = []
  columns.forEach(({ values }, index) => {
    const name = names[index]
    let owner = ownerByName(names, keys, index)
    if (owner < 0 && isBareUncertaintyName(name) && index > 0) owner = ownerByPlace(names, owners, index)
    // "yerr" after columns called "time" and "rate" still means the second of them.
    const axis =
      owner < 0 ? quantitiesIn(name.toLowerCase(), NAMED.slice(0, 2)).find((base) => /^[xy]$/.test(base)) : undefined
    if (axis && index > Number(axis === 'y')) owner = axis === 'x' ? 0 : owners[1] === undefined ? 1 : 2
    // Scattering data come as X Y E.
    if (owner < 0 && index === 2 && /^(x y|q [ir]) e$/i.test(names.slice(0, 3).join(' ')) && !columns[2].unit) owner = 1
    const isUsable =
      owner >= 0 &&
      owner !== index &&
      owners[owner] === undefined &&
      areSizes(values) &&
      !(/(^|\s)([Δ∆d]|delta)/i.test(name) && isChange(columns[index], columns[owner]))
    owners[index] = isUsable ? owner : undefined
  })
  return owners
}

/** Only its place speaks for the column, and it dwarfs every value there: "sigma (N)" beside 1/N. */
function dwarfs(error: Named, value: Named, factor: number): boolean {
  if (!isBareUncertaintyName(error.name)) return false
  const rows = sharedRows(error.values, value.values)
  const largest = rows.reduce((most, row) => Math.max(most, Math.abs(value.values[row])), 0)
  return largest > 0 && rows.every((row) => factor * error.values[row] > DWARFS * largest)
}

/** What turns an uncertainty into the unit of its value: a factor, times the value's size where it is relative. */
export function uncertaintyScale(error: Named, value: Named): { factor: number; isRelative: boolean } | undefined {
  const isPercent = (error.unit === '%' || error.name.includes('%')) && value.unit !== '%' && !value.name.includes('%')
  if (isPercent) return { factor: 0.01, isRelative: true }
  if (/(^|[ _])rel(ative)?([ ._]|err|unc|$)/i.test(error.name) && !/(^|[ _])rel/i.test(value.name))
    return { factor: error.unit === '%' ? 0.01 : 1, isRelative: true }
  // A lone Greek letter with a unit of its own is a quantity: the stress σ beside the strain.
  if (error.unit && !value.unit && /^[σδΔ]$/.test(error.name)) return undefined
  const factor = error.unit && value.unit ? unitFactor(error.unit, value.unit) : 1
  return factor === undefined || dwarfs(error, value, factor) ? undefined : { factor, isRelative: false }
}

/** For each column, the index of the column whose error bars it gives just as it stands, or undefined. */
export function pairUncertainties(columns: readonly Named[]): (number | undefined)[] {
  return uncertaintyOwners(columns).map((owner, index) => {
    const scale = owner === undefined ? undefined : uncertaintyScale(columns[index], columns[owner])
    return scale?.factor === 1 && !scale.isRelative ? owner : undefined
  })
}

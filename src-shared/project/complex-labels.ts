/** What the axes of complex data are called: by their columns where they show those, and else after the quantity. */
import type { DatasetView } from '../contract/view'
import { quantityLabel, unitLabel } from '../figure/text/labels'
import { indicesWhere } from '../numeric/arrays'
import { type Column, findColumn, type Project, type XyData } from './project'

type Complex = NonNullable<DatasetView['complex']>

/** What marks a column as a part of a quantity: "Re(Z)", "Z'", "Zreal", "|H|", "Z_mod". */
const PART_MARKS = [
  /^(?:re|real|abs|mod|mag|modulus|magnitude)(?:\s+part)?(?:\s+of)?\s*\((.+)\)$/i,
  /^(?:re|real|abs|mod|mag|modulus|magnitude)(?:\s+part)?(?:\s+of)?[\s_]+(?!part$)(.+)$/i,
  /^(?:Re|re|Abs|abs)([A-Z]\w{0,2})$/,
  /^(.+?)[\s_]+(?:re|real|abs|mod|mag|dB)$/i,
  /^([A-Z])(?:re|real|abs|mod|mag|Re|Real|Abs|Mod|Mag)$/,
  /^\|(.+)\|$/,
  /^(.+)['′]$/
]
const ONLY_PART = /^(?:re|real|real part|abs|mod|mag|modulus|magnitude|amplitude|dB)$/i

function quantityIn({ name }: Pick<Column, 'name'>): string {
  const marked = PART_MARKS.map((mark) => mark.exec(name.trim())?.[1]).find(Boolean)
  return marked ?? (ONLY_PART.test(name.trim()) ? '' : name)
}

/** By its name or unit. Real and imaginary parts also by the capacitive arcs of a passive circuit. */
function isImpedance(quantity: string, unit: string, data: XyData, { parts: [re, im] }: Complex): boolean {
  if (/Ω|Ω|ohm/i.test(unit) || /^Z(?![a-z])|[Ii]mpedan/.test(quantity)) return true
  const negative = indicesWhere(im.points.y.length, (i) => im.points.y[i] < 0).length
  return !data.phase && re.points.y.every((value) => value > 0) && negative > 0.7 * im.points.y.length
}

/** `yLabel` is the user's label of the y column, and `negated` their choice of sign for the second axis. */
export function complexLabels(
  project: Project,
  data: XyData,
  complex: Complex,
  yLabel: string | undefined,
  negated: boolean | undefined
): { first: string; second: string; isNegated: boolean } {
  const [y, other] = [data.y, data.yImag ?? data.phase].map((id) => findColumn(project, id) ?? { name: '', unit: '' })
  const { form } = complex
  const isPolar = form === 'bode' || form === 'bode-db'
  const showsColumns = isPolar === Boolean(data.phase)
  const quantity = quantityIn(y)
  const unit = data.decibel ? '' : y.unit
  const isWritten = showsColumns && Boolean(data.negated)
  const isNegated = negated ?? (isWritten || (form === 'nyquist' && isImpedance(quantity, unit, data, complex)))
  const minus = isNegated ? '−' : ''
  const symbol = quantityLabel(quantity)
  const withUnit = (text: string, own: string): string => (own ? `${text} (${unitLabel(own)})` : text)
  if (!isPolar) {
    const [first, second] = ['Re', `${minus}Im`].map((part) => withUnit(`${part} ${symbol}`.trim(), unit))
    return { first: (showsColumns && yLabel) || first, second, isNegated }
  }
  const isLevel = form === 'bode-db'
  const isOwnModulus = showsColumns && isLevel === Boolean(data.decibel)
  const isWord = showsColumns && (quantity === '' || (quantity === y.name && !symbol.includes('$')))
  const modulus = isWord ? quantityLabel(y.name) : symbol ? `|${symbol}|` : 'Modulus'
  const level = unit ? `dB re 1 ${unit}` : 'dB'
  const isOwnPhase = showsColumns && isNegated === isWritten && (!isWritten || /^[-−]/.test(other.name))
  const phase = isOwnPhase ? quantityLabel(other.name.replace(/^-/, '−')) : `${minus}Phase`
  return {
    first: (isOwnModulus && yLabel) || withUnit(modulus, isLevel ? level : unit),
    second: withUnit(phase, data.radians ? 'rad' : '°'),
    isNegated
  }
}

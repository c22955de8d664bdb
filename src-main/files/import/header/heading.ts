/** The name and the unit in one cell of a header. */
import type { NumberCell } from '@shared/table/cell'
import { isUnit } from '@shared/table/units'

export interface Heading {
  name: string
  unit: string
  /** An uncertainty that is stated for the whole column. */
  error?: NumberCell
}

const LONGEST_NAME = 300
const BRACKETS = /(\s?)(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^[\]]*)\])/g
const FUNCTION = /^([uσΔδ]|err|sigma|ln|log|exp)$/i
/** A function that opens a name or follows an operator. In "Pressure log (Pa)", the word is none. */
const ENDS_IN_FUNCTION = /(^|[-−+*/·×=] ?|\d)(sqrt|(a|arc)?(sin|cos|tan)h?|ln|lg|log(_?(2|10))?) ?$/i
/** Symbols such as m or T before a slash are names. These are not. */
const RATIO_OF_UNITS = /^([fpnµμumcdk](g|L|l|mol|m)|mol|cc|counts?|m(?=\/s)|\p{Script=Cyrillic}{1,4})\/\S+$/u

export function cleaned(text: string): string {
  return text
    .slice(0, LONGEST_NAME)
    .normalize('NFC')
    .replace(/[（）［］]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[;,]$|(?<=[)\]]) +# .*/, '')
    .replace(/^~(?=\p{Lu})| ?\\\\$/gu, '')
    .replace(/^#+( (?!of )(?=\p{L})|(?=\p{Lu}\p{Ll}))/u, '')
    .replace(/^[A-Z]+=(?=")/, '')
    .replace(/^"([^"]*)"/, '$1')
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
}

/** Beside c(B), the A of c(A) is no ampere, and the C of c(C) no coulomb. */
function isSpecies(text: string, others: readonly string[]): boolean {
  const stem = /^(.+)\([A-H]\)$/.exec(text)?.[1]
  return stem !== undefined && others.includes(`${stem}(A)`) && others.includes(`${stem}(B)`)
}

function holdsUnit(found: RegExpExecArray, text: string, others: readonly string[]): boolean {
  const { 0: whole, 1: space, 2: round, 3: square, index } = found
  const inner = (round ?? square).trim()
  const isArgument =
    !space &&
    round !== undefined &&
    FUNCTION.test(text.slice(0, index)) &&
    (!isUnit(inner) || others.some((other) => other !== text && other.split(/[ ([/]/)[0] === inner))
  if (round !== undefined && ENDS_IN_FUNCTION.test(text.slice(0, index))) return false
  if (isSpecies(text, others)) return false
  // SPICE calls a node's voltage V(in).
  if (index === 0 || isArgument || (inner === 'in' && !space && /^[VI]\(/.test(text))) return false
  if (isUnit(inner)) return true
  const endsName = index + whole.length === text.length
  const isScaled = text[index - 1] === '/' && inner.startsWith('10')
  return endsName && (square !== undefined || Boolean(space) || isScaled) && inner.length <= 14 && !/^\d+$/.test(inner)
}

function splitAtBrackets(text: string, others: readonly string[]): Heading | undefined {
  const brackets = [...text.matchAll(BRACKETS)].reverse().filter((found) => holdsUnit(found, text, others))
  const bracket = brackets.find((found) => isUnit((found[2] ?? found[3]).trim())) ?? brackets.at(0)
  if (!bracket) return undefined
  const rest = `${text.slice(0, bracket.index)} ${text.slice(bracket.index + bracket[0].length)}`
  const inner = (bracket[2] ?? bracket[3]).trim()
  return {
    name: rest
      .replace(/\s+/g, ' ')
      .replace(/\s*\/\s*$|(?<=\S) in\s*$/, '')
      .trim(),
    unit: inner.replace(/^in /, '').replace(/^([-–]|SD|1?σ)$/, '')
  }
}

export const isRatioOfUnits = (text: string): boolean => RATIO_OF_UNITS.test(text) && isUnit(text)

/** "V1/V2", "Δl/l", "e/m", "μ=B/H", and "u_G/G" beside a column G. */
function isRatio(above: string, below: string, others: readonly string[]): boolean {
  const isNumbered = /\d$/.test(below) && above.replace(/_?\d*$/, '') === below.replace(/\d+$/, '')
  const isChange = above !== below && above.replace(/^(delta|sigma|[Δ∆δσdu])[_ ]?/i, '') === below
  const isFormula = /^\S+=\S$|= .*\) ?$/.test(above) || /^([qe]\/m|\p{Lu}\/B)$/u.test(`${above}/${below}`)
  return isNumbered || isFormula || (isChange && (/^[lL]$/.test(below) || others.includes(below)))
}

/** A unit in brackets at the end of a LaTeX formula. The name stays a formula. */
function splitInFormula(text: string): Heading | undefined {
  const [, name, written] = /^\$([^$]+?)(?:\\[,; ]| )*\[([^[\]$]+)\]\$$/.exec(text) ?? []
  const unit = written
    ?.replace(/\\(mathrm|text|rm)\b ?|[{}]/g, '')
    .replace(/\\mu ?/g, 'µ')
    .replace(/\\Omega/g, 'Ω')
    .replace(/\^\\circ ?/g, '°')
    .replace(/\\%/g, '%')
    .trim()
  return unit && isUnit(unit) ? { name: `$${name}$`, unit } : undefined
}

/** "Time (s)", "Time [s]", "t / s", "t in s", "Time, s" and "Flow mL/min"; but "σ(x)" and "f(t)" are names. */
export function splitUnit(text: string, others: readonly string[] = []): Heading {
  const labelled = text.endsWith(':') ? splitUnit(text.slice(0, -1).trim(), others) : undefined
  if (labelled?.unit) return labelled
  const bracketed = splitInFormula(text) ?? splitAtBrackets(text, others)
  if (bracketed) return bracketed
  if (isRatioOfUnits(text)) return { name: text, unit: '' }
  for (const { 0: mark, index } of text.matchAll(/ ?\/ ?| in | en |, ?| /g)) {
    const name = text.slice(0, index)
    const unit = text.slice(index + mark.length)
    const isMarked =
      mark === ' '
        ? isRatioOfUnits(unit) || (/^[kmg]?hz$/i.test(unit) && !/(^in|\d)$/.test(name))
        : mark !== ',' || unit.length > 1
    // On a Russian keyboard, the c of seconds and the C of degrees are often typed in the other alphabet.
    const isLookalike = mark === ', ' && /^[cС]$/.test(unit)
    if (
      isMarked &&
      !isRatio(name, unit, others) &&
      /\p{L}/u.test(name) &&
      !/\([^)]*$/.test(name) &&
      (isUnit(unit) || isLookalike)
    )
      return { name, unit }
  }
  return { name: text, unit: '' }
}

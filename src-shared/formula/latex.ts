import { DESCRIPTORS, type Operation } from './functions/table'
import { type Expression, precedenceOf } from './syntax'

const LOWER_GREEK =
  'alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ iota ι kappa κ lambda λ mu μ nu ν xi ξ rho ρ sigma σ tau τ upsilon υ phi φ chi χ psi ψ omega ω'
const UPPER_GREEK = 'Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Phi Φ Psi Ψ Omega Ω'
const GREEK = new Map(
  [...`${LOWER_GREEK} ${UPPER_GREEK}`.matchAll(/(\w+) (\S)/gu)].map(([, name, letter]) => [name, letter])
)
const COMMAND_OF = new Map(
  [...GREEK].map(([name, letter]) => [letter, name === 'phi' || name === 'epsilon' ? `\\var${name}` : `\\${name}`])
)
const ESCAPES: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}'
}

/** Text that LaTeX prints as it is. */
export function escapeLatex(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[\\~^<>|{}$&#_%]/g, (character) => ESCAPES[character] ?? `\\${character}`)
}

/**
 * "tau2" is τ with the subscript 2, "U_max" and "Vmax" have the subscript max, and "halfLife" is one word. A further
 * number joins the subscript, as in "EC50_1" and "p[0][1]". ROOT's bare "[0]" is its p₀.
 */
export function splitName(name: string): { base: string; subscript: string } {
  const plain = name
    .replace(/[₀-₉]/g, (digit) => String(digit.charCodeAt(0) - 0x2080))
    .replace(/^(\p{L}[\p{L}\d_]*)?((?:\[\d+\])+)$/u, (_, base: string = 'p', indices: string) =>
      base.concat(indices.replace(/\[(\d+)\]/g, '_$1'))
    )
  const [, stem = plain, tail = ''] = /^(\p{L}+\d*)_([\p{L}\d_]+)$/u.exec(plain) ?? []
  const [, base = stem, subscript = ''] =
    /^(\p{L}+)(\d+)$/u.exec(stem) ??
    /^([A-Z])([a-z]|max|min|inf|sat|eff)$/.exec(GREEK.has(stem) || /\D/.test(tail) ? '' : stem) ??
    []
  return { base: GREEK.get(base) ?? base, subscript: [subscript, ...tail.split('_')].filter(Boolean).join() }
}

function wordLatex(word: string): string {
  if (/^([\p{L}]|\d+)$/u.test(word)) return COMMAND_OF.get(word) ?? word
  return /^[A-Za-z\d,]+$/.test(word) ? `\\mathrm{${word}}` : `\\text{${escapeLatex(word)}}`
}

export function nameLatex(name: string): string {
  const { base, subscript } = splitName(name)
  return subscript ? `${wordLatex(base)}_{${wordLatex(GREEK.get(subscript) ?? subscript)}}` : wordLatex(base)
}

function numberLatex(value: number): string {
  const [mantissa, exponent] = (
    value !== 0 && (value < 1e-3 || value >= 1e6) ? value.toExponential() : String(value)
  ).split('e')
  return exponent ? `${mantissa === '1' ? '' : `${mantissa} \\times `}10^{${Number(exponent)}}` : mantissa
}

/** `symbolOf` gives the LaTeX of a name, so that a parameter can carry the user's own symbol. */
export function formulaLatex(
  expression: Expression,
  symbolOf: (name: string) => string = nameLatex,
  isInline = false
): string {
  const bracket = (latex: string): string => `\\left(${latex}\\right)`
  /** A leading minus straight after a factor or a sign would read as a subtraction. */
  const unsigned = (latex: string): string => (latex.startsWith('-') ? bracket(latex) : latex)
  const operand = (part: Expression, least: number, inline: boolean): string =>
    precedenceOf(part) < least ? bracket(print(part, inline)) : print(part, inline)

  function product(left: Expression, right: Expression, inline: boolean): string {
    const factor = (part: Expression): string =>
      operand(part, inline && part.kind === 'binary' && part.operator === '/' ? 3 : 2, inline)
    const second = unsigned(factor(right))
    // Without the dot, 2 and ¾ would read as a mixed number.
    return `${factor(left)}${/^(\\frac\{)*\d/.test(second) ? ' \\cdot ' : left.kind === 'number' ? ' ' : '\\,'}${second}`
  }

  function call(name: Operation, args: Expression[], inline: boolean): string {
    const inner = args.map((arg) => print(arg, inline)).join(', ')
    const { latex = `\\operatorname{${name}}` } = DESCRIPTORS[name]
    if (latex.includes('#1')) return latex.replace('#1', () => inner)
    const short = name === 'exp' && !inline ? print(args[0], true) : ''
    if (short && short.replace(/\\[a-zA-Z]+/g, 'x').replace(/[{}_^\s]|\\,/g, '').length <= 8)
      return `\\mathrm{e}^{${short}}`
    return `${latex}\\mathopen{}${bracket(inner)}`
  }

  /** `inline` is for exponents, where a stacked fraction would be too small to read. */
  function print(part: Expression, inline: boolean): string {
    if (part.kind === 'number') return numberLatex(part.value)
    if (part.kind === 'pi') return '\\pi'
    if (part.kind === 'name') return symbolOf(part.name)
    if (part.kind === 'negate') return `-${unsigned(operand(part.operand, 2, inline))}`
    if (part.kind === 'call') return call(part.name, part.args, inline)
    const { operator, left, right } = part
    if (operator === '*') return product(left, right, inline)
    if (operator === '/') {
      if (inline) {
        const below = operand(right, 4, true)
        return `${operand(left, 2, true)}/${right.kind === 'number' && below.includes('\\times') ? bracket(below) : below}`
      }
      return left.kind === 'negate'
        ? `-\\frac{${print(left.operand, false)}}{${print(right, false)}}`
        : `\\frac{${print(left, false)}}{${print(right, false)}}`
    }
    if (operator === '^') {
      const base = operand(left, 5, inline)
      return `${/\^|\\times/.test(base) && precedenceOf(left) === 5 ? bracket(base) : base}^{${print(right, true)}}`
    }
    const second = operand(right, operator === '-' ? 2 : 1, inline)
    return `${print(left, inline)} ${operator} ${unsigned(second)}`
  }

  return print(expression, isInline)
}

import { CONSTANTS } from './constants'
import { DESCRIPTORS, type FunctionName } from './functions/table'
import {
  childrenOf,
  type Definition,
  type Expression,
  type ExpressionOf,
  isSpecies,
  precedenceOf,
  type Relation
} from './syntax'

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

/** Upright, with the digits of H2O lowered. */
export function speciesLatex(name: string): string {
  if (GREEK.has(name) || !/^[A-Za-z][A-Za-z\d]*$/.test(name)) return `\\mathrm{${nameLatex(name)}}`
  return `\\mathrm{${name.replace(/\d+/g, '_{$&}')}}`
}

/** The concentration of a species stands in square brackets. */
export function stateLatex(name: string, primes: number, isBracketed: boolean): string {
  const symbol = isBracketed ? `[${speciesLatex(name)}]` : nameLatex(name)
  return primes > 0 ? `${symbol}^{${'\\prime'.repeat(primes)}}` : symbol
}

function numberLatex(value: number): string {
  const [mantissa, exponent] = (
    value !== 0 && (value < 1e-3 || value >= 1e6) ? value.toExponential() : String(value)
  ).split('e')
  return exponent ? `${mantissa === '1' ? '' : `${mantissa} \\times `}10^{${Number(exponent)}}` : mantissa
}

const RELATIONS: Record<Relation, string> = {
  '<': '<',
  '<=': '\\le',
  '>': '>',
  '>=': '\\ge',
  '==': '=',
  '!=': '\\ne',
  and: '\\wedge',
  or: '\\vee'
}
const SYMBOLS = { pi: '\\pi', imaginary: '\\mathrm{j}', infinity: '\\infty' }

const bracket = (latex: string): string => `\\left(${latex}\\right)`
const called = (name: string, args: readonly string[]): string => `${name}\\mathopen{}${bracket(args.join(', '))}`

/** A sum or an integral reaches over all factors after it. */
function endsOpen(part: Expression): boolean {
  if (part.kind === 'loop') return part.form === 'sum'
  return part.kind === 'if' || (part.kind === 'binary' && part.operator === '*' && endsOpen(part.right))
}

/** The left side of a definition. */
export function definedLatex({ name, locals }: Definition): string {
  return locals.length > 0
    ? called(
        nameLatex(name),
        locals.map((local) => nameLatex(local.name))
      )
    : nameLatex(name)
}

/** `symbolOf` gives the LaTeX of a name, so that a parameter can carry the user's own symbol. */
export function formulaLatex(
  expression: Expression,
  symbolOf: (name: string) => string = nameLatex,
  isInline = false
): string {
  /** A leading minus straight after a factor or a sign would read as a subtraction. */
  const unsigned = (latex: string): string => (latex.startsWith('-') ? bracket(latex) : latex)
  const operand = (part: Expression, least: number, inline: boolean): string => {
    // As a number, a comparison stands in Iverson's brackets.
    if (part.kind === 'relation') return `\\left[${print(part, inline)}\\right]`
    const isClosed = precedenceOf(part) >= least && !(least > 2 && (endsOpen(part) || part.kind === 'loop'))
    return isClosed ? print(part, inline) : bracket(print(part, inline))
  }

  function product(left: Expression, right: Expression, inline: boolean): string {
    const factor = (part: Expression): string =>
      operand(part, inline && part.kind === 'binary' && part.operator === '/' ? 3 : 2, inline)
    const second = unsigned(factor(right))
    // Without the dot, 2 and ¾ would read as a mixed number.
    const first = endsOpen(left) ? bracket(factor(left)) : factor(left)
    return `${first}${/^(\\frac\{)*\d/.test(second) ? ' \\cdot ' : left.kind === 'number' ? ' ' : '\\,'}${second}`
  }

  function call(name: FunctionName, args: Expression[], inline: boolean): string {
    const { latex = `\\operatorname{${name}}` } = DESCRIPTORS[name]
    const isRaised = latex.includes('^{#1}') || latex.includes('_{#1}')
    const inner = args.map((arg, n) =>
      name === 'parallel'
        ? operand(arg, 2, inline)
        : name === 'log1p'
          ? unsigned(operand(arg, 1, inline))
          : print(arg, inline || (isRaised && n === 0))
    )
    if (latex.includes('#1')) return latex.replace(/#(\d)/g, (_, n: string) => inner[Number(n) - 1])
    const short = name === 'exp' && !inline ? print(args[0], true) : ''
    if (short && short.replace(/\\[a-zA-Z]+/g, 'x').replace(/[{}_^\s]|\\,/g, '').length <= 8)
      return `\\mathrm{e}^{${short}}`
    return called(latex, inner)
  }

  /** Conditions within the other case are further rows. */
  function cases(choice: ExpressionOf<'if'>): string {
    const rows: string[] = []
    let rest: Expression = choice
    for (; rest.kind === 'if'; rest = rest.args[2])
      rows.push(`${print(rest.args[1], false)} & ${print(rest.args[0], true)}`)
    return `\\left\\{\\begin{array}{ll}${[...rows, `${print(rest, false)} & \\text{else}`].join(' \\\\ ')}\\end{array}\\right.`
  }

  function loop({ form, variable, args: [body, low, high] }: ExpressionOf<'loop'>, inline: boolean): string {
    const name = nameLatex(variable)
    const inner = formulaLatex(body, (other) => (other === variable ? name : symbolOf(other)), inline)
    const closed = precedenceOf(body) < 2 || inner.startsWith('-') ? bracket(inner) : inner
    const [from, to] = [low, high].map((limit) => limit && print(limit, true))
    if (form === 'sum') return `\\sum_{${name} = ${from}}^{${to}} ${closed}`
    if (form === 'integral') return `\\int_{${from}}^{${to}} ${closed}\\,\\mathrm{d}${name}`
    return `\\left\\{${name}${low ? ` \\in [${from}, ${to}]` : ''} : ${inner}\\right\\}`
  }

  function relation({ operator, args }: ExpressionOf<'relation'>, inline: boolean): string {
    const isLogical = operator === 'and' || operator === 'or'
    const side = (part: Expression): string =>
      part.kind !== 'relation'
        ? print(part, inline)
        : !isLogical
          ? operand(part, 1, inline)
          : operator === 'and' && part.operator === 'or'
            ? bracket(print(part, inline))
            : print(part, inline)
    return args.map(side).join(` ${RELATIONS[operator]} `)
  }

  /** `inline` is for exponents, where a stacked fraction would be too small to read. */
  function print(part: Expression, inline: boolean): string {
    if (part.kind === 'number') return numberLatex(part.value)
    if (part.kind === 'constant') return CONSTANTS[part.name].latex
    if (part.kind === 'name') return symbolOf(part.name)
    if (part.kind === 'local') return nameLatex(part.local.name)
    if (part.kind === 'negate') return `-${unsigned(operand(part.operand, 2, inline))}`
    if (part.kind === 'call') return call(part.name, part.args, inline)
    if (part.kind === 'if') return cases(part)
    if (part.kind === 'loop') return loop(part, inline)
    if (part.kind === 'relation') return relation(part, inline)
    if (part.kind === 'convolve')
      return bracket(part.args.map((side) => unsigned(operand(side, 2, inline))).join(' \\otimes '))
    const args = (): string[] => childrenOf(part).map((arg) => print(arg, inline))
    if (part.kind === 'equation') return args().join(' = ')
    if (part.kind === 'curve') return called(nameLatex(part.name), args())
    if (part.kind === 'state') {
      const symbol = stateLatex(part.name, part.primes, isSpecies(part))
      return part.args.length > 0 ? called(symbol, args()) : symbol
    }
    if (part.kind === 'defined')
      return part.args.length > 0 ? called(nameLatex(part.definition.name), args()) : nameLatex(part.definition.name)
    if (part.kind !== 'binary') return SYMBOLS[part.kind]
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
      return `${/\^|\\times/.test(base) && precedenceOf(left) === 5 && left.kind !== 'loop' && left.kind !== 'if' ? bracket(base) : base}^{${print(right, true)}}`
    }
    const second = operand(right, operator === '-' ? 2 : 1, inline)
    return `${operand(left, 1, inline)} ${operator} ${unsigned(second)}`
  }

  return print(expression, isInline)
}

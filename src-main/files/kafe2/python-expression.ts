/** One Python or SymPy expression as a formula. The language reads most of it; this sees to where the two differ. */
import { MODULES } from '@shared/formula/foreign'
import { FUNCTIONS } from '@shared/formula/functions/table'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import type { ModelFunction } from './python-function'
import { argumentsAt, PATH, splitOutsideBrackets } from './python-text'

/** Undefined leaves the call as it is. */
type Writer = (args: string[]) => string | undefined

const asItIs: Writer = (args) => (args.length === 1 ? `(${args[0]})` : undefined)
const filled: Writer = (args) => (args.length === 2 ? `(${args[1].replace(/^fill_value ?=/, '')})` : undefined)

function piecewise(cases: string[]): string | undefined {
  const [first, ...others] = cases
  const [value, condition] = splitOutsideBrackets(/^\((.*)\)$/.exec(first ?? '')?.[1] ?? '', /,/)
  if (condition === 'True') return `(${value})`
  const otherwise = condition && piecewise(others)
  return otherwise && `if(${condition}, ${value}, ${otherwise})`
}

/** The coefficients come highest first. */
function polynomial([list, variable]: string[]): string | undefined {
  const coefficients = splitOutsideBrackets(/^\[(.*)\]$/.exec(list ?? '')?.[1] ?? '', /,/)
  if (coefficients.length === 0 || variable === undefined) return undefined
  // Nested calls would multiply in length.
  if (coefficients.length * variable.length > LIMITS.formulaLength) throw new InputError('it is too long')
  const terms = coefficients.map((coefficient, n) => {
    const power = coefficients.length - 1 - n
    return power === 0 ? `(${coefficient})` : `(${coefficient})*(${variable})${power === 1 ? '' : `^${power}`}`
  })
  return `(${terms.join(' + ')})`
}

/** A formula holds for each point, so what makes or converts an array comes down to one of its entries. */
const NUMPY_CALLS = new Map<string, Writer>([
  ...['array', 'asarray', 'atleast_1d', 'copy', 'float', 'float64'].map((name) => [name, asItIs] as const),
  ...['zeros', 'zeros_like'].map((name) => [name, () => '0'] as const),
  ...['ones', 'ones_like'].map((name) => [name, () => '1'] as const),
  ['polyval', polynomial],
  ['full', filled],
  ['full_like', filled],
  ['logical_not', (args) => (args.length === 1 ? `((${args[0]}) == 0)` : undefined)]
])
const SYMPY_CALLS = new Map<string, Writer>([
  ['Piecewise', piecewise],
  ['Rational', (args) => (args.length === 2 ? `((${args[0]})/(${args[1]}))` : undefined)],
  ['log', (args) => (args.length === 2 ? `(log(${args[0]})/log(${args[1]}))` : undefined)]
])
/** Where a bare name means something else here. */
const BARE_NAMES = {
  python: new Map([
    ['e', 'np.e'],
    ['sinc', 'np.sinc']
  ]),
  sympy: new Map([['E', 'sympy.E']])
}
/** Each of these would be read as something else: x[m] as a product, for one. */
const UNREAD: [pattern: RegExp, reason: string][] = [
  [/\[/, 'it takes part of an array, or makes one. Write a condition with np.where'],
  [/~/, 'it negates with ~. Write the opposite comparison'],
  [/\blambda\b[^:]*:/, 'it defines a further function'],
  [/(?<![\p{L}\d_])[\d.]+[jJ]\b/u, 'it holds a complex number'],
  [/["']/, 'it holds a string']
]
const NUMPY = /^(?:np|numpy)\./
const FLOAT_TYPE = /^dtype ?= ?(?:np\.|numpy\.)?float(?:64)?$/

function withCallsWritten(expression: string, { language }: ModelFunction): string {
  const writers = language === 'python' ? NUMPY_CALLS : SYMPY_CALLS
  const calls = [...expression.matchAll(new RegExp(String.raw`(${PATH}) ?\(`, 'gu'))]
  // From the last call backwards, so that the places of the others hold.
  return calls.reduceRight((text, { 0: opening, 1: path, index }) => {
    const { args, end } = argumentsAt(text, index + opening.length - 1)
    // SciPy's frozen distribution, as in norm(mu, sigma).pdf(x).
    const method = /^\.\w+ ?\(/.exec(text.slice(end))?.[0]
    if (method) {
      const call = argumentsAt(text, end + method.length - 1)
      return `${text.slice(0, index)}${path}${method}${[...call.args, ...args].join(', ')})${text.slice(call.end)}`
    }
    const written = writers.get(path.replace(NUMPY, ''))?.(args.filter((arg) => !FLOAT_TYPE.test(arg)))
    return written === undefined ? text : text.slice(0, index) + written + text.slice(end)
  }, expression)
}

/** Without its modules where the name alone says the same. */
function shortened(path: string): string {
  const modules = path.split('.')
  const name = modules.pop() ?? ''
  const isSame = name === 'pi' || (FUNCTIONS.has(name) && name !== 'sinc' && path !== 'math.log')
  return isSame && modules.every((module) => MODULES.has(module)) ? name : path
}

/** `spellings` says how the formula writes each argument and each local name that has a value so far. */
export function formulaOf(expression: string, model: ModelFunction, spellings: ReadonlyMap<string, string>): string {
  const paths = new RegExp(PATH, 'gu')
  const imported = expression.replace(paths, (path) => {
    const [first] = path.split('.')
    return spellings.has(first) ? path : (model.imports.get(first) ?? first) + path.slice(first.length)
  })
  const written = withCallsWritten(imported, model)
  const unread = UNREAD.find(([pattern]) => pattern.test(written))
  if (unread) throw new InputError(unread[1])
  return written
    .replace(paths, (path, at: number) => {
      const isKeyword = /^ ?=[^=]/.test(written.slice(at + path.length))
      if (isKeyword) return path
      const short = shortened(path)
      return spellings.get(path) ?? BARE_NAMES[model.language].get(path) ?? (spellings.has(short) ? path : short)
    })
    .replace(/(?<![\p{L}\d_])\d[\d_.]*/gu, (digits) => digits.replaceAll('_', ''))
    .replace(/ ?\*\* ?/g, '^')
}

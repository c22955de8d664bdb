/** Formulas as the body of a Python function. The routines that it calls are in `engine/script`. */
import { speaksOfComplex } from './build'
import { Identifiers } from './python-names'
import { Needs } from './python-printer'
import { RoutinePrinter } from './python-routine-printer'
import { definitionsIn, type Expression, partsIn } from './syntax'

export interface Signature {
  /** The arguments of the function. */
  names: readonly string[]
  /** What a convolution runs over. */
  variable?: string
  /** The names of all measured curves. */
  curves?: readonly string[]
  /** The value is complex. */
  isComplex?: boolean
}

export interface PythonBody {
  /** The identifier of each argument. */
  args: string[]
  /** The definitions, as statements. */
  lines: string[]
  /** The value of each formula. */
  values: string[]
}

/** Adds to `needs` what the code calls. The value of an equation is 0 where it holds. */
export function formulasPython(formulas: readonly Expression[], signature: Signature, needs = new Needs()): PythonBody {
  const { names, variable = '', curves = [], isComplex = false } = signature
  const loopVariables = formulas.flatMap(partsIn).flatMap((part) => (part.kind === 'loop' ? part.variable : []))
  const defined = formulas.flatMap(definitionsIn).map(({ name }) => name)
  const setting = { variable, curves, defined, branches: isComplex || formulas.some(speaksOfComplex) }
  const print = (globals: ReadonlySet<string>, found: Needs): PythonBody => {
    const identifiers = new Identifiers([...new Set([...names, ...loopVariables])], globals)
    const printer = new RoutinePrinter(identifiers, setting, found)
    const values = formulas.map((formula) => (isComplex ? printer.text(formula, []) : printer.real(formula, [])))
    return { args: names.map((name) => identifiers.of(name)), lines: printer.lines, values }
  }
  // A first pass shows which global names no identifier may hide.
  const own = new Needs()
  print(new Set(), own)
  return print(own.globals, needs)
}

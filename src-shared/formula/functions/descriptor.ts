/** How a function behaves along its argument. The search for start values and the minimiser go by this. */
export type Shape =
  /** It has a scale of its own: the argument matters where it changes by about 1. */
  | 'scaled'
  /** It repeats, and its argument has a phase. */
  | 'periodic'
  /** It rings and dies away. */
  | 'ringing'
  /** It is periodic between poles, so that a spectrum says little of its argument. */
  | 'poles'
  /** The argument must stay within ±1. */
  | 'bounded'
  /** It fails at 0. */
  | 'singular'
  /** Its slope jumps where its argument is 0, or its two arguments meet. */
  | 'kink'
  /** It jumps where its argument is 0. */
  | 'jump'
  /** It jumps at every whole number. */
  | 'stairs'

/** All that Fitwright knows of a function. Formulas in it name the arguments, and `f` for the function's own value. */
export type Descriptor = Primitive | Composite

/** A node of the graph. */
export interface Primitive extends Described {
  value: (a: number, b: number) => number
  /** The derivative by each argument. */
  slopes: readonly string[]
  /** Its value for complex arguments. Without this, it takes only real ones. */
  complex?: string
  /** For a negative argument it has a complex value, on the principal branch. */
  hasBranch?: boolean
  /** For a function that leaves the range of doubles, its value as m·eᵏ. */
  steep?: (a: number, b: number) => [m: number, k: number]
  /** For a function that brings a huge argument back into range, its value from the argument's logarithm. */
  ofLogarithm?: (logarithm: number) => number
}

/** Written with other functions, which give its derivatives and its complex values. */
export interface Composite extends Described {
  formula: string
  /** A simpler formula with the same scales, for the search for start values. */
  sketch?: string
}

interface Described {
  args: readonly string[]
  /** It takes further arguments, and folds them in from the left. */
  folds?: boolean
  /** One line for the editor. Without it, the function arises only in derivatives and cannot be typed. */
  help?: string
  aliases?: readonly string[]
  shape?: Shape
  /** The argument that the shape speaks of, where an order stands before it. */
  acts?: number
  /**
   * With a number, the arguments share a unit and the value has this power of it. With `ratio` they share any unit
   * and the value has none. Unstated, neither has a unit.
   */
  units?: number | 'ratio'
  /** The name of the operator, or the whole with #1 and #2 for the arguments. Unstated, it is the name in upright letters. */
  latex?: string
  /** What a script calls. Without it, the script defines the function by its formula. */
  python?: string
  /** For a name that the script defines itself. */
  pythonDefinition?: string
}

/** ∂f/∂a by five points, for an order or a shape that has no closed form. It errs by about h⁴, or 10⁻¹¹. */
export function byDifferences(call: (shifted: string) => string, name: string, h: string): string {
  const at = (steps: number): string => call(`${name} + ${steps}*${h}`)
  return `(8*(${at(1)} - ${at(-1)}) - (${at(2)} - ${at(-2)}))/(12*${h})`
}

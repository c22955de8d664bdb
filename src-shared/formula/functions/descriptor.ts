/** How a function behaves along its first argument. The search for start values and the minimiser go by this. */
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

/** All that Fitwright knows of a function. Formulas in it name the arguments, and `f` for the function's own value. */
export interface Descriptor {
  args: readonly string[]
  value: (a: number, b: number) => number
  /** The derivative by each argument. */
  slopes: readonly string[]
  /** It takes further arguments, and folds them in from the left. */
  folds?: boolean
  /** One line for the editor. Without it, the function arises only in derivatives and cannot be typed. */
  help?: string
  aliases?: readonly string[]
  shape?: Shape
  /**
   * With a number, the arguments share a unit and the value has this power of it. With `ratio` they share any unit
   * and the value has none. Unstated, neither has a unit.
   */
  units?: number | 'ratio'
  /** The name of the operator, or the whole with #1 for the argument. Unstated, it is the name in upright letters. */
  latex?: string
  /** What a script calls. */
  python?: string
  /** For a name that the script defines itself, in a way that carries a complex-step derivative through. */
  pythonDefinition?: string
}

/** What NumPy, MATLAB, HDF5 and JSON files have in common: named arrays, in groups. */
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { grouped } from '@shared/words'
import type { Values } from '../common/stated'
import type { Unread } from '../reader'

/** One number or word for each element of an array. A complex array has two fields, and one of records several. */
export interface Field extends Values {
  member?: string
  part?: 'Re' | 'Im'
  unit?: string
  /** Something to know about the values, as a sentence that lacks only its subject. */
  remark?: string
}

export interface Variable {
  /** The names of its groups, and last its own. */
  path: string[]
  shape: number[]
  /** The first index varies fastest, as in Fortran and MATLAB. */
  isColumnMajor?: boolean
  kind: 'numbers' | 'words' | 'records'
  /** How many fields it has. */
  width: number
  unit?: string
  role?: 'axis' | 'signal'
  /** Along which of the signal's dimensions an axis runs; -1 or missing if that is not said. */
  dimension?: number
  /** The names that a variable beside it may have if it holds this one's uncertainty. */
  errorNames?: string[]
  fields(): Field[]
}

export const lengthOf = (shape: readonly number[]): number => shape.reduce((product, size) => product * size, 1)

/** Gathers what a file holds, up to the limits. */
export class Inventory {
  readonly variables: Variable[] = []
  readonly unread: Unread[] = []
  private visits = 0

  /** Call it for each group and array before looking into it. */
  visit(path: readonly string[]): void {
    this.visits++
    if (this.visits > LIMITS.variables || path.length > LIMITS.variableNesting)
      throw new InputError(
        `it has more than ${grouped(LIMITS.variables)} variables, or nests them more than ${LIMITS.variableNesting} deep, which is the limit. Save the part that you need by itself.`
      )
  }

  passOver(path: readonly string[], reason: string): void {
    this.unread.push({ name: path.join('/'), reason })
  }

  /** A variable that cannot be read does not stop the others. */
  add(path: readonly string[], describe: () => Variable | undefined): void {
    try {
      const variable = describe()
      if (variable) this.variables.push(variable)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      this.passOver(path, error.message)
    }
  }
}

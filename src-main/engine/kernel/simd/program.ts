import type { Operation } from '@shared/formula/functions/table'
import { assemble, type Instruction, NO_RESULT, SCALAR, unsigned, vector } from './binary'

/** A pair of doubles, held in a local variable. */
export interface Lanes {
  readonly local: number
  /** It differs from point to point, and so is computed inside the loop. */
  readonly varies: boolean
}
export type Operand = Lanes | number

const [END, OFFSET] = [0, 1]
const ALIGNED = 3
const get = ({ local }: Lanes): number[] => [SCALAR.get, ...unsigned(local)]
const set = ({ local }: Lanes): number[] => [SCALAR.set, ...unsigned(local)]
const access = (instruction: Instruction, address: number): number[] => [
  ...vector(instruction),
  ALIGNED,
  ...unsigned(address)
]

/** A loop over pairs of points. Equal expressions are computed once, and those that do not vary before the loop. */
export class Program {
  private readonly known = new Map<string, Lanes>()
  private readonly imports: Operation[] = []
  private readonly constants: bigint[] = []
  private readonly before: number[] = []
  private readonly inside: number[] = []
  private readonly after: number[] = []
  private locals = 0

  bits(pattern: bigint): Lanes {
    if (!this.constants.includes(pattern)) this.constants.push(pattern)
    return this.define([SCALAR.global, ...unsigned(this.constants.indexOf(pattern))], false)
  }

  lanes(operand: Operand): Lanes {
    return typeof operand === 'number' ? this.bits(new BigUint64Array(Float64Array.of(operand).buffer)[0]) : operand
  }

  /** The one double at an address, in both lanes. */
  scalar(address: number): Lanes {
    return this.define([SCALAR.integer, 0, ...access('loadSplat', address)], false)
  }

  column(address: number): Lanes {
    return this.define([SCALAR.get, OFFSET, ...access('load', address)], true)
  }

  apply(instruction: Instruction, ...operands: Operand[]): Lanes {
    const all = operands.map((operand) => this.lanes(operand))
    return this.define(
      [...all.flatMap(get), ...vector(instruction)],
      all.some(({ varies }) => varies)
    )
  }

  /** `places` is below 64. */
  shift(instruction: Instruction, value: Lanes, places: number): Lanes {
    return this.define([...get(value), SCALAR.integer, places, ...vector(instruction)], value.varies)
  }

  /** Calls the plain evaluator's function for each lane. */
  call(operation: Operation, a: Lanes, b = a): Lanes {
    return this.define(this.callCode(operation, a, b), a.varies || b.varies)
  }

  /** `usual` where the mask `isUsual` is set. Elsewhere, and only then, the plain evaluator's function is called. */
  patch(usual: Lanes, isUsual: Lanes, operation: Operation, a: Lanes, b = a): Lanes {
    const result = this.fresh(a.varies || b.varies)
    ;(result.varies ? this.inside : this.before).push(
      ...[...get(usual), ...set(result), ...get(isUsual), ...vector('not'), ...vector('anyTrue'), SCALAR.if, NO_RESULT],
      ...[
        ...get(usual),
        ...this.callCode(operation, a, b),
        ...get(isUsual),
        ...vector('select'),
        ...set(result),
        SCALAR.end
      ]
    )
    return result
  }

  store(address: number, value: Lanes): void {
    this.inside.push(SCALAR.get, OFFSET, ...get(value), ...access('store', address))
  }

  /** Leaves the sum over the even points, and that over the odd ones, at an address. */
  total(address: number, value: Lanes): void {
    const sum = this.fresh(true)
    this.inside.push(...get(sum), ...get(value), ...vector('add'), ...set(sum))
    this.after.push(SCALAR.integer, 0, ...get(sum), ...access('store', address))
  }

  /** A module whose `run(end)` covers the first `end` bytes of each column, and at least one pair. */
  bytes(): Uint8Array {
    const next = [
      SCALAR.get,
      OFFSET,
      SCALAR.integer,
      16,
      SCALAR.add,
      SCALAR.tee,
      OFFSET,
      SCALAR.get,
      END,
      SCALAR.below,
      SCALAR.branchIf,
      0,
      SCALAR.end
    ]
    const code = this.before.concat(SCALAR.loop, NO_RESULT, this.inside, next, this.after)
    return assemble({ imports: this.imports, constants: this.constants, vectorLocals: this.locals, code })
  }

  private callCode(operation: Operation, a: Lanes, b: Lanes): number[] {
    if (!this.imports.includes(operation)) this.imports.push(operation)
    const lane = (n: number): number[] => [
      ...[a, b].flatMap((argument) => [...get(argument), ...vector('extract'), n]),
      SCALAR.call,
      this.imports.indexOf(operation)
    ]
    return [...lane(0), ...vector('splat'), ...lane(1), ...vector('replace'), 1]
  }

  private fresh(varies: boolean): Lanes {
    return { local: OFFSET + ++this.locals, varies }
  }

  private define(code: number[], varies: boolean): Lanes {
    const key = code.join()
    let value = this.known.get(key)
    if (!value) {
      this.known.set(key, (value = this.fresh(varies)))
      ;(varies ? this.inside : this.before).push(...code, ...set(value))
    }
    return value
  }
}

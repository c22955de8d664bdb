/** A system's compiled formulas, as the solver needs them. */
import type { Flow, Piece, Pieces } from '../../numeric/ode/flow'
import type { Program, Programs, Sparse } from './programs'

function isFinite(values: Float64Array, length: number): boolean {
  let total = 0
  for (let n = 0; n < length; n++) total += values[n]
  return total - total === 0
}

export class CompiledFlow implements Flow {
  readonly states: number
  readonly columns: number
  readonly isDriven: boolean
  readonly cost: number
  readonly slack: Float64Array
  readonly switches: readonly Pieces[]
  private readonly input: Float64Array
  /** What gives the slopes of a whole vector. */
  private readonly main: Program
  private readonly byStates?: Sparse
  private readonly byParameters?: Sparse

  /** `p` is read whenever a solution starts. */
  constructor(
    private readonly programs: Programs,
    readonly p: Float64Array,
    hasSensitivities: boolean
  ) {
    const { states, slopes, time } = programs.equations
    this.states = states.length
    this.columns = hasSensitivities ? p.length : 0
    this.isDriven = slopes.some(({ symbols }) => symbols.has(time.name))
    this.slack = new Float64Array(states.length)
    this.switches = programs.system.switches.map(({ pieces }) => pieces)
    this.input = new Float64Array(programs.inputs.length)
    this.main = hasSensitivities ? programs.linear() : programs.slopes()
    this.byStates = hasSensitivities ? programs.byStates() : undefined
    this.byParameters = hasSensitivities ? programs.byParameters() : undefined
    this.cost =
      20 + programs.nodeCount * (hasSensitivities ? 3 : 1) + 2 * this.columns * (this.byStates?.rows.length ?? 0)
  }

  private atParameters({ run, out }: Program): Float64Array {
    this.input.set(this.p, this.programs.firstParameter)
    run(this.input, out)
    return out
  }

  private load(t: number, y: Float64Array): void {
    const { input, states } = this
    input[0] = t
    for (let i = 0; i < states; i++) input[1 + i] = y[i]
  }

  /** For a program that opens with the slopes. */
  private at({ run, out }: Program, t: number, y: Float64Array): Float64Array {
    const { input, states, slack } = this
    this.load(t, y)
    run(input, out)
    if (isFinite(out, out.length)) return out
    for (let i = 0; i < states; i++) if (y[i] < 0 && y[i] > -slack[i]) input[1 + i] = 0
    run(input, out)
    // The slope of a root is infinite at 0, but only for an instant.
    for (let n = states; n < out.length; n++) if (!Number.isFinite(out[n])) out[n] = 0
    return out
  }

  /** Adds A S + B to the part S of `out`, with the entries of A and B after the slopes in `entries`. */
  private addLinear(entries: Float64Array, y: Float64Array, out: Float64Array): void {
    const { states, columns, byStates, byParameters } = this
    if (!byStates || !byParameters) return
    const count = byStates.rows.length
    for (let n = 0; n < count; n++) {
      const entry = entries[states + n]
      const target = states + byStates.rows[n] * columns
      const source = states + byStates.columns[n] * columns
      for (let j = 0; j < columns; j++) out[target + j] += entry * y[source + j]
    }
    for (let n = 0; n < byParameters.rows.length; n++)
      out[states + byParameters.rows[n] * columns + byParameters.columns[n]] += entries[states + count + n]
  }

  origin(): number {
    return this.atParameters(this.programs.starts())[0]
  }

  stops(): number[] {
    return this.isDriven ? [...this.atParameters(this.programs.stops())] : []
  }

  start(out: Float64Array): void {
    out.set(this.atParameters(this.programs.starts()).subarray(1))
    if (this.columns > 0) out.set(this.atParameters(this.programs.startSlopes()).subarray(this.columns), this.states)
  }

  originSlopes(): Float64Array {
    return this.atParameters(this.programs.startSlopes()).subarray(0, this.columns)
  }

  stateSlopes(t: number, y: Float64Array, out: Float64Array): void {
    const slopes = this.at(this.main, t, y)
    for (let i = 0; i < this.states; i++) out[i] = slopes[i]
  }

  slopes(t: number, y: Float64Array, out: Float64Array): void {
    this.stateSlopes(t, y, out)
    if (this.columns === 0) return
    for (let n = this.states; n < out.length; n++) out[n] = 0
    this.addLinear(this.main.out, y, out)
  }

  jacobian(t: number, y: Float64Array, out: Float64Array): void {
    const { states, programs } = this
    const { rows, columns } = programs.byStates()
    const entries = this.at(this.columns > 0 ? this.main : programs.jacobian(), t, y)
    for (let n = 0; n < rows.length; n++) out[rows[n] * states + columns[n]] = entries[states + n]
  }

  /** Of a program of derivatives, where one that does not exist counts as 0. */
  private derivativesAt({ run, out }: Program, t: number, y: Float64Array): Float64Array {
    this.load(t, y)
    run(this.input, out)
    if (!isFinite(out, out.length)) out.forEach((value, n) => (out[n] = Number.isFinite(value) ? value : 0))
    return out
  }

  drift(t: number, y: Float64Array, out: Float64Array): void {
    const { input, programs, states } = this
    input.fill(0, programs.firstMove)
    input[programs.firstMove] = 1
    const changes = this.derivativesAt(this.columns > 0 ? programs.linearChanges() : programs.drift(), t, y)
    out.fill(0)
    for (let i = 0; i < states; i++) out[i] = changes[i]
    this.addLinear(changes, y, out)
  }

  addCoupling(t: number, y: Float64Array, vector: Float64Array): void {
    const { input, programs } = this
    input[programs.firstMove] = 0
    for (let i = 0; i < this.states; i++) input[programs.firstMove + 1 + i] = vector[i]
    this.addLinear(this.derivativesAt(programs.linearChanges(), t, y), y, vector)
  }

  levels(t: number, y: Float64Array, out: Float64Array): void {
    this.load(t, y)
    this.programs.levels().run(this.input, out)
  }

  levelSlopes(index: number, t: number, y: Float64Array): Float64Array {
    return this.derivativesAt(this.programs.levelSlopes(index), t, y)
  }

  hold(index: number, { value, slope, anchor }: Piece): void {
    const at = this.programs.firstHeld + 3 * index
    this.input[at] = value
    this.input[at + 1] = slope
    this.input[at + 2] = anchor
  }
}

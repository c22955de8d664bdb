/** The best few minima that a search has met, each once. */
import type { SeparableCost } from '../separable-cost'
import type { Candidate } from './log-descent'
import { ROUGH_TOLERANCE } from './rough'

const KEPT = 8
const MOST_TIED = 4
/** Two fits lie in one valley unless the cost between them rises by this many squared standard deviations. */
const RIDGE = 9
/** Descents along a level valley end at values that differ by less than this, in the same unit. */
const SLIGHT = 0.3

export class Finds {
  /** The best first. */
  all: Candidate[] = []
  /** How many attempts that began afresh have ended on the best value. */
  hits = 0
  /** A rough solution cannot tell a cost below this from 0. */
  readonly blur: number

  constructor(private readonly cost: SeparableCost) {
    this.blur = (10 * ROUGH_TOLERANCE) ** 2 * (cost.dataSquares || 1)
  }

  get best(): number {
    return this.all[0]?.value ?? Infinity
  }

  private isSame(a: number, b: number): boolean {
    const least = Math.min(a, b)
    return Math.abs(a - b) <= 2e-3 * least + this.blur + 0.3 * Math.sqrt(least * this.blur)
  }

  /** With no regard to signs, which often make no difference. */
  shareValley(a: Candidate, b: Candidate): boolean {
    const between = a.p.map((value, j) => Math.sign(value) * Math.sqrt(Math.abs(value * b.p[j])))
    return this.cost.value(between) <= a.value + RIDGE * this.cost.unit(a.value) + this.blur
  }

  /** Tells whether it is clearly better than all before. */
  note(candidate: Candidate, isFresh: boolean): boolean {
    const isTied = this.all.length > 0 && this.isSame(candidate.value, this.best)
    const isAsGood = isTied || Math.abs(candidate.value - this.best) < SLIGHT * this.cost.unit(candidate.value)
    const isBest = candidate.value < this.best && !isAsGood
    if (isBest) this.hits = 0
    if (isFresh && (isBest || isAsGood)) this.hits++
    const level = this.all.filter(({ value }) => this.isSame(value, candidate.value))
    const hasRoom = isTied && level.length < MOST_TIED
    const twin = (isTied && level.find((other) => this.shareValley(other, candidate))) || (!hasRoom && level.at(-1))
    if (twin && twin.value <= candidate.value) return false
    const others = this.all.filter((other) => other !== twin)
    this.all = [...others, candidate].sort((a, b) => a.value - b.value).slice(0, KEPT)
    return isBest
  }
}

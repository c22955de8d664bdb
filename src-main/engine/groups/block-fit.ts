/** A converged fit of many groups, held as one small ordinary fit for each. */
import type { Estimate, ParameterResult } from '@shared/contract/result'
import { dot, finiteOrNull, sum } from '@shared/numeric/arrays'
import { Cholesky } from '../linalg/cholesky'
import { fittedParameter } from '../outcome'
import type { BestFit } from '../uncertainty/covariance'
import { derivedEstimate } from '../uncertainty/derived'
import type { Family } from './family'
import { Focuser } from './focus'
import type { GroupsMinimum } from './minimum'

/** Where a free value stands: its place in the p of a group. A shared one stands in the lead's. */
export interface Place {
  group: number
  j: number
  isShared: boolean
}

const UNKNOWN = { value: null, error: null }

export class BlockFit {
  readonly focuser: Focuser
  /** Undefined for a group that has no minimum. */
  readonly fits: (BestFit | undefined)[]
  /** The group that speaks for the shared parameters, with the others' exact cost. */
  readonly lead: number
  readonly leadFit: BestFit
  readonly places = new Map<string, Place>()
  private readonly whitened = new Map<string, Float64Array>()
  /** The shared parameters that have an effect, and the factor of their covariance. */
  private readonly acting: number[]
  private readonly sharedFactor?: Cholesky

  /** `fixed` holds the values that are not fitted. Some group must have converged. */
  constructor(
    readonly family: Family,
    readonly minimum: GroupsMinimum,
    private readonly fixed: ReadonlyMap<string, number>
  ) {
    const { members, minima } = minimum
    this.focuser = new Focuser(minimum)
    this.fits = minima.map(({ outcome }, g) => (outcome === 'converged' ? this.focuser.fitOf(g, false) : undefined))
    const whole = this.fits.findIndex((fit) => fit?.covariance.openDirections.length === 0)
    this.lead = whole >= 0 ? whole : this.fits.findIndex(Boolean)
    this.leadFit = this.exactFitOf(this.lead)
    members.forEach(({ cost, sharedAt }, group) =>
      cost.problem.free.forEach((name, j) => {
        const isShared = sharedAt.includes(j)
        if (!isShared || group === this.lead)
          this.places.set(family.settings.keyOf(name, family.groups[group].label), { group, j, isShared })
      })
    )
    const { sharedAt } = members[this.lead]
    const { covariance } = this.leadFit
    this.acting = [...sharedAt.keys()].filter((n) => !covariance.idle.includes(sharedAt[n]))
    const matrix = this.acting.map((a) => this.acting.map((b) => covariance.between(sharedAt[a], sharedAt[b])))
    this.sharedFactor = Cholesky.of(matrix)
  }

  /** A parabola cannot show whether a shared parameter without a slope sits on a fold. */
  private exactFitOf(group: number): BestFit {
    const fit = this.fits[group]
    const { sharedAt } = this.minimum.members[group]
    const flat = fit ? [...fit.covariance.idle, ...fit.covariance.folds.map(({ index }) => index)] : []
    if (!fit || flat.some((j) => sharedAt.includes(j))) return this.focuser.fitOf(group, true)
    return { ...fit, cost: this.focuser.costOf(group, true) }
  }

  fitAt({ group, isShared }: Place): BestFit | undefined {
    return isShared ? this.leadFit : this.fits[group]
  }

  parameter(key: string): ParameterResult {
    const place = this.places.get(key)
    if (!place) return { value: this.fixed.get(key) ?? null, error: null, fixed: true }
    const fit = this.fitAt(place)
    return fit ? fittedParameter(fit, place.j) : UNKNOWN
  }

  /** A value's covariance with the shared parameters, once those are made independent with variance 1. */
  private whitenedOf(key: string, { group, j }: Place): Float64Array {
    const { sharedAt } = this.minimum.members[group]
    const withShared = (): Float64Array =>
      Float64Array.from(this.acting, (n) => this.fits[group]?.covariance.between(j, sharedAt[n]) ?? NaN)
    const vector = this.whitened.get(key) ?? this.sharedFactor?.forward(withShared()) ?? withShared().fill(NaN)
    this.whitened.set(key, vector)
    return vector
  }

  /** The covariance of two values. Those of different groups are independent for given shared values. */
  between(first: string, second: string): number {
    const a = this.places.get(first)
    const b = this.places.get(second)
    if (!a || !b) return 0
    if (a.isShared && b.isShared) return this.leadFit.covariance.between(a.j, b.j)
    if (a.isShared) return this.between(second, first)
    const { members } = this.minimum
    const own = this.fits[a.group]?.covariance
    if (b.isShared) return own?.between(a.j, members[a.group].sharedAt[members[b.group].sharedAt.indexOf(b.j)]) ?? NaN
    if (a.group === b.group) return own?.between(a.j, b.j) ?? NaN
    const areKnown = this.between(first, first) + this.between(second, second) >= 0
    return areKnown ? dot(this.whitenedOf(first, a), this.whitenedOf(second, b)) : NaN
  }

  /** The keys of the values that a derived quantity takes in a group, in the order of its model's parameters. */
  inputsOf(name: string, group: number): string[] {
    const { derived, settings, groups } = this.family
    return (derived.models.get(name)?.parameters ?? []).map((input) => settings.keyOf(input, groups[group].label))
  }

  private derivedAcross(name: string, group: number): Estimate {
    const model = this.family.derived.models.get(name)
    const keys = this.inputsOf(name, group)
    const inputs = keys.map((key) => this.parameter(key))
    const columns = model?.evaluate(
      Float64Array.from(inputs, ({ value }) => value ?? NaN),
      [],
      true
    )
    if (!columns || !Number.isFinite(columns[0][0])) return UNKNOWN
    const used = [...keys.keys()].filter((k) => this.places.has(keys[k]) && columns[k + 1][0] !== 0)
    const terms = used.flatMap((k) =>
      used.map((l) => columns[k + 1][0] * columns[l + 1][0] * this.between(keys[k], keys[l]))
    )
    const variance = sum(terms)
    // A value over itself has no error, and rounding must not give it one.
    const isFlat = !(variance > 1e-13 * sum(terms.map(Math.abs)))
    const isOpen = used.some((k) => inputs[k].undetermined)
    return {
      value: columns[0][0],
      error: isFlat ? null : finiteOrNull(Math.sqrt(variance)),
      ...(isOpen && { undetermined: true })
    }
  }

  derived(name: string, group: number): Estimate {
    const { derived } = this.family
    if (derived.reachesAcross(name)) return this.derivedAcross(name, group)
    const fit = derived.local.includes(name) ? this.fits[group] : this.leadFit
    return fit ? derivedEstimate(fit, name) : UNKNOWN
  }
}

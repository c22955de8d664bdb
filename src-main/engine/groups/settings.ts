/** The settings of a grouped request, sorted by the groups that they hold for. */
import { localName, splitLocal } from '@shared/contract/groups'
import type { FitRequest, ParameterRequest } from '@shared/contract/request'
import { InputError } from '@shared/input-error'
import { keepEntries } from '@shared/records'
import { didYouMean, listWords } from '@shared/words'
import { requireParameter } from '../problem/read-parameters'

type Constraints = NonNullable<FitRequest['constraints']>

export const localNames = ({ parameters }: FitRequest): string[] =>
  Object.keys(keepEntries(parameters, (_, { local }) => local === true))

/** A start for all groups says nothing to one whose own limits shut it out. */
function merged(common: ParameterRequest, own: ParameterRequest): ParameterRequest {
  const all = { ...common, ...keepEntries(own, (_, value) => value !== undefined) } as ParameterRequest
  const { start, min, max, fixed } = all
  const isShutOut = typeof start === 'number' && (start < (min ?? -Infinity) || start > (max ?? Infinity))
  return isShutOut && !fixed && typeof own.start !== 'number' ? { ...all, start: undefined } : all
}

export class GroupSettings {
  /** In the order of the formulas. */
  readonly local: string[]
  private readonly given: Map<string, ParameterRequest>

  /** `names` are the parameters of the formulas, and `labels` include those of groups without a point. */
  constructor(
    private readonly request: FitRequest,
    private readonly names: readonly string[],
    private readonly labels: ReadonlySet<string>
  ) {
    this.given = new Map(Object.entries(request.parameters ?? {}))
    this.local = names.filter((name) => this.given.get(name)?.local)
    const clash = names.find((name) => labels.has(this.split(name)?.label ?? ''))
    if (clash) throw new InputError(`"${clash}" is a parameter, and also the name of a group's value. Rename it.`)
    for (const key of this.given.keys()) this.require(key, 'parameters')
    request.constraints?.forEach(({ names }, c) => names.forEach((key) => this.require(key, `constraints[${c}]`)))
  }

  split(key: string): { name: string; label: string } | undefined {
    return splitLocal(key, this.local)
  }

  /** The name of a parameter's value in a group. */
  keyOf(name: string, label: string): string {
    return this.local.includes(name) ? localName(name, label) : name
  }

  /** Refuses what is neither a parameter nor its value in one group. */
  require(key: string, field: string): void {
    const own = this.names.includes(key) ? undefined : splitLocal(key, this.names)
    if (!own) return requireParameter(key, this.names, field)
    if (!this.local.includes(own.name))
      throw new InputError(`${field} names "${key}", but ${own.name} is shared by all groups. Make it local.`)
    if (this.labels.has(own.label)) return
    const advice = didYouMean(own.label, this.labels) || ` The groups are ${listWords([...this.labels], 12)}.`
    throw new InputError(`${field} names "${key}", and no group is called "${own.label}".${advice}`)
  }

  of(key: string): ParameterRequest {
    const own = this.given.get(key) ?? {}
    const local = this.split(key)
    return local ? merged(this.given.get(local.name) ?? {}, own) : own
  }

  private labelsIn({ names }: Constraints[number]): string[] {
    return [...new Set(names.flatMap((key) => this.split(key)?.label ?? []))]
  }

  /** Whether a joint constraint names values of several groups. */
  get tiesGroups(): boolean {
    return this.request.constraints?.some((constraint) => this.labelsIn(constraint).length > 1) ?? false
  }

  /** The joint constraints within these groups. One on local parameters holds in each; one on shared ones needs `withShared`. */
  constraintsWithin(labels: readonly string[], withShared: boolean): Constraints {
    return (this.request.constraints ?? []).flatMap((constraint, c) => {
      const named = this.labelsIn(constraint)
      const isForEach = constraint.names.some((name) => this.local.includes(name))
      if (isForEach && named.length > 0)
        throw new InputError(
          `constraints[${c}] names a local parameter without its group, beside one with. Write the group of each.`
        )
      if (isForEach)
        return labels.map((label) => ({
          ...constraint,
          names: constraint.names.map((name) => this.keyOf(name, label))
        }))
      return (named.length > 0 ? named.every((label) => labels.includes(label)) : withShared) ? constraint : []
    })
  }
}

/** The derived quantities of a grouped fit. One is local if a local parameter enters it without a group's label. */
import { localName } from '@shared/contract/groups'
import type { FitRequest } from '@shared/contract/request'
import { spelled } from '@shared/formula/spelling'
import { namesIn } from '@shared/formula/syntax'
import { InputError } from '@shared/input-error'
import type { Model } from '../kernel/model'
import { derivedExpressions } from '../problem/derived-expressions'
import type { Problem } from '../problem/problem'
import type { ModelMaker } from '../problem/read-models'
import type { GroupSettings } from './settings'

interface Group {
  label: string
  names: readonly string[]
}

interface Layout {
  whole: Problem
  groups: readonly Group[]
  keys: readonly string[]
  settings: GroupSettings
}

export class GroupDerived {
  readonly local: string[]
  /** The values of single groups that the formulas name, as in "EC50[control]". */
  readonly namedValues: string[]
  /** Over the parameters of the formulas and then `namedValues`. */
  readonly models: ReadonlyMap<string, Model>
  private readonly made = new WeakMap<ModelMaker, Map<string, Model>>()

  constructor(
    private readonly request: FitRequest,
    makerOver: (names: readonly string[]) => ModelMaker,
    private readonly time: string,
    private readonly layout: Layout
  ) {
    const { whole, keys, settings } = layout
    const used = Object.entries(request.derived ?? {}).flatMap(([name, formula]) => {
      const unquoted = formula.replace(/"[^"]*"/g, '')
      const bare = keys.find((key) => unquoted.includes(key) && settings.split(key) && spelled(key) !== key)
      if (bare)
        throw new InputError(`derived.${name} names the value of one group. Write it in quotation marks: "${bare}".`)
      const values = namesIn(derivedExpressions(formula, request)[0]).filter((key) => settings.split(key))
      for (const key of values) settings.require(key, `derived.${name}`)
      return values
    })
    this.namedValues = [...new Set(used)].filter((key) => keys.includes(key))
    this.models = this.by(makerOver([...whole.names, ...this.namedValues]))
    this.local = [...this.models].flatMap(([name, model]) => (model.dependsOn(settings.local) ? name : []))
  }

  private by(maker: ModelMaker): Map<string, Model> {
    const names = [...this.layout.whole.names, ...this.namedValues]
    const models = this.made.get(maker) ?? maker.derived(this.request, names, this.time)
    this.made.set(maker, models)
    return models
  }

  /** Whether it names a value with its group, and so cannot be worked out within one. */
  reachesAcross(name: string): boolean {
    return this.models.get(name)?.dependsOn(this.namedValues) ?? false
  }

  /** A group whose formulas lack a local parameter has nothing that is derived from it. */
  existsIn({ names }: Group, name: string): boolean {
    const lacking = this.layout.settings.local.filter((local) => !names.includes(local))
    return !this.models.get(name)?.dependsOn(lacking)
  }

  /** Each value of each quantity in order, with the place of the group in which to work it out. */
  get values(): { key: string; name: string; group: number }[] {
    return [...this.models.keys()].flatMap((name) =>
      this.local.includes(name)
        ? this.layout.groups.flatMap((own, group) =>
            this.existsIn(own, name) ? { key: localName(name, own.label), name, group } : []
          )
        : { key: name, name, group: 0 }
    )
  }

  /** Those that one group's own problem can give, under their plain names. */
  within(group: Group, maker: ModelMaker): Map<string, Model> {
    return new Map([...this.by(maker)].filter(([name]) => this.existsIn(group, name) && !this.reachesAcross(name)))
  }

  /** All values, given a maker for each group. */
  across(makers: readonly ModelMaker[]): Map<string, Model> {
    return new Map(
      this.values.flatMap(({ key, name, group }) => {
        const model = this.by(makers[group]).get(name)
        return model ? [[key, model] as const] : []
      })
    )
  }
}

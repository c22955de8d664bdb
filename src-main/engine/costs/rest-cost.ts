import { pick, zeroColumns } from '@shared/numeric/arrays'
import { LocalModel } from '../minimize/local-model'
import type { Rest } from '../problem/problem'
import type { CostTerm } from './term'

/** The other groups of a fit, as one term of a group's cost. */
export class RestCost implements CostTerm {
  private readonly own: LocalModel

  constructor(private readonly rest: Rest) {
    this.own = new LocalModel(rest.sharedAt.length)
  }

  evaluate(p: Float64Array, local?: LocalModel): number {
    const { own } = this
    const { objective, sharedAt } = this.rest
    const shared = pick(p, sharedAt)
    if (!local) return objective.value(shared)
    own.reset()
    const value = objective.linearize(shared, own)
    const block = zeroColumns(p.length + 1, own.size)
    block[0].set(own.z)
    sharedAt.forEach((j, n) => {
      block[j + 1].set(own.columns[n])
      local.pull[j] += own.pull[n]
    })
    local.absorbStandingFor(block, own.size, own)
    return value
  }

  goodness(): number {
    return NaN
  }

  constant(): number {
    return NaN
  }
}

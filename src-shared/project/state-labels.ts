/** What a figure calls the states of a system. */
import { scopeOf } from '../contract/scope'
import type { DatasetView } from '../contract/view'
import type { PlottedDataset } from '../figure/plots/plotted-fit'
import { unitLabel } from '../figure/text/labels'
import { speciesLatex, stateLatex } from '../formula/latex'
import { type ExpressionOf, isSpecies, primed } from '../formula/syntax'
import { parsedModel } from './parsed-models'
import { findColumn, type Fit, mainColumnId, type Project } from './project'
import { unitsBeside } from './quantities'
import { soleState } from './unobserved'

const CONCENTRATION =
  /^(?:[fpnµμum]?M|[fpnµμumk]?(?:mol|g) ?(?:\/ ?|[ ·*])(?:[µμumd]?[lL]|[cd]?m)(?:\^?-?[13]|⁻?[¹³])?)$/u

/** [A], c(A), c_A and Conc. A. */
const CONCENTRATION_HEADING = /^(\[|c[([_ \p{Lu}]|[CcKk]on[cz])/u

function symbolOf(state: ExpressionOf<'state'>): string {
  return `$${isSpecies(state) ? speciesLatex(state.name) : stateLatex(state.name, state.primes, false)}$`
}

/** The name of an axis that several states share. */
function commonName(state: ExpressionOf<'state'>, unit: string, heading: string): string | undefined {
  if (unit || !isSpecies(state)) return CONCENTRATION.test(unit) ? 'Concentration' : undefined
  return CONCENTRATION_HEADING.test(heading) ? 'Concentration' : 'Amount'
}

export function stateLabels(
  project: Project,
  fit: Fit,
  index: number,
  { states = [] }: DatasetView
): Pick<PlottedDataset, 'state' | 'unobserved'> {
  const { data, model, name, yLabel } = fit.request.datasets[index]
  if (typeof model !== 'string' || model === '') return {}
  const { expression: value, system } = parsedModel(model, scopeOf(fit.request, data))
  if (!system) return {}
  const sole = soleState(value)
  const unit = findColumn(project, mainColumnId(data))?.unit ?? ''
  // The first heading speaks for all, since they share an axis.
  const heading = findColumn(project, mainColumnId(fit.request.datasets[0].data))?.name ?? ''
  const parts = states.map(({ state }): ExpressionOf<'state'> => {
    const plain = state.replace(/'+$/, '')
    return {
      kind: 'state',
      system,
      name: plain,
      primes: state.length - plain.length,
      args: [],
      place: system.unknowns[0].place
    }
  })
  const units = parts.length > 0 ? unitsBeside(project, fit, index, parts) : []
  const isLikeData = (part: ExpressionOf<'state'>, n: number): boolean =>
    sole === value &&
    ((isSpecies(part) && isSpecies(sole)) || (units[n] === unit && part.primes === sole.primes && unit !== ''))
  return {
    state: sole && {
      symbol: name === primed(sole.name, sole.primes) ? symbolOf(sole) : undefined,
      commonName: yLabel ? undefined : commonName(sole, unit, heading)
    },
    unobserved: parts.map((part, n) => ({
      curve: states[n],
      symbol: symbolOf(part),
      unit: unitLabel(isLikeData(part, n) ? unit : units[n]),
      commonName: commonName(part, units[n], heading),
      isLikeData: isLikeData(part, n)
    }))
  }
}

/** The distance of a point from an implicit curve F = 0 as a plain formula, for the search. */
import { differentiate } from '@shared/formula/derivative'
import type { Node } from '@shared/formula/graph'
import { nodeFrom } from '@shared/formula/template'
import { extent, mean } from '@shared/numeric/arrays'
import { varianceOf } from '../costs/point-errors'
import { withRoot } from '../kernel/formula-model'
import type { Model } from '../kernel/model'
import type { Problem } from '../problem/problem'

/** F should be nearly straight over this share of the data's span. */
const STRAIGHT = 0.05

/**
 * Sampson's first-order distance F/|∇F|, in units of the usual σ. F alone would shrink with its own scale. So would
 * this with a huge exponent in F, and so it is widened by how much F bends along its gradient.
 */
export function distanceFrom(model: Model, problem: Problem, index: number): Model {
  const { variables } = model
  const { graph, root } = model.structure
  const sigmas = variables.map((_, variable) =>
    Math.sqrt(mean(varianceOf(problem, index, ({ follows }) => Number(follows === variable))))
  )
  const spans = problem.datasets[index].x
    .map(extent)
    .map(([low, high], variable) => sigmas[variable] && (high - low) / sigmas[variable])
  const slope = (node: Node, variable: number): Node =>
    graph.apply('multiply', graph.constant(sigmas[variable]), differentiate(graph, node, variables[variable]))
  const gx = slope(root, 0)
  const gy = slope(root, 1)
  const g = graph.apply('hypot', gx, gy)
  const names = { gx, gy, g, xx: slope(gx, 0), xy: slope(gx, 1), yy: slope(gy, 1) }
  const bend = nodeFrom(graph, '(chain((gx/g)^2, xx) + 2*chain((gx/g)*(gy/g), xy) + chain((gy/g)^2, yy))/g', names)
  const reach = graph.constant(STRAIGHT * Math.hypot(...spans))
  const distance = nodeFrom(graph, 'F/g*hypot(1, reach*bend)', { F: root, g, reach, bend })
  return withRoot(model, distance)
}

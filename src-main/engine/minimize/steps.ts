import { norm } from '@shared/numeric/arrays'
import type { Axes } from './axes'

/** Writes a step no longer than `radius` into `along`, in the coordinates of the axes. */
export type StepRule = (axes: Axes, radius: number, along: Float64Array) => void

function dampedStep({ singular, descent }: Axes, damping: number, along: Float64Array): void {
  for (let i = 0; i < along.length; i++) along[i] = singular[i] > 0 ? descent[i] / (singular[i] ** 2 + damping) : 0
}

/** uᵢ = bᵢ/(sᵢ² + λ), with λ from Newton's method on 1/|u(λ)| = 1/radius (Moré, 1978). */
export const levenbergMarquardtStep: StepRule = (axes, radius, along) => {
  for (let attempt = 0, damping = 0; attempt < 60; attempt++) {
    dampedStep(axes, damping, along)
    const length = norm(along)
    if (length <= 1.05 * radius) return
    let shrinkRate = 0
    for (let i = 0; i < along.length; i++)
      if (along[i] !== 0) shrinkRate += (along[i] / length) ** 2 / (axes.singular[i] ** 2 + damping)
    damping += (length / radius - 1) / shrinkRate
  }
}

/** Powell's path: downhill to the lowest point on that line, then straight towards the Gauss-Newton step. */
export const doglegStep: StepRule = (axes, radius, along) => {
  dampedStep(axes, 0, along)
  if (norm(along) <= radius) return
  const { singular, descent } = axes
  const slope = norm(descent)
  let curvature = 0
  for (let i = 0; i < along.length; i++) curvature += (singular[i] * descent[i]) ** 2
  const downhill = Math.min(slope ** 2 / curvature, radius / slope)
  // Solve |c + t (n − c)| = radius for the corner c and the Gauss-Newton step n.
  let a = 0
  let b = 0
  for (let i = 0; i < along.length; i++) {
    const leg = along[i] - downhill * descent[i]
    a += leg * leg
    b += leg * downhill * descent[i]
  }
  const room = Math.max(0, radius ** 2 - (downhill * slope) ** 2)
  const t = room > 0 ? room / (b + Math.sqrt(b * b + a * room)) : 0
  for (let i = 0; i < along.length; i++) along[i] = (1 - t) * downhill * descent[i] + t * along[i]
}

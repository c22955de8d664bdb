import type { LossName } from '@shared/contract/request'

/** ρ(z) of a squared, scaled residual z, and its slope ρ′(z), which is the point's weight. */
export interface Loss {
  value(z: number): number
  weight(z: number): number
}

export const LOSS_FUNCTIONS: Record<LossName, Loss> = {
  linear: { value: (z) => z, weight: () => 1 },
  // 2(√(1+z) − 1), in a form that keeps its digits at small z.
  soft_l1: { value: (z) => (2 * z) / (Math.sqrt(1 + z) + 1), weight: (z) => 1 / Math.sqrt(1 + z) },
  huber: { value: (z) => (z <= 1 ? z : 2 * Math.sqrt(z) - 1), weight: (z) => (z <= 1 ? 1 : 1 / Math.sqrt(z)) },
  cauchy: { value: Math.log1p, weight: (z) => 1 / (1 + z) },
  arctan: { value: Math.atan, weight: (z) => 1 / (1 + z * z) },
  // (1 − (1−z)³)/3, multiplied out for the same reason.
  bisquare: { value: (z) => (z > 1 ? 1 / 3 : z * (1 - z + (z * z) / 3)), weight: (z) => (z > 1 ? 0 : (1 - z) ** 2) }
}

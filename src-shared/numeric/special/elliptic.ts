/** Complete elliptic integrals of the parameter m = k² ≤ 1. */

const found = { k: NaN, d: NaN }

/**
 * From a = 1 and b = √(1 − m), the arithmetic-geometric mean M gives K = π/2M. With cₙ half the gap between a and b
 * before step n, D = K (½ + Σ 2ⁿ⁻¹ cₙ²/m) (DLMF 19.8.5 and 19.8.6). For m > 1 both come out as NaN.
 */
function integrate(m: number): void {
  let a = 1
  let b = Math.sqrt(1 - m)
  let sum = 0.5
  let c = Infinity
  // The gap is squared by each step, so the one after 1e-9 would change nothing.
  for (let weight = 1; Math.abs(c) > 1e-9 * a; weight *= 2) {
    c = (a - b) / 2
    if (c !== 0) sum += weight * c * (c / m)
    const mean = (a + b) / 2
    b = Math.sqrt(a * b)
    a = mean
  }
  found.k = Math.PI / (2 * a)
  found.d = found.k * sum
}

/** K(m) = ∫ dθ/√(1 − m sin²θ) from 0 to π/2, as SciPy's ellipk. */
export function ellipK(m: number): number {
  if (m === 1) return Infinity
  if (m === -Infinity) return 0
  integrate(m)
  return found.k
}

/** E(m) = ∫ √(1 − m sin²θ) dθ from 0 to π/2, as SciPy's ellipe. */
export function ellipE(m: number): number {
  if (m === 1) return 1
  if (m === -Infinity) return Infinity
  integrate(m)
  return found.k - m * found.d
}

/** D(m) = (K − E)/m = ∫ sin²θ dθ/√(1 − m sin²θ) from 0 to π/2, which is π/4 at m = 0. */
export function ellipD(m: number): number {
  if (m === 1) return Infinity
  if (m === -Infinity) return 0
  integrate(m)
  return found.d
}

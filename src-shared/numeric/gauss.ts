/** Rules for integrals from −1 to 1. */
import { tabulate } from './arrays'

const mirrored = (half: number[], sign: number): Float64Array =>
  Float64Array.from([...half.slice(0, -1).map((value) => sign * value), ...[...half].reverse()])

/** Kronrod's 15 points, with the weights of the 7 of Gauss among them. */
export const KRONROD = {
  nodes: mirrored(
    [
      0.9914553711208126, 0.9491079123427585, 0.8648644233597691, 0.7415311855993945, 0.5860872354676911,
      0.4058451513773972, 0.20778495500789848, 0
    ],
    -1
  ),
  weights: mirrored(
    [
      0.022935322010529224, 0.06309209262997856, 0.10479001032225019, 0.14065325971552592, 0.1690047266392679,
      0.19035057806478542, 0.20443294007529889, 0.20948214108472782
    ],
    1
  ),
  gaussWeights: mirrored(
    [0, 0.1294849661688697, 0, 0.27970539148927664, 0, 0.3818300505051189, 0, 0.4179591836734694],
    1
  )
}

export interface Rule {
  nodes: Float64Array
  weights: Float64Array
}

/** Legendre's Pₙ(z) and its slope. */
function legendre(n: number, z: number): [value: number, slope: number] {
  let before = 1
  let value = z
  for (let k = 2; k <= n; k++) {
    const next = ((2 * k - 1) * z * value - (k - 1) * before) / k
    before = value
    value = next
  }
  return [value, (n * (z * value - before)) / (z * z - 1)]
}

/** The roots of Pₙ by Newton's method. It is exact up to the degree 2n − 1. */
export function gaussLegendre(n: number): Rule {
  const nodes = tabulate(n, (i) => {
    let z = -Math.cos((Math.PI * (i + 0.75)) / (n + 0.5))
    for (let step = 0; step < 6; step++) {
      const [value, slope] = legendre(n, z)
      z -= value / slope
    }
    return z
  })
  return { nodes, weights: nodes.map((z) => 2 / ((1 - z * z) * legendre(n, z)[1] ** 2)) }
}

/** The seeded data that Fitwright and its peers both read. */
import { writeFileSync } from 'node:fs'
import { randomLcg, randomNormal } from 'd3-random'
import { solved } from '../../scripts/runge-kutta.mjs'

export const PEAK = { formula: 'A*exp(-(x - mu)^2/(2*sigma^2)) + B', start: { A: 8, mu: 4.7, sigma: 1.3, B: 0.5 } }
export const KINETIC_X = [2e-6, 1e-5, 5e-5, 2.5e-4, 1.25e-3].flatMap((c) => [c, c, c])

const noise = () => randomNormal.source(randomLcg(0.5))()
const column = (size, valueAt) => new Float64Array(size).map((_, i) => valueAt(i))

/** x, y and σ. */
export function peak(size) {
  const normal = noise()
  const x = column(size, (i) => (10 * i) / (size - 1))
  const sigma = x.map((at) => 0.2 + 0.01 * at)
  return [x, x.map((at, i) => 10 * Math.exp(-((at - 5) ** 2) / 2) + 1 + sigma[i] * normal()), sigma]
}

/** For each system: its equations, the states that are observed and their σ, and the true curves of those. */
export const SYSTEMS = {
  'predator-prey': {
    definitions: "H' = a*H - b*H*L; L' = d*H*L - c*L; H(0) = H0; L(0) = L0",
    observed: ['H', 'L'],
    sigma: 2,
    placeAt: (share) => 24 * share,
    truthAt: (t) => solved(([H, L]) => [0.5 * H - 0.025 * H * L, 0.02 * H * L - 0.9 * L], [30, 5], t)
  },
  pendulum: {
    definitions: "phi'' = -w^2*sin(phi) - g*phi'; phi(0) = a; phi'(0) = 0",
    observed: ['phi'],
    sigma: 0.03,
    placeAt: (share) => 20 * share,
    truthAt: (t) => solved(([phi, speed]) => [speed, -16 * Math.sin(phi) - 0.1 * speed], [2.4, 0], t)
  },
  enzyme: {
    definitions: 'E + S <-> ES : k1, k2; ES -> E + P : k3; E(0) = 2; S(0) = 10',
    observed: ['ES', 'P'],
    sigma: 0.02,
    placeAt: (share) => 0.002 * 1e4 ** share,
    truthAt: (t) => solved(([ES, P]) => [2 * (2 - ES) * (10 - ES - P) - 5.8 * ES, 0.8 * ES], [0, 0], t)
  },
  stiff: {
    definitions: 'A -> B -> C : k1, k2; A(0) = A0',
    observed: ['A', 'B'],
    sigma: 0.01,
    placeAt: (share) => 1e-6 * 1e9 ** share,
    truthAt: (t) =>
      t.map((at) => [Math.exp(-4e4 * at), (Math.exp(-0.01 * at) - Math.exp(-4e4 * at)) / (1 - 0.01 / 4e4)])
  }
}
/** Each is about 5 % off. */
export const PREDATOR_PREY_START = { a: 0.525, b: 0.024, d: 0.021, c: 0.86, H0: 31.5, L0: 4.75 }

/** t, and then each observed state. */
export function system(name, size) {
  const { observed, sigma, placeAt, truthAt } = SYSTEMS[name]
  const normal = noise()
  const t = column(size, (i) => placeAt(i / (size - 1)))
  const truth = truthAt([...t])
  return [t, ...observed.map((_, n) => column(size, (i) => truth[i][n] + sigma * normal()))]
}

export const WELL_POINTS = 20

/** x and y of each well's stretched exponential, and then its true A, k and c in its first three rows. */
export function plate(wells) {
  const normal = noise()
  const uniform = randomLcg(0.25)
  const truths = Array.from({ length: wells }, () => [1 + 2 * uniform(), 0.3 * 6 ** uniform(), 0.2 + 0.8 * uniform()])
  const truthAt = (row) => truths[Math.floor(row / WELL_POINTS)]
  const x = column(wells * WELL_POINTS, (row) => 0.1 + 0.5 * (row % WELL_POINTS))
  const y = x.map((at, row) => {
    const [A, k, c] = truthAt(row)
    return A * Math.exp(-((k * at) ** 0.8)) + c + 0.03 * normal()
  })
  return [x, y, column(x.length, (row) => truthAt(row)[row % WELL_POINTS] ?? 0)]
}

export function events(size) {
  const normal = noise()
  return [column(size, () => 5 + 1.2 * normal())]
}

/** Columns of little-endian doubles, one after the other. */
export function writeColumns(path, columns) {
  writeFileSync(path, Buffer.concat(columns.map(({ buffer }) => Buffer.from(buffer))))
  return path
}

export function writePeakCsv(path, size) {
  const [x, y] = peak(size)
  writeFileSync(path, 'x,y\n')
  for (let from = 0; from < size; from += 1e6)
    writeFileSync(
      path,
      Array.from(x.subarray(from, from + 1e6), (at, i) => `${at.toFixed(7)},${y[from + i].toFixed(5)}\n`).join(''),
      { flag: 'a' }
    )
  return path
}

/** Reacted fractions with 10 % noise, k from 10 to 1000 and A from 0.1 to 0.9. */
export function writeKineticCsv(path, rows) {
  const [normal, uniform] = [noise(), randomLcg(0.25)]
  const lines = Array.from({ length: rows }, (_, row) => {
    const [k, A] = [10 * 100 ** uniform(), 0.1 + 0.8 * uniform()]
    return [
      `seq${row}`,
      ...KINETIC_X.map((c) => (A * -Math.expm1(-43.11 * k * c) * (1 + 0.1 * normal())).toPrecision(6))
    ].join()
  })
  writeFileSync(path, `name,${KINETIC_X}\n${lines.join('\n')}\n`)
  return path
}

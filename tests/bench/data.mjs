/** The seeded data that Fitwright and its peers both read. */
import { writeFileSync } from 'node:fs'
import { randomLcg, randomNormal } from 'd3-random'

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

import { expect, it } from 'vitest'
import { nearTest } from '@main/engine/kinetics/distance'
import { Random } from '@main/engine/random'

function levenshtein(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j)
  for (let i = 1; i <= a.length; i++) {
    const next = [i]
    for (let j = 1; j <= b.length; j++)
      next[j] = Math.min(row[j] + 1, next[j - 1] + 1, row[j - 1] + Number(a[i - 1] !== b[j - 1]))
    row = next
  }
  return row[b.length]
}

const hamming = (a: string, b: string): number => [...a.padEnd(b.length)].filter((base, i) => base !== b[i]).length

it.each([
  ['edit', levenshtein],
  ['hamming', hamming]
] as const)('agrees with the full %s distance', (metric, distance) => {
  const random = new Random(2)
  const word = (): string => Array.from({ length: random.index(10) }, () => 'ACG'[random.index(3)]).join('')
  for (let n = 0; n < 500; n++) {
    const [sequence, radius, others] = [word(), n % 6, Array.from({ length: 60 }, word)]
    const isNear = nearTest({ sequence, radius }, metric)
    expect(others.filter((other) => isNear(other.toLowerCase()))).toEqual(
      others.filter((other) => distance(sequence, other) <= radius)
    )
  }
})

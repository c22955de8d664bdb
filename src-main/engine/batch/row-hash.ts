/** Mixes the bits of a row's numbers into a hash, with the steps of MurmurHash3. Every NaN counts as the same. */
export function hashValues(values: Float64Array, from: number, to: number, seed: number): number {
  let hash = seed
  for (let i = from; i < to; i++) {
    CELL[0] = values[i] + 0
    const isEmpty = Number.isNaN(values[i])
    hash = mix(mix(hash, isEmpty ? 0 : WORDS[0]), isEmpty ? -1 : WORDS[1])
  }
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b)
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35)
  return hash ^ (hash >>> 16)
}

const CELL = new Float64Array(1)
const WORDS = new Int32Array(CELL.buffer)
const rotated = (word: number, places: number): number => (word << places) | (word >>> (32 - places))

function mix(hash: number, word: number): number {
  return (
    (Math.imul(rotated(hash ^ Math.imul(rotated(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593), 13), 5) + 0xe6546b64) | 0
  )
}

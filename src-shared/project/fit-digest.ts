/** A short text that changes when a fit would give other numbers, and stays the same through saving and opening. */
import { mapColumns } from '../contract/columns'
import type { ResolvedRequest } from './resolve'

/** Two 32-bit multiplicative hashes side by side. It guards against slips, not against attacks. */
function hashOf(words: ArrayLike<number>): string {
  let first = 0x811c9dc5
  let second = words.length
  for (let i = 0; i < words.length; i++) {
    first = Math.imul(first ^ words[i], 0x9e3779b1)
    first ^= first >>> 15
    second = Math.imul(second + words[i], 0x85ebca6b)
    second ^= second >>> 13
  }
  return `${(first >>> 0).toString(36)}-${(second >>> 0).toString(36)}`
}

const columnHashes = new WeakMap<Float64Array, string>()

function columnHash(values: Float64Array): string {
  // NaN has many bit patterns, and saving keeps only that the cell is empty.
  const bits = (): Uint32Array =>
    new Uint32Array(values.map((value) => (Number.isNaN(value) ? Infinity : value)).buffer)
  const hash = columnHashes.get(values) ?? hashOf(bits())
  columnHashes.set(values, hash)
  return hash
}

/** Keys in order, and none that holds nothing. */
function canonical(_: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value
  if (Array.isArray(value)) return value.length > 0 ? value : undefined
  const entries = Object.entries(value).filter(([, inner]) => inner !== undefined)
  return entries.length > 0 ? Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1))) : undefined
}

/** The request without the analyses, which change no estimate. */
export function essentialsOf(request: ResolvedRequest): ResolvedRequest {
  const { sharedUncertainties, parameters, constraints, derived, method, seed, definitions, curves } = request
  const datasets = request.datasets.map(({ xLabel, yLabel, ...dataset }) => dataset)
  return { datasets, sharedUncertainties, parameters, constraints, derived, method, seed, definitions, curves }
}

export function digestOf(data: unknown): string {
  const text = JSON.stringify(data, canonical) ?? ''
  return hashOf(Array.from(text, (character) => character.codePointAt(0) ?? 0))
}

export function requestDigest(request: ResolvedRequest): string {
  const hashed = mapColumns<Float64Array, string>(essentialsOf(request), columnHash)
  const datasets = hashed.datasets.map(({ name, ...dataset }) => dataset)
  return digestOf({ ...hashed, datasets, definitions: hashed.definitions || undefined })
}

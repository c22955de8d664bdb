/** The real quantities that a plot reads off a complex number. */
import type { ComplexForm } from '@shared/contract/view'

export interface Reading {
  of(re: number, im: number): number
  /** By the real and by the imaginary part. */
  slopes(re: number, im: number): [number, number]
  /** For a phase, the full turn. */
  period?: number
}

const DECIBELS_PER_NEPER = 20 / Math.LN10

export const REAL: Reading = { of: (re) => re, slopes: () => [1, 0] }
export const IMAGINARY: Reading = { of: (_, im) => im, slopes: () => [0, 1] }

/** (a, b)/|z|ᵖ, without squaring a tiny or a huge modulus. */
function overModulus(a: number, b: number, factor: number, power: 1 | 2): [number, number] {
  const modulus = Math.hypot(a, b)
  const scale = power === 1 ? factor : factor / modulus
  return [(a / modulus) * scale, (b / modulus) * scale]
}

export const MODULUS: Reading = { of: Math.hypot, slopes: (re, im) => overModulus(re, im, 1, 1) }

export const LEVEL: Reading = {
  of: (re, im) => DECIBELS_PER_NEPER * Math.log(Math.hypot(re, im)),
  slopes: (re, im) => overModulus(re, im, DECIBELS_PER_NEPER, 2)
}

export function phaseIn(period: number): Reading {
  const perRadian = period / (2 * Math.PI)
  return {
    of: (re, im) => perRadian * Math.atan2(im, re),
    slopes: (re, im) => overModulus(-im, re, perRadian, 2),
    period
  }
}

export function readingsOf(form: ComplexForm, radians = false): [Reading, Reading] {
  if (form === 'nyquist' || form === 'parts') return [REAL, IMAGINARY]
  return [form === 'bode' ? MODULUS : LEVEL, phaseIn(radians ? 2 * Math.PI : 360)]
}

/** The value plus as many periods as bring it nearest to `near`. */
export function nearestTurn(value: number, near: number, period: number | undefined): number {
  return period && Number.isFinite(near) ? value + period * Math.round((near - value) / period) : value
}

import { shiftDecimal } from '@shared/figure/rounding'

/** Powers of ten move the decimal point, so that 950 mV is exactly 0.95 V. */
export function scaled(value: number, factor: number): number {
  if (!Number.isFinite(value * factor)) return NaN
  if (factor === 1) return value
  const places = Math.log10(factor)
  return Math.abs(places - Math.round(places)) < 1e-12 ? shiftDecimal(value, Math.round(places)) : value * factor
}

import { evenly, times, total } from './requests'

/** A Gaussian of width 0.3 with a tail of 0.2, late in a long record: at x = 0 the formula's exp is e¹⁰⁰¹. */
export const TAILED_PEAK = {
  formula: 'A/(2*tau)*exp(s^2/(2*tau^2) - (x - mu)/tau)*erfc((s/tau - (x - mu)/s)/sqrt(2))',
  x: [...evenly(0, 190, 20), ...evenly(198.5, 202.5, 41)],
  /** By the convolution itself, summed over the tail. */
  f(x: number): number {
    const step = 0.002
    const terms = times(2500, (n) => {
      const delay = (n + 0.5) * step
      return (Math.exp(-delay / 0.2) / 0.2) * Math.exp(-((x - 200 - delay) ** 2) / (2 * 0.3 ** 2))
    })
    return (2 * step * total(terms)) / (0.3 * Math.sqrt(2 * Math.PI))
  }
}

import type { Descriptor } from './descriptor'

const TWO = ['u', 'v']

/** What operators compute. */
export const ARITHMETIC = {
  add: { args: TWO, value: (u, v) => u + v, slopes: ['1', '1'] },
  subtract: { args: TWO, value: (u, v) => u - v, slopes: ['1', '-1'] },
  multiply: { args: TWO, value: (u, v) => u * v, slopes: ['v', 'u'] },
  divide: { args: TWO, value: (u, v) => u / v, slopes: ['1/v', '-(f/v)'] },
  power: { args: TWO, value: Math.pow, slopes: ['chain(v, u^(v - 1))', 'chain(f, log(u))'] },
  negate: { args: ['u'], value: (u) => -u, slopes: ['-1'] },
  /** The product of the chain rule, in which an exact 0 beats ∞: the slope of x^b by b at x = 0 is 0. */
  chain: { args: TWO, value: (u, v) => (u === 0 || v === 0 ? 0 : u * v), slopes: ['v', 'u'] },
  isNumber: { args: ['u'], value: (u) => Number(Number.isFinite(u)), slopes: ['0'] }
} satisfies Record<string, Descriptor>

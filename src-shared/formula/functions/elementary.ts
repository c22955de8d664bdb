import type { Descriptor } from './descriptor'

const U = ['u']

/** Powers and logarithms. */
export const ELEMENTARY = {
  exp: {
    args: U,
    value: Math.exp,
    slopes: ['f'],
    help: 'e to the power u.',
    shape: 'scaled',
    latex: '\\exp',
    python: 'np.exp'
  },
  expm1: { args: U, value: Math.expm1, slopes: ['exp(u)'], shape: 'scaled' },
  log: {
    args: U,
    value: Math.log,
    slopes: ['1/u'],
    help: 'The natural logarithm.',
    aliases: ['ln'],
    shape: 'singular',
    units: 'ratio',
    latex: '\\ln',
    python: 'np.log'
  },
  log10: {
    args: U,
    value: Math.log10,
    slopes: [`${Math.LOG10E}/u`],
    help: 'The logarithm to base 10.',
    shape: 'singular',
    units: 'ratio',
    latex: '\\log_{10}',
    python: 'np.log10'
  },
  sqrt: {
    args: U,
    value: Math.sqrt,
    slopes: ['0.5/f'],
    help: 'The square root.',
    shape: 'singular',
    units: 0.5,
    latex: '\\sqrt{#1}',
    python: 'np.sqrt'
  }
} satisfies Record<string, Descriptor>

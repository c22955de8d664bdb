import type { Descriptor } from './descriptor'

const U = ['u']

/** What makes a real model of a complex formula. The graph's builder takes `re` and `im` apart itself. */
export const COMPLEX_PARTS = {
  re: {
    args: U,
    formula: 'u',
    help: 'The real part.',
    aliases: ['real'],
    units: 1,
    latex: '\\operatorname{Re}',
    python: 'np.real'
  },
  im: {
    args: U,
    formula: '0',
    help: 'The imaginary part.',
    aliases: ['imag'],
    units: 1,
    latex: '\\operatorname{Im}',
    python: 'np.imag'
  },
  arg: {
    args: U,
    formula: 'atan2(im(u), re(u))',
    help: 'The phase in radians, from −π to π.',
    aliases: ['angle'],
    units: 'ratio',
    latex: '\\arg',
    python: 'np.angle'
  },
  conj: {
    args: U,
    formula: 're(u) - j*im(u)',
    help: 'The complex conjugate.',
    aliases: ['conjugate'],
    units: 1,
    latex: '\\overline{#1}',
    python: 'np.conj'
  }
} satisfies Record<string, Descriptor>

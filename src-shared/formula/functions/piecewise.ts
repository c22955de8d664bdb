import type { Descriptor } from './descriptor'

const U = ['u']
const TWO = ['u', 'v']

function round(u: number): number {
  const nearest = Math.round(u)
  return nearest - u === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest
}

/** Functions with kinks and jumps. */
export const PIECEWISE = {
  abs: {
    args: U,
    value: Math.abs,
    slopes: ['sign(u)'],
    complex: 'hypot(re(u), im(u))',
    aliases: ['absolute', 'fabs'],
    help: 'The absolute value, or the modulus.',
    shape: 'kink',
    units: 1,
    latex: '\\left|#1\\right|',
    python: 'absolute',
    pythonDefinition: 'def absolute(u):\n    return np.where(np.real(u) < 0, -u, u)'
  },
  min: {
    args: TWO,
    folds: true,
    value: Math.min,
    slopes: ['step(v - u)', '1 - step(v - u)'],
    help: 'The smallest argument.',
    aliases: ['minimum', 'pmin', 'fmin'],
    shape: 'kink',
    units: 1,
    latex: '\\min',
    python: 'minimum',
    pythonDefinition: 'def minimum(u, v):\n    return np.where(np.real(u) <= np.real(v), u, v)'
  },
  max: {
    args: TWO,
    folds: true,
    value: Math.max,
    slopes: ['step(u - v)', '1 - step(u - v)'],
    help: 'The largest argument.',
    aliases: ['maximum', 'pmax', 'fmax'],
    shape: 'kink',
    units: 1,
    latex: '\\max',
    python: 'maximum',
    pythonDefinition: 'def maximum(u, v):\n    return np.where(np.real(u) >= np.real(v), u, v)'
  },
  step: {
    args: U,
    value: (u) => (u >= 0 ? 1 : u < 0 ? 0 : NaN),
    slopes: ['0'],
    help: '1 from u = 0 on, and 0 below.',
    shape: 'jump',
    units: 'ratio',
    latex: '\\Theta',
    python: 'step',
    pythonDefinition: 'def step(u):\n    return np.where(np.real(u) >= 0, 1.0, 0.0)'
  },
  sign: {
    args: U,
    value: Math.sign,
    slopes: ['0'],
    help: '−1, 0 or 1.',
    aliases: ['sgn'],
    shape: 'jump',
    units: 'ratio',
    latex: '\\operatorname{sgn}',
    python: 'np.sign'
  },
  floor: {
    args: U,
    value: Math.floor,
    slopes: ['0'],
    help: 'The next whole number at or below u.',
    shape: 'stairs',
    units: 1,
    latex: '\\left\\lfloor #1\\right\\rfloor',
    python: 'np.floor'
  },
  ceil: {
    args: U,
    value: Math.ceil,
    slopes: ['0'],
    help: 'The next whole number at or above u.',
    aliases: ['ceiling'],
    shape: 'stairs',
    units: 1,
    latex: '\\left\\lceil #1\\right\\rceil',
    python: 'np.ceil'
  },
  round: {
    args: U,
    value: round,
    slopes: ['0'],
    help: 'The nearest whole number. A half goes to the even one.',
    aliases: ['rint'],
    shape: 'stairs',
    units: 1,
    python: 'np.round'
  },
  mod: {
    args: TWO,
    formula: 'u - v*floor(u/v)',
    help: 'The remainder of u/v, with the sign of v.',
    aliases: ['remainder'],
    units: 1,
    python: 'np.mod'
  }
} satisfies Record<string, Descriptor>

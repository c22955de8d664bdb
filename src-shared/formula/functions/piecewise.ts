import type { Descriptor } from './descriptor'

const U = ['u']
const TWO = ['u', 'v']

/** Functions with kinks and jumps. */
export const PIECEWISE = {
  abs: {
    args: U,
    value: Math.abs,
    slopes: ['sign(u)'],
    help: 'The absolute value.',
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
  sign: { args: U, value: Math.sign, slopes: ['0'] }
} satisfies Record<string, Descriptor>

import type { Descriptor } from './descriptor'

const U = ['u']
const TWO = ['u', 'v']

/** Math.hypot is several times slower, and is needed only where a square leaves the range. */
function hypot(u: number, v: number): number {
  const squares = u * u + v * v
  return squares > 1e-290 && squares < 1e290 ? Math.sqrt(squares) : Math.hypot(u, v)
}

/** Powers and logarithms. */
export const ELEMENTARY = {
  exp: {
    args: U,
    value: Math.exp,
    slopes: ['f'],
    complex: 'exp(re(u))*(cos(im(u)) + j*sin(im(u)))',
    steep: (u) => [1, u],
    help: 'e to the power u.',
    shape: 'scaled',
    latex: '\\exp',
    python: 'np.exp'
  },
  expm1: {
    args: U,
    value: Math.expm1,
    slopes: ['exp(u)'],
    complex: 'expm1(re(u))*cos(im(u)) - 2*sin(im(u)/2)^2 + j*exp(re(u))*sin(im(u))',
    steep: (u) => (u > 100 ? [1, u] : [Math.expm1(u), 0]),
    help: 'exp(u) − 1, exact for small u too.',
    shape: 'scaled',
    latex: '\\left(\\mathrm{e}^{#1} - 1\\right)',
    python: 'np.expm1'
  },
  exp2: { args: U, formula: '2^u', help: '2 to the power u.', latex: '2^{#1}', python: 'np.exp2' },
  log: {
    args: U,
    value: Math.log,
    slopes: ['1/u'],
    complex: 'log(abs(u)) + j*arg(u)',
    hasBranch: true,
    ofLogarithm: (v) => v,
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
    complex: 'log10(abs(u)) + j*arg(u)/log(10)',
    hasBranch: true,
    ofLogarithm: (v) => v * Math.LOG10E,
    help: 'The logarithm to base 10.',
    shape: 'singular',
    units: 'ratio',
    latex: '\\log_{10}',
    python: 'np.log10'
  },
  log2: {
    args: U,
    value: Math.log2,
    slopes: [`${Math.LOG2E}/u`],
    complex: 'log2(abs(u)) + j*arg(u)/log(2)',
    hasBranch: true,
    ofLogarithm: (v) => v * Math.LOG2E,
    help: 'The logarithm to base 2.',
    shape: 'singular',
    units: 'ratio',
    latex: '\\log_{2}',
    python: 'np.log2'
  },
  log1p: {
    args: U,
    value: Math.log1p,
    slopes: ['1/(1 + u)'],
    complex: 'log(abs(1 + u)) + j*arg(1 + u)',
    hasBranch: true,
    ofLogarithm: (v) => v,
    help: 'log(1 + u), exact for small u too.',
    shape: 'scaled',
    latex: '\\ln\\mathopen{}\\left(1 + #1\\right)',
    python: 'np.log1p'
  },
  sqrt: {
    args: U,
    value: Math.sqrt,
    slopes: ['0.5/f'],
    complex: 'sqrt(abs(u))*exp(j*arg(u)/2)',
    hasBranch: true,
    help: 'The square root.',
    shape: 'singular',
    units: 0.5,
    latex: '\\sqrt{#1}',
    python: 'np.sqrt'
  },
  cbrt: {
    args: U,
    value: Math.cbrt,
    slopes: ['1/(3*f*f)'],
    complex: 'cbrt(abs(u))*exp(j*arg(u)/3)',
    help: 'The cube root, also of a negative number.',
    units: 1 / 3,
    latex: '\\sqrt[3]{#1}',
    python: 'np.cbrt'
  },
  hypot: {
    args: TWO,
    folds: true,
    value: hypot,
    slopes: ['chain(u, 1/f)', 'chain(v, 1/f)'],
    help: 'The root of the sum of the squares.',
    units: 1,
    python: 'np.hypot'
  },
  parallel: {
    args: TWO,
    folds: true,
    formula: '1/(1/u + 1/v)',
    help: '1/(1/u + 1/v + …), as for impedances side by side.',
    units: 1,
    latex: '\\left(#1 \\parallel #2\\right)'
  }
} satisfies Record<string, Descriptor>

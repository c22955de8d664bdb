import type { Descriptor } from './descriptor'

const U = ['u']

/** asin is odd, and in the lower half-plane the two terms of its logarithm do not cancel. */
const DOWN = '(1 - 2*step(im(u)))'

function sinc(u: number): number {
  return u === 0 ? 1 : Math.sin(u) / u
}

/** sinc′(u) = (cos u − sinc u)/u, by its series where that difference cancels. */
function sincSlope(u: number): number {
  if (Math.abs(u) > 0.1) return (Math.cos(u) - sinc(u)) / u
  const s = u * u
  return u * (-1 / 3 + s * (1 / 30 + s * (-1 / 840 + s * (1 / 45360 - s / 3991680))))
}

/** sinc″(u) = −sinc u − 2 sinc′(u)/u */
function sincCurvature(u: number): number {
  return u === 0 ? -1 / 3 : -sinc(u) - (2 * sincSlope(u)) / u
}

/** Circular and hyperbolic functions. */
export const ANGULAR = {
  sin: {
    args: U,
    value: Math.sin,
    slopes: ['cos(u)'],
    complex: 'sin(re(u))*cosh(im(u)) + j*cos(re(u))*sinh(im(u))',
    help: 'The sine of an angle in radians.',
    shape: 'periodic',
    latex: '\\sin',
    python: 'np.sin'
  },
  cos: {
    args: U,
    value: Math.cos,
    slopes: ['-sin(u)'],
    complex: 'cos(re(u))*cosh(im(u)) - j*sin(re(u))*sinh(im(u))',
    help: 'The cosine of an angle in radians.',
    shape: 'periodic',
    latex: '\\cos',
    python: 'np.cos'
  },
  tan: {
    args: U,
    value: Math.tan,
    slopes: ['1 + f*f'],
    complex: '-j*tanh(j*u)',
    help: 'The tangent of an angle in radians.',
    shape: 'poles',
    latex: '\\tan',
    python: 'np.tan'
  },
  asin: {
    args: U,
    value: Math.asin,
    slopes: ['1/sqrt(1 - u*u)'],
    complex: `-j*${DOWN}*log(j*${DOWN}*u + sqrt(1 - u*u))`,
    help: 'The inverse sine, in radians.',
    aliases: ['arcsin'],
    shape: 'bounded',
    latex: '\\arcsin',
    python: 'np.arcsin'
  },
  acos: {
    args: U,
    value: Math.acos,
    slopes: ['-(1/sqrt(1 - u*u))'],
    complex: 'pi/2 - asin(u)',
    help: 'The inverse cosine, in radians.',
    aliases: ['arccos'],
    shape: 'bounded',
    latex: '\\arccos',
    python: 'np.arccos'
  },
  atan: {
    args: U,
    value: Math.atan,
    slopes: ['1/(1 + u*u)'],
    complex: 'j*(log(1 - j*u) - log(1 + j*u))/2',
    help: 'The inverse tangent, in radians.',
    aliases: ['arctan'],
    shape: 'scaled',
    latex: '\\arctan',
    python: 'np.arctan'
  },
  atan2: {
    args: ['y', 'x'],
    value: Math.atan2,
    slopes: ['x/(y*y + x*x)', '-y/(y*y + x*x)'],
    help: 'The angle of the point (x, y), from −π to π.',
    aliases: ['arctan2'],
    units: 'ratio',
    python: 'arctan2',
    pythonDefinition:
      'def arctan2(v, u):\n    a, b = np.real(v), np.real(u)\n    return np.arctan2(a, b) + (b * (v - a) - a * (u - b)) / (a**2 + b**2)'
  },
  sinh: {
    args: U,
    value: Math.sinh,
    slopes: ['cosh(u)'],
    complex: 'sinh(re(u))*cos(im(u)) + j*cosh(re(u))*sin(im(u))',
    steep: (u) => (Math.abs(u) > 100 ? [Math.sign(u) / 2, Math.abs(u)] : [Math.sinh(u), 0]),
    help: 'The hyperbolic sine.',
    shape: 'scaled',
    latex: '\\sinh',
    python: 'np.sinh'
  },
  cosh: {
    args: U,
    value: Math.cosh,
    slopes: ['sinh(u)'],
    complex: 'cosh(re(u))*cos(im(u)) + j*sinh(re(u))*sin(im(u))',
    steep: (u) => (Math.abs(u) > 100 ? [0.5, Math.abs(u)] : [Math.cosh(u), 0]),
    help: 'The hyperbolic cosine.',
    shape: 'scaled',
    latex: '\\cosh',
    python: 'np.cosh'
  },
  tanh: {
    args: U,
    value: Math.tanh,
    slopes: ['1/(cosh(u)*cosh(u))'],
    complex: '(tanh(re(u)) + j*tan(im(u)))/(1 + j*tanh(re(u))*tan(im(u)))',
    help: 'The hyperbolic tangent.',
    shape: 'scaled',
    latex: '\\tanh',
    python: 'np.tanh'
  },
  cot: { args: U, formula: '1/tan(u)', help: '1/tan(u).', latex: '\\cot' },
  sec: { args: U, formula: '1/cos(u)', help: '1/cos(u).', latex: '\\sec' },
  csc: { args: U, formula: '1/sin(u)', help: '1/sin(u).', latex: '\\csc' },
  coth: { args: U, formula: '1/tanh(u)', help: '1/tanh(u).', latex: '\\coth' },
  sech: { args: U, formula: '1/cosh(u)', help: '1/cosh(u).' },
  csch: { args: U, formula: '1/sinh(u)', help: '1/sinh(u).' },
  asinh: {
    args: U,
    value: Math.asinh,
    slopes: ['1/hypot(1, u)'],
    complex: 'j*asin(-j*u)',
    ofLogarithm: (v) => v + Math.LN2,
    help: 'The inverse hyperbolic sine.',
    aliases: ['arcsinh', 'arsinh'],
    shape: 'scaled',
    latex: '\\operatorname{arsinh}',
    python: 'np.arcsinh'
  },
  acosh: {
    args: U,
    value: Math.acosh,
    slopes: ['1/(sqrt(u - 1)*sqrt(u + 1))'],
    complex: 'log(u + sqrt(u - 1)*sqrt(u + 1))',
    help: 'The inverse hyperbolic cosine.',
    aliases: ['arccosh', 'arcosh'],
    shape: 'scaled',
    latex: '\\operatorname{arcosh}',
    python: 'np.arccosh'
  },
  atanh: {
    args: U,
    value: Math.atanh,
    slopes: ['1/((1 - u)*(1 + u))'],
    complex: '(log(1 + u) - log(1 - u))/2',
    help: 'The inverse hyperbolic tangent.',
    aliases: ['arctanh', 'artanh'],
    shape: 'bounded',
    latex: '\\operatorname{artanh}',
    python: 'np.arctanh'
  },
  sinc: {
    args: U,
    value: sinc,
    slopes: ['sincSlope(u)'],
    complex: 'sin(u)/u',
    help: 'sin(u)/u, with no π inside.',
    shape: 'ringing',
    python: 'sinc',
    pythonDefinition: 'def sinc(u):\n    return np.where(np.abs(u) < 1e-4, 1 - u**2 / 6, np.sinc(u / np.pi))'
  },
  sincSlope: { args: U, value: sincSlope, slopes: ['sincCurvature(u)'] },
  sincCurvature: { args: U, value: sincCurvature, slopes: ['2*(sincSlope(u)/u - f)/u - sincSlope(u)'] }
} satisfies Record<string, Descriptor>
